"""Three tables for faceted search: each value with its count, each record's values, and the holders of each see.

A store of format 1 lacks them until its next load.
"""

from sqlite3 import Connection

from gndld.model.description import Description
from gndld.model.vocabulary import load_vocabulary
from gndld.store.facet_values import Facets, Value, facets_of
from gndld.store.packing import unpacked
from gndld.store.waiting_rows import WaitingRows

_SCHEMA = (
    "TABLE {}.facet_value (id INTEGER PRIMARY KEY, facet TEXT, value TEXT, count INTEGER, UNIQUE (facet, value))",
    "INDEX {}.facet_value_count ON facet_value (facet, count DESC, value)",
    "TABLE {}.facet (record INTEGER, value INTEGER, PRIMARY KEY (record, value)) WITHOUT ROWID",
    "INDEX {}.facet_records ON facet (value)",
    "TABLE {}.office (record INTEGER, see TEXT, titles TEXT, born INTEGER, died INTEGER, began INTEGER,"
    " ended INTEGER, PRIMARY KEY (record, see)) WITHOUT ROWID",
    "INDEX {}.office_see ON office (see)",
)
_MOST_FOR_TEMPORARY = 5000  # records; a reader makes the tables for itself in about a second
_MOST_REMEMBERED = 50_000


class FacetIndexWriter:
    def __init__(self, database: Connection, waiting: WaitingRows, schema: str = "main") -> None:
        """Its rows wait in `waiting`, which the caller flushes."""
        self._database = database
        self._waiting = waiting
        self._ids: dict[Value, int] = {}
        with database:
            database.execute("BEGIN")  # so that the tables are never there half filled
            if not _is_in(database, schema):
                for statement in _SCHEMA:
                    database.execute("CREATE " + statement.format(schema))
            self._add_stored_records()

    def _add_stored_records(self) -> None:
        """Also those that an earlier gndld has appended since the tables were made."""
        (last,) = self._database.execute("SELECT coalesce(max(record), 0) FROM facet").fetchone()
        rows = self._database.execute(
            "SELECT id, subject, class, ntriples FROM record JOIN triples USING (id) WHERE id > ? AND +state = 'live'",
            (last,),
        )
        row_id = None
        for row_id, subject, class_name, ntriples in rows:
            description = Description.from_ntriples(subject, unpacked(ntriples).decode())
            self.add(row_id, facets_of(description, class_name, load_vocabulary()))
            self._waiting.flush()
        if row_id:
            self.count()

    def add(self, row_id: int | None, facets: Facets) -> None:
        values, offices = facets
        insert = self._waiting.add
        insert("INSERT INTO facet VALUES (?, ?)", [(row_id, self._id_of(value)) for value in values])
        if offices:
            insert("INSERT INTO office VALUES (?, ?, ?, ?, ?, ?, ?)", [(row_id, *office) for office in offices])

    def remove(self, row_id: int) -> None:
        self._waiting.flush()
        for table in ("facet", "office"):
            self._database.execute(f"DELETE FROM {table} WHERE record = ?", (row_id,))

    def _id_of(self, value: Value) -> int:
        if value not in self._ids:
            if len(self._ids) > _MOST_REMEMBERED:
                self._ids.clear()
            execute = self._database.execute
            # Many values stay at this count, and then need no update at the end of the load.
            inserted = execute("INSERT OR IGNORE INTO facet_value VALUES (NULL, ?, ?, 1)", value)
            if inserted.rowcount and inserted.lastrowid:
                self._ids[value] = inserted.lastrowid
            else:
                query = "SELECT id FROM facet_value WHERE facet = ? AND value = ?"
                (self._ids[value],) = execute(query, value).fetchone()
        return self._ids[value]

    def classes(self) -> dict[str, int]:
        """The number of live records of each class, as of the last `count`."""
        query = "SELECT value, count FROM facet_value WHERE facet = 'type' AND count > 0 ORDER BY value"
        return dict(self._database.execute(query))

    def count(self) -> None:
        """The counts over the whole store are made once for each load, not for each search."""
        counted = "(SELECT count(*) FROM facet WHERE facet.value = facet_value.id)"
        self._database.execute(f"UPDATE facet_value SET count = {counted} WHERE count != {counted}")


def _is_in(database: Connection, schema: str) -> bool:
    return bool(database.execute(f"SELECT 1 FROM {schema}.sqlite_master WHERE name = 'facet'").fetchone())


def is_stored(database: Connection) -> bool:
    return _is_in(database, "main")


def provide(database: Connection) -> bool:
    """Whether a reader has the tables. For a small store that lacks them, it gets temporary ones."""
    has_temporary = _is_in(database, "temp")
    if is_stored(database):
        if has_temporary:  # a load has brought the real ones, which these would hide
            for table in ("facet_value", "facet", "office"):
                database.execute(f"DROP TABLE temp.{table}")
        return True
    if not has_temporary:
        (size,) = database.execute("SELECT coalesce(max(id), 0) FROM record").fetchone()
        if size > _MOST_FOR_TEMPORARY:
            return False
        FacetIndexWriter(database, WaitingRows(database), schema="temp")
    return True
