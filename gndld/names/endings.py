"""What has strayed to the end of a forename or surname, and the colons of a family's addition."""

from gndld.model.vocabulary import Vocabulary
from gndld.names.lexicon import lexicon_of
from gndld.names.reading import split_prefix


def split_forename(forename: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """The forename, and all the particles after it: "Karl" and "von und zu". The first word is never one."""
    words = forename.split()
    further, prefix = split_prefix(words[1:], lexicon_of(vocabulary))
    return " ".join(words[:1] + further.split()).rstrip(","), prefix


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
