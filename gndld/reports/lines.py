"""Lines that are safe for their reader: a terminal, a JSON parser or a spreadsheet."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence

from gndld.model import gnd_id

_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_FORMULA_START = re.compile(r"[\t\r]|\s*[=+@-]")


def short_id(iri: str) -> str:
    return gnd_id.parse(iri) or iri


def printable(text: str) -> str:
    """A record's text may not steer the terminal or break a line."""
    return _CONTROL_CHARACTER.sub(" ", text)


def json_line(value: object) -> str:
    # These three end a line for some readers.
    text = json.dumps(value, ensure_ascii=False)
    return text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085") + "\n"


def csv_lines(rows: Iterable[Sequence[object]], delimiter: str = ",") -> Iterator[str]:
    """CSV that Excel opens as UTF-8, and in which no cell runs as a formula."""
    yield "\ufeff"
    for row in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=delimiter).writerow(map(_never_a_formula, row))
        yield line.getvalue()


def _never_a_formula(cell: object) -> object:
    if isinstance(cell, str) and _FORMULA_START.match(cell):
        return "'" + cell
    return cell
