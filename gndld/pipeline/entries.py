"""An entry is a record as a graph, with where it came from. A tally counts entries."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from gndld.common.errors import BadRecordError, InputError, Notice, Place, RecordError
from gndld.formats.chunks import parse_record
from gndld.formats.fields import NOTICE, TAG, Field, as_notice
from gndld.formats.syntax.base import Syntax
from gndld.mapping.graph_names import is_family, kind_of
from gndld.mapping.to_graph import describe, digest, record_iri
from gndld.model.description import Description
from gndld.model.record import REDIRECTED, Record
from gndld.model.record_types import BY_KIND, SKIPPED_KINDS, TYPE_NAMES, type_name
from gndld.model.retirement import is_retired
from gndld.pipeline.settings import Settings


class State(Enum):
    LIVE = "an authority record in use"
    RETIRED = "redirected or deleted"
    SKIPPED = "a title record, or a record of a type that is not selected"
    FOREIGN = "RDF about something else"


@dataclass(slots=True)
class RawRecord:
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
    raw: RawRecord | None = None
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


def skip_unless_selected(entry: Entry, settings: Settings) -> None:
    """A redirect or deletion always counts, since it may not say of what type its record was."""
    if settings.types != TYPE_NAMES and entry.state is State.LIVE and entry.type_name() not in settings.types:
        entry.state = State.SKIPPED


class ParsedRecord(NamedTuple):
    text: str
    syntax: Syntax
    place: Place
    fields: list[Field]
    notices: list[Notice]


def parsed_record(text: str, syntax: Syntax, place: Place) -> ParsedRecord:
    """One record's fields, or InputError."""
    try:
        fields = parse_record(text, syntax)
    except BadRecordError as error:
        raise error.at(place) from None
    notices: list[Notice] = []
    while fields and fields[-1][TAG] == NOTICE:
        notices.insert(0, as_notice(fields.pop(), place))
    return ParsedRecord(text, syntax, place, fields, notices)


def catalogue_entries(group: list[ParsedRecord], settings: Settings) -> list[Entry]:
    """Each step is taken for all before the next, which is quicker: its code stays in the processor's cache."""
    records = [parsed.syntax.dialect.read(parsed.fields) for parsed in group]
    vocabulary = settings.vocabulary
    entries = []
    for (text, syntax, place, fields, notices), record in zip(group, records, strict=True):
        if record.kind not in BY_KIND:
            state = State.SKIPPED
        elif record.status:
            state = State.RETIRED
            if record.status == REDIRECTED and not record.replaced_by:
                cause = "a record is merged into one whose GND id it does not state, so no link can follow it there"
                notices = [*notices, Notice(cause, place, once_a_file=True)]
        else:
            state = State.LIVE
        if record.other_gnd_id:
            cause = f"the record states two GND ids; it is read as {record.gnd_id}, not as {record.other_gnd_id}"
            notices = [*notices, Notice(cause, place)]
        key = digest(text)
        description = describe(record, record_iri(record, settings.base), key, vocabulary, settings.wanted_tags)
        entries.append(Entry(description, state, place, RawRecord(syntax, text, fields, record, key), notices=notices))
    return entries


def catalogue_entry(text: str, syntax: Syntax, place: Place, settings: Settings) -> Entry:
    """One record from its text, or InputError."""
    (entry,) = catalogue_entries([parsed_record(text, syntax, place)], settings)
    return entry


def rdf_entry(description: Description, place: Place) -> Entry:
    if is_retired(description):
        state = State.RETIRED
    elif kind_of(description):
        state = State.LIVE
    else:
        state = State.FOREIGN
    return Entry(description, state, place)
