"""From a file of RDF to chunks, and from a chunk to entries."""

import re
from collections.abc import Iterator
from contextlib import closing
from functools import partial

from gndld.common.errors import InputError, Notice, Place
from gndld.formats.chunks import RecordChunk
from gndld.formats.inputs import Input
from gndld.formats.rdf.grouping import RdfChunk, rdf_chunks
from gndld.formats.rdf.parsing import TripleSource
from gndld.formats.rdf.reading import RdfReader
from gndld.formats.syntax.xml_records import MARCXML
from gndld.mapping.lobid import lobid_triples
from gndld.pipeline.entries import Entry, Tally, rdf_entry
from gndld.pipeline.settings import Settings


def triple_source(source: Input, input_format: str, settings: Settings) -> TripleSource:
    return TripleSource(source, input_format, settings.base, partial(lobid_triples, vocabulary=settings.vocabulary))


def rdf_parts(triples: TripleSource, position: int) -> Iterator[RdfChunk | RecordChunk | InputError | Notice]:
    with closing(triples):
        yield from rdf_chunks(triples, position)
    yield from _deletions(triples)
    yield from triples.notices


def _deletions(source: TripleSource) -> Iterator[RecordChunk | Notice]:
    """They are counted as those in a reply with MARCXML are."""
    name = source.source.name
    for identifier, line, header in source.deletions:
        yield Notice(f"the reply marks {identifier or 'a record'} as deleted, and gives no GND id", Place(name, line))
        yield RecordChunk(name, MARCXML, re.sub(rb"^<[\w.-]+:", b"<", header), before=line - 1)


def rdf_entries(reader: RdfReader, tally: Tally) -> list[Entry]:
    entries = [rdf_entry(description, reader.place_of(description)) for description in reader.descriptions()]
    tally.messages += reader.errors
    tally.unreadable += reader.dropped
    return entries
