"""A compact extract of all records, on disk, for the rules that span records.

SQL only finds the records that can concern each other. The shapes judge them.
"""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import NamedTuple

from gndld.description import Description
from gndld.errors import Place
from gndld.mapping.from_graph import link_properties
from gndld.mapping.graph_names import is_retired
from gndld.terms import DNBT, GNDLD, GNDO, OWL, RDF, TRUE, literal, text_of, web_address
from gndld.validation.checker import Checker, Hit
from gndld.vocabulary import Vocabulary

_BATCH = 500
_GROUP = 20  # of records with one heading, so that a common name costs no square
_CHAIN = 10
_OFFICE_PREDICATES = frozenset((
    RDF.type, GNDO.gndIdentifier, GNDO.gender, GNDO.relatedTerm, GNDO.preferredNameForTheCorporateBody,
    GNDO.preferredNameForThePerson, GNDLD.preferredNameEntity, GNDLD.recordNumber,
))  # fmt: skip
_LINK_TEXTS = (GNDLD.tag, GNDLD.code, GNDLD.label, GNDLD.subfields)


class Row(NamedTuple):
    batch: int
    position: int  # in its batch
    subject: str
    heading: str
    type: str
    is_person: bool
    gender: str
    links: str  # JSON: each target with its property, or with the texts of its link node
    related: str  # N-Triples, for a record with a vbal link
    syntax: str
    file: str | None
    line: int | None
    detail: str

    @property
    def place(self) -> Place:
        return Place(self.file, self.line, self.detail)

    def description(self) -> Description:
        if self.related:
            return Description.from_ntriples(self.subject, self.related)
        name = GNDO.preferredNameForThePerson if self.is_person else GNDO.preferredNameForTheCorporateBody
        pairs = [(RDF.type, self.type), (name, literal(self.heading))]
        return Description(self.subject, {self.subject: pairs + ([(GNDO.gender, self.gender)] if self.gender else [])})


class Retirement(NamedTuple):
    subject: str
    successor: str  # empty if deleted
    is_own_statement: bool  # else the successor lists it as a former id


class CrossHit(NamedTuple):
    row: Row
    hit: Hit
    others: list[Row]  # the records that it concerns
    successor: str = ""


def row_of(
    description: Description, position: int, heading: str, syntax: str, place: Place, vocabulary: Vocabulary
) -> Row:
    properties = description.properties()
    links: list[list[str]] = []
    is_related = GNDO.relatedTerm in properties
    if GNDLD.link in properties:
        for node in properties[GNDLD.link]:
            link = dict(description.nodes.get(node, ()))
            is_related = is_related or link.get(GNDLD.code) == '"vbal"'
            if GNDLD.target in link:
                links.append([link[GNDLD.target], *[link.get(predicate, "") for predicate in _LINK_TEXTS]])
    else:
        known = link_properties(vocabulary)
        pairs = description.with_direct_professions().nodes[description.subject]
        links = [[value, predicate] for predicate, value in pairs if predicate in known and value[0] == "<"]
    genders = properties.get(GNDO.gender, ())
    is_person, gender = GNDO.preferredNameForThePerson in properties, genders[0] if len(genders) == 1 else ""
    types = properties.get(RDF.type) or [GNDO.AuthorityResource]
    main_type = GNDO.UndifferentiatedPerson if GNDO.UndifferentiatedPerson in types else min(types)
    related = _related(description) if is_related else ""
    return Row(
        0,
        position,
        description.subject,
        heading,
        main_type,
        is_person,
        gender,
        json.dumps(links),
        related,
        syntax,
        *place,
    )


def _related(description: Description) -> str:
    nodes = description.nodes
    pairs = [
        (predicate, value)
        for predicate, value in nodes[description.subject]
        if predicate in _OFFICE_PREDICATES
        or (predicate == GNDLD.link and (GNDLD.code, '"vbal"') in nodes.get(value, ()))
    ]
    kept = {value: nodes[value] for _, value in pairs if value[0] == "_" and value in nodes}
    return Description(description.subject, {description.subject: pairs, **kept}).ntriples()


def retirements_in(description: Description) -> list[Retirement]:
    properties = description.properties()
    if is_retired(description):
        successor = description.text(DNBT.canonicalUri)
        return [Retirement(description.subject, web_address(successor), True)]
    same = properties.get(OWL.sameAs, ())
    formers = (f"<{text_of(value)}>" for value in properties.get(DNBT.deprecatedUri, ()))
    return [
        Retirement(former, description.subject, False)
        for former in formers
        if former in same and former != description.subject
    ]


