"""Refuses a spreadsheet that is small as a file and huge once opened.

Calamine fills the whole rectangle up to the last used cell, so one far cell is enough to exhaust memory.
"""

import re
import zipfile

from gndld.common import limits
from gndld.common.errors import InputError

# A cell that is not empty, with its column and row: <c r="B7">
_XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br\s*=\s*["']([A-Za-z]{1,7})([0-9]{1,12})["'][^<>]*(?<!/)>""")
# The number of a row whose first cell does not state its place: <row r="7"><c>
_XLSX_ROW = re.compile(
    rb"""<(?:\w+:)?row\s[^<>]*?\br\s*=\s*["']([0-9]{1,12})["'][^<>]*(?<!/)>\s*<(?:\w+:)?c(?:\s(?![^<>]*\br\s*=)|>)"""
)
_ODS_ELEMENT = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*|/?)>")
_ODS_REPEAT = re.compile(rb"""-repeated\s*=\s*["']([0-9]{1,15})""")
_ODS_SPACES = re.compile(rb"""text:c\s*=\s*["']([0-9]{1,15})""")


def check_workbook(archive: zipfile.ZipFile) -> None:
    # zipfile gives no more of a member than the size that it states.
    if sum(member.file_size for member in archive.infolist()) > limits.SPREADSHEET_BYTES:
        raise InputError(
            f"unpacked, the spreadsheet is larger than the limit of {limits.SPREADSHEET_BYTES // limits.MEGABYTE} MB"
        )
    for member in archive.infolist():
        xml = archive.read(member)
        cells = _ods_cells(xml) if member.filename == "content.xml" else _xlsx_cells(xml)
        if cells > limits.SPREADSHEET_CELLS:
            raise InputError(f"a sheet spans more than the limit of {limits.SPREADSHEET_CELLS:,} cells")


def _xlsx_cells(xml: bytes) -> int:
    columns = set()
    rows = max((int(match[1]) for match in _XLSX_ROW.finditer(xml)), default=0)
    for match in _XLSX_CELL.finditer(xml):
        columns.add(match[1].upper())
        rows = max(rows, int(match[2]))
    return rows * max(map(_column_number, columns), default=1)


def _column_number(name: bytes) -> int:
    """A is 1, Z is 26, AA is 27."""
    number = 0
    for letter in name:
        number = number * 26 + letter - ord("A") + 1
    return number


def _ods_cells(xml: bytes) -> int:
    """Every ODS sheet ends with a million empty rows, which do not count."""
    total = sum(int(count) for count in _ODS_SPACES.findall(xml))
    row = column = height = width = 0
    for match in _ODS_ELEMENT.finditer(xml):
        element, attributes = match.groups()
        repeat = _ODS_REPEAT.search(attributes)
        count = int(repeat[1]) if repeat else 1
        if element == b"table":
            total += height * width
            row = height = width = 0
        elif element == b"table-row":
            row += count
            column = 0
        else:
            column += count
            if b"value" in attributes or not attributes.endswith(b"/"):
                height = row
                width = max(width, column)
    return total + height * width
