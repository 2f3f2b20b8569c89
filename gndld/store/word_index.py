"""Two tables beside the name index: each word of a name by its stem, and each record by its other identifiers.

A store of format 1 lacks them until its next load. Rows are never deleted: a word that no record has any more
finds nothing, and an identifier is checked against its record.
"""

from collections.abc import Iterable
from sqlite3 import Connection

from gndld.mapping.identifiers import identifier_keys
from gndld.model.description import Description
from gndld.store import folding
from gndld.store.layout import RETIRED
from gndld.store.packing import unpacked

_TABLES = (
    "stem (stem TEXT, word TEXT, PRIMARY KEY (stem, word)) WITHOUT ROWID",
    "reversed_stem (stem TEXT PRIMARY KEY) WITHOUT ROWID",
    "identifier (key TEXT, subject TEXT, PRIMARY KEY (key, subject)) WITHOUT ROWID",
)
_MOST_FOR_TEMPORARY = 20_000  # records; a reader makes the tables for itself in about a second
_MOST_WAITING = 100_000  # words
_MOST_REMEMBERED = 150_000
_MOST_WORDS = 100  # of one stem
_MOST_NEIGHBOURS = 250
_MOST_SUBJECTS = 10


class WordIndexWriter:
    def __init__(self, database: Connection, schema: str = "main") -> None:
        self._database = database
        self._words: set[str] = set()
        self._written: set[str] = set()
        self._identifiers: list[tuple[str, str]] = []
        if not _is_there(database):
            with database:
                database.execute("BEGIN")  # so that the tables are never there half filled
                for table in _TABLES:
                    database.execute(f"CREATE TABLE {schema}.{table}")
                self._add_stored_records()

    def _add_stored_records(self) -> None:
        rows = self._database.execute(
            "SELECT subject, coalesce(words, ''), ntriples FROM record JOIN triples USING (id)"
            " LEFT JOIN names ON names.rowid = id WHERE state != ?",
            (RETIRED,),
        )
        for subject, words, ntriples in rows:
            links = [line for line in unpacked(ntriples).decode().split("\n") if "#sameAs> " in line]
            self.add(subject, words, identifier_keys(Description.from_ntriples(subject, "\n".join([*links, ""]))))
            if len(self._words) > _MOST_WAITING:
                self.flush()
        self.flush()

    def add(self, subject: str, words: str, identifiers: Iterable[str]) -> None:
        self._words.update(words.split())
        for key in identifiers:
            self._identifiers.append((key, subject))

    def flush(self) -> None:
        """Call this before each commit."""
        new = self._words - self._written
        words = list(filter(str.isalpha, new))
        stems = folding.stems(words)
        insert = self._database.executemany
        insert("INSERT OR IGNORE INTO stem VALUES (?, ?)", sorted(zip(stems, words, strict=True)))
        insert("INSERT OR IGNORE INTO reversed_stem VALUES (?)", zip(sorted({stem[::-1] for stem in stems})))
        insert("INSERT OR IGNORE INTO identifier VALUES (?, ?)", self._identifiers)
        if len(self._written) < _MOST_REMEMBERED:
            self._written |= new
        self._words = set()
        self._identifiers = []


def _is_there(database: Connection) -> bool:
    return bool(database.execute("SELECT 1 FROM sqlite_master WHERE name = 'stem'").fetchone())


def provide(database: Connection) -> bool:
    """Whether a reader has the tables. For a small store that lacks them, it gets temporary ones."""
    if _is_there(database):
        return True
    (size,) = database.execute("SELECT coalesce(max(id), 0) FROM record").fetchone()
    if size > _MOST_FOR_TEMPORARY:
        return False
    WordIndexWriter(database, schema="temp")
    return True


def words_with_stem(database: Connection, stem: str) -> list[str]:
    return [word for (word,) in database.execute("SELECT word FROM stem WHERE stem = ? LIMIT ?", (stem, _MOST_WORDS))]


def stems_around(database: Connection, stem: str) -> list[str]:
    """Stems of about this length that share its first or its last half. One slip leaves one of the halves whole."""
    backwards = _neighbours(database, "reversed_stem", stem[::-1])
    return sorted({*_neighbours(database, "stem", stem), *(found[::-1] for found in backwards)})


def _neighbours(database: Connection, table: str, stem: str) -> list[str]:
    half = stem[: len(stem) // 2]
    (joined,) = database.execute(
        f"""SELECT group_concat(stem, ' ') FROM (
            SELECT * FROM (SELECT stem FROM {table} WHERE stem >= :half AND stem < :stem ORDER BY 1 DESC LIMIT :most)
            UNION ALL
            SELECT * FROM (SELECT stem FROM {table} WHERE stem > :stem AND stem < :end ORDER BY 1 LIMIT :most)
        ) WHERE abs(length(stem) - length(:stem)) <= 1""",
        {"stem": stem, "half": half, "end": half + "\U0010ffff", "most": _MOST_NEIGHBOURS},
    ).fetchone()
    return str(joined or "").split()


def subjects_with(database: Connection, key: str) -> list[str]:
    rows = database.execute("SELECT subject FROM identifier WHERE key = ? LIMIT ?", (key, _MOST_SUBJECTS))
    return [subject for (subject,) in rows]
