"""Refuses facts from which no correct heading can be made."""

import re

from gndld.common.errors import FactError
from gndld.facts.columns import NAME_COLUMNS, key
from gndld.facts.person import BLESSED, PROTESTANT, SAINT, Person
from gndld.model.vocabulary import TITLES, Vocabulary

# A column, and the classes of the terms that may stand in no other.
_RESERVED: dict[str, tuple[str, ...]] = {
    "titles": TITLES,
    "status": ("SaintMarker", "BlessedMarker"),
    "designation": ("ScriptureDesignation", "Apostle"),
}
_RESERVED_WITH_BRACKETS = _RESERVED | {
    "designation": ("ScriptureDesignation", "Apostle", "FictionDesignation"),
    "occupation": ("Occupation",),
}
_IN_BRACKETS = re.compile(r"\(([^()]*)\)")
_ROOM_FOR_NUMBERING = 7  # characters, as after the title in "Dalai Lama XIV."


def check_person(person: Person, vocabulary: Vocabulary) -> None:
    if not (person.name or person.surname):
        raise FactError("name", "the row has no name and no surname")
    if person.status & {SAINT, BLESSED} and not person.gender:
        raise FactError("gender", "a saint or blessed person needs a gender, m or f, for the linked term")
    if person.kind == "impersonal" and not person.occupations:
        raise FactError("occupation", "a name that suggests no person needs an occupation")
    if PROTESTANT in person.status and not any(title.term.is_a("SecularTitle") for title in person.titles):
        raise FactError("titles", "a protestant prince needs a secular title")
    for title in person.titles:
        if title.term.is_a("LamaTitle") and not title.numbering:
            raise FactError("titles", f"{title.term.label} needs its number")
    texts = [
        ("name", person.name),
        ("surname", person.surname),
        ("forename", person.forename),
        ("epithet", person.epithet),
        ("address", person.address),
        ("order", person.order),
    ]
    texts += [("titles", title.place) for title in person.titles]
    if person.kind == "impersonal":
        texts += [("occupation", occupation) for occupation in person.occupations]
    for column, text in texts:
        _check_placement(column, text, vocabulary)


def _check_placement(column: str, text: str, vocabulary: Vocabulary) -> None:
    """A term in another column than its own would make a heading that breaks the rules."""
    words = _IN_BRACKETS.findall(text)
    if column not in NAME_COLUMNS:
        words += text.split(", ")
    reserved = _RESERVED_WITH_BRACKETS if "(" in text else _RESERVED
    for proper_column, kinds in reserved.items():
        for word in words:
            if word in vocabulary.labels(*kinds):
                raise FactError(column, f'"{word}" belongs in the column {proper_column}')
    for title in vocabulary.labels("LamaTitle"):
        if key(text).startswith(key(title)) and len(text) <= len(title) + _ROOM_FOR_NUMBERING:
            raise FactError(column, f'"{text}" belongs in the column titles')
