"""From the rows of a table to entries."""

from collections.abc import Iterator

from gndld.facts.records import compose_rows
from gndld.facts.row import Row, errors_of, notices_of
from gndld.facts.table import TableChunk
from gndld.mapping.to_graph import describe, digest
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.settings import Settings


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


def table_entries(chunk: TableChunk, settings: Settings, tally: Tally) -> Iterator[Entry]:
    for rows in chunk.people:
        entries = person_entries(rows, settings)
        tally.messages += errors_of(rows, is_built=bool(entries))
        if not entries:
            tally.unreadable += 1
        yield from entries
