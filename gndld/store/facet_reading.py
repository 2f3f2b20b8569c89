"""Reads the facet index. No query passes over more than a fixed number of rows, however large the store is."""

import json
from collections.abc import Sequence
from sqlite3 import Connection
from typing import NamedTuple

from gndld.store.facet_values import SEE, Office, Value

MOST_COUNTED = 2000  # records whose values one search counts
_MOST_SCANNED = 20_000  # records that are tried against the chosen values
_LISTED = "(SELECT value FROM json_each(?))"


class Count(NamedTuple):
    value: str
    records: int


class Selection(NamedTuple):
    rows: list[int]
    is_cut: bool


class _Stored(NamedTuple):
    records: int
    id: int


class FacetReader:
    def __init__(self, database: Connection) -> None:
        self._database = database

    def _stored(self, value: Value) -> _Stored:
        row = self._database.execute(
            "SELECT count, id FROM facet_value WHERE facet = ? AND value = ?", value
        ).fetchone()
        return _Stored(*row) if row else _Stored(records=0, id=0)

    def total(self, value: Value) -> int:
        return self._stored(value).records

    def most_frequent(self, facet: str, count: int) -> list[Count]:
        """Over the whole store."""
        query = "SELECT value, count FROM facet_value WHERE facet = ? AND count > 0 ORDER BY count DESC, value LIMIT ?"
        return list(map(Count._make, self._database.execute(query, (facet, count))))

    def counts_among(self, rows: list[int]) -> dict[str, list[Count]]:
        """By facet, the most frequent first."""
        counted = self._database.execute(
            f"""SELECT facet, value, records FROM (
                SELECT value AS id, count(*) AS records FROM facet WHERE record IN {_LISTED} GROUP BY +value
            ) CROSS JOIN facet_value USING (id) ORDER BY records DESC, value""",
            (json.dumps(rows),),
        )
        counts: dict[str, list[Count]] = {}
        for facet, value, records in counted:
            counts.setdefault(facet, []).append(Count(value, records))
        return counts

    def with_values(self, chosen: Sequence[Value]) -> Selection:
        """The rarest value leads, so that the fewest records are tried."""
        rarest, *others = sorted(chosen, key=self.total)
        return self._select("SELECT record AS id FROM facet WHERE value = ?", self._stored(rarest).id, others)

    def among(self, rows: list[int], chosen: Sequence[Value]) -> Selection:
        return self._select("SELECT value AS id FROM json_each(?)", json.dumps(rows), chosen)

    def with_words(self, words: list[str], chosen: Sequence[Value], as_beginning: bool) -> Selection:
        query = " ".join(f'"{word}"' for word in words) + ("*" if as_beginning else "")
        return self._select("SELECT rowid AS id FROM names WHERE names MATCH ?", query, chosen)

    def _select(self, source: str, argument: object, chosen: Sequence[Value]) -> Selection:
        ids = [self._stored(value).id for value in chosen]
        tests = " AND EXISTS (SELECT 1 FROM facet WHERE record = tried.id AND value = ?)" * len(ids)
        query = f"SELECT id FROM ({source} LIMIT {_MOST_SCANNED}) AS tried WHERE 1{tests} LIMIT {MOST_COUNTED + 1}"
        rows = [row for (row,) in self._database.execute(query, (argument, *ids))]
        beyond = f"{source} LIMIT 1 OFFSET {_MOST_SCANNED}"
        is_cut = len(rows) > MOST_COUNTED or bool(self._database.execute(beyond, (argument,)).fetchone())
        return Selection(rows[:MOST_COUNTED], is_cut)

    def by_heading(self, rows: list[int]) -> list[int]:
        query = f"SELECT id FROM record WHERE id IN {_LISTED} AND +state = 'live' ORDER BY +heading, id"
        return [row for (row,) in self._database.execute(query, (json.dumps(rows),))]

    def sees(self, offset: int = 0, count: int = -1) -> list[Count]:
        order = "replace(replace(replace(value, 'Ä', 'A'), 'Ö', 'O'), 'Ü', 'U')"  # or Österreich would follow Zeitz
        query = f"SELECT value, count FROM facet_value WHERE facet = ? AND count > 0 ORDER BY {order} LIMIT ? OFFSET ?"
        return list(map(Count._make, self._database.execute(query, (SEE, count, offset))))

    def holders(self, see: str, count: int) -> dict[int, Office]:
        rows = self._database.execute("SELECT * FROM office WHERE see = ? LIMIT ?", (see, count))
        return {row: Office(*columns) for row, *columns in rows}

    def offices_of(self, row: int) -> list[Office]:
        rows = self._database.execute("SELECT * FROM office WHERE record = ?", (row,))
        return [Office(*columns) for _, *columns in rows]

    def values_of(self, row: int) -> list[Value]:
        query = (
            "SELECT v.facet, v.value FROM facet f JOIN facet_value v ON v.id = f.value WHERE record = ? ORDER BY 1, 2"
        )
        return self._database.execute(query, (row,)).fetchall()
