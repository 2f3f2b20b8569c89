"""The store's graph in Oxigraph, which follows its records."""

import shutil
import sqlite3
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import pyoxigraph

from gndld.model.ntriples import text_of
from gndld.store import layout
from gndld.store.packing import unpacked

_NTRIPLES = pyoxigraph.RdfFormat.N_TRIPLES
# Replacing a record costs some ten times as much as loading it in bulk.
_REBUILD_SHARE, _REBUILD_LEAST = 0.1, 2000
_BULK_RECORDS = 5000


class NewGraph:
    """Fills a new graph in a thread, beside the old one, which queries go on using."""

    def __init__(self, folder: Path, database: sqlite3.Connection) -> None:
        self._folder, self._database = folder, database
        self._name = f"graph-{int(layout.setting(database, 'graph').partition('-')[2] or 0) + 1}"
        shutil.rmtree(folder / self._name, ignore_errors=True)
        self._graph = [pyoxigraph.Store(str(folder / self._name))]  # Oxigraph closes when it is let go
        self._thread = ThreadPoolExecutor(1)
        self._waiting: list[bytes] = []
        self._loading: Future[None] = self._thread.submit(lambda: None)

    def add(self, record: bytes) -> None:
        self._waiting.append(record)
        if len(self._waiting) == _BULK_RECORDS:
            self._loading.result()
            self._loading, self._waiting = self._thread.submit(self._load, self._waiting), []

    def _load(self, records: list[bytes]) -> None:
        self._graph[0].bulk_load(unpacked(*records), _NTRIPLES, lenient=True)

    def close(self) -> None:
        self._thread.shutdown()
        self._graph.clear()

    def take_over(self, is_current: bool) -> None:
        self._load(self._waiting)
        self._loading.result()
        self._graph[0].flush()
        self.close()
        with layout.graph_lock(self._folder, exclusive=True):
            _finish(self._database, self._name, is_current)
            for old in self._folder.glob("graph-*"):
                if old.name != self._name:
                    shutil.rmtree(old, ignore_errors=True)


def bring_up_to_date(folder: Path, database: sqlite3.Connection) -> None:
    """Call this under the writer's lock. It can be killed at any point, and run again."""
    current = layout.setting(database, "graph")
    pending, anonymous = database.execute(
        "SELECT count(*), max(subject LIKE '\\_%' ESCAPE '\\') FROM pending JOIN record USING (id)"
    ).fetchone()
    (total,) = database.execute("SELECT coalesce(max(id), 0) FROM record").fetchone()
    if (
        not current
        or not (folder / current).is_dir()
        or anonymous
        or pending > max(_REBUILD_LEAST, total * _REBUILD_SHARE)
    ):
        with closing(NewGraph(folder, database)) as graph:
            for (record,) in database.execute("SELECT ntriples FROM triples"):
                graph.add(record)
            graph.take_over(is_current=True)
    elif pending:
        _update(folder, database, current)


def _finish(database: sqlite3.Connection, name: str, is_current: bool = True) -> None:
    with database:
        if is_current:
            database.execute("DELETE FROM pending")
        layout.put_setting(database, "graph", name)
        layout.put_setting(database, "graph is changing", "")
        layout.put_setting(database, "graph version", str(int(layout.setting(database, "graph version") or 0) + 1))


def _update(folder: Path, database: sqlite3.Connection, name: str) -> None:
    with layout.graph_lock(folder, exclusive=True):
        with database:
            layout.put_setting(database, "graph is changing", "yes")
        graph = pyoxigraph.Store(str(folder / name))
        rows = database.execute("SELECT subject, ntriples FROM pending JOIN record USING (id) JOIN triples USING (id)")
        while batch := rows.fetchmany(200):
            for subject, _ in batch:
                _remove(graph, text_of(subject))
            graph.load(unpacked(*(record for _, record in batch)), _NTRIPLES)
        graph.flush()
        del graph
        _finish(database, name)


def _remove(graph: pyoxigraph.Store, iri: str) -> None:
    nodes: list[Any] = [pyoxigraph.NamedNode(iri), pyoxigraph.NamedNode(f"{iri}/about")]
    quads = []
    for node in nodes:
        for quad in graph.quads_for_pattern(node, None, None):
            quads.append(quad)
            if isinstance(quad.object, pyoxigraph.BlankNode) and quad.object not in nodes:
                nodes.append(quad.object)
    for quad in reversed(quads):  # a node before the triple that leads to it, so that none is ever orphaned
        graph.remove(quad)


_opened: dict[tuple[Path, str], pyoxigraph.Store] = {}


@contextmanager
def reading(folder: Path) -> Iterator[pyoxigraph.Store]:
    with layout.graph_lock(folder, exclusive=False):
        with closing(layout.connect(folder)) as database:
            name, version, changing = (
                layout.setting(database, key) for key in ("graph", "graph version", "graph is changing")
            )
        if changing or not name:
            raise layout.BusyError(layout.BEING_UPDATED)
        if (folder, version) not in _opened:
            _opened.clear()
            _opened[folder, version] = pyoxigraph.Store.read_only(str(folder / name))
        yield _opened[folder, version]
