"""The store's graph in Oxigraph, which follows its records."""

import io
import shutil
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import pyoxigraph

from gndld.store import layout
from gndld.terms import text_of

_NTRIPLES = pyoxigraph.RdfFormat.N_TRIPLES
# Replacing a record costs some ten times as much as loading it in bulk.
_REBUILD_SHARE, _REBUILD_LEAST = 0.1, 2000
_BULK_RECORDS = 10_000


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
        _rebuild(folder, database, f"graph-{int(current.partition('-')[2] or 0) + 1}")
    elif pending:
        _update(folder, database, current)


def _finish(database: sqlite3.Connection, name: str) -> None:
    with database:
        database.execute("DELETE FROM pending")
        layout.put_setting(database, "graph", name)
        layout.put_setting(database, "graph is changing", "")
        layout.put_setting(database, "graph version", str(int(layout.setting(database, "graph version") or 0) + 1))


def _rebuild(folder: Path, database: sqlite3.Connection, name: str) -> None:
    """Build a new graph beside the old one, which queries go on using."""
    shutil.rmtree(folder / name, ignore_errors=True)
    graph = pyoxigraph.Store(str(folder / name))
    rows = database.execute("SELECT ntriples FROM triples")
    while batch := rows.fetchmany(_BULK_RECORDS):
        graph.bulk_load(io.BytesIO(b"".join([zlib.decompress(row[0]) for row in batch])), _NTRIPLES, lenient=True)
    graph.flush()
    del graph
    with layout.graph_lock(folder, exclusive=True):
        _finish(database, name)
        for old in folder.glob("graph-*"):
            if old.name != name:
                shutil.rmtree(old, ignore_errors=True)


def _update(folder: Path, database: sqlite3.Connection, name: str) -> None:
    with layout.graph_lock(folder, exclusive=True):
        with database:
            layout.put_setting(database, "graph is changing", "yes")
        graph = pyoxigraph.Store(str(folder / name))
        rows = database.execute("SELECT subject, ntriples FROM pending JOIN record USING (id) JOIN triples USING (id)")
        while batch := rows.fetchmany(200):
            for subject, _ in batch:
                _remove(graph, text_of(subject))
            graph.load(b"".join(zlib.decompress(packed) for _, packed in batch), _NTRIPLES)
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
            raise layout.BusyError("the graph is being updated; try again shortly")
        if (folder, version) not in _opened:
            _opened.clear()
            _opened[folder, version] = pyoxigraph.Store.read_only(str(folder / name))
        yield _opened[folder, version]
