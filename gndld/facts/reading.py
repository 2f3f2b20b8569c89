"""Reads the facts of a person from the cells of a row."""

import re
from collections.abc import Mapping
from dataclasses import replace

from gndld.common.errors import FactError
from gndld.facts import cell_dates
from gndld.facts.cell_ids import parse_id
from gndld.facts.checking import check_person
from gndld.facts.columns import known_value
from gndld.facts.person import BLESSED, IMPERIAL, PROTESTANT, SAINT, Person, Title
from gndld.model.vocabulary import TITLES, Term, Vocabulary
from gndld.names import numbering
from gndld.names.forms import spaced_initials
from gndld.names.lexicon import lexicon_of
from gndld.names.running import without_saint_words
from gndld.names.segments import split_title

# Each value of a column, with the other words for it.
_STATUS = {
    SAINT: ("heilig", "Heiliger", "Heilige"),
    BLESSED: ("selig", "Seliger", "Selige"),
    IMPERIAL: ("Reichsfürst", "Reichsfürstin", "geistlicher Reichsfürst", "imperial princess"),
    PROTESTANT: ("protestantischer Fürst", "protestantische Fürstin", "evangelischer Fürst", "protestant princess"),
}
_KINDS = {
    "phrase": (),
    "impersonal": ("unpersönlich",),
    "characterising": ("characterizing", "charakterisierend"),
    "spouse": ("Ehepartner", "Ehefrau"),
}
_GENDERS = {
    "m": ("male", "männlich", "Mann", "man"),
    "f": ("w", "female", "weiblich", "Frau", "woman"),
    "": ("u", "unknown", "unbekannt", "d", "divers"),
}


def read_person(cells: Mapping[str, str], vocabulary: Vocabulary) -> Person:
    def cell(column: str) -> str:
        return cells.get(column, "").strip(" ,")

    row_id = parse_id(cell("id"))
    gender = _choice("gender", cell("gender"), _GENDERS)
    person = Person(
        gnd_id=row_id.gnd_id,
        key=row_id.key,
        name=spaced_initials(cell("name")),
        surname=spaced_initials(cell("surname")),
        forename=spaced_initials(cell("forename")),
        prefix=cell("prefix"),
        epithet=cell("epithet"),
        address=cell("address"),
        order=cell("order"),
        work=cell("work"),
        gender=gender,
        kind=_choice("kind", cell("kind"), _KINDS) if cell("kind") else "",
        status={_choice("status", item, _STATUS) for item in _listed(cell("status"), ";,")},
        titles=[_title(item, gender, vocabulary) for item in _listed(cell("titles"))],
        designations=[_designation(item, gender, vocabulary) for item in _listed(cell("designation"), ";,")],
        occupations=_listed(cell("occupation")),
        life=cell_dates.life_dates(cell("born"), cell("died")) or cell_dates.period("lived", cell("lived")),
        activity=cell_dates.period("active", cell("active")),
        variants=_listed(cell("variants")),
        offices=_listed(cell("office")),
    )
    _settle_name_form(person)
    if SAINT in person.status:
        person.name = without_saint_words(person.name, vocabulary)
    _take_numbering_from_name(person)
    check_person(person, vocabulary)
    return person


def _listed(cell: str, separators: str = ";") -> list[str]:
    return [item.strip() for item in re.split(f"[{separators}]", cell) if item.strip(" ,")]


def _choice(column: str, cell: str, choices: Mapping[str, tuple[str, ...]]) -> str:
    meanings = {word: meaning for meaning, words in choices.items() for word in (meaning, *words)}
    return meanings[known_value(column, cell, meanings, what=column)]


def _title(text: str, gender: str, vocabulary: Vocabulary) -> Title:
    parts = split_title(text)
    if not parts:
        raise FactError("titles", f'"{text[:60]}" is not of the form Title [number] [(place)]')
    word = lexicon_of(vocabulary).word(parts.title)
    if word and word.is_a(*TITLES) and len(word.terms) == 1:
        term = word.terms[0]
    else:
        term = vocabulary.terms[known_value("titles", parts.title, vocabulary.labels(*TITLES), what="title")]
    number = numbering.normalise(parts.numbering)
    if parts.numbering and not number:
        raise FactError("titles", f'"{parts.numbering}" is no numbering')
    if gender == "f":
        term = vocabulary.terms[term.for_gender(gender)]
    return Title(term, number, parts.place)


def _designation(text: str, gender: str, vocabulary: Vocabulary) -> Term:
    known = vocabulary.labels("ScriptureDesignation", "Apostle", "FictionDesignation")
    term = vocabulary.terms[known_value("designation", text, known, what="designation")]
    return vocabulary.terms[term.for_gender(gender)]


def _settle_name_form(person: Person) -> None:
    """Make a surname form of two parts, and a personal name of a part that stands alone."""
    if person.forename in ("...", "…"):
        person.forename = ""
    if person.forename and not person.surname:
        if person.name:  # a German table has Name and Vorname
            person.surname = person.name
            person.name = ""
        else:
            person.name = person.forename
            person.forename = ""
    if not (person.name or person.forename or person.prefix):
        person.name = person.surname
        person.surname = ""


def _take_numbering_from_name(person: Person) -> None:
    name, written = numbering.split_off(person.name, is_titled=bool(person.titles))
    if number := numbering.normalise(written):
        person.name = name
        person.numbering = number
    if person.numbering and len(person.titles) == 1 and not person.titles[0].numbering:
        person.titles = [replace(person.titles[0], numbering=person.numbering)]
