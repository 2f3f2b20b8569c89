"""A worker's part of reading: from the parts of a batch to entries."""

from collections.abc import Iterable, Iterator

from gndld.common.errors import InputError, Notice
from gndld.facts.table import TableChunk
from gndld.formats.chunks import RecordChunk
from gndld.pipeline.entries import Entry, ParsedRecord, Tally, catalogue_entries, parsed_record, skip_unless_selected
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import Part

_GROUP_SIZE = 8  # records


def read_entries(parts: list[Part], settings: Settings, tally: Tally) -> Iterator[Entry]:
    """A few at a time: a task that keeps none of them works within the processor's cache."""
    for part in parts:
        for entry in _entries_in(part, settings, tally):
            skip_unless_selected(entry, settings)
            tally.count(entry)
            yield entry


def _entries_in(part: Part, settings: Settings, tally: Tally) -> Iterable[Entry]:
    # What reads tables and RDF is imported only for them, since it would slow every start.
    if isinstance(part, InputError | Notice):
        tally.messages.append(part)
        return ()
    if isinstance(part, RecordChunk):
        return _entries_of_records(part, settings, tally)
    if isinstance(part, TableChunk):
        from gndld.pipeline.table_entries import table_entries

        return table_entries(part, settings, tally)
    from gndld.formats.rdf.reading import RdfReader
    from gndld.pipeline.rdf_input import rdf_entries

    return rdf_entries(RdfReader(part), tally)


def _entries_of_records(chunk: RecordChunk, settings: Settings, tally: Tally) -> Iterator[Entry]:
    text, _ = chunk.decoded()
    group: list[ParsedRecord] = []
    for (start, end), place in chunk.records(text):
        record_text = text[start:end]
        rejection = None
        try:
            group.append(parsed_record(record_text, chunk.syntax.for_record(record_text), place))
        except InputError as error:
            rejection = chunk.error_of(error, runs_to_end=end == len(text))
        if rejection or len(group) == _GROUP_SIZE:
            yield from catalogue_entries(group, settings)
            group = []
        if rejection:  # after the records before it, so that the messages keep their order
            tally.reject(rejection)
    yield from catalogue_entries(group, settings)
