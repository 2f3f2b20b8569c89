"""The see, monastery or territory of a title, as people write it: "des Klosters Fulda", "Diocese of Cologne"."""

from gndld.names.lexicon import Lexicon
from gndld.names.segments import split_at_commas

KNOWN_PLACES = ("TranslatedPlace", "Place", "ImperialPrincipality", "Diocese", "Monastery")


def place_name(text: str, lexicon: Lexicon) -> str:
    """The bare name, in German where the vocabulary has that. Of "Stift St. Alban, Mainz" it is the town."""
    if "," in text.partition("(")[0]:
        text = (split_at_commas(text) or [""])[-1]
    words = text.replace("’", "'").split()
    while len(words) > 1 and (lexicon.is_particle(words[0]) or lexicon.listed(words[0], "PlaceOpening")):
        words.pop(0)
    if len(words) > 1 and lexicon.listed(words[-1], "PlaceOpening") and words[-1] != "See":  # Fulda Abbey
        words.pop()
    name = " ".join(words)
    if name[1:2] == "'" and lexicon.is_particle(name[:2]):
        name = name[2:]
    first, _, gloss = name.removesuffix(")").partition(" (")
    if gloss and lexicon.listed(gloss, "TranslatedPlace") == first:  # Lüttich (Liège)
        return first
    return lexicon.listed(name, "TranslatedPlace") or name


def place_of_adjective(text: str, lexicon: Lexicon) -> str:
    """Mainz for "Mainzer", and the Empire for "röm.-dt."; empty if it is no known place."""
    return lexicon.listed(text, *KNOWN_PLACES) or lexicon.listed(text.removesuffix("er"), *KNOWN_PLACES)


def several_places(place: str, lexicon: Lexicon) -> list[str]:
    """ "Bamberg und Würzburg" are two sees, but "München und Freising" is one."""
    parts: list[list[str]] = [[]]
    for word in place.replace("/", " / ").replace(",", " , ").split():
        if word in "/," or lexicon.listed(word, "Conjunction"):
            parts.append([])
        else:
            parts[-1].append(word)
    names = [place_name(" ".join(words), lexicon) for words in parts]
    if len(names) > 1 and all(lexicon.listed(name, "Diocese", "Monastery") for name in names):
        return names
    return [place_name(place, lexicon)]
