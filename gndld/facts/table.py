"""A table of facts: finds its header, and cuts it into chunks of rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from gndld.common import encoding, limits
from gndld.common.errors import FactError, InputError, Notice, Place, printable_text
from gndld.facts.cell_ids import RowId, parse_id
from gndld.facts.columns import NAME_COLUMNS, column_named, header_score, likely_meant
from gndld.formats import tables
from gndld.formats.chunks import TOO_LONG
from gndld.formats.detection import WORKBOOK_SIGNATURES
from gndld.formats.stream import Stream

_CHUNK_ROWS = 300
_HEADER_ROWS = 30  # the header is among the first so many filled rows
SeenIds = dict[RowId, Place]  # where each id is first used, in all tables of a run


class _Row(NamedTuple):
    number: int
    cells: list[str]


@dataclass
class TableChunk:
    file: str
    sheet: str
    headers: dict[str, str]  # column: its name in this table
    rows: list[tuple[int, dict[str, str] | FactError]]  # each number, with the cells by column or why there are none

    def place(self, row: int, column: str = "") -> Place:
        return _place(self.file, self.sheet, row, self.headers.get(column, column))


def _place(file: str, sheet: str, row: int, column: str = "") -> Place:
    parts = [f'sheet "{sheet}"'] if sheet else []
    parts.append(f"row {row}")
    if column:
        parts.append(f'column "{printable_text(column)}"')
    return Place(file, row, ", ".join(parts))


def is_table(text: str) -> bool:
    return bool(tables.header_delimiter(text, header_score))


def table_chunks(file: str, stream: Stream, seen: SeenIds) -> Iterator[TableChunk | InputError | Notice]:
    try:
        passed_over = []
        has_header = False
        for sheet in _sheets(stream):
            rows = (_Row(number, cells) for number, cells in sheet.rows if any(cells))
            opening = list(islice(rows, _HEADER_ROWS))
            scores = [header_score(row.cells) for row in opening]
            if any(scores):
                has_header = True
                header, *below = opening[scores.index(max(scores)) :]
                yield from _sheet_chunks(file, sheet.name, header, chain(below, rows), seen)
            elif opening:
                passed_over.append(Notice(f'sheet "{sheet.name}" has no known column and is left out', Place(file)))
        if not has_header:
            raise InputError('no row is a header with a column such as "name" or "surname"')
        yield from passed_over
    except InputError as error:
        yield error.at(Place(file))


def _sheets(stream: Stream) -> Iterator[tables.Sheet]:
    data = tables.whole_table(stream.read)
    if stream.failure:
        raise stream.failure
    if data.startswith(WORKBOOK_SIGNATURES):
        return tables.workbook_sheets(data)
    text, _ = encoding.decode(data)
    return iter([tables.text_sheet(text, tables.header_delimiter(text, header_score) or ",")])


def _sheet_chunks(
    file: str, sheet: str, header: _Row, rows: Iterator[_Row], seen: SeenIds
) -> Iterator[TableChunk | InputError | Notice]:
    names = header.cells
    positions: dict[str, int] = {}
    for position, name in enumerate(names):
        place = _place(file, sheet, header.number, name[:60])
        column = column_named(name)
        if column in positions:
            yield InputError(f'"{names[positions[column]]}" is this column too; the second is left out', place)
        elif column:
            positions[column] = position
        elif (meant := likely_meant(name)) and column_named(meant) not in map(column_named, names):
            yield InputError(f'unknown column, which is left out; did you mean "{meant}"?', place)
        elif name:
            yield Notice("unknown column, which is left out", place)
    if NAME_COLUMNS.isdisjoint(positions):
        yield InputError('the column "name" or "surname" is missing', _place(file, sheet, header.number))
        return
    headers = {column: names[position] for column, position in positions.items()}
    rows = (row for row in rows if row.cells != names)  # joined tables repeat their header
    while batch := list(islice(rows, _CHUNK_ROWS)):
        chunk = TableChunk(file, sheet, headers, rows=[])
        for row in batch:
            try:
                cells = _cells_by_column(row.cells, positions, width=len(names))
                if "id" in cells:
                    _claim_id(cells["id"], _place(file, sheet, row.number), seen)
                chunk.rows.append((row.number, cells))
            except FactError as error:
                chunk.rows.append((row.number, error))
        yield chunk


def _cells_by_column(cells: list[str], positions: dict[str, int], width: int) -> dict[str, str]:
    if any(cells[width:]):
        cause = "the row has more cells than the header; put quotes around a cell that holds the separator"
        raise FactError("", cause)
    by_column = {}
    for column, position in positions.items():
        if position < len(cells) and (text := cells[position]):
            if len(text) > limits.FIELD_CHARACTERS:
                raise FactError(column, TOO_LONG)
            if damage := encoding.damage_in(text):
                raise FactError(column, damage)
            by_column[column] = text
    return by_column


def _claim_id(cell: str, place: Place, seen: SeenIds) -> None:
    row_id = parse_id(cell)
    if row_id in seen:
        first = seen[row_id]
        where = first._replace(file="") if first.file == place.file else first
        raise FactError("id", f'the id "{cell}" is repeated; it is first used in {where}')
    seen[row_id] = place
