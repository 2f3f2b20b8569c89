"""Rows that wait to be inserted. SQLite is quicker if it gets many rows for one table at a time."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from sqlite3 import Connection


class WaitingRows:
    def __init__(self, database: Connection) -> None:
        self._database = database
        self._rows: dict[str, list[Sequence[object]]] = defaultdict(list)

    def add(self, statement: str, rows: Iterable[Sequence[object]]) -> None:
        self._rows[statement] += rows

    def flush(self) -> None:
        """Call this before each commit, and before any of these tables is read or deleted from."""
        for statement, rows in self._rows.items():
            self._database.executemany(statement, rows)
        self._rows.clear()
