"""The main process's part of reading: recognises each file, and cuts it into batches for the workers."""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from gndld.common import encoding
from gndld.common.errors import InputError, Notice, Place, UnreadError, UnrecognisedError
from gndld.facts.joining import SeenIds
from gndld.facts.table import TableChunk, is_table, table_chunks
from gndld.formats import detection, mail
from gndld.formats.chunks import CHUNK_BYTES, RecordChunk, record_chunks
from gndld.formats.inputs import Input, Source, expand, opened, spooled
from gndld.formats.stream import Stream
from gndld.formats.syntax.base import Syntax
from gndld.pipeline.settings import Settings

if TYPE_CHECKING:
    from gndld.formats.rdf.grouping import RdfChunk
    from gndld.formats.rdf.parsing import TripleSource

Part: TypeAlias = "RecordChunk | RdfChunk | TableChunk | InputError | Notice"

_PART_OVERHEAD = 200  # bytes, so that parts with no data fill a batch too


@dataclass
class Batch:
    parts: list[Part] = field(default_factory=list)
    bytes_read: int = 0  # of all input so far, as stored


def format_of(stream: Stream, settings: Settings) -> Syntax | str | None:
    if settings.input_format:
        return detection.chosen(settings.input_format, stream.head)
    return detection.detect(stream.head, partial(is_table, options=settings.table_options()))


def unrecognised(name: str, stream: Stream, chosen: str | None) -> InputError | Notice:
    if not stream.failure and not stream.head.strip() and not stream.read(CHUNK_BYTES).strip():
        return Notice("the file is empty", Place(name))
    place = Place(name, 1)
    if stream.failure:
        return stream.failure.at(place)
    if chosen:
        return UnrecognisedError(f"this is not {chosen}; try without --from", place)
    if found := detection.what_is_found(stream.head):
        return InputError(f"the format is not recognised: this is {found}", place)
    return UnrecognisedError("the format is not recognised; if it is one that gndld reads, name it with --from", place)


def _size_of(part: Part) -> int:
    if isinstance(part, TableChunk):
        return CHUNK_BYTES  # it fills a batch
    return len(getattr(part, "data", b"")) + _PART_OVERHEAD


class Splitter:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._stream: Stream | TripleSource | None = None
        self._bytes_before = 0
        self._table_ids: SeenIds = {}

    def batches(self, sources: Iterable[Source | Input]) -> Iterator[Batch]:
        """Small files share a batch. How input is cut does not depend on the number of workers."""
        batch = Batch()
        size = 0
        for part in self._parts(sources):
            batch.parts.append(part)
            size += _size_of(part)
            if size >= CHUNK_BYTES // 2:
                batch.bytes_read = self._bytes_before + self._bytes_of_file()
                yield batch
                batch = Batch()
                size = 0
        if batch.parts:
            batch.bytes_read = self._bytes_before
            yield batch

    def _bytes_of_file(self) -> int:
        stream = self._stream if self._stream is None or isinstance(self._stream, Stream) else self._stream.stream
        return stream.bytes_read if stream else 0

    def _parts(self, sources: Iterable[Source | Input]) -> Iterator[Part]:
        skipped: list[Notice] = []
        for position, item in enumerate(opened(expand(sources, skipped.append), skipped.append)):
            yield from skipped
            skipped.clear()
            if isinstance(item, InputError):
                yield item
            else:
                source, stream = item
                yield from self.file_parts(source, stream, position)
                self._bytes_before += self._bytes_of_file()
        yield from skipped

    def file_parts(self, source: Input, stream: Stream, position: int = 0) -> Iterator[Part]:
        self._stream = stream
        if cause := mail.cause_for_file(stream.head):
            yield UnreadError(cause, Place(source.name))
            return
        found = format_of(stream, self.settings)
        is_binary = isinstance(found, Syntax) and found.is_binary
        is_workbook = stream.head.startswith(detection.WORKBOOK_SIGNATURES)
        if found and not (is_binary or is_workbook) and encoding.looks_legacy(stream.head):
            yield Notice("the file is not UTF-8, and is read as Windows-1252", Place(source.name))
        if found is None:
            yield unrecognised(source.name, stream, self.settings.input_format)
        elif isinstance(found, Syntax):
            yield from record_chunks(source.name, stream, found)
        elif found == detection.TABLE:
            yield from table_chunks(source.name, stream, self._table_ids, self.settings.table_options())
        else:
            from gndld.pipeline.rdf_input import rdf_parts, triple_source  # only here, since it would slow every start

            # RDF is read twice: first to see whether its records stand together.
            with nullcontext(source) if source.is_repeatable else spooled(source.name, stream) as repeatable:
                triples = self._stream = triple_source(repeatable, found, self.settings)
                yield from rdf_parts(triples, position)
            if stream.failure and not source.is_repeatable:
                yield stream.failure.at(Place(source.name))
