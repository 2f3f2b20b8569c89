"""A compact extract of all records, on disk, for the rules that span records."""

import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from gndld.mapping.from_graph import link_properties, target_of
from gndld.mapping.graph_names import is_family, kind_of
from gndld.mapping.headings import heading_of
from gndld.mapping.notation import name_from
from gndld.model import gnd_id
from gndld.model.description import Description
from gndld.model.ntriples import GNDLD, GNDO, RDF, literal, text_of
from gndld.model.record import Link, Name
from gndld.model.record_types import BODY, FAMILY, PERSON, RECORD_TYPES
from gndld.model.retirement import Retirement, retirements_in
from gndld.model.vocabulary import Vocabulary
from gndld.pipeline.entries import Entry, State
from gndld.validation.extract_links import linkable_number, links_of, split_links

FROM_TABLE, FROM_RDF = "table", "rdf"  # in place of the name of a syntax
_LONGEST_CHAIN = 10  # of redirects
_OFFICE_PREDICATES = frozenset((
    RDF.type, GNDO.gndIdentifier, GNDO.gender, GNDO.relatedTerm, GNDO.preferredNameForTheCorporateBody,
    GNDO.preferredNameForThePerson, GNDLD.preferredNameEntity, GNDLD.recordNumber,
))  # fmt: skip
_CODE = GNDLD.code


class Row(NamedTuple):
    """What the extract keeps of one record."""

    batch: int
    position: int  # in its batch
    subject: str
    heading: str
    type: str
    kind: str  # FAMILY for a family
    linkable_number: str
    is_person: bool
    gender: str
    links: str  # for `split_links`
    related: str  # N-Triples, for a record with a vbal link
    syntax: str
    file: str | None
    line: int | None

    def description(self) -> Description:
        if self.related:
            return Description.from_ntriples(self.subject, self.related)
        name = GNDO.preferredNameForThePerson if self.is_person else GNDO.preferredNameForTheCorporateBody
        pairs = [(RDF.type, self.type), (name, literal(self.heading))]
        if self.gender:
            pairs.append((GNDO.gender, self.gender))
        return Description(self.subject, {self.subject: pairs})

    def link_targets(self) -> list[str]:
        return [link[0] for link in split_links(self.links)]

    def coded_targets(self, vocabulary: Vocabulary) -> list[tuple[str, str]]:
        """Each linked record with its relator code."""
        known = link_properties(vocabulary)
        return [
            (link[0], known[link[1]][1] if len(link) == 2 else text_of(link[2])) for link in split_links(self.links)
        ]

    def link_to(self, target: str, vocabulary: Vocabulary) -> Link:
        texts = next(link[1:] for link in split_links(self.links) if link[0] == target)
        if len(texts) == 1:
            tag, code = link_properties(vocabulary)[texts[0]]
            name = Name()
        else:
            tag, code, label, notation = map(text_of, texts)
            name = name_from(notation, label, is_person=tag == "500")
        return Link(tag, code, name, target=target_of(target), linked=True)


class OddLink(NamedTuple):
    """A link to a record of the input whose kind is not that of the field."""

    row: Row
    tag: str
    target: str
    number: str
    kinds: list[str]  # of the records that it matches


@dataclass
class ExtractPart:
    """One batch's share of the extract. It holds plain tuples, which pass between processes much faster."""

    rows: list[tuple[object, ...]] = field(default_factory=list)  # the values of a Row after its batch
    links: list[tuple[int, str, str, str]] = field(default_factory=list)  # its row's index, and a TaggedLink
    retirements: list[Retirement] = field(default_factory=list)


def extract_part(entries: list[Entry], vocabulary: Vocabulary) -> ExtractPart:
    part = ExtractPart()
    for position, entry in enumerate(entries):
        part.retirements.extend(retirements_in(entry.description))
        if entry.state is State.LIVE:
            index = len(part.rows)
            links, links_text = links_of(entry.description, vocabulary)
            part.rows.append(_row(entry, position, links_text, vocabulary)[1:])
            for link in links:
                part.links.append((index, *link))
    return part


def _row(entry: Entry, position: int, links: str, vocabulary: Vocabulary) -> Row:
    description = entry.description
    properties = description.properties()
    genders = properties.get(GNDO.gender, ())
    types = properties.get(RDF.type) or [GNDO.AuthorityResource]
    return Row(
        batch=0,  # the extract sets it
        position=position,
        subject=description.subject,
        heading=heading_of(description, vocabulary),
        type=GNDO.UndifferentiatedPerson if GNDO.UndifferentiatedPerson in types else min(types),
        kind=FAMILY if is_family(description) else kind_of(description),
        linkable_number=linkable_number(description),
        is_person=GNDO.preferredNameForThePerson in properties,
        gender=genders[0] if len(genders) == 1 else "",
        links=links,
        related=_office_triples(description),
        syntax=_syntax_name(entry),
        file=entry.place.file,
        line=entry.place.line,
    )


def _syntax_name(entry: Entry) -> str:
    if entry.raw:
        return entry.raw.syntax.name
    return FROM_TABLE if entry.is_from_table else FROM_RDF


