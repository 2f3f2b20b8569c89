"""The result of a query as an aligned table, or as CSV for a spreadsheet."""

import re
from collections.abc import Iterator
from decimal import Decimal

from gndld.formats.rdf.writing import abbreviated
from gndld.model.ntriples import text_of
from gndld.reports.context import printable
from gndld.reports.data import csv_lines
from gndld.store.sparql import Answer

_NUMBER = re.compile(r'"(-?[0-9]+(?:\.[0-9]+)?)"\^\^<[^>]*#(?:integer|decimal)>')


def cell_text(term: str) -> str:
    return term and (abbreviated(term) if abbreviated(term) != term else text_of(term))


def table_lines(answer: Answer) -> Iterator[str]:
    rows = [answer.columns, *([printable(cell_text(term)) for term in row] for row in answer.rows)]
    widths = [min(60, max(len(row[index]) for row in rows)) for index in range(len(answer.columns))]
    rows.insert(1, ["-" * width for width in widths])
    return ("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def result_csv(answer: Answer, for_excel: bool) -> Iterator[str]:
    def value(term: str) -> str | Decimal:
        return Decimal(number[1]) if (number := _NUMBER.fullmatch(term)) else term and text_of(term)

    lines = csv_lines([answer.columns, *([value(term) for term in row] for row in answer.rows)])
    if not for_excel:
        next(lines)  # the byte-order mark
    return lines
