"""The store's graph in Oxigraph, which follows its records.

A graph that queries use is never changed. A writer makes the next one beside it, so neither waits for the other.
"""

import os
import shutil
import sqlite3
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import pyoxigraph

from gndld.common.errors import GndldError, Notice
from gndld.model.ntriples import text_of
from gndld.store import graph_files, layout, locks
from gndld.store.packing import unpacked

_NTRIPLES = pyoxigraph.RdfFormat.N_TRIPLES
# Replacing a record costs some ten times as much as loading it in bulk.
_REBUILD_SHARE = 0.1
_REBUILD_LEAST = 2000
_BULK_BYTES = 6_000_000  # packed; some 7,500 records. More at a time is quicker, and takes more memory
_UPDATE_RECORDS = 200
_NICENESS_OF_MERGING = 10


class StaleGraphError(GndldError):
    """The graph is damaged or behind the records, and `recover` helps."""


class CorruptGraphError(StaleGraphError):
    """Damage that showed only when the graph was read."""


class NoGraphError(GndldError):
    @classmethod
    def of(cls, folder: Path) -> "NoGraphError":
        return cls(f"the store was loaded with --no-graph, and SPARQL needs one; `gndld load --store {folder}` adds it")


def is_wanted(database: sqlite3.Connection) -> bool:
    return not layout.setting(database, layout.WITHOUT_GRAPH)


def set_wanted(folder: Path, database: sqlite3.Connection, wanted: bool) -> None:
    """A graph that is not wanted is removed. Call this under the writer's lock."""
    with database:
        layout.put_setting(database, layout.WITHOUT_GRAPH, "" if wanted else "yes")
        if wanted:
            return
        layout.put_setting(database, layout.GRAPH_NAME, "")
        database.execute("DELETE FROM pending")
    _remove_unused(folder, name_in_use="")


def _is_corruption(error: Exception) -> bool:
    # pyoxigraph has no type for it: a query that cannot be run is a RuntimeError too.
    return isinstance(error, OSError) or (isinstance(error, RuntimeError) and "corruption" in str(error).lower())


def _next_name(folder: Path, database: sqlite3.Connection) -> str:
    last_number = int(layout.setting(database, layout.GRAPH_NAME).removeprefix("graph-") or 0)
    name = f"graph-{last_number + 1}"
    shutil.rmtree(folder / name, ignore_errors=True)  # a killed writer's
    return name


def _opened_for_bulk_loads(path: Path) -> pyoxigraph.Store:
    """RocksDB merges its files after each bulk load. At a low priority it merges more at a time, which is less work."""

    def open_at_low_priority() -> pyoxigraph.Store:
        if sys.platform == "linux":  # there it holds for this thread alone, and for those that RocksDB starts from it
            with suppress(OSError):
                os.nice(_NICENESS_OF_MERGING)
        return pyoxigraph.Store(str(path))

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(open_at_low_priority).result()


class NewGraph:
    """Fills a new graph in a thread, beside the old one, which queries go on using."""

    def __init__(self, folder: Path, database: sqlite3.Connection) -> None:
        self._folder = folder
        self._database = database
        self._name = _next_name(folder, database)
        self._graph: pyoxigraph.Store | None = _opened_for_bulk_loads(folder / self._name)
        self._thread = ThreadPoolExecutor(1)
        self._waiting: list[bytes] = []
        self._waiting_bytes = 0
        self._loading: Future[None] = self._thread.submit(lambda: None)

    def add(self, record: bytes) -> None:
        self._waiting.append(record)
        self._waiting_bytes += len(record)
        if self._waiting_bytes >= _BULK_BYTES:
            self.start_loading()

    def start_loading(self) -> None:
        """Of the records that wait."""
        if self._waiting:
            self._loading.result()  # two loads at once would take twice the memory
            self._loading = self._thread.submit(self._load, self._waiting)
            self._waiting = []
            self._waiting_bytes = 0

    def _load(self, records: list[bytes]) -> None:
        assert self._graph is not None
        self._graph.bulk_load(unpacked(*records), _NTRIPLES, lenient=True)

    def close(self) -> None:
        self._thread.shutdown()
        self._graph = None  # Oxigraph has no `close`; it closes when it is let go

    def take_over(self, is_current: bool) -> None:
        """Become the graph that queries use. `is_current` says that it has the pending records too."""
        assert self._graph is not None
        self.start_loading()
        self._loading.result()
        self._graph.flush()
        self.close()
        _switch_to(self._name, self._folder, self._database, is_current)


def damage(folder: Path, database: sqlite3.Connection) -> str:
    """Why the graph cannot be trusted; empty if it can."""
    return _damage(folder, *_in_use(database))


def _in_use(database: sqlite3.Connection) -> tuple[str, str]:
    """The graph's name and checksums, read in one step, since a writer may switch at any time."""
    settings = dict(database.execute("SELECT name, value FROM setting"))
    name = "" if settings.get(layout.GRAPH_IS_CHANGING) else settings.get(layout.GRAPH_NAME, "")
    return name, settings.get(layout.GRAPH_CHECKSUMS, "")


def _damage(folder: Path, name: str, checksums: str) -> str:
    if not name:
        return f"{folder} has no finished graph"
    if not checksums:
        return f"{folder / name} has no checksums yet"
    return graph_files.damage(folder / name, checksums)


