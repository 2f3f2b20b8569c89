"""The rows of a CSV, TSV, XLSX or ODS file, as text."""

import csv
import datetime
import io
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from gndld.common import encoding, limits
from gndld.common.errors import InputError
from gndld.formats.early_dates import restore_early_dates
from gndld.formats.error_cells import with_errors_as_text
from gndld.formats.fields import tidy
from gndld.formats.stream import READ_ERRORS
from gndld.formats.syntax.text_lines import visible
from gndld.formats.workbook_limits import check_workbook

DELIMITERS = ",;\t|"
# How far down a header is looked for.
_TOP_CHARACTERS = 20000
_TOP_LINES = 30
_EVEN_SHARE = 0.65
_CODE_FENCE = "```"  # below a table that was copied from Markdown
_GUARD_AGAINST_FORMULA = re.compile(r"^'(?=[=+@-])")  # as in our own CSV, which has '-399 for -399
# What becomes of a letter when UTF-8 is opened as Windows-1252 and saved again: "Ã¡" for "á".
_TWICE_ENCODED = re.compile("[\xc2-\xc5\xc8\xe1\xe2][\x80-\xbf\u0152-\u0192\u02c6\u02dc\u2013-\u2122]")
_WAS_TWICE_ENCODED = 'some cells have UTF-8 that was read as Windows-1252, such as "Ã¡" for "á"; they are read as meant'


class Sheet(NamedTuple):
    name: str
    rows: Iterator[tuple[int, list[str]]]  # each with its number
    notices: set[str]  # it fills while the rows are read
    delimiter: str = ","


def cell_text(value: object) -> str:
    """A cell as it was typed, before the spreadsheet made a number or a date of it."""
    if isinstance(value, datetime.date):
        return f"{value.day:02}.{value.month:02}.{value.year}"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    text = "" if value is None else " ".join(visible(str(value).replace("\n", " ")).split())
    return text if encoding.damage_in(text) else tidy(text)  # its row reports the damage


def cell_as_written(value: object) -> str:
    """With its spaces and line breaks, for a table that is given back. A damaged byte becomes U+FFFD."""
    return re.sub("[\ud800-\udfff]", "\ufffd", value) if isinstance(value, str) else cell_text(value)


def _top_lines(text: str) -> list[str]:
    return text[:_TOP_CHARACTERS].splitlines()[:_TOP_LINES]


def header_delimiter(text: str, score: Callable[[list[str]], int]) -> str:
    """The delimiter under which a line near the top is the best header; empty if none is one."""

    def score_of(line: str, delimiter: str) -> int:
        return score([cell.strip('" ') for cell in line.split(delimiter)])

    lines = _top_lines(text)
    scores = {delimiter: max((score_of(line, delimiter) for line in lines), default=0) for delimiter in DELIMITERS}
    best = max(scores, key=lambda delimiter: scores[delimiter])
    if not scores[best]:
        return ""
    header = max(lines, key=lambda line: score_of(line, best))
    return best if best in header else "\t"  # in a table of one column, "Galen, Clemens" is one cell


def even_delimiter(text: str) -> str:
    """The delimiter that cuts most lines near the top into the same number of cells; empty if none does."""
    lines = [line for line in _top_lines(text) if line.strip()]
    if len(lines) < 2 or "\0" in text:
        return ""
    for delimiter in DELIMITERS.replace(",", "") + ",":  # the comma last, since it may also stand within the cells
        rows = list(csv.reader(lines, delimiter=delimiter))
        width, count = Counter(map(len, rows)).most_common(1)[0]
        header = next(row for row in rows if len(row) == width)
        is_prose = delimiter == "," and width == 2 and header[1].startswith(" ")
        if width > 1 and count > 1 and count >= _EVEN_SHARE * len(rows) and not is_prose:
            return delimiter
    return ""


def text_sheet(text: str, delimiter: str, as_text: Callable[[object], str] = cell_text) -> Sheet:
    def rows() -> Iterator[tuple[int, list[str]]]:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
        while True:
            number = reader.line_num + 1
            try:
                cells = next(reader)
            except StopIteration:
                return
            except csv.Error as error:
                if "expected after" not in str(error):  # csv has one type for all its errors
                    raise InputError(f"from row {number} on, the table cannot be read: {error}") from None
                if reader.line_num > number:  # the quote has taken in further rows, which must not pass unseen
                    cause = "a quotation mark is not closed"
                    raise InputError(f"from row {number} on, the table cannot be read: {cause}") from None
                cells = next(csv.reader([lines[number - 1]], delimiter=delimiter))  # text after a closing quote
            if cells == [_CODE_FENCE]:
                cells = [""]
            if is_twice_encoded and (meant := list(map(_as_meant, cells))) != cells:
                cells = meant
                notices.add(_WAS_TWICE_ENCODED)
            yield number, [as_text(_GUARD_AGAINST_FORMULA.sub("", cell)) for cell in cells]

    lines = re.split(r"\r\n|\r|\n", text)
    is_twice_encoded = bool(_TWICE_ENCODED.search(text))
    notices: set[str] = set()
    return Sheet("", rows(), notices, delimiter)


def _as_meant(cell: str) -> str:
    """Only a cell whose bytes are UTF-8 as a whole changes, which sound text hardly ever is."""
    if not _TWICE_ENCODED.search(cell):
        return cell
    try:
        return b"".join(letter.encode("latin-1" if letter <= "\xff" else encoding.LEGACY) for letter in cell).decode()
    except UnicodeError:
        return cell


def workbook_sheets(data: bytes, as_text: Callable[[object], str] = cell_text) -> Iterator[Sheet]:
    import python_calamine

    is_zip = data.startswith(b"PK")

    try:
        if is_zip:
            check_workbook(zipfile.ZipFile(io.BytesIO(data)))
            data = with_errors_as_text(data)
        workbook = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in workbook.sheet_names:
            cells = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            if is_zip and any(isinstance(cell, datetime.time) for row in cells for cell in row):
                restore_early_dates(cells, data, name)
            rows = ((number, [as_text(cell) for cell in row]) for number, row in enumerate(cells, 1))
            yield Sheet(name, rows, notices=set())
    except (*READ_ERRORS, RuntimeError, ValueError, python_calamine.CalamineError) as error:
        raise InputError(f"the spreadsheet cannot be read: {error}") from None


def whole_table(read: Callable[[int], bytes]) -> bytes:
    data = read(limits.SPREADSHEET_BYTES + 1)
    if len(data) > limits.SPREADSHEET_BYTES:
        raise InputError(f"the table is larger than the limit of {limits.SPREADSHEET_BYTES // limits.MEGABYTE} MB")
    return data
