"""The whole input as one graph, in a temporary SQLite file, so that a shape can follow a link at any size."""

import sqlite3
from collections.abc import Iterable, Iterator
from functools import lru_cache

import pyoxigraph

from gndld.model.description import Properties, Triple

BACKGROUND = -1  # in place of a part's number: the class hierarchy, which is no input

_TABLES = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE triple (subject TEXT, predicate TEXT, value TEXT, part INTEGER);
"""
_INDEXES = """
    CREATE INDEX by_subject ON triple (subject);
    CREATE INDEX by_value ON triple (value, predicate);
"""
_CACHED_NODES = 20_000
_ROWS_AT_ONCE = 10_000


class InputGraph:
    """It is made of numbered parts, one for each description."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("")  # on disk, and gone with the process
        self._database.executescript(_TABLES)
        self._store: pyoxigraph.Store | None = None
        self.properties = lru_cache(_CACHED_NODES)(self._properties)

    def close(self) -> None:
        self._database.close()

    def add(self, part: int, triples: Iterable[Triple]) -> None:
        self._database.executemany(f"INSERT INTO triple VALUES (?, ?, ?, {part})", triples)

    def finish(self) -> None:
        self._database.executescript(_INDEXES)

    def replace(self, old_part: int, old: list[Triple], part: int, new: list[Triple]) -> None:
        """Put another version of a record in the place of the present one."""
        subjects = {(subject, old_part) for subject, _, _ in old}
        self._database.executemany("DELETE FROM triple WHERE subject = ? AND part = ?", subjects)
        self.add(part, new)
        self.properties.cache_clear()
        if self._store is not None:
            for quad in _quads(triple for triple in old if triple[2] not in self.values(*triple[:2])):
                self._store.remove(quad)
            self._store.extend(_quads(new))

    def _properties(self, node: str) -> Properties:
        """With the class hierarchy."""
        properties: Properties = {}
        rows = self._database.execute("SELECT predicate, value FROM triple WHERE subject = ?", (node,))
        for predicate, value in dict.fromkeys(rows):
            properties.setdefault(predicate, []).append(value)
        return properties

    def values(self, node: str, predicate: str) -> list[str]:
        return self.properties(node).get(predicate) or []

    def subjects(self, predicate: str, value: str) -> list[str]:
        return list(
            self._column("SELECT DISTINCT subject FROM triple WHERE value = ? AND predicate = ?", value, predicate)
        )

    def all_subjects(self, predicate: str) -> Iterator[str]:
        return self._column("SELECT DISTINCT subject FROM triple WHERE predicate = ? AND part >= 0", predicate)

    def all_values(self, predicate: str) -> Iterator[str]:
        return self._column("SELECT DISTINCT value FROM triple WHERE predicate = ? AND part >= 0", predicate)

    def parts_with(self, node: str, as_subject: bool) -> list[int]:
        query = f"SELECT DISTINCT part FROM triple WHERE {'subject' if as_subject else 'value'} = ? AND part >= 0"
        return sorted(part for (part,) in self._database.execute(query, (node,)))

    def _column(self, query: str, *parameters: str) -> Iterator[str]:
        return (node for (node,) in self._database.execute(query, parameters))

    def store(self, with_hierarchy: bool) -> pyoxigraph.Store:
        """A copy in memory for SPARQL, which is made at the first call."""
        if self._store is None:
            self._store = pyoxigraph.Store()
            least = BACKGROUND if with_hierarchy else 0
            cursor = self._database.execute("SELECT subject, predicate, value FROM triple WHERE part >= ?", (least,))
            while rows := cursor.fetchmany(_ROWS_AT_ONCE):
                self._store.extend(_quads(rows))
        return self._store


def _quads(triples: Iterable[Triple]) -> Iterator[pyoxigraph.Quad]:
    text = "".join(f"{subject} {predicate} {value} .\n" for subject, predicate, value in triples)
    return pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)
