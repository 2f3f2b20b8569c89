"""What a store's folder holds, and its locks.

store.json      the format version
records.sqlite  every record whole, with the name index; this is the truth
graph-N/        the same triples in Oxigraph, which can be made anew from the records
"""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path

from gndld.common.atomic import atomic_file
from gndld.common.errors import GndldError

FORMAT = 1
BEING_UPDATED = "the graph is being updated; try again shortly"
LIVE, FOREIGN, RETIRED = "live", "foreign", "retired"

# Names in the table `setting`.
BASE = "base"  # under which local keys make paths
COUNTS = "counts"  # for the start page, as JSON
GRAPH_NAME = "graph"  # the folder of the graph in use
GRAPH_VERSION = "graph version"  # rises with every change, so that readers open the graph anew
GRAPH_IS_CHANGING = "graph is changing"  # stays set if an update is killed

_SCHEMA = """
    PRAGMA journal_mode = WAL;
    BEGIN;
    CREATE TABLE IF NOT EXISTS record (
        id INTEGER PRIMARY KEY, subject TEXT UNIQUE, path TEXT, state TEXT, class TEXT, heading TEXT,
        successor TEXT, number TEXT, born INTEGER, died INTEGER
    );
    CREATE INDEX IF NOT EXISTS record_path ON record (path) WHERE path NOT LIKE 'gnd/%';
    CREATE INDEX IF NOT EXISTS record_heading ON record (heading) WHERE state = 'live';
    CREATE INDEX IF NOT EXISTS record_number ON record (number) WHERE number != '';
    CREATE TABLE IF NOT EXISTS triples (id INTEGER PRIMARY KEY, ntriples BLOB);
    CREATE VIRTUAL TABLE IF NOT EXISTS names USING fts5 (words, keys, detail = none, tokenize = ascii);
    CREATE TABLE IF NOT EXISTS link (
        source INTEGER, target TEXT, code TEXT, PRIMARY KEY (source, target, code)
    ) WITHOUT ROWID;
    CREATE INDEX IF NOT EXISTS link_target ON link (target);
    CREATE TABLE IF NOT EXISTS term (
        record INTEGER, label TEXT, heading TEXT, PRIMARY KEY (record, label)
    ) WITHOUT ROWID;
    CREATE INDEX IF NOT EXISTS term_label ON term (label, heading);
    -- Records that the graph does not have in their present state.
    CREATE TABLE IF NOT EXISTS pending (id INTEGER PRIMARY KEY);
    CREATE TABLE IF NOT EXISTS setting (name TEXT PRIMARY KEY, value TEXT);
    COMMIT;
"""


class BusyError(GndldError):
    pass


def check_format(folder: Path) -> None:
    try:
        version = json.loads((folder / "store.json").read_text("utf-8"))["format"]
    except (OSError, ValueError, LookupError, TypeError):
        raise GndldError(f"{folder} is no gndld store; `gndld load INPUT --store DIR` makes one") from None
    if version != FORMAT:
        raise GndldError(f"{folder} has store format {version}, and this gndld reads format {FORMAT}; upgrade gndld")


def create(folder: Path) -> None:
    """Make the store, unless it is there. Call this under the writer's lock."""
    if not (folder / "store.json").exists():
        with closing(sqlite3.connect(folder / "records.sqlite")) as database:
            database.executescript(_SCHEMA)
        with atomic_file(folder / "store.json") as file:
            file.write(json.dumps({"format": FORMAT}).encode())
    check_format(folder)


def claim(folder: Path) -> None:
    """Make sure that a writer may use this folder."""
    folder.mkdir(parents=True, exist_ok=True)
    if (folder / "store.json").exists():
        check_format(folder)
    elif not (folder / "writer.lock").exists() and any(folder.iterdir()):
        raise GndldError(f"{folder} is not empty and is no gndld store; name a new folder")


def connect(folder: Path) -> sqlite3.Connection:
    database = sqlite3.connect(folder / "records.sqlite", timeout=30)
    database.execute("PRAGMA synchronous = NORMAL")
    return database


def setting(database: sqlite3.Connection, name: str) -> str:
    row = database.execute("SELECT value FROM setting WHERE name = ?", (name,)).fetchone()
    return row[0] if row else ""


def put_setting(database: sqlite3.Connection, name: str, value: str) -> None:
    database.execute("INSERT OR REPLACE INTO setting VALUES (?, ?)", (name, value))


@contextmanager
def _locked(path: Path, *, exclusive: bool, wait_seconds: float, if_busy: str) -> Iterator[None]:
    """SQLite's file locks work on every system, and end with a killed process."""
    with closing(sqlite3.connect(path, timeout=wait_seconds, isolation_level=None)) as lock:
        try:
            lock.executescript("BEGIN EXCLUSIVE" if exclusive else "BEGIN; SELECT count(*) FROM sqlite_master")
        except sqlite3.OperationalError as error:
            if "locked" in str(error):
                raise BusyError(if_busy) from None
            raise
        yield


def writer_lock(folder: Path, seconds: float = 0) -> AbstractContextManager[None]:
    return _locked(
        folder / "writer.lock",
        exclusive=True,
        wait_seconds=seconds,
        if_busy=f"another process is writing to the store {folder}; try again when it has finished",
    )


def graph_lock(folder: Path, exclusive: bool) -> AbstractContextManager[None]:
    """Oxigraph may not be read while it is written. Queries share this lock, and a writer waits for them."""
    if exclusive:
        return _locked(
            folder / "graph.lock",
            exclusive=True,
            wait_seconds=600,
            if_busy="a query keeps the graph busy; it is brought up to date when it is next opened",
        )
    return _locked(folder / "graph.lock", exclusive=False, wait_seconds=10, if_busy=BEING_UPDATED)
