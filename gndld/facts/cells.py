"""The cells that a person has once, from all of the person's rows."""

import re

from gndld.facts.columns import NAME_COLUMNS, OFFICE_COLUMNS, key
from gndld.facts.row import Row

_LISTS = frozenset(("status", "designation", "occupation", "variants"))
_READ_ROW_BY_ROW = OFFICE_COLUMNS | NAME_COLUMNS | {"id", "number", "gnd", "prefix"}


def shared_cells(rows: list[Row]) -> dict[str, list[Row]]:
    """For each column, the rows whose cell counts: all for a list, and else one."""
    sources: dict[str, list[Row]] = {}
    for row in rows:
        for column, text in row.cells.items():
            if column in _READ_ROW_BY_ROW:
                continue
            earlier = sources.setdefault(column, [])
            if not earlier or column in _LISTS:
                earlier.append(row)
            elif _says_more(column, text, than=earlier[0].cell(column)):
                earlier[0] = row
            elif not _says_more(column, first := earlier[0].cell(column), than=text) and key(first) != key(text):
                row.fault(column, f'"{text[:40]}" differs from "{first[:40]}" in row {earlier[0].number}')
    return sources


def _says_more(column: str, text: str, than: str) -> bool:
    """As 27.5.1045 does beside 1045."""
    return column in ("born", "died") and len(text) > len(than) and than.strip("†*+ ") in re.findall("[0-9]+", text)
