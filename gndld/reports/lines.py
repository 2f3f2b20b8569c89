"""Lines that are safe for their reader: a terminal, a JSON parser or a spreadsheet."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import unquote

from gndld.model import gnd_id

_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_FORMULA_START = re.compile(r"[\t\r]|\s*[=+@-]")
# The hash of a record's content, or the key of an office. Sixteen digits are rather a record number, such as Alma's.
_MADE_UP_KEY = re.compile(r"(?![0-9]+$)[0-9a-f]{16}|.*-office-\d+")


def catalogue_number(iri: str) -> str:
    """The GND id, else the record number. Empty for a record that has neither."""
    number = gnd_id.parse(iri) or unquote(re.split("[/#:=]", iri)[-1])
    return "" if _MADE_UP_KEY.fullmatch(number) else number


def short_id(iri: str) -> str:
    return gnd_id.parse(iri) or iri


def printable(text: str) -> str:
    """A record's text may not steer the terminal or break a line."""
    return text if text.isprintable() else _CONTROL_CHARACTER.sub(" ", text)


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
