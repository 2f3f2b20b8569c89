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
from gndld.model.ntriples import GNDO, literal
from gndld.model.vocabulary import Vocabulary
from gndld.store import folding
from gndld.store.reading import MOST_HITS, Hit, StoreReader, Summary

GENERAL_TYPES = {
    "AuthorityResource": "Any record",
    "Person": "Person",
    "CorporateBody": "Corporate body",
    "Family": "Family",
}
_EXACT = 0.9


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
        if day := one_date("", text)[1]:
            return year_number(literal(day.written()))
    return int(match[0]) if (match := re.search(r"\d{3,4}", text)) else None


def types_of(summary: Summary, vocabulary: Vocabulary) -> list[str]:
    """Its class, and the general types that take it in."""
    codes = [code for code, term in vocabulary.classes.items() if term == GNDO[summary.class_name]]
    general = (
        ["Family"]
        if codes == ["pif"]
        else ["CorporateBody"]
        if codes and codes[0][0] == "k"
        else ["DifferentiatedPerson"] * bool(codes) + ["Person"]
    )
    return list(dict.fromkeys([summary.class_name, *general, "AuthorityResource"]))


def candidates(reader: StoreReader, wanted: Wanted, vocabulary: Vocabulary) -> list[Candidate]:
    """The best first. One is a match only if it alone has this very name and no date against it."""
    found = reader.search(wanted.text, loosely=True)
    hits = [
        hit for hit in found if not wanted.types or not set(wanted.types).isdisjoint(types_of(hit.summary, vocabulary))
    ]
    verdicts = {hit: _verdicts(hit.summary, wanted) for hit in hits}
    possible = [hit for hit in hits if hit.closeness >= _EXACT and all(verdicts[hit])]
    by_id = reader.with_id(wanted.text)
    is_complete = sum(hit.closeness >= _EXACT for hit in found) < MOST_HITS
    is_sure = (
        len(possible) == 1
        and is_complete
        and (possible[0].summary == by_id or _is_spelt(reader, possible[0], wanted.text, vocabulary))
    )
    scored = [
        Candidate(
            hit.summary,
            round(
                100
                * hit.closeness
                * (0.4 if not all(verdicts[hit]) else 0.9 if wanted.years and not verdicts[hit] else 1),
                1,
            ),
            is_sure and hit == possible[0],
        )
        for hit in hits
    ]
    return sorted(scored, key=lambda candidate: (not candidate.is_match, -candidate.score))


def _verdicts(summary: Summary, wanted: Wanted) -> list[bool]:
    """For each date that both sides have, whether it agrees."""
    known = {"born": summary.born, "died": summary.died}
    return [known[event] in years for event, years in wanted.years.items() if years and known[event] is not None]


def _is_spelt(reader: StoreReader, hit: Hit, text: str, vocabulary: Vocabulary) -> bool:
    description = reader.description(hit.summary)
    names = preferred_names(description) + variant_names(description) + original_names(description)
    forms = [hit.summary.heading, heading_of(description, vocabulary, "rda"), *(name.text() for name in names)]
    return any(folding.spellings(form) & folding.spellings(text) for form in forms)
