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
_REBUILD_SHARE = 0.1
_REBUILD_LEAST = 2000
_BULK_RECORDS = 5000
_UPDATE_RECORDS = 200


class NewGraph:
    """Fills a new graph in a thread, beside the old one, which queries go on using."""

    def __init__(self, folder: Path, database: sqlite3.Connection) -> None:
        self._folder = folder
        self._database = database
        last_number = int(layout.setting(database, layout.GRAPH_NAME).removeprefix("graph-") or 0)
        self._name = f"graph-{last_number + 1}"
        shutil.rmtree(folder / self._name, ignore_errors=True)
        self._graph: pyoxigraph.Store | None = pyoxigraph.Store(str(folder / self._name))
        self._thread = ThreadPoolExecutor(1)
        self._waiting: list[bytes] = []
        self._loading: Future[None] = self._thread.submit(lambda: None)

    def add(self, record: bytes) -> None:
        self._waiting.append(record)
        if len(self._waiting) == _BULK_RECORDS:
            self._loading.result()
            self._loading = self._thread.submit(self._load, self._waiting)
            self._waiting = []

    def _load(self, records: list[bytes]) -> None:
        assert self._graph is not None
        self._graph.bulk_load(unpacked(*records), _NTRIPLES, lenient=True)

    def close(self) -> None:
        self._thread.shutdown()
        self._graph = None  # Oxigraph has no `close`; it closes when it is let go

    def take_over(self, is_current: bool) -> None:
        """Become the graph that queries use. `is_current` says that it has the pending records too."""
        assert self._graph is not None
        self._load(self._waiting)
        self._loading.result()
        self._graph.flush()
        self.close()
        with layout.graph_lock(self._folder, exclusive=True):
            _finish(self._database, self._name, is_current)
            for old in self._folder.glob("graph-*"):
                if old.name != self._name:
                    shutil.rmtree(old, ignore_errors=True)


def bring_up_to_date(folder: Path, database: sqlite3.Connection) -> None:
    """Call this under the writer's lock. It can be killed at any point, and run again."""
    current = layout.setting(database, layout.GRAPH_NAME)
    # A record whose subject is a blank node cannot be found in the graph, and so not be replaced.
    pending, has_blank_subject = database.execute(
        "SELECT count(*), max(subject LIKE '\\_%' ESCAPE '\\') FROM pending JOIN record USING (id)"
    ).fetchone()
    (total,) = database.execute("SELECT coalesce(max(id), 0) FROM record").fetchone()
    is_missing = not current or not (folder / current).is_dir()
    if is_missing or has_blank_subject or pending > max(_REBUILD_LEAST, total * _REBUILD_SHARE):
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
        version = int(layout.setting(database, layout.GRAPH_VERSION) or 0)
        layout.put_setting(database, layout.GRAPH_NAME, name)
        layout.put_setting(database, layout.GRAPH_IS_CHANGING, "")
        layout.put_setting(database, layout.GRAPH_VERSION, str(version + 1))


def _update(folder: Path, database: sqlite3.Connection, name: str) -> None:
    with layout.graph_lock(folder, exclusive=True):
        with database:
            layout.put_setting(database, layout.GRAPH_IS_CHANGING, "yes")
        graph = pyoxigraph.Store(str(folder / name))
        rows = database.execute("SELECT subject, ntriples FROM pending JOIN record USING (id) JOIN triples USING (id)")
        while batch := rows.fetchmany(_UPDATE_RECORDS):
            for subject, _ in batch:
                _remove(graph, text_of(subject))
            graph.load(unpacked(*(record for _, record in batch)), _NTRIPLES)
        graph.flush()
        del graph  # closes it
        _finish(database, name)


def _remove(graph: pyoxigraph.Store, iri: str) -> None:
    nodes: list[Any] = [pyoxigraph.NamedNode(iri), pyoxigraph.NamedNode(f"{iri}/about")]
    quads = []
    for node in nodes:  # grows by the blank nodes that are found
        for quad in graph.quads_for_pattern(node, None, None):
            quads.append(quad)
            if isinstance(quad.object, pyoxigraph.BlankNode) and quad.object not in nodes:
                nodes.append(quad.object)
    for quad in reversed(quads):  # a node before the triple that leads to it, so that none is ever orphaned
        graph.remove(quad)


_opened: dict[tuple[Path, str], pyoxigraph.Store] = {}  # only the last one, by folder and version


@contextmanager
def reading(folder: Path) -> Iterator[pyoxigraph.Store]:
    with layout.graph_lock(folder, exclusive=False):
        with closing(layout.connect(folder)) as database:
            name = layout.setting(database, layout.GRAPH_NAME)
            version = layout.setting(database, layout.GRAPH_VERSION)
            is_changing = layout.setting(database, layout.GRAPH_IS_CHANGING)
        if is_changing or not name:
            raise layout.BusyError(layout.BEING_UPDATED)
        if (folder, version) not in _opened:
            _opened.clear()
            _opened[folder, version] = pyoxigraph.Store.read_only(str(folder / name))
        yield _opened[folder, version]
