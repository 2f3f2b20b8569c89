"""One row of a table, and what there is to say about it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from gndld.common.errors import FactError, Notice, Place, RecordError, printable_text

_VALUES = re.compile(r'"[^"]*"|[0-9]+')


class Remark(NamedTuple):
    column: str
    text: str

    @property
    def topic(self) -> str:
        """The same for remarks that differ only in the values that they quote."""
        return f"{self.column}: {_VALUES.sub('', self.text)}"


def place_in_table(file: str | None, sheet: str, row: int, header: str = "") -> Place:
    parts = [f'sheet "{sheet}"'] if sheet else []
    if row:
        parts.append(f"row {row}")
    if header:
        parts.append(f'column "{printable_text(header[:60])}"')
    return Place(file, row or None, ", ".join(parts))


@dataclass(eq=False)
class Row:
    cells: dict[str, str]  # by column; none is empty
    file: str | None = None
    sheet: str = ""
    number: int = 0
    headers: dict[str, str] = field(default_factory=dict)  # what this table calls each column
    faults: list[Remark] = field(default_factory=list)  # each has cost a cell, or a part of one
    guesses: list[Remark] = field(default_factory=list)  # and whatever else is worth a notice

    def cell(self, column: str) -> str:
        return self.cells.get(column, "")

    @property
    def name_column(self) -> str:
        """The column to which a remark on the name points."""
        return next((column for column in ("name", "label", "forename", "surname") if column in self.cells), "name")

    def place(self, column: str = "") -> Place:
        return place_in_table(self.file, self.sheet, self.number, self.headers.get(column, column))

    def fault(self, column: str, cause: str) -> None:
        self.faults.append(Remark(column, cause))

    def guess(self, column: str, text: str) -> None:
        self.guesses.append(Remark(column, text))

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        """Go on after a cell that cannot be read."""
        try:
            yield
        except FactError as error:
            self.fault(error.column, error.cause)


def errors_of(rows: list[Row], is_built: bool) -> list[RecordError]:
    """One for each row of the table, with all its faults."""
    by_number: dict[int, list[tuple[Row, Remark]]] = {}
    for row in rows:
        for fault in dict.fromkeys(row.faults):
            by_number.setdefault(row.number, []).append((row, fault))
    errors = []
    for (first_row, first), *further in by_number.values():
        causes = [first.text]
        causes += [f'column "{row.headers.get(fault.column, fault.column)}": {fault.text}' for row, fault in further]
        outcome = " (the record is built without that)" if is_built else ""
        error = RecordError("; ".join(causes) + outcome, first_row.place(first.column))
        error.topic = f"{is_built} {first.topic} {[fault.column for _, fault in further]}"
        errors.append(error)
    return errors


def notices_of(rows: list[Row]) -> list[Notice]:
    """A guess that holds for several rows of a person is told once."""
    first_rows = {guess: row for row in reversed(rows) for guess in row.guesses}
    notices = [Notice(guess.text, row.place(guess.column), topic=guess.topic) for guess, row in first_rows.items()]
    return sorted(notices, key=lambda notice: notice.place.line or 0)
