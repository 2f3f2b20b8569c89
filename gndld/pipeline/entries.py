"""A worker's part of reading: from a chunk to entries, each a record as a graph with where it came from."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum

from gndld.common.errors import BadRecordError, InputError, Notice, Place, RecordError
from gndld.facts.records import compose_rows
from gndld.facts.row import Row, errors_of, notices_of
from gndld.facts.table import TableChunk
from gndld.formats.chunks import RecordChunk, parse_record
from gndld.formats.fields import NOTICE, TAG, Field, as_notice
from gndld.formats.rdf.grouping import RdfChunk
from gndld.formats.rdf.reading import RdfReader
from gndld.formats.syntax.base import Syntax
from gndld.mapping.graph_names import is_family, kind_of
from gndld.mapping.to_graph import describe, digest, record_iri
from gndld.model.description import Description
from gndld.model.record import Record
from gndld.model.record_types import BY_KIND, SKIPPED_KINDS, TYPE_NAMES, type_name
from gndld.model.retirement import is_retired
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import Part


class State(Enum):
    LIVE = "an authority record in use"
    RETIRED = "redirected or deleted"
    SKIPPED = "a title record, or a record of a type that is not selected"
    FOREIGN = "RDF about something else"


@dataclass(slots=True)
class Raw:
    """A catalogue record as it stands in its file."""

    syntax: Syntax
    text: str
    fields: list[Field]
    record: Record
    key: str  # part of the label of each of its blank nodes


@dataclass(slots=True)
class Entry:
    description: Description
    state: State
    place: Place
    raw: Raw | None = None
    is_from_table: bool = False
    reasons: Sequence[str] = ()  # for a row of facts: why its heading is what it is
    notices: Sequence[Notice] = ()
    table_rows: Sequence[Place] = ()  # of a person from a table: each row that went into the record

    def type_name(self) -> str:
        """Of a record that is live or skipped."""
        if self.raw:
            record = self.raw.record
            return SKIPPED_KINDS.get(record.kind) or type_name(record.kind, record.is_family)
        return type_name(kind_of(self.description), is_family(self.description))


@dataclass
class Tally:
    live: int = 0
    retired: int = 0
    foreign: int = 0
    unreadable: int = 0
    unwritten: int = 0  # read, but the format of the output cannot hold them
    skipped: Counter[str] = field(default_factory=Counter)
    unread: Counter[str] = field(default_factory=Counter)  # subfields, as "100 $L"
    left_out: Counter[str] = field(default_factory=Counter)  # whole fields, by tag
    messages: list[InputError | Notice] = field(default_factory=list)

    @property
    def total(self) -> int:
        return self.readable + self.unreadable

    @property
    def readable(self) -> int:
        return self.live + self.retired + self.foreign + self.unwritten + self.skipped.total()

    def add(self, other: "Tally") -> None:
        self.live += other.live
        self.retired += other.retired
        self.foreign += other.foreign
        self.unreadable += other.unreadable
        self.unwritten += other.unwritten
        self.skipped += other.skipped
        self.unread += other.unread
        self.left_out += other.left_out

    def count(self, entry: Entry) -> None:
        self.messages += entry.notices
        if entry.state is State.LIVE:
            self.live += 1
            if entry.raw:
                self._count_left_out(entry.raw.record)
        elif entry.state is State.RETIRED:
            self.retired += 1
        elif entry.state is State.SKIPPED:
            self.skipped[entry.type_name()] += 1
        else:
            self.foreign += 1

    def _count_left_out(self, record: Record) -> None:
        for tag in record.left_out:  # quicker than `update`
            self.left_out[tag] += 1
        for unread in record.unread:
            self.unread.update(f"{unread.tag} ${code}" for code in unread.codes())

    def count_as_unwritten(self, entry: Entry, cause: str) -> None:
        if entry.state is State.LIVE:
            self.live -= 1
        else:
            self.retired -= 1
        self.unwritten += 1
        self.messages.append(RecordError(cause, entry.place))

    def reject(self, error: InputError) -> None:
        self.unreadable += 1
        self.messages.append(error)


def read_entries(parts: list[Part], settings: Settings, tally: Tally) -> Iterator[Entry]:
    """One at a time: a task that keeps none of them works within the processor's cache."""
    for part in parts:
        entries: Iterable[Entry] = ()
        if isinstance(part, RecordChunk):
            entries = _catalogue_entries(part, settings, tally)
        elif isinstance(part, RdfChunk):
            entries = rdf_entries(RdfReader(part), tally)
        elif isinstance(part, TableChunk):
            entries = _table_entries(part, settings, tally)
        else:
            tally.messages.append(part)
        for entry in entries:
            skip_unless_selected(entry, settings)
            tally.count(entry)
            yield entry


