"""What a store's folder holds, and its locks.

store.json      the format version
records.sqlite  every record whole, with the name index; this is the truth
graph-N/        the same triples in Oxigraph, which can be made anew from the records
*.lock          empty files that the writer and the queries lock

Format 2 packs records with a dictionary, and has the tables of word_index.py and facet_index.py. Records that were
packed in format 1 stay as they are.
"""

import json
import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import zstandard

from gndld.common.atomic import atomic_file
from gndld.common.errors import GndldError

FORMAT = 2
_READABLE_FORMATS = (1, FORMAT)
RECORDS = "records.sqlite"
LIVE, FOREIGN, RETIRED = "live", "foreign", "retired"

# Names in the table `setting`.
BASE = "base"  # under which local keys make paths
COUNTS = "counts"  # for the start page, as JSON
GRAPH_NAME = "graph"  # the folder of the graph in use
GRAPH_CHECKSUMS = "graph checksums"  # of that folder's files, as JSON
GRAPH_VERSION = "graph version"  # rises with every change; an earlier gndld opens the graph anew by it
WITHOUT_GRAPH = "without graph"  # by the user's wish
GRAPH_IS_CHANGING = "graph is changing"  # left by a gndld that changed its graph in place, and was killed
LAST_WITHOUT_CATALOGUE = "last without catalogue"  # the last row from a gndld that did not read MARC 003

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
    CREATE VIRTUAL TABLE IF NOT EXISTS names USING fts5 (words, keys, detail = none, columnsize = 0, tokenize = ascii);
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


class DamagedRecordsError(GndldError):
    @classmethod
    def of(cls, folder: Path, cause: object) -> "DamagedRecordsError":
        return cls(f"{folder / RECORDS} is damaged ({cause}); restore it from a copy, or load into a new store")


def check_format(folder: Path) -> int:
    """Gives the store's format, if this gndld reads it."""
    try:
        version: int = json.loads((folder / "store.json").read_text("utf-8"))["format"]
    except (OSError, ValueError, LookupError, TypeError):
        raise GndldError(f"{folder} is no gndld store; `gndld load INPUT --store DIR` makes one") from None
    if version not in _READABLE_FORMATS:
        raise GndldError(f"{folder} has store format {version}, and this gndld reads format {FORMAT}; upgrade gndld")
    return version


def create(folder: Path) -> None:
    """Make the store, unless it is there. Call this under the writer's lock."""
    if not (folder / "store.json").exists():
        with closing(sqlite3.connect(folder / RECORDS)) as database:
            database.executescript(_SCHEMA)
        _state_format(folder)
    check_format(folder)


def migrate(folder: Path) -> bool:
    """Whether the store needed it. This comes after the new tables, and before the first record that is packed anew."""
    is_older = check_format(folder) != FORMAT
    if is_older:
        _state_format(folder)
    return is_older


def _state_format(folder: Path) -> None:
    with atomic_file(folder / "store.json") as file:
        file.write(json.dumps({"format": FORMAT}).encode())


def claim(folder: Path) -> None:
    """Make sure that a writer may use this folder."""
    folder.mkdir(parents=True, exist_ok=True)
    if (folder / "store.json").exists():
        check_format(folder)
    elif not (folder / "writer.lock").exists() and any(folder.iterdir()):
        raise GndldError(f"{folder} is not empty and is no gndld store; name a new folder")


def has_store(folder: Path) -> bool:
    """Also one that is damaged."""
    return (folder / "store.json").exists() or (folder / RECORDS).exists()


def remove(folder: Path) -> None:
    """Take away a store's own files, all but the writer's lock, which the caller holds."""
    for file in (folder / "store.json", *folder.glob(f"{RECORDS}*"), *folder.glob("graph.lock*")):
        file.unlink(missing_ok=True)
    for graph in folder.glob("graph-*"):
        shutil.rmtree(graph, ignore_errors=True)


def is_writable(folder: Path) -> bool:
    return os.access(folder, os.W_OK) and os.access(folder / RECORDS, os.W_OK)


def _access(folder: Path) -> str:
    if is_writable(folder):
        return "mode=rw"
    # SQLite reads a database in WAL mode only if the log is there or can be made. With no log, nobody is writing.
    return "mode=ro" if (folder / f"{RECORDS}-wal").exists() else "immutable=1"


def records_stamp(folder: Path) -> object:
    """Changes whenever an open connection might miss what is in the folder now."""
    try:
        status = os.stat(os.path.join(folder, RECORDS))
    except OSError:
        return None
    has_log = os.path.exists(os.path.join(folder, f"{RECORDS}-wal"))
    return status.st_dev, status.st_ino, status.st_mtime_ns, has_log


def connect(folder: Path) -> sqlite3.Connection:
    path = folder / RECORDS
    if not path.is_file() or not path.stat().st_size:
        raise DamagedRecordsError.of(folder, "it is missing or empty")
    if not os.access(path, os.R_OK):
        raise GndldError(f"{path}: there is no permission to read it")
    with naming_damage(folder):
        database = sqlite3.connect(f"{path.absolute().as_uri()}?{_access(folder)}", timeout=30, uri=True)
        database.execute("PRAGMA synchronous = NORMAL")
        (page_size,) = database.execute("PRAGMA page_size").fetchone()
    if path.stat().st_size % page_size:  # SQLite would fill the last page up with zeros
        database.close()
        raise DamagedRecordsError.of(folder, "it is cut off")
    return database


@contextmanager
def naming_damage(folder: Path) -> Iterator[None]:
    try:
        yield
    except zstandard.ZstdError as error:
        raise DamagedRecordsError.of(folder, "a record cannot be unpacked") from error
    except sqlite3.DatabaseError as error:
        if type(error) is not sqlite3.DatabaseError:  # its subclasses are for a full disk, a lock and the like
            raise
        raise DamagedRecordsError.of(folder, error) from error


def setting(database: sqlite3.Connection, name: str) -> str:
    row = database.execute("SELECT value FROM setting WHERE name = ?", (name,)).fetchone()
    return row[0] if row else ""


def put_setting(database: sqlite3.Connection, name: str, value: str) -> None:
    database.execute("INSERT OR REPLACE INTO setting VALUES (?, ?)", (name, value))
