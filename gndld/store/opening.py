"""The store that a command works on: the user's own, or a temporary one made from files."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gndld.common.errors import Notice
from gndld.pipeline.running import Run
from gndld.store import layout
from gndld.store.recovery import copy_records, needs_recovery, recover
from gndld.store.writing import writing


@contextmanager
def store_for(run: Run, store: str | None, with_graph: bool = True) -> Iterator[Path]:
    with _users_store(run, Path(store)) if store else _loaded_store(run, with_graph) as folder:
        yield folder


@contextmanager
def _temporary_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="gndld-", ignore_cleanup_errors=True) as name:
        yield Path(name)


@contextmanager
def _users_store(run: Run, folder: Path) -> Iterator[Path]:
    if layout.is_writable(folder) or not needs_recovery(folder):
        recover(folder, run.report)
        yield folder
        return
    run.report(Notice(f"{folder} is read-only and its graph cannot be used; a temporary one is made from the records"))
    with _temporary_folder() as copy:
        copy_records(folder, copy)
        recover(copy)
        yield copy


@contextmanager
def _loaded_store(run: Run, with_graph: bool) -> Iterator[Path]:
    with _temporary_folder() as folder:
        with writing(folder, run.settings.base, with_graph) as writer:
            writer.load(run)
        yield folder
