"""Matches a name, with type and dates, to the records of a store."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from gndld.common.errors import FactError
from gndld.facts.cell_dates import one_date
from gndld.mapping.date_values import year_number
from gndld.mapping.graph_names import original_names, preferred_names, variant_names
from gndld.mapping.headings import heading_of
from gndld.mapping.properties import GENERAL_CLASSES
from gndld.matching.searching import forms_of, search
from gndld.model.ntriples import GNDO, literal
from gndld.model.record_types import BY_ENTITY_LETTER, PERSON
from gndld.model.vocabulary import Vocabulary
from gndld.store import folding
from gndld.store.reading import EXACT_VARIANT, MOST_HITS, Hit, StoreReader, Summary

GENERAL_TYPES = {
    "AuthorityResource": "Any record",
    "Person": "Person",
    "CorporateBody": "Corporate body",
    "Family": "Family",
    "ConferenceOrEvent": "Conference or event",
    "PlaceOrGeographicName": "Place",
    "SubjectHeading": "Subject",
    "Work": "Work",
}
# What is left of a score if a date disagrees, and if the record has none of the wanted dates.
_DATE_DISAGREES = 0.4
_DATES_UNKNOWN = 0.9


@dataclass
class Wanted:
    text: str
    types: list[str] = field(default_factory=list)
    years: dict[str, list[int]] = field(default_factory=dict)  # "born", "died": any of these


class Candidate(NamedTuple):
    summary: Summary
    score: float
    is_match: bool


def year_in(text: str) -> int | None:
    """From a date as a table may have it; failing that, any year in the text."""
    with suppress(FactError):
        _, day = one_date("", text)
        if day:
            return year_number(literal(day.written()))
    match = re.search(r"\d{3,4}", text)
    return int(match[0]) if match else None


def types_of(summary: Summary, vocabulary: Vocabulary) -> list[str]:
    """Its class, and the general types that take it in."""
    codes = [code for code, node in vocabulary.classes.items() if node == GNDO[summary.class_name]]
    if not codes:
        general = ["Person"]
    elif codes == ["pif"]:
        general = ["Family"]
    elif (kind := BY_ENTITY_LETTER[codes[0][0]].kind) != PERSON:
        general = [GENERAL_CLASSES[kind]]
    else:
        general = ["DifferentiatedPerson", "Person"]
    return list(dict.fromkeys([summary.class_name, *general, "AuthorityResource"]))


def candidates(reader: StoreReader, wanted: Wanted, vocabulary: Vocabulary) -> list[Candidate]:
    """The best first. One is a match only if it alone has this very name and no date against it."""
    found = search(reader, wanted.text, vocabulary, loosely=True)
    hits = found
    if wanted.types:
        hits = [hit for hit in found if set(wanted.types).intersection(types_of(hit.summary, vocabulary))]
    # A search that is cut off among the exact names may have left out a namesake.
    is_complete = sum(map(_is_exact, found)) < MOST_HITS
    match = _only_match(reader, hits, wanted, vocabulary) if is_complete else None
    scored = [Candidate(hit.summary, _score(hit, wanted), is_match=hit == match) for hit in hits]
    return sorted(scored, key=lambda candidate: (not candidate.is_match, -candidate.score))


def _is_exact(hit: Hit) -> bool:
    return hit.closeness >= EXACT_VARIANT


def _only_match(reader: StoreReader, hits: list[Hit], wanted: Wanted, vocabulary: Vocabulary) -> Hit | None:
    possible = [hit for hit in hits if _is_exact(hit) and all(_verdicts(hit.summary, wanted))]
    if len(possible) != 1:
        return None
    hit = possible[0]
    if hit.summary == reader.with_id(wanted.text) or _is_spelt(reader, hit, wanted.text, vocabulary):
        return hit
    return None


def _score(hit: Hit, wanted: Wanted) -> float:
    score = 100 * hit.closeness
    verdicts = _verdicts(hit.summary, wanted)
    if not all(verdicts):
        score *= _DATE_DISAGREES
    elif wanted.years and not verdicts:
        score *= _DATES_UNKNOWN
    return round(score, 1)


def _verdicts(summary: Summary, wanted: Wanted) -> list[bool]:
    """For each date that both sides have, whether it agrees."""
    known = {"born": summary.born, "died": summary.died}
    return [known[event] in years for event, years in wanted.years.items() if years and known[event] is not None]


def _is_spelt(reader: StoreReader, hit: Hit, text: str, vocabulary: Vocabulary) -> bool:
    description = reader.description(hit.summary)
    names = (
        preferred_names(description, vocabulary)
        + variant_names(description, vocabulary)
        + original_names(description, vocabulary)
    )
    forms = [hit.summary.heading, heading_of(description, vocabulary, "rda"), *(name.text() for name in names)]
    wanted = set().union(*map(folding.spellings, forms_of(text, vocabulary)))
    return any(folding.spellings(form) & wanted for form in forms)
