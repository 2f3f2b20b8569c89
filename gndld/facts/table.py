"""A table of facts: finds its header, cuts it into chunks, and makes the records of a row."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, islice

from gndld.common import limits
from gndld.common.errors import FactError, InputError, Notice, Place, printable_text
from gndld.facts.columns import NAME_COLUMNS, column_named, header_score, likely_meant
from gndld.facts.composing import compose_person
from gndld.facts.offices import compose_office, link_both_ways
from gndld.facts.person import parse_id, read_person
from gndld.formats import encoding, tables
from gndld.formats.chunks import TOO_LONG
from gndld.formats.detection import WORKBOOK_SIGNATURES
from gndld.formats.stream import Stream
from gndld.mapping.to_graph import record_iri
from gndld.model.record import Record
from gndld.model.vocabulary import Vocabulary

_CHUNK_ROWS = 300
_HEADER_ROWS = 30
SeenIds = dict[tuple[str, str], Place]  # where each id is first used, in all tables of a run


@dataclass
class TableChunk:
    file: str
    sheet: str
    headers: dict[str, str]  # column: its name in this table
    rows: list[tuple[int, dict[str, str] | FactError]]

    def place(self, row: int, column: str = "") -> Place:
        return _place(self.file, self.sheet, row, self.headers.get(column, column))


def _place(file: str, sheet: str, row: int, column: str = "") -> Place:
    parts = (sheet and f'sheet "{sheet}"', f"row {row}", column and f'column "{printable_text(column)}"')
    return Place(file, row, ", ".join(filter(None, parts)))


def is_table(text: str) -> bool:
    return bool(tables.header_delimiter(text, header_score))


def compose_row(cells: Mapping[str, str], base: str, vocabulary: Vocabulary) -> list[tuple[Record, str, list[str]]]:
    """The person and the person's offices: each record with its IRI and the reasons for its heading."""
    person = read_person(cells, vocabulary)
    holder, reasons = compose_person(person, vocabulary)
    holder_iri = record_iri(holder, base)
    records = [(holder, holder_iri, reasons)]
    for number, text in enumerate(person.offices, 1):
        office = compose_office(text, holder, vocabulary)
        iri = f"{base + holder.gnd_id if holder.gnd_id else holder_iri}-office-{number}"
        link_both_ways(office, iri, holder, holder.gnd_id or holder_iri)
        reason = f"{office.names[0].part('b')}: a unit, in the holder's gender, with years and short name (EH-K-13)"
        records.append((office, iri, [reason]))
    return records


def table_chunks(file: str, stream: Stream, seen: SeenIds) -> Iterator[TableChunk | InputError | Notice]:
    try:
        data = tables.whole_table(stream.read)
        if stream.failure:
            raise stream.failure
        if data.startswith(WORKBOOK_SIGNATURES):
            sheets = tables.workbook_sheets(data)
        else:
            text = encoding.decode(data)[0]
            sheets = iter([tables.text_sheet(text, tables.header_delimiter(text, header_score) or ",")])
        passed_over, found = [], False
        for sheet in sheets:
            opening = list(islice((row for row in sheet.rows if any(row[1])), _HEADER_ROWS))
            scores = [header_score(cells) for _, cells in opening]
            if any(scores):
                found, at = True, scores.index(max(scores))
                yield from _sheet_chunks(file, sheet.name, opening[at], chain(opening[at + 1 :], sheet.rows), seen)
            elif opening:
                passed_over.append(Notice(f'sheet "{sheet.name}" has no known column and is left out', Place(file)))
        if not found:
            raise InputError('no row is a header with a column such as "name" or "surname"')
        yield from passed_over
    except InputError as error:
        yield error.at(Place(file))


def _sheet_chunks(
    file: str, sheet: str, header: tuple[int, list[str]], rows: Iterator[tuple[int, list[str]]], seen: SeenIds
) -> Iterator[TableChunk | InputError | Notice]:
    number, names = header
    positions: dict[str, int] = {}
    for position, name in enumerate(names):
        place, column = _place(file, sheet, number, name[:60]), column_named(name)
        if column in positions:
            yield InputError(f'"{names[positions[column]]}" is this column too; the second is left out', place)
        elif column:
            positions[column] = position
        elif (meant := likely_meant(name)) and column_named(meant) not in map(column_named, names):
            yield InputError(f'unknown column, which is left out; did you mean "{meant}"?', place)
        elif name:
            yield Notice("unknown column, which is left out", place)
    if NAME_COLUMNS.isdisjoint(positions):
        yield InputError('the column "name" or "surname" is missing', _place(file, sheet, number))
        return
    headers = {column: names[position] for column, position in positions.items()}
    filled = (row for row in rows if any(row[1]) and row[1] != names)
    while batch := list(islice(filled, _CHUNK_ROWS)):
        yield TableChunk(
            file,
            sheet,
            headers,
            [(row, _cells(_place(file, sheet, row), cells, names, positions, seen)) for row, cells in batch],
        )


def _cells(
    place: Place, cells: list[str], names: list[str], positions: dict[str, int], seen: SeenIds
) -> dict[str, str] | FactError:
    if any(cells[len(names) :]):
        return FactError(
            "", "the row has more cells than the header; put quotes around a cell that holds the separator"
        )
    by_column = {
        column: cells[position] for column, position in positions.items() if position < len(cells) and cells[position]
    }
    try:
        for column, text in by_column.items():
            if cause := TOO_LONG if len(text) > limits.FIELD_CHARACTERS else encoding.damage_in(text):
                raise FactError(column, cause)
        if "id" in by_column and (first := seen.setdefault(parse_id(by_column["id"]), place)) is not place:
            where = first._replace(file="") if first.file == place.file else first
            raise FactError("id", f'the id "{by_column["id"]}" is repeated; it is first used in {where}')
    except FactError as error:
        return error
    return by_column
