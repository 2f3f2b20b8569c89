"""The cells with ids: a GND id, a local key or the id in another file, perhaps as a spreadsheet has formatted it."""

import re
from typing import NamedTuple

from gndld.common.errors import FactError
from gndld.facts.row import Row
from gndld.model import gnd_id
from gndld.model.dates import with_hyphens

_WITH_EXPONENT = re.compile(r"(?P<whole>\d)[.,](?P<fraction>\d+)E\+?(?P<exponent>\d\d?)", re.IGNORECASE)  # 1.18E+08
_WITH_DECIMAL = re.compile(r"(?P<whole>\d+)[.,]0")  # 118641190.0
_WITH_THOUSANDS = re.compile(r"\d{1,3}([., ]\d{3}){2,}")  # 118.641.190
# A shorter number with nothing around it is a local key.
_SHORTEST_ID = 9
_SHORTEST_ID_WITH_HYPHEN = 8
OTHER_FILES = {
    "viaf": re.compile(r"(?:.*viaf.*[/:] ?)?([0-9]{1,22})/?", re.IGNORECASE),
    "wikidata": re.compile(r"(?:.*[/:])?(Q[0-9]{1,12})", re.IGNORECASE),
    "isni": re.compile(r"(?:.*[/:]|ISNI)?([0-9]{7,15}[0-9X])", re.IGNORECASE),
    "orcid": re.compile(r"(?:.*/)?([0-9]{15}[0-9X])", re.IGNORECASE),
}
_ISNI_LENGTH = 16


class RowId(NamedTuple):
    gnd_id: str = ""
    key: str = ""


def row_id(row: Row) -> RowId:
    """The GND id and the key of a row. A cell that cannot be read is a fault, and leaves the row."""
    found = RowId()
    for column in ("gnd", "id", "number"):
        if column in row.cells:
            try:
                one = _parse_id(column, row.cells[column])
                found = RowId(found.gnd_id or one.gnd_id, found.key or one.key)
            except FactError as error:
                row.fault(column, error.cause)
                del row.cells[column]
    return found


def other_id(column: str, cell: str) -> str:
    """The number in one of OTHER_FILES, from the number or its address."""
    has_check_digit = column in ("isni", "orcid")
    text = re.sub("[ -]", "", cell) if has_check_digit else _as_typed(cell, column)
    match = OTHER_FILES[column].fullmatch(text) if len(text) < 200 else None
    if not match:
        raise FactError(column, f'"{cell[:60]}" is no id of {column.upper() if column != "wikidata" else "Wikidata"}')
    if not has_check_digit:
        return match[1].upper()
    number = match[1].upper().zfill(_ISNI_LENGTH)  # a spreadsheet drops the leading zeros
    total = 0
    for digit in number[:-1]:
        total = (total + int(digit)) * 2
    if "0123456789X"[(12 - total % 11) % 11] != number[-1]:
        raise FactError(column, f'"{cell}" fails its check digit')
    return ("-" if column == "orcid" else " ").join(re.findall("....", number))


def _parse_id(column: str, cell: str) -> RowId:
    cell = _as_typed(cell, column)
    hyphenated = with_hyphens(cell)
    found = gnd_id.parse(re.sub("^https?://.*/gnd/", "gnd/", hyphenated) if column == "gnd" else hyphenated)
    is_bare = found == hyphenated.upper()
    shortest = _SHORTEST_ID_WITH_HYPHEN if "-" in found or column == "gnd" else _SHORTEST_ID
    if not found or (is_bare and len(found) < shortest):
        if column == "gnd":
            raise FactError(column, f'"{cell[:60]}" is no GND id')
        return RowId(key=cell.removesuffix(".") if column == "number" else cell)
    if (digit := gnd_id.check_digit(found)) != found[-1]:
        raise FactError(column, f'"{cell}" looks like a GND id but fails its check digit, which would be {digit}')
    return RowId(gnd_id=found)


def _as_typed(cell: str, column: str) -> str:
    """Undo a spreadsheet's number format."""
    if match := _WITH_EXPONENT.fullmatch(cell):
        digits = match["whole"] + match["fraction"]
        length = int(match["exponent"]) + 1
        if len(digits) < length or digits[length:].strip("0"):
            raise FactError(column, f'the spreadsheet has rounded the id to "{cell}"; format the column as text')
        return digits[:length]
    if match := _WITH_DECIMAL.fullmatch(cell):
        return match["whole"]
    if _WITH_THOUSANDS.fullmatch(cell):
        return re.sub(r"\D", "", cell)
    return cell
