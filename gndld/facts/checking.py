"""Takes away the facts from which no correct heading can be made."""

import re
from collections.abc import Callable
from dataclasses import replace

from gndld.common.errors import FactError
from gndld.facts.columns import NAME_COLUMNS, key
from gndld.facts.person import BLESSED, PROTESTANT, SAINT, Person
from gndld.facts.row import Row
from gndld.model.vocabulary import TITLES, Vocabulary
from gndld.names.lexicon import MARKERS
from gndld.names.segments import DATES

# A column, and the classes of the terms that may stand in no other.
_RESERVED: dict[str, tuple[str, ...]] = {
    "titles": TITLES,
    "status": MARKERS,
    "designation": ("ScriptureDesignation", "Apostle"),
}
_RESERVED_WITH_BRACKETS = _RESERVED | {
    "designation": ("ScriptureDesignation", "Apostle", "FictionDesignation"),
    "occupation": ("Occupation",),
}
_IN_BRACKETS = re.compile(r"\(([^()]*)\)")
_ROOM_FOR_NUMBERING = 7  # characters, as after the title in "Dalai Lama XIV."


def check_person(person: Person, row_with: Callable[[str], Row], vocabulary: Vocabulary) -> None:
    """Each is a fault of its row. Only a name that cannot stand raises FactError."""

    def fits(row: Row, column: str, text: str) -> bool:
        with row.noting_faults():
            _check_placement(column, text, vocabulary)
            return True
        return False

    for column, text in (("name", person.name), ("surname", person.surname), ("forename", person.forename)):
        _check_placement(column, text, vocabulary)
    if not fits(row_with("epithet"), "epithet", person.epithet):
        person.epithet = ""
    if not fits(row_with("address"), "address", person.address):
        person.address = ""
    if not fits(row_with("order"), "order", person.order):
        person.order = ""
    titles = []
    for title in person.titles:
        if title.term.is_a("LamaTitle") and not title.numbering:
            title.row.fault(title.column, f"{title.term.label} needs its number")
        else:
            titles.append(title if fits(title.row, title.column, title.place) else replace(title, place=""))
    person.titles = titles
    if person.kind == "impersonal":
        row = row_with("occupation")
        person.occupations = [text for text in person.occupations if fits(row, "occupation", text)]
        if not person.occupations:
            row.fault("occupation", "a name that suggests no person needs an occupation")
            person.kind = "phrase"
    _check_status(person)


def _check_status(person: Person) -> None:
    for status in (SAINT, BLESSED):
        if status in person.status and not person.gender:
            row, _ = person.status.pop(status)
            row.fault("gender", "the marker of a saint or blessed person needs a gender, m or f, or a title")
    if PROTESTANT in person.status and not any(title.term.is_a("SecularTitle") for title in person.titles):
        row, _ = person.status.pop(PROTESTANT)
        row.fault("titles", "a protestant prince needs a secular title")


def _check_placement(column: str, text: str, vocabulary: Vocabulary) -> None:
    """A term in another column than its own would make a heading that breaks the rules."""
    words = _IN_BRACKETS.findall(text)
    if column in NAME_COLUMNS:
        words += text.split(", ")[1:]
        if column == "forename" and text in vocabulary.labels(*MARKERS):
            words.append(text)
    else:
        words += text.split(", ")
        if any(re.fullmatch(DATES, word) for word in words):
            raise FactError(column, f'"{text[:60]}" holds dates, which belong in the column lived')
    reserved = _RESERVED_WITH_BRACKETS if "(" in text else _RESERVED
    for proper_column, kinds in reserved.items():
        for word in words:
            if word in vocabulary.labels(*kinds):
                raise FactError(column, f'"{word}" belongs in the column {proper_column}')
    for title in vocabulary.labels("LamaTitle"):
        if key(text).startswith(key(title)) and len(text) <= len(title) + _ROOM_FOR_NUMBERING:
            raise FactError(column, f'"{text}" belongs in the column titles')
