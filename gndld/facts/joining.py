"""Finds the rows that belong to one person, as in a table that has a row for each office."""

import re
from collections.abc import Iterable

from gndld.common.errors import Place
from gndld.facts.cell_ids import RowId, row_id
from gndld.facts.columns import NAME_COLUMNS, OFFICE_COLUMNS, key
from gndld.facts.row import Row
from gndld.names.numbering import is_numbering

SeenIds = dict[RowId, Place]  # where each id is first used, in all tables of a run
_LIFE_COLUMNS = ("born", "died", "lived")
_MOST_YEARS_BETWEEN_DEATHS = 10  # in two rows of one person


def people_of(rows: Iterable[list[Row]], seen: SeenIds) -> list[list[Row]]:
    """The rows of each person, in the order of their first rows. A row of the table comes as its layers."""
    people: list[list[Row]] = []
    by_id: dict[RowId, list[Row]] = {}
    by_name: dict[tuple[str, ...], Row] = {}
    previous: list[Row] | None = None
    for layers in rows:
        row = layers[0]
        ids = _ids(row)
        person = _person_with(ids, row, by_id, seen)
        if person is None and previous and not ids and _only_continues(row):
            row.guess("", "the row has an office and no name, and is read as a further office of the person above")
            person = previous
        if person is None:
            person = []
            people.append(person)
            _tell_of_namesake(row, by_name)
        person += layers
        for one in _ids(row):  # anew, since the row may have lost one
            by_id.setdefault(one, person)
            seen.setdefault(one, row.place())
        previous = person if _name_words(person[0]) else None
    return people


def _ids(row: Row) -> list[RowId]:
    both = row_id(row)
    return [one for one in (RowId(key=both.key), RowId(gnd_id=both.gnd_id)) if any(one)]


def _person_with(ids: list[RowId], row: Row, by_id: dict[RowId, list[Row]], seen: SeenIds) -> list[Row] | None:
    """The person who has one of these ids. The row loses an id that someone else has."""
    found = None
    for one in ids:
        if one not in seen:
            continue
        person = by_id.get(one)
        if person and (found is None or found is person) and _may_be_one_person(person[0], row):
            found = person
            continue
        first = seen[one]
        where = first._replace(file="") if first.file == row.file else first
        column = _column_with(one, row)
        cell = row.cells.pop(column, "")
        row.fault(column, f'the id "{cell}" is repeated; it is first used in {where}')
    return found


def _column_with(one: RowId, row: Row) -> str:
    if one.gnd_id and "gnd" in row.cells:
        return "gnd"
    return "id" if "id" in row.cells else "number"


def _name_words(row: Row) -> list[str]:
    text = " ".join(row.cell(column) for column in ("forename", "name", "label", "surname"))
    return [key(word) for word in re.findall(r"[^\s,()]+", text) if not word.islower() or text.islower()]


def _life(row: Row) -> list[str]:
    return [row.cell(column) for column in _LIFE_COLUMNS]


def _may_be_one_person(first: Row, other: Row) -> bool:
    """A pope has another name than he had as a bishop, so equal dates are enough."""
    if any(_life(first)) and _life(first) == _life(other):
        return True
    # The numbering may differ from see to see.
    names, other_names = (
        {word for word in _name_words(row) if not is_numbering(word.upper())} for row in (first, other)
    )
    if not (names <= other_names or other_names <= names) and len(names & other_names) < 2:
        return False
    death, other_death = (re.search("[0-9]{3,4}", row.cell("died")) for row in (first, other))
    if not (death and other_death):
        return True
    return abs(int(death[0]) - int(other_death[0])) <= _MOST_YEARS_BETWEEN_DEATHS


def _only_continues(row: Row) -> bool:
    """As a row does whose name stands in a merged cell above it."""
    has_title = "titles" in row.cells or "office" in row.cells
    return has_title and OFFICE_COLUMNS.issuperset(row.cells) and not row.faults


def _tell_of_namesake(row: Row, by_name: dict[tuple[str, ...], Row]) -> None:
    if NAME_COLUMNS.isdisjoint(row.cells):
        return
    facts = _life(row) if any(_life(row)) else [str(row.cells)]
    first = by_name.setdefault((*_name_words(row), *facts), row)
    if first is not row:
        column = min(NAME_COLUMNS.intersection(row.cells))
        row.guess(column, f"row {first.number} has the same name and dates; if it is one person, give both rows one id")
