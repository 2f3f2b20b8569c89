"""What has strayed to the end of a forename or surname, and the colons of a family's addition."""

from gndld.model.vocabulary import Vocabulary


def split_prefix(forename: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """The forename, and all the particles after it: "Karl" and "von und zu"."""
    words = forename.split()
    end = len(words)
    while end > 1 and words[end - 1] in vocabulary.labels("Particle"):
        end -= 1
    return " ".join(words[:end]).rstrip(","), " ".join(words[end:])


def ends_in_title(forename: str, vocabulary: Vocabulary) -> bool:
    return forename.rpartition(" ")[2] in vocabulary.labels("SecularTitle", "ForeignRank", "ChurchTitle")


def split_generation(text: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """The name, and the Jr. or Sr. after it, which is empty if there is none."""
    for term in vocabulary.labels("JuniorTerm", "SeniorTerm"):
        if text.endswith((f" {term}", f",{term}")):
            return text.removesuffix(term).rstrip(", "), term
    return text, ""


def with_spaced_colons(addition: str) -> str:
    parts = [part.strip() for part in addition.split(":")]
    return " : ".join(parts) if all(parts) else addition
