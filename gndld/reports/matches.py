"""Matches as text or JSON Lines, and as columns that are added to the user's own table."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import NamedTuple

from gndld.common.errors import GndldError, InputError, Place, RecordError
from gndld.facts.columns import MATCH_COLUMNS
from gndld.facts.row import place_in_table
from gndld.facts.table import OriginalSheet
from gndld.jobs.match import Matched
from gndld.matching.candidates import NONE, SURE
from gndld.matching.results import Match
from gndld.reports.lines import csv_lines, json_line, printable, short_id

MATCH_FORMATS = ("text", "jsonl", "csv", "xlsx")
_NEXT_CANDIDATES = 2
_LONGEST_SHEET_NAME = 31
_WIDEST_COLUMN = 60  # characters

Cell = str | float


class Table(NamedTuple):
    name: str
    rows: list[list[Cell]]
    header: int = 0  # its index among the rows
    delimiter: str = ","


def match_lines(matches: Iterable[Match], form: str) -> Iterator[str]:
    for match in matches:
        if form == "jsonl":
            yield json_line(asdict(match))
            continue
        lines = [f"{match.verdict:<9} {match.heading or f'(no name: {match.id})'}"]
        shown = {NONE: 0, SURE: 1}.get(match.verdict, 1 + _NEXT_CANDIDATES)
        for candidate in match.candidates[:shown]:
            lines.append(f"  {candidate.score:3.0f}  {candidate.heading}  [{short_id(candidate.id)}]")
            lines.append(f"       {'; '.join(candidate.reasons)}")
        yield "".join(printable(line) + "\n" for line in lines)


def _added(match: Match) -> list[Cell]:
    if match.verdict == NONE:
        return ["", "", NONE]
    best, *others = match.candidates
    cells: list[Cell] = [short_id(best.id), best.heading, match.verdict, round(best.score), "; ".join(best.reasons)]
    for other in others[:_NEXT_CANDIDATES]:
        cells += [short_id(other.id), other.heading, round(other.score)]
    return cells


def result_tables(
    matched: Sequence[Matched], sheets: Iterable[OriginalSheet], errors: Sequence[InputError]
) -> list[Table]:
    """Each of the user's tables with all its rows, and one more for the records that come from no table."""
    added = {place: _added(item.match) for item in matched for place in item.table_rows}
    causes: dict[tuple[str | None, int | None], list[InputError]] = {}
    for error in errors:
        if isinstance(error, RecordError):
            causes.setdefault((error.place.file, error.place.line), []).append(error)
    tables = [_with_matches(sheet, added, causes) for sheet in sheets]
    records = [item.match for item in matched if not item.is_from_table]
    if records or not tables:
        rows = [_padded([match.id, match.heading, *_added(match)], 2 + len(MATCH_COLUMNS)) for match in records]
        tables.append(Table("records", [["id", "heading", *MATCH_COLUMNS], *rows]))
    return tables


def _padded(cells: Sequence[Cell], width: int) -> list[Cell]:
    return [*cells, *[""] * (width - len(cells))]


def _with_matches(
    sheet: OriginalSheet, added: dict[Place, list[Cell]], causes: dict[tuple[str | None, int | None], list[InputError]]
) -> Table:
    if sheet.header is None:
        return Table(sheet.name, [list(cells) for _, cells in sheet.rows], delimiter=sheet.delimiter)
    names = sheet.rows[sheet.header][1]
    old = {index for index, name in enumerate(names) if name in MATCH_COLUMNS}  # of an earlier run
    width = max(len(cells) for _, cells in sheet.rows) - len(old)
    rows: list[list[Cell]] = [list(cells) for _, cells in sheet.rows[: sheet.header]]
    for number, cells in sheet.rows[sheet.header :]:
        place = place_in_table(sheet.file, sheet.name, number)
        own = [cell for index, cell in enumerate(cells) if index not in old]
        new: Sequence[Cell]
        if place in added:
            new = added[place]
        elif cells == names:
            new = MATCH_COLUMNS
        elif any(cell.strip() for cell in own):
            errors = [error for error in causes.get((sheet.file, number), ()) if place.detail in error.place.detail]
            new = ["", "", "not read", "", "; ".join(error.cause for error in errors)]
        else:
            new = []
        rows.append(_padded(own, width) + _padded(new, len(MATCH_COLUMNS)))
    return Table(sheet.name, rows, sheet.header, sheet.delimiter)


def as_csv(tables: list[Table]) -> Iterator[str]:
    """One table after the other, with the separator that the user's first has."""
    return csv_lines((row for table in tables for row in table.rows), tables[0].delimiter)


def as_xlsx(tables: list[Table]) -> bytes:
    import xlsxwriter  # type: ignore[import-untyped]

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        plain = workbook.add_format({"num_format": "@"})  # text, so that an id keeps its form when it is edited
        bold = workbook.add_format({"bold": True})
        for table, name in zip(tables, _sheet_names(tables), strict=True):
            sheet = workbook.add_worksheet(name)
            for row, cells in enumerate(table.rows):
                for column, cell in enumerate(cells):
                    if not isinstance(cell, str):
                        sheet.write_number(row, column, cell)
                    elif cell and sheet.write_string(row, column, cell, bold if row == table.header else plain):
                        raise GndldError(f"row {row + 1} does not fit into XLSX; write CSV")
            sheet.freeze_panes(table.header + 1, 0)
            sheet.autofit(7 * _WIDEST_COLUMN)  # in pixels
    return file.getvalue()


def _sheet_names(tables: list[Table]) -> list[str]:
    names: dict[str, str] = {}
    for table in tables:
        name = wanted = re.sub(r"[\[\]:*?/\\]", " ", table.name)[:_LONGEST_SHEET_NAME].strip("' ") or "matches"
        number = 1
        while name.lower() in names:
            number += 1
            name = f"{wanted[: _LONGEST_SHEET_NAME - 6]} {number}"
        names[name.lower()] = name
    return list(names.values())
