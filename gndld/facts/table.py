"""A table of facts: finds its header, and cuts it into chunks of people."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from gndld.common import encoding, limits
from gndld.common.errors import InputError, Notice, Place
from gndld.facts.columns import NAME_COLUMNS, key, meanings, says_nothing
from gndld.facts.joining import SeenIds, people_of
from gndld.facts.layout import Layout, TableOptions, lay_out, missing_name
from gndld.facts.row import Row, place_in_table
from gndld.formats import tables
from gndld.formats.chunks import TOO_LONG
from gndld.formats.detection import WORKBOOK_SIGNATURES
from gndld.formats.error_cells import is_error
from gndld.formats.stream import Stream

_CHUNK_PEOPLE = 300
_HEADER_ROWS = 30  # the header is among the first so many filled rows
_TOO_WIDE = "the row has more cells than the header; put quotes around a cell that holds the separator"


class _Line(NamedTuple):
    number: int
    cells: list[str]

    @property
    def width(self) -> int:
        return sum(map(bool, self.cells))


@dataclass
class TableChunk:
    people: list[list[Row]]  # the rows of each


class OriginalSheet(NamedTuple):
    """A sheet with all its rows and cells, whether they can be read as facts or not."""

    file: str
    name: str
    rows: list[tuple[int, list[str]]]  # each with its number
    header: int | None  # its index among the rows; None if the sheet lists no people
    delimiter: str


TablePart = TableChunk | InputError | Notice


def is_table(text: str, options: TableOptions) -> bool:
    """Whether the text has a header that names a column."""
    return bool(tables.header_delimiter(text, options.header_score))


def table_chunks(file: str, stream: Stream, seen: SeenIds, options: TableOptions) -> Iterator[TablePart]:
    try:
        nameless: list[InputError] = []
        broken: list[InputError] = []
        has_people = False
        for sheet in _sheets(stream, options):
            lines = (_Line(number, cells) for number, cells in _rows_until_error(sheet, broken) if any(cells))
            opening = list(islice(lines, _HEADER_ROWS))
            if not opening:
                continue
            index = _header_index(opening, options)
            header, *below = opening[index:]
            reader = _SheetReader(file, sheet.name, header, options)
            if reader.layout.has_name:
                has_people = True
                yield from reader.notices(above=opening[:index])
                yield from reader.chunks(chain(below, lines), seen)
                yield from (Notice(text, Place(file)) for text in sorted(sheet.notices))
            else:
                cause = missing_name(reader.layout, [line.cells for line in below])
                nameless.append(InputError(cause, reader.place(header.number)))
        yield from (error.at(Place(file)) for error in broken)
        if has_people:
            yield from (Notice(f"this sheet is left out: {error.cause}", error.place) for error in nameless)
        elif not broken:
            yield from nameless or [InputError("the table is empty", Place(file))]
    except InputError as error:
        yield error.at(Place(file))


def _rows_until_error(sheet: tables.Sheet, errors: list[InputError]) -> Iterator[tuple[int, list[str]]]:
    """The rows before a broken one are sound, and are read."""
    try:
        yield from sheet.rows
    except InputError as error:
        errors.append(error)


def sheets_as_written(file: str, stream: Stream, options: TableOptions) -> Iterator[OriginalSheet]:
    for sheet in _sheets(stream, options, tables.cell_as_written):
        rows = list(_rows_until_error(sheet, errors=[]))  # `table_chunks` reports them
        lines = (_Line(index, list(map(tables.cell_text, cells))) for index, (_, cells) in enumerate(rows))
        if opening := list(islice((line for line in lines if line.width), _HEADER_ROWS)):
            header = opening[_header_index(opening, options)]
            has_people = lay_out(header.cells, options).has_name
            index = header.number if has_people else None
            yield OriginalSheet(file, sheet.name, rows, header=index, delimiter=sheet.delimiter)


def _sheets(
    stream: Stream, options: TableOptions, as_text: Callable[[object], str] = tables.cell_text
) -> Iterator[tables.Sheet]:
    data = tables.whole_table(stream.read)
    if stream.failure:
        raise stream.failure
    if data.startswith(WORKBOOK_SIGNATURES):
        return tables.workbook_sheets(data, as_text)
    text, _ = encoding.decode(data)
    delimiter = tables.header_delimiter(text, options.header_score) or tables.even_delimiter(text) or ","
    return iter([tables.text_sheet(text, delimiter, as_text)])


def _header_index(opening: list[_Line], options: TableOptions) -> int:
    """The row that names most columns; if none names any, the first that is about as full as the others."""
    scores = [options.header_score(line.cells) for line in opening]
    if any(scores):
        return scores.index(max(scores))
    widest = max(line.width for line in opening)
    return next(index for index, line in enumerate(opening) if 2 * line.width > widest)


class _SheetReader:
    def __init__(self, file: str, sheet: str, header: _Line, options: TableOptions) -> None:
        self.file = file
        self.sheet = sheet
        self.header = header
        self.options = options
        self.layout: Layout = lay_out(header.cells, options)
        self.headers = [
            {column: header.cells[position] for column, position in layer.items()} for layer in self.layout.layers
        ]
        self.headless = [position for position, name in enumerate(header.cells) if not name]
        self.told: list[Notice] = []

    def place(self, number: int, header: str = "") -> Place:
        return place_in_table(self.file, self.sheet, number, header)

    def notices(self, above: list[_Line]) -> Iterator[Notice]:
        if filled := [line for line in above if line.width > 2]:
            text = f"row {self.header.number} is read as the header, and the rows above it are left out"
            yield Notice(text, self.place(filled[0].number))
        for hint in self.layout.hints:
            yield Notice(hint.text, self.place(self.header.number, hint.header))

    def chunks(self, lines: Iterator[_Line], seen: SeenIds) -> Iterator[TablePart]:
        """The whole sheet is read first, since the rows of one person may stand anywhere in it."""
        unrepeated = (line for line in lines if line.cells != self.header.cells)  # joined tables repeat the header
        rows = [layers for line in unrepeated if (layers := self.layers(line))]
        yield from self.told
        people = people_of(rows, seen)
        for person in people:
            self.fill_in(person)
        for start in range(0, len(people), _CHUNK_PEOPLE):
            yield TableChunk(people[start : start + _CHUNK_PEOPLE])

    def fill_in(self, person: list[Row]) -> None:
        """The values of --set. A further layer of a row takes them only if it is an office of its own."""
        for row in person:
            if row.cells and (row.headers is self.headers[0] or "see" in row.cells or "place" in row.cells):
                row.cells = self.options.values | row.cells

    def layers(self, line: _Line) -> list[Row]:
        """Empty for a row that stands for nobody."""
        rows = [
            Row({}, file=self.file, sheet=self.sheet, number=line.number, headers=headers) for headers in self.headers
        ]
        if any(line.cells[len(self.header.cells) :]):
            rows[0].fault("", _TOO_WIDE)
            return rows[:1]
        for position in [position for position in self.headless if any(line.cells[position : position + 1])]:
            self.headless.remove(position)
            self.told.append(Notice(f"column {position + 1} has no header, and is left out", self.place(line.number)))
        for row, layer in zip(rows, self.layout.layers, strict=True):
            for column, position in layer.items():
                if position < len(line.cells) and line.cells[position]:
                    self.take(row, column, line.cells[position])
        if key(rows[0].cell("name") or rows[0].cell("label")) in meanings("Vacancy", self.options.vocabulary):
            self.told.append(Notice("the row is a vacancy, and is left out", self.place(line.number), topic="vacancy"))
            return []
        return [rows[0], *(row for row in rows[1:] if row.cells or row.faults)]

    def take(self, row: Row, column: str, text: str) -> None:
        if len(text) > limits.FIELD_CHARACTERS:
            row.fault(column, TOO_LONG)
        elif damage := encoding.damage_in(text):
            row.fault(column, damage)
        elif is_error(text):
            row.fault(column, f'the cell holds the spreadsheet\'s error "{text}"')
        elif not says_nothing(text, self.options.vocabulary) or (column in NAME_COLUMNS and _is_short_name(text)):
            row.cells[column] = text


def _is_short_name(text: str) -> bool:
    """Na, Nan and "N. D." may be names, although a cell with NA or NaN is empty."""
    return text.istitle() and len(key(text)) <= 3
