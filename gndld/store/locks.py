"""A store's two locks. They are SQLite's file locks, which work on every system and end with a killed process."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path

from gndld.common.errors import GndldError

WRITER_LOCK = "writer.lock"
_GRAPH_LOCK = "graph.lock"
_PAUSE_SECONDS = 0.02


class BusyError(GndldError):
    pass


def _try_to_lock(lock: sqlite3.Connection, exclusive: bool) -> bool:
    try:
        lock.executescript("BEGIN EXCLUSIVE" if exclusive else "BEGIN; SELECT count(*) FROM sqlite_master")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        lock.rollback()
        return False
    return True


@contextmanager
def _locked(path: Path, *, exclusive: bool, wait_seconds: float, if_busy: str) -> Iterator[None]:
    if not path.exists() and not os.access(path.parent, os.W_OK):
        yield  # a read-only copy that came without its lock files
        return
    if path.exists() and path.stat().st_size and os.access(path, os.W_OK):
        os.truncate(path, 0)  # SQLite refuses to lock a file with foreign content
    deadline = time.monotonic() + wait_seconds
    with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as lock:
        # SQLite's own waiting would keep new readers out, and heeds no signal.
        while not _try_to_lock(lock, exclusive):
            if time.monotonic() >= deadline:
                raise BusyError(if_busy)
            time.sleep(_PAUSE_SECONDS)
        yield


def _can_lock(path: Path, *, exclusive: bool, wait_seconds: float) -> bool:
    try:
        with _locked(path, exclusive=exclusive, wait_seconds=wait_seconds, if_busy=""):
            return True
    except BusyError:
        return False


def writer_lock(folder: Path) -> AbstractContextManager[None]:
    return _locked(
        folder / WRITER_LOCK,
        exclusive=True,
        wait_seconds=0.5,  # `has_writer` holds it for a moment
        if_busy=f"another process is writing to the store {folder}; try again when it has finished",
    )


def has_writer(folder: Path) -> bool:
    return not _can_lock(folder / WRITER_LOCK, exclusive=False, wait_seconds=0)


def query_lock(folder: Path) -> AbstractContextManager[None]:
    """Queries share this lock, so that no graph is removed under them."""
    return _locked(folder / _GRAPH_LOCK, exclusive=False, wait_seconds=10, if_busy=f"the graph of {folder} is locked")


def queries_end_soon(folder: Path) -> bool:
    """Whether all queries that are running now end within a second."""
    return _can_lock(folder / _GRAPH_LOCK, exclusive=True, wait_seconds=1)
