"""What a record is counted under in a search, and which sees or territories it held."""

import re
from functools import lru_cache
from typing import NamedTuple

from gndld.mapping import graph_names
from gndld.mapping import properties as table
from gndld.mapping.date_values import all_dates, life_years
from gndld.mapping.from_graph import read_links
from gndld.model import dates
from gndld.model.description import Description
from gndld.model.ntriples import GND, GNDLD, GNDO, text_of
from gndld.model.record import PROFESSION_CODES, Link
from gndld.model.vocabulary import TITLES, Vocabulary
from gndld.names.segments import Kind, parse_addition

FACETS = ("type", "title", "place", "century", "gender", "profession")
SEE = "see"  # counted like a facet, for the list of sees; a search has it among the places

_PLACE_CODES = ("ortg", "orts", "ortw", "orta", "ortv")
_GENDERS = {table.GENDERS["m"]: "male", table.GENDERS["f"]: "female"}
_PERSON = table.PERSON_NAMES
_ADDITION, _CODE, _LABEL, _VALIDITY = GNDO.nameAddition, GNDLD.code, GNDLD.label, GNDLD.validity
_SECOND_YEAR = re.compile("/[0-9]+(?![0-9.])")  # of 1150/55

Value = tuple[str, str]  # a facet, and a value of it
Span = tuple[int | None, int | None]
_Linked = tuple[str, str, str]  # a link's code, its label or else its GND id, and its validity
_NO_SPAN: Span = (None, None)


class Office(NamedTuple):
    see: str
    titles: str
    born: int | None
    died: int | None
    began: int | None
    ended: int | None


Facets = tuple[tuple[Value, ...], tuple[Office, ...]]


def facets_of(description: Description, class_name: str, vocabulary: Vocabulary) -> Facets:
    links = _links(description, vocabulary)
    held: list[tuple[str, str]] = []
    for addition, follows_surname in _additions(description, vocabulary):
        held += _titles_in(addition, follows_surname, vocabulary)
    life = _life(description)
    values = {("type", class_name)}
    for title, see in held:
        values.update((("title", title), ("place", see), (SEE, see)))
    for year in life:
        if year is not None:
            values.add(("century", str(_century(year))))
    for node in description.values(GNDO.gender):
        values.add(("gender", _GENDERS.get(node, "")))
    for code, label, _ in links:
        if code in _PLACE_CODES:
            values.add(("place", label))
        elif code in PROFESSION_CODES:
            values.add(("profession", label))
            if label in vocabulary.labels(*TITLES):
                values.add(("title", label))
    offices = _offices(description, held, links, life) if held else ()
    return tuple(sorted([pair for pair in values if pair[1]])), offices


def _offices(
    description: Description, held: list[tuple[str, str]], links: list[_Linked], life: Span
) -> tuple[Office, ...]:
    offices = []
    for see in sorted({see for _, see in held if see}):
        titles = ", ".join(sorted({title for title, place in held if place == see}))
        stated = [_span(validity) for code, label, validity in links if code == "ortw" and label == see]
        active = next((span for span in stated if span != _NO_SPAN), None) or _coded_span(description, "datw")
        offices.append(Office(see, titles, *life, *active))
    return tuple(offices)


def _links(description: Description, vocabulary: Vocabulary) -> list[_Linked]:
    if not (link_nodes := description.links()):
        return [(link.code, _label(link), "") for link in read_links(description, vocabulary)]
    # Every load passes here, and `read_links` would take each name apart.
    links = []
    for link in link_nodes.values():
        code = text_of(link.get(_CODE, ""))
        if code in _PLACE_CODES or code in PROFESSION_CODES:
            if not (label := text_of(link.get(_LABEL, ""))):
                target = GND.name_of(link.get(GNDLD.target, ""))
                label = vocabulary.labels_by_id.get(target, target)
            links.append((code, label, text_of(link.get(_VALIDITY, ""))))
    return links


def _label(link: Link) -> str:
    return link.name.text() or link.target


def _additions(description: Description, vocabulary: Vocabulary) -> set[tuple[str, bool]]:
    """Each with whether it follows a surname. A second see, and the see of a modern bishop, stand in a variant."""
    nodes = description.values(_PERSON.preferred_node) + description.values(_PERSON.variant_node)
    if not nodes and description.values(_PERSON.preferred):
        names = graph_names.preferred_names(description, vocabulary)
        return {(name.addition, bool(name.surname)) for name in names if name.addition}
    additions = set()
    for node in nodes:
        parts = dict(description.nodes.get(node, ()))
        if _ADDITION in parts and (addition := description.text(_ADDITION, node)):
            additions.add((addition, GNDO.surname in parts))
    return additions


@lru_cache(maxsize=10_000)
def _titles_in(addition: str, of_surname_form: bool, vocabulary: Vocabulary) -> tuple[tuple[str, str], ...]:
    """Each title with its see, if it has one. Foreign forms are left out, or Cologne would stand beside Köln."""
    held = []
    see = ""
    for segment in parse_addition(addition, vocabulary, of_surname_form):
        if segment.is_title:
            labels = [word.terms[0].label for word in segment.words]
            held += [(label, segment.place or see) for label in labels if label in segment.text]
        else:
            see = segment.text if segment.kind is Kind.PLACE else ""
    return tuple(held)


def _life(description: Description) -> Span:
    born, died = life_years(description)
    if born is None or died is None:  # a year that is only approximate is no number in the graph
        about_born, about_died = _span(description.text(GNDLD.datl))
        return about_born if born is None else born, about_died if died is None else died
    return born, died


def _coded_span(description: Description, code: str) -> Span:
    return next((_span(dates.fold(date)) for date in all_dates(description) if date.code == code), _NO_SPAN)


@lru_cache(maxsize=4096)
def _span(text: str) -> Span:
    """Of a text such as "ca. 1150/55-1223". A century gives no year."""
    if not text or "Jh" in text or "Chr" in text:
        return _NO_SPAN
    start, dash, end = _SECOND_YEAR.sub("", text).partition("-")
    return _year(start), _year(end if dash else start)


def _year(text: str) -> int | None:
    return next(iter(dates.years_in(text)), None)


def _century(year: int) -> int:
    """1200 is in the 12th. Below zero for BCE."""
    return (year + 99) // 100 if year > 0 else min(-1, year // 100)