class Extract:
    def __init__(self) -> None:
        self._database = sqlite3.connect("")  # on disk, and gone with the process
        self._database.executescript(f"""
            PRAGMA journal_mode = OFF;
            CREATE TABLE record ({", ".join(Row._fields)});
            CREATE TABLE retirement (subject, successor, own);
        """)

    def close(self) -> None:
        self._database.close()

    def add(self, batch: int, rows: Iterable[Row], retirements: Iterable[Retirement]) -> None:
        self._database.executemany(
            f"INSERT INTO record VALUES ({batch:d}{', ?' * (len(Row._fields) - 1)})", (row[1:] for row in rows)
        )
        self._database.executemany("INSERT INTO retirement VALUES (?, ?, ?)", retirements)

    def hits(self, checker: Checker) -> Iterator[CrossHit]:
        self._database.executescript("""
            CREATE INDEX record_subject ON record (subject);
            CREATE INDEX retirement_subject ON retirement (subject, own DESC, successor);
        """)
        yield from self._offices(checker)
        yield from self._duplicates(checker)
        yield from self._retired_links(checker)

    def _rows(self, condition: str, *arguments: str) -> Iterator[Row]:
        return map(Row._make, self._database.execute(f"SELECT * FROM record WHERE {condition}", arguments))

    def _offices(self, checker: Checker) -> Iterator[CrossHit]:
        bodies = self._rows("related != '' AND NOT is_person")
        while batch := list(islice(bodies, _BATCH)):
            persons = {
                body: [
                    row
                    for target in body.description().values(GNDO.relatedTerm)
                    for row in self._rows("subject = ? AND is_person", target)
                ]
                for body in batch
            }
            rows = dict.fromkeys(row for body, linked in persons.items() if linked for row in (body, *linked))
            hits = checker.check_across([row.description() for row in rows]) if rows else {}
            yield from (
                CrossHit(body, hit, linked)
                for body, linked in persons.items()
                for hit in hits.get(body.subject, ())
                if linked
            )

    def _duplicates(self, checker: Checker) -> Iterator[CrossHit]:
        named = f"FROM record WHERE heading != '' AND type != '{GNDO.UndifferentiatedPerson}'"
        repeated = f"SELECT heading {named} GROUP BY heading HAVING min(subject) != max(subject)"
        rows = self._rows(
            f"rowid IN (SELECT min(rowid) {named} AND heading IN ({repeated}) GROUP BY heading, subject) "
            "ORDER BY heading, subject"
        )
        groups = (part for _, group in groupby(rows, key=lambda row: row.heading) for part in _parts(list(group)))
        while batch := list(islice(groups, _BATCH)):
            extract = [
                Description(
                    row.subject,
                    {row.subject: [(RDF.type, row.type), (GNDLD.fullHeading, literal(f"{number} {row.heading}"))]},
                )
                for number, group in enumerate(batch)
                for row in group
            ]
            hits = checker.check_across(extract)
            for group in batch:
                found = [row for row in group if row.subject in hits]
                yield from (
                    CrossHit(row, hits[row.subject][0], [other for other in found if other is not row]) for row in found
                )

    def _retired_links(self, checker: Checker) -> Iterator[CrossHit]:
        rows = self._rows(
            "links != '[]' AND EXISTS (SELECT 1 FROM retirement) AND EXISTS (SELECT 1 FROM json_each(links) AS link "
            "CROSS JOIN retirement ON retirement.subject = json_extract(link.value, '$[0]'))"
        )
        while batch := list(islice(rows, _BATCH)):
            extract = []
            for row in batch:
                targets = [link[0] for link in json.loads(row.links)]
                # One property stands for all: the rule treats them alike.
                pairs = [(GNDO.preferredNameForThePerson, literal(row.heading))] + [
                    (GNDO.relatedWork, target) for target in targets
                ]
                extract += [
                    Description(row.subject, {row.subject: pairs}),
                    *(d for target in targets for d in self._statements(target)),
                ]
            hits = checker.check_across(extract)
            for row in batch:
                found = (hit for hit in hits.get(row.subject, ()) if hit.value and hit.value in row.links)
                yield from (CrossHit(row, hit, [], self._successor(hit.value)) for hit in found)

    def _retirement(self, subject: str) -> Retirement | None:
        query = "SELECT * FROM retirement WHERE subject = ? ORDER BY own DESC, successor LIMIT 1"
        return next(map(Retirement._make, self._database.execute(query, (subject,))), None)

    def _statements(self, subject: str) -> list[Description]:
        """What the input says about an id that may be retired."""
        retirement = self._retirement(subject)
        if not retirement:
            return []
        triples = [(subject, RDF.type, row.type) for row in self._rows("subject = ? LIMIT 1", subject)]
        if retirement.is_own_statement:
            triples.append((subject, OWL.deprecated, TRUE))
        else:
            triples += [
                (retirement.successor, OWL.sameAs, subject),
                (retirement.successor, DNBT.deprecatedUri, literal(text_of(subject))),
            ]
        return [Description.of(subject, triples)]

    def _successor(self, subject: str) -> str:
        """The end of a chain of redirects; empty if that is a deletion or there is no end."""
        for _ in range(_CHAIN):
            retirement = self._retirement(subject)
            if not retirement:
                return subject
            subject = retirement.successor
        return ""


def _parts(group: list[Row]) -> list[list[Row]]:
    """Parts of a group, none of which is a single record."""
    count = -(-len(group) // _GROUP)
    return [group[index::count] for index in range(count)]
