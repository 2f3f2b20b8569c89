"""The facts of one person, read from the cells of a row and checked."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from gndld.common.errors import FactError
from gndld.facts import cell_dates
from gndld.facts.columns import key, known_value
from gndld.model import gnd_id
from gndld.model.dates import with_hyphens
from gndld.model.record import Date
from gndld.model.vocabulary import TITLES, Term, Vocabulary
from gndld.names import numbering
from gndld.names.forms import spaced_initials

SAINT, BLESSED, IMPERIAL, PROTESTANT = "saint", "blessed", "imperial prince", "protestant prince"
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
_TITLE = re.compile(r"(?P<title>[^(]*?)(?: (?P<number>[0-9]+\.?|[IVXLC]+\.?|[ivx]+\.?))? ?(?:\((?P<place>.*)\))?")
_RESERVED = {
    "titles": TITLES,
    "status": ("SaintMarker", "BlessedMarker"),
    "designation": ("ScriptureDesignation", "Apostle"),
}


@dataclass(frozen=True)
class Title:
    term: Term  # as given
    numbering: str
    place: str


@dataclass
class Person:
    gnd_id: str = ""
    key: str = ""
    name: str = ""
    surname: str = ""
    forename: str = ""
    prefix: str = ""
    numbering: str = ""  # of a name that has no title to carry it
    epithet: str = ""
    address: str = ""
    order: str = ""
    kind: str = ""
    work: str = ""
    gender: str = ""
    titles: list[Title] = field(default_factory=list)
    status: set[str] = field(default_factory=set)
    designations: list[Term] = field(default_factory=list)
    occupations: list[str] = field(default_factory=list)
    life: list[Date] = field(default_factory=list)
    activity: list[Date] = field(default_factory=list)
    variants: list[str] = field(default_factory=list)
    offices: list[str] = field(default_factory=list)


def _listed(cell: str, separators: str = ";") -> list[str]:
    return [item.strip() for item in re.split(f"[{separators}]", cell) if item.strip(" ,")]


def _choice(column: str, cell: str, choices: Mapping[str, tuple[str, ...]]) -> str:
    meanings = {word: meaning for meaning, words in choices.items() for word in (meaning, *words)}
    return meanings[known_value(column, cell, meanings, column)]


def parse_id(cell: str) -> tuple[str, str]:
    """A GND id or a local key; the other is empty."""
    if match := re.fullmatch(r"(\d)[.,](\d+)E\+?(\d\d?)", cell, re.IGNORECASE):
        digits, length = match[1] + match[2], int(match[3]) + 1
        if len(digits) < length or digits[length:].strip("0"):
            raise FactError("id", f'the spreadsheet has rounded the id to "{cell}"; format the column as text')
        cell = digits[:length]
    if re.fullmatch(r"\d+[.,]0", cell):
        cell = cell[:-2]
    elif re.fullmatch(r"\d{1,3}([., ]\d{3}){2,}", cell):
        cell = re.sub(r"\D", "", cell)
    hyphenated = with_hyphens(cell)
    found = gnd_id.parse(hyphenated)
    if not found or (found == hyphenated.upper() and len(found) < (8 if "-" in found else 9)):
        return "", cell
    if (digit := gnd_id.check_digit(found)) != found[-1]:
        raise FactError("id", f'"{cell}" looks like a GND id but fails its check digit, which would be {digit}')
    return found, ""


def read_person(cells: Mapping[str, str], vocabulary: Vocabulary) -> Person:
    def cell(column: str) -> str:
        return cells.get(column, "").strip(" ,")

    person = Person(*parse_id(cell("id")))
    person.name, person.surname, person.forename = (spaced_initials(cell(c)) for c in ("name", "surname", "forename"))
    person.prefix, person.epithet, person.order, person.work = map(cell, ("prefix", "epithet", "order", "work"))
    person.address, person.occupations = cell("address"), _listed(cell("occupation"))
    person.variants, person.offices = _listed(cell("variants")), _listed(cell("office"))
    person.gender = _choice("gender", cell("gender"), _GENDERS)
    person.kind = cell("kind") and _choice("kind", cell("kind"), _KINDS)
    person.status = {_choice("status", item, _STATUS) for item in _listed(cell("status"), ";,")}
    person.titles = [_title(item, person.gender, vocabulary) for item in _listed(cell("titles"))]
    designations = vocabulary.labels("ScriptureDesignation", "Apostle", "FictionDesignation")
    for item in _listed(cell("designation"), ";,"):
        term = vocabulary.terms[known_value("designation", item, designations, "designation")]
        person.designations.append(vocabulary.terms[term.for_gender(person.gender)])
    person.life = cell_dates.life_dates(cell("born"), cell("died")) or cell_dates.period("lived", cell("lived"))
    person.activity = cell_dates.period("active", cell("active"))
    _settle_name(person, vocabulary)
    _check(person, vocabulary)
    return person


def _title(text: str, gender: str, vocabulary: Vocabulary) -> Title:
    match = _TITLE.fullmatch(text)
    if not match:
        raise FactError("titles", f'"{text[:60]}" is not of the form Title [number] [(place)]')
    term = vocabulary.terms[known_value("titles", match["title"], vocabulary.labels(*TITLES), "title")]
    number = numbering.normalise(match["number"] or "")
    if match["number"] and not number:
        raise FactError("titles", f'"{match["number"]}" is no numbering')
    if gender == "f":
        term = vocabulary.terms[term.for_gender(gender)]
    return Title(term, number, (match["place"] or "").strip())


def _settle_name(person: Person, vocabulary: Vocabulary) -> None:
    if person.forename in ("...", "…"):
        person.forename = ""
    if person.forename and not person.surname:  # a German table has Name and Vorname
        person.name, person.surname = ("", person.name) if person.name else (person.forename, "")
        person.forename = person.surname and person.forename
    if not person.name and not (person.forename or person.prefix):
        person.name, person.surname = person.surname, ""
    if SAINT in person.status:
        words = "|".join(map(re.escape, vocabulary.labels("SaintMarker", "SaintPrefix")))
        person.name = re.sub(
            rf"^(?:(?:{words})(?: |(?<=\.)))+(?=\S)|(?:,? (?:der |die )?(?:{words}))+$", "", person.name
        )
    if match := re.fullmatch(r"(.+?),? (L?[IVX][IVXL]*\.?|\d\d?\.?)", person.name):
        number = numbering.normalise(match[2])
        # Malcolm X and Louis V. keep their letter: only a title or a longer numeral shows a numbering.
        if number and (person.titles or re.fullmatch(r"[IVXL]{2,}\.", match[2])):
            person.name, person.numbering = match[1], number
    if person.numbering and len(person.titles) == 1 and not person.titles[0].numbering:
        person.titles = [replace(person.titles[0], numbering=person.numbering)]


def _check(person: Person, vocabulary: Vocabulary) -> None:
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
    texts += [("occupation", occupation) for occupation in person.occupations if person.kind == "impersonal"]
    for column, text in texts:
        _check_placement(column, text, vocabulary)


def _check_placement(column: str, text: str, vocabulary: Vocabulary) -> None:
    """A term in another column than its own would make a heading that breaks the rules."""
    is_name = column in ("name", "surname", "forename")
    words = re.findall(r"\(([^()]*)\)", text) + (text.split(", ") if not is_name else [])
    reserved = _RESERVED | (
        {"occupation": ("Occupation",), "designation": (*_RESERVED["designation"], "FictionDesignation")}
        if "(" in text
        else {}
    )
    for proper, kinds in reserved.items():
        if found := [word for word in words if word in vocabulary.labels(*kinds)]:
            raise FactError(column, f'"{found[0]}" belongs in the column {proper}')
    if any(key(text).startswith(key(label)) and len(text) < len(label) + 8 for label in vocabulary.labels("LamaTitle")):
        raise FactError(column, f'"{text}" belongs in the column titles')
