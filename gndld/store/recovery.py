"""Makes a store's graph usable again, after a killed load or after damage."""

import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from gndld.common.errors import GndldError, Notice
from gndld.store import graph, layout, locks
from gndld.store.writing import writing


def needs_recovery(folder: Path) -> bool:
    """Never while a writer is at work, which will leave the graph in order."""
    layout.check_format(folder)
    with layout.naming_damage(folder), closing(layout.connect(folder)) as database:
        is_stale = graph.is_wanted(database) and (
            graph.is_left_behind(folder, database) or bool(graph.damage(folder, database))
        )
    return is_stale and not locks.has_writer(folder)


def recover(folder: Path, report: Callable[[Notice], None] = lambda notice: None, known_damage: str = "") -> None:
    if not (known_damage or needs_recovery(folder)):
        return
    with layout.naming_damage(folder), closing(layout.connect(folder)) as database:
        base = layout.setting(database, layout.BASE)
    with suppress(locks.BusyError), writing(folder, base) as writer:  # closing it brings the graph up to date
        writer.report = report
        writer.known_damage = known_damage


def recover_from(error: graph.StaleGraphError, folder: Path) -> None:
    """For a query that failed, and is to be run again."""
    if locks.has_writer(folder):
        raise locks.BusyError(f"{error}; another process is writing to the store, so try again when it has finished")
    if not layout.is_writable(folder):
        raise GndldError(f"{error}; the store is read-only, so query it once as a user who may write to it")
    recover(folder, known_damage=str(error) if isinstance(error, graph.CorruptGraphError) else "")


def copy_records(folder: Path, target: Path) -> None:
    """Make a store with the same records in the empty folder `target`. It has no graph until it is recovered."""
    with (
        layout.naming_damage(folder),
        closing(layout.connect(folder)) as source,
        closing(sqlite3.connect(target / layout.RECORDS)) as copy,
    ):
        source.backup(copy, pages=1000, progress=lambda *counts: None)  # in steps, so that Ctrl-C is heeded
    layout.create(target)
