"""Runs the rules that span records. The extract finds those that can concern each other, and the shapes judge."""

import math
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import NamedTuple, TypeVar

from gndld.model.description import Description
from gndld.model.ntriples import DNBT, GNDLD, GNDO, OWL, RDF, TRUE, literal, text_of
from gndld.validation.checker import Breach, Checker
from gndld.validation.derived import with_holder_words
from gndld.validation.extract import Extract, Row
from gndld.validation.link_targets import wrong_targets
from gndld.validation.pseudonyms import pseudonym_pairs

Item = TypeVar("Item")

_BATCH_SIZE = 500
_GROUP_SIZE = 20  # of records with one heading, so that a common name costs no square


class CrossBreach(NamedTuple):
    """A breach that only other records show."""

    row: Row
    breach: Breach
    others: list[Row]  # the records that it concerns
    successor: str = ""  # of a retired target
    missing_code: str = ""  # of the link back that the other record lacks


def cross_breaches(extract: Extract, checker: Checker) -> Iterator[CrossBreach]:
    if checker.spans_records:
        extract.index()
        yield from _offices(extract, checker)
        yield from _pseudonyms(extract, checker)
        yield from _duplicates(extract, checker)
        yield from _link_targets(extract, checker)
        yield from _retired_links(extract, checker)


def _batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    items = iter(items)
    while batch := list(islice(items, _BATCH_SIZE)):
        yield batch


def _offices(extract: Extract, checker: Checker) -> Iterator[CrossBreach]:
    for bodies in _batches(extract.bodies_with_office_links()):
        holders: dict[Row, list[Row]] = {}
        for body in bodies:
            targets = body.description().values(GNDO.relatedTerm)
            if persons := [person for target in targets for person in extract.persons(target)]:
                holders[body] = persons
        if not holders:
            continue
        descriptions = {person: person.description() for persons in holders.values() for person in persons}
        for body, persons in holders.items():
            names = [person.heading for person in persons]
            descriptions[body] = with_holder_words(body.description(), names, checker.vocabulary)
        breaches = checker.check_across(list(descriptions.values()))
        for body, persons in holders.items():
            for breach in breaches.get(body.subject, ()):
                yield CrossBreach(body, breach, others=persons)


def _pseudonyms(extract: Extract, checker: Checker) -> Iterator[CrossBreach]:
    for pairs in _batches(pseudonym_pairs(extract, checker.vocabulary)):
        descriptions = [pair.description(number, checker.vocabulary) for number, pair in enumerate(pairs)]
        breaches = checker.check_across(descriptions)
        for pair, description in zip(pairs, descriptions, strict=True):
            for breach in breaches.get(description.subject, ()):
                yield CrossBreach(pair.row, breach, [pair.other], missing_code=pair.code_back)


def _duplicates(extract: Extract, checker: Checker) -> Iterator[CrossBreach]:
    for groups in _batches(_heading_groups(extract)):
        descriptions = []
        for number, group in enumerate(groups):
            for row in group:
                pairs = [(RDF.type, row.type), (GNDLD.fullHeading, literal(f"{number} {row.heading}"))]
                descriptions.append(Description(row.subject, {row.subject: pairs}))
        breaches = checker.check_across(descriptions)
        for group in groups:
            duplicates = [row for row in group if row.subject in breaches]
            for row in duplicates:
                others = [other for other in duplicates if other is not row]
                yield CrossBreach(row, breaches[row.subject][0], others)


def _heading_groups(extract: Extract) -> Iterator[list[Row]]:
    """The records that share a heading, in small groups of which none is a single record."""
    for _, same_heading in groupby(extract.sharing_a_heading(), key=lambda row: row.heading):
        rows = list(same_heading)
        count = math.ceil(len(rows) / _GROUP_SIZE)
        for index in range(count):
            yield rows[index::count]


def _link_targets(extract: Extract, checker: Checker) -> Iterator[CrossBreach]:
    for links in _batches(extract.links_to_other_kinds()):
        for row, breach in wrong_targets(links, checker):
            yield CrossBreach(row, breach, others=[])


def _retired_links(extract: Extract, checker: Checker) -> Iterator[CrossBreach]:
    for rows in _batches(extract.linking_to_retired_ids()):
        descriptions = []
        for row in rows:
            targets = row.link_targets()
            pairs = [(GNDO.preferredNameForThePerson, literal(row.heading))]
            pairs += [(GNDO.relatedWork, target) for target in targets]  # the rule treats all properties alike
            descriptions.append(Description(row.subject, {row.subject: pairs}))
            descriptions += filter(None, (_retirement_statements(extract, target) for target in targets))
        breaches = checker.check_across(descriptions)
        for row in rows:
            for breach in breaches.get(row.subject, ()):
                if breach.value in row.link_targets():
                    successor = extract.successor(breach.value)
                    successor_row = extract.first_row(successor)
                    yield CrossBreach(row, breach, [successor_row] if successor_row else [], successor)


def _retirement_statements(extract: Extract, subject: str) -> Description | None:
    """What the input says about an id, if it may be retired."""
    retirement = extract.retirement(subject)
    if not retirement:
        return None
    triples = []
    if row := extract.first_row(subject):
        triples.append((subject, RDF.type, row.type))
    if retirement.is_own_statement:
        triples.append((subject, OWL.deprecated, TRUE))
    else:
        triples.append((retirement.successor, OWL.sameAs, subject))
        triples.append((retirement.successor, DNBT.deprecatedUri, literal(text_of(subject))))
    return Description.of(subject, triples)