def skip_unless_selected(entry: Entry, settings: Settings) -> None:
    """A redirect or deletion always counts, since it may not say of what type its record was."""
    if settings.types != TYPE_NAMES and entry.state is State.LIVE and entry.type_name() not in settings.types:
        entry.state = State.SKIPPED


def catalogue_entry(text: str, syntax: Syntax, place: Place, settings: Settings) -> Entry:
    """One record from its text, or InputError."""
    try:
        fields = parse_record(text, syntax)
    except BadRecordError as error:
        raise error.at(place) from None
    notices: list[Notice] = []
    while fields and fields[-1][TAG] == NOTICE:
        notices.insert(0, as_notice(fields.pop(), place))
    record = syntax.dialect.read(fields)
    key = digest(text)
    if record.kind not in BY_KIND:
        state = State.SKIPPED
    elif record.status:
        state = State.RETIRED
    else:
        state = State.LIVE
    description = describe(record, record_iri(record, settings.base), key, settings.vocabulary)
    return Entry(description, state, place, Raw(syntax, text, fields, record, key), notices=notices)


def _catalogue_entries(chunk: RecordChunk, settings: Settings, tally: Tally) -> Iterator[Entry]:
    text, _ = chunk.decoded()
    for (start, end), place in chunk.records(text):
        record_text = text[start:end]
        try:
            yield catalogue_entry(record_text, chunk.syntax.for_record(record_text), place, settings)
        except InputError as error:
            tally.reject(chunk.error_of(error, runs_to_end=end == len(text)))


def rdf_entry(description: Description, place: Place) -> Entry:
    if is_retired(description):
        state = State.RETIRED
    elif kind_of(description):
        state = State.LIVE
    else:
        state = State.FOREIGN
    return Entry(description, state, place)


def rdf_entries(reader: RdfReader, tally: Tally) -> list[Entry]:
    entries = [rdf_entry(description, reader.place_of(description)) for description in reader.descriptions()]
    tally.messages += reader.errors
    tally.unreadable += reader.dropped
    return entries


def person_entries(rows: list[Row], settings: Settings) -> list[Entry]:
    """The record of a person, and then those of the offices. Faults stay with the rows."""
    entries = []
    cells = [row.cells for row in rows]
    for record, iri, reasons in compose_rows(rows, settings.base, settings.vocabulary):
        description = describe(record, iri, digest(f"{iri}{cells}"), settings.vocabulary)
        entries.append(Entry(description, State.LIVE, rows[0].place(), is_from_table=True, reasons=reasons))
    if entries:
        entries[0].table_rows = list(dict.fromkeys(row.place() for row in rows))
        entries[0].notices = notices_of(rows)
    return entries


def _table_entries(chunk: TableChunk, settings: Settings, tally: Tally) -> Iterator[Entry]:
    for rows in chunk.people:
        entries = person_entries(rows, settings)
        tally.messages += errors_of(rows, is_built=bool(entries))
        if not entries:
            tally.unreadable += 1
        yield from entries