def is_left_behind(folder: Path, database: sqlite3.Connection) -> bool:
    """Whether the graph lacks changes that no writer is about to add."""
    return bool(database.execute("SELECT 1 FROM pending LIMIT 1").fetchone()) and not locks.has_writer(folder)


def bring_up_to_date(
    folder: Path, database: sqlite3.Connection, report: Callable[[Notice], None], known_damage: str = ""
) -> None:
    """Call this under the writer's lock. It can be killed at any point, and run again."""
    # A record whose subject is a blank node cannot be found in the graph, and so not be replaced.
    pending, has_blank_subject = database.execute(
        "SELECT count(*), max(subject LIKE '\\_%' ESCAPE '\\') FROM pending JOIN record USING (id)"
    ).fetchone()
    (total,) = database.execute("SELECT coalesce(max(id), 0) FROM record").fetchone()
    cause = known_damage or damage(folder, database)
    needs_rebuild = cause or has_blank_subject or pending > max(_REBUILD_LEAST, total * _REBUILD_SHARE)
    if pending and not needs_rebuild:
        try:
            _update(folder, database)
        except (OSError, RuntimeError) as error:
            cause = f"the graph of {folder} cannot be updated ({error})"
    if cause:
        report(Notice(f"{cause}; the graph is made anew from the records"))
    if cause or needs_rebuild:
        rebuild(folder, database)
    _remove_unused(folder, layout.setting(database, layout.GRAPH_NAME))


def rebuild(folder: Path, database: sqlite3.Connection) -> None:
    with closing(NewGraph(folder, database)) as graph:
        try:
            for (record,) in database.execute("SELECT ntriples FROM record LEFT JOIN triples USING (id)"):
                if not isinstance(record, bytes):
                    raise layout.DamagedRecordsError.of(folder, "a record has no triples")
                graph.add(record)
            graph.take_over(is_current=True)
        except SyntaxError:
            raise layout.DamagedRecordsError.of(folder, "a record cannot be read") from None


def _switch_to(name: str, folder: Path, database: sqlite3.Connection, is_current: bool = True) -> None:
    checksums = graph_files.checksums(folder / name)
    with database:
        if is_current:
            database.execute("DELETE FROM pending")
        version = int(layout.setting(database, layout.GRAPH_VERSION) or 0)
        layout.put_setting(database, layout.GRAPH_NAME, name)
        layout.put_setting(database, layout.GRAPH_CHECKSUMS, checksums)
        layout.put_setting(database, layout.GRAPH_IS_CHANGING, "")
        layout.put_setting(database, layout.GRAPH_VERSION, str(version + 1))


def _remove_unused(folder: Path, name_in_use: str) -> None:
    """A graph that a long query may still be reading is left to the next writer."""
    unused = [graph for graph in folder.glob("graph-*") if graph.name != name_in_use]
    if unused and locks.queries_end_soon(folder):
        for graph in unused:
            shutil.rmtree(graph, ignore_errors=True)


def _update(folder: Path, database: sqlite3.Connection) -> None:
    name = _next_name(folder, database)
    graph_files.copy(folder / layout.setting(database, layout.GRAPH_NAME), folder / name)
    graph = pyoxigraph.Store(str(folder / name))
    rows = database.execute("SELECT subject, ntriples FROM pending JOIN record USING (id) JOIN triples USING (id)")
    while batch := rows.fetchmany(_UPDATE_RECORDS):
        for subject, _ in batch:
            _remove(graph, text_of(subject))
        graph.load(unpacked(*(record for _, record in batch)), _NTRIPLES)
    graph.flush()
    del graph  # closes it
    _switch_to(name, folder, database)


def _remove(graph: pyoxigraph.Store, iri: str) -> None:
    nodes: list[Any] = [pyoxigraph.NamedNode(iri), pyoxigraph.NamedNode(f"{iri}/about")]
    quads = []
    for node in nodes:  # grows by the blank nodes that are found
        for quad in graph.quads_for_pattern(node, None, None):
            quads.append(quad)
            if isinstance(quad.object, pyoxigraph.BlankNode) and quad.object not in nodes:
                nodes.append(quad.object)
    for quad in quads:
        graph.remove(quad)


_opened: tuple[object, pyoxigraph.Store] | None = None  # only the last one, with the state of its files


@contextmanager
def reading(folder: Path) -> Iterator[pyoxigraph.Store]:
    layout.check_format(folder)
    with locks.query_lock(folder):
        with layout.naming_damage(folder), closing(layout.connect(folder)) as database:
            if not is_wanted(database):
                raise NoGraphError.of(folder)
            if layout.is_writable(folder) and is_left_behind(folder, database):
                raise StaleGraphError(f"the graph of {folder} lacks the changes of a load that broke off")
            name, checksums = _in_use(database)
        try:
            yield _checked(folder, name, checksums)
        except (OSError, RuntimeError) as error:
            if not _is_corruption(error):
                raise
            raise CorruptGraphError(f"{folder / name} is damaged ({error})") from None


def _checked(folder: Path, name: str, checksums: str) -> pyoxigraph.Store:
    global _opened
    state = (folder / name, checksums, graph_files.stamp(folder / name))
    if _opened is None or _opened[0] != state:
        _opened = None
        if cause := _damage(folder, name, checksums):
            raise StaleGraphError(cause)
        _opened = (state, pyoxigraph.Store.read_only(str(folder / name)))
    return _opened[1]
