"""The files of a graph: their checksums, and a cheap copy.

RocksDB, under Oxigraph, takes a missing CURRENT for a new database, and a log that is cut off for a crash. Either way
it answers with less than it was given, so a graph is opened only if its files are as they were written.
"""

import json
import os
import shutil
import zlib
from pathlib import Path

from gndld.common.limits import MEGABYTE

_TABLE = ".sst"  # never changed once it is written, and RocksDB checks each block that it reads
_CHECKED_TABLE_BYTES = 64 * MEGABYTE  # further tables count by their size, so that a large graph opens quickly


def _files(graph: Path) -> list[Path]:
    """All but the lock and the diagnostic logs."""
    return [file for file in graph.iterdir() if not file.name.startswith(("LOG", "LOCK"))]


def _checksum(file: Path) -> int:
    checksum = 0
    with file.open("rb") as stream:
        while block := stream.read(MEGABYTE):
            checksum = zlib.crc32(block, checksum)
    return checksum


def checksums(graph: Path) -> str:
    """Each file's size and checksum by its name, as JSON. The graph must be closed."""
    listed = {}
    total = 0
    for size, file in sorted((file.stat().st_size, file) for file in _files(graph)):
        total += size
        is_checked = file.suffix != _TABLE or total <= _CHECKED_TABLE_BYTES
        listed[file.name] = (size, _checksum(file) if is_checked else None)
    return json.dumps(listed)


def damage(graph: Path, written: str) -> str:
    """How the files differ from their `checksums`; empty if they do not."""
    for name, (size, checksum) in json.loads(written).items():
        file = graph / name
        try:
            if file.stat().st_size != size or (checksum is not None and _checksum(file) != checksum):
                return f"{file} is damaged"
        except OSError as error:
            return f"{file}: {error.strerror}"
    return ""


def stamp(graph: Path) -> object:
    """Changes when a file does, and is had without reading any."""
    try:
        statuses = [(file.name, file.stat()) for file in _files(graph)]
    except OSError:
        return None
    return {name: (status.st_ino, status.st_size, status.st_mtime_ns) for name, status in statuses}


def copy(graph: Path, target: Path, is_temporary: bool = False) -> None:
    """Tables are shared by hard links, as in RocksDB's own checkpoints. A temporary copy may use symbolic ones."""
    target.mkdir()
    for file in _files(graph):
        if file.suffix != _TABLE or not _link(file, target / file.name, is_temporary):
            shutil.copyfile(file, target / file.name)


def _link(file: Path, target: Path, is_symbolic: bool) -> bool:
    try:
        (os.symlink if is_symbolic else os.link)(file, target)
    except OSError:  # not every file system has links
        return False
    return True
