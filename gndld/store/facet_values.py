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
_NAME_NODES = (table.PERSON_NAMES.preferred_node, table.PERSON_NAMES.variant_node)
_SECOND_YEAR = re.compile("/[0-9]+(?![0-9.])")  # of 1150/55

Value = tuple[str, str]  # a facet, and a value of it
Span = tuple[int | None, int | None]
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
    held = [pair for addition in _additions(description, vocabulary) for pair in _titles_in(*addition, vocabulary)]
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


class _Linked(NamedTuple):
    code: str
    label: str  # the GND id, where the link has no name
    validity: str


def _offices(
    description: Description, held: list[tuple[str, str]], links: list[_Linked], life: Span
) -> tuple[Office, ...]:
    offices = []
    for see in sorted({see for _, see in held if see}):
        titles = ", ".join(sorted({title for title, place in held if place == see}))
        stated = [_span(link.validity) for link in links if link.code == "ortw" and link.label == see]
        active = next((span for span in stated if span != _NO_SPAN), None) or _coded_span(description, "datw")
        offices.append(Office(see, titles, *life, *active))
    return tuple(offices)


def _links(description: Description, vocabulary: Vocabulary) -> list[_Linked]:
    if not (link_nodes := description.links()):
        return [_Linked(link.code, _label(link), "") for link in read_links(description, vocabulary)]
    # Every load passes here, and `read_links` would take each name apart.
    links = []
    for link in link_nodes.values():
        code = text_of(link.get(GNDLD.code, ""))
        if code in _PLACE_CODES or code in PROFESSION_CODES:
            if not (label := text_of(link.get(GNDLD.label, ""))):
                target = GND.name_of(link.get(GNDLD.target, ""))
                label = vocabulary.labels_by_id.get(target, target)
            links.append(_Linked(code, label, text_of(link.get(GNDLD.validity, ""))))
    return links


def _label(link: Link) -> str:
    return link.name.text() or link.target


def _additions(description: Description, vocabulary: Vocabulary) -> set[tuple[str, bool]]:
    """Each with whether it follows a surname. A second see, and the see of a modern bishop, stand in a variant."""
    nodes = [node for predicate in _NAME_NODES for node in description.values(predicate)]
    if not nodes and description.values(table.PERSON_NAMES.preferred):
        names = graph_names.preferred_names(description, vocabulary)
        return {(name.addition, bool(name.surname)) for name in names if name.addition}
    return {
        (addition, bool(description.values(GNDO.surname, node)))
        for node in nodes
        if (addition := description.text(GNDO.nameAddition, node))
    }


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
