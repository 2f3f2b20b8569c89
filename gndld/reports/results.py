"""The result of a query as an aligned table, or as CSV for a spreadsheet."""

import re
from collections.abc import Iterator
from decimal import Decimal

from gndld.formats.rdf.writing import abbreviated
from gndld.model.ntriples import text_of
from gndld.reports.lines import csv_lines, printable
from gndld.store.sparql import Answer

_NUMBER = re.compile(r'"(-?[0-9]+(?:\.[0-9]+)?)"\^\^<[^>]*#(?:integer|decimal)>')

_WIDEST_COLUMN = 60  # a longer cell is shown whole, and pushes its row out of line


def cell_text(node: str) -> str:
    if not node:
        return ""
    short = abbreviated(node)
    return short if short != node else text_of(node)


def table_lines(answer: Answer) -> Iterator[str]:
    rows = [answer.columns, *([printable(cell_text(node)) for node in row] for row in answer.rows)]
    widths = [min(_WIDEST_COLUMN, max(len(row[index]) for row in rows)) for index in range(len(answer.columns))]
    rows.insert(1, ["-" * width for width in widths])
    return ("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def result_csv(answer: Answer, for_excel: bool) -> Iterator[str]:
    def value(node: str) -> str | Decimal:
        if number := _NUMBER.fullmatch(node):
            return Decimal(number[1])
        return text_of(node) if node else ""

    lines = csv_lines([answer.columns, *([value(node) for node in row] for row in answer.rows)])
    if not for_excel:
        next(lines)  # the byte-order mark
    return lines
