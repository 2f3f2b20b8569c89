"""The cell "id": a GND id, perhaps as a spreadsheet has formatted it, or a local key."""

import re
from typing import NamedTuple

from gndld.common.errors import FactError
from gndld.model import gnd_id
from gndld.model.dates import with_hyphens

_WITH_EXPONENT = re.compile(r"(?P<whole>\d)[.,](?P<fraction>\d+)E\+?(?P<exponent>\d\d?)", re.IGNORECASE)  # 1.18E+08
_WITH_DECIMAL = re.compile(r"(?P<whole>\d+)[.,]0")  # 118641190.0
_WITH_THOUSANDS = re.compile(r"\d{1,3}([., ]\d{3}){2,}")  # 118.641.190
# A shorter number with nothing around it is a local key.
_SHORTEST_ID = 9
_SHORTEST_ID_WITH_HYPHEN = 8


class RowId(NamedTuple):
    """At most one of the two is set."""

    gnd_id: str = ""
    key: str = ""


def parse_id(cell: str) -> RowId:
    cell = _as_typed(cell)
    hyphenated = with_hyphens(cell)
    found = gnd_id.parse(hyphenated)
    is_bare = found == hyphenated.upper()
    shortest = _SHORTEST_ID_WITH_HYPHEN if "-" in found else _SHORTEST_ID
    if not found or (is_bare and len(found) < shortest):
        return RowId(key=cell)
    if (digit := gnd_id.check_digit(found)) != found[-1]:
        raise FactError("id", f'"{cell}" looks like a GND id but fails its check digit, which would be {digit}')
    return RowId(gnd_id=found)


def _as_typed(cell: str) -> str:
    """Undo a spreadsheet's number format."""
    if match := _WITH_EXPONENT.fullmatch(cell):
        digits = match["whole"] + match["fraction"]
        length = int(match["exponent"]) + 1
        if len(digits) < length or digits[length:].strip("0"):
            raise FactError("id", f'the spreadsheet has rounded the id to "{cell}"; format the column as text')
        return digits[:length]
    if match := _WITH_DECIMAL.fullmatch(cell):
        return match["whole"]
    if _WITH_THOUSANDS.fullmatch(cell):
        return re.sub(r"\D", "", cell)
    return cell