def _office_triples(description: Description) -> str:
    """What the rules for office holders look at, if the record has a vbal link."""
    office_links = [node for node, link in description.links().items() if link.get(_CODE) == '"vbal"']
    if not office_links and not description.values(GNDO.relatedTerm):
        return ""
    nodes = description.nodes
    pairs = [
        (predicate, value)
        for predicate, value in nodes[description.subject]
        if predicate in _OFFICE_PREDICATES or (predicate == GNDLD.link and value in office_links)
    ]
    blank_nodes = {value: nodes[value] for _, value in pairs if value[0] == "_" and value in nodes}
    return Description(description.subject, {description.subject: pairs, **blank_nodes}).ntriples()


class Extract:
    def __init__(self) -> None:
        self._database = sqlite3.connect("")  # on disk, and gone with the process
        self._database.executescript(f"""
            PRAGMA page_size = 16384;
            PRAGMA journal_mode = OFF;
            CREATE TABLE record ({", ".join(Row._fields)});
            CREATE TABLE link (record, tag, target, number);
            CREATE TABLE retirement (subject, successor, own);
        """)
        self._row_count = 0

    def close(self) -> None:
        self._database.close()

    def add(self, batch: int, part: ExtractPart) -> None:
        placeholders = ", ".join("?" for _ in Row._fields[1:])
        self._database.executemany(f"INSERT INTO record VALUES ({batch}, {placeholders})", part.rows)
        first_row_id = self._row_count + 1
        self._database.executemany(f"INSERT INTO link VALUES ({first_row_id} + ?, ?, ?, ?)", part.links)
        self._row_count += len(part.rows)
        self._database.executemany("INSERT INTO retirement VALUES (?, ?, ?)", part.retirements)

    def index(self) -> None:
        """Call this once, after the last `add`."""
        self._database.executescript("""
            CREATE INDEX record_subject ON record (subject);
            CREATE INDEX record_linkable_number ON record (linkable_number);
            CREATE INDEX retirement_subject ON retirement (subject, own DESC, successor);
        """)

    def _rows(self, condition: str, *arguments: str) -> Iterator[Row]:
        """Families are left out: only the types of link targets are checked for them."""
        query = f"SELECT * FROM record WHERE kind != '{FAMILY}' AND {condition}"
        return map(Row._make, self._database.execute(query, arguments))

    def first_row(self, subject: str) -> Row | None:
        return next(self._rows("subject = ? LIMIT 1", subject), None)

    def persons(self, subject: str) -> Iterator[Row]:
        return self._rows("subject = ? AND is_person", subject)

    def bodies_with_office_links(self) -> Iterator[Row]:
        return self._rows("related != '' AND NOT is_person AND kind = ?", BODY)

    def persons_with_pseudonym_links(self) -> Iterator[Row]:
        """And a few more: the test is on the text of the links, since that is fast."""
        return self._rows(
            "is_person AND (instr(links, 'pseu') OR instr(links, 'nawi') OR instr(links, 'realIdentity'))"
        )

    def sharing_a_heading(self) -> Iterator[Row]:
        """Persons and bodies whose heading another one has too, ordered by heading."""
        named = f"FROM record WHERE heading != '' AND kind IN ('{PERSON}', '{BODY}')"
        repeated = f"SELECT heading {named} GROUP BY heading HAVING min(subject) != max(subject)"
        return self._rows(
            f"rowid IN (SELECT min(rowid) {named} AND heading IN ({repeated}) GROUP BY heading, subject) "
            "ORDER BY heading, subject"
        )

    def links_to_other_kinds(self) -> Iterator[OddLink]:
        """A record number counts only where the link or the record lacks a GND id."""
        usual = " ".join(f"WHEN '5{row.tag_end}' THEN '{row.kind}'" for row in RECORD_TYPES)
        query = f"""
            SELECT record.*, tag, target, number, kinds FROM (
                SELECT *, (
                    SELECT group_concat(DISTINCT replace(other.kind, '{FAMILY}', '{PERSON}')) FROM record AS other
                    WHERE other.kind != '' AND (other.subject = target OR (other.linkable_number = nullif(number, '')
                        AND (target = '' OR other.subject NOT LIKE '<{gnd_id.ADDRESS}%')))
                ) AS kinds FROM link WHERE tag != '' AND kinds != CASE tag {usual} END
            ) AS odd CROSS JOIN record ON record.rowid = odd.record
        """
        for *columns, tag, target, number, kinds in self._database.execute(query):
            yield OddLink(Row._make(columns), tag, target, number, kinds.split(","))

    def linking_to_retired_ids(self) -> Iterator[Row]:
        return self._rows("rowid IN (SELECT record FROM link WHERE target IN (SELECT subject FROM retirement))")

    def retirement(self, subject: str) -> Retirement | None:
        query = "SELECT * FROM retirement WHERE subject = ? ORDER BY own DESC, successor LIMIT 1"
        return next(map(Retirement._make, self._database.execute(query, (subject,))), None)

    def successor(self, subject: str) -> str:
        """The end of a chain of redirects; empty if that is a deletion or there is no end."""
        for _ in range(_LONGEST_CHAIN):
            retirement = self.retirement(subject)
            if not retirement:
                return subject
            subject = retirement.successor
        return ""
