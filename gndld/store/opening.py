"""The store that a command works on: the user's own, or a temporary one made from files."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gndld.pipeline.running import Run
from gndld.store.writing import recover, writing


@contextmanager
def store_for(run: Run, store: str | None, with_graph: bool = True) -> Iterator[Path]:
    if store:
        recover(Path(store))
        yield Path(store)
        return
    with tempfile.TemporaryDirectory(prefix="gndld-", ignore_cleanup_errors=True) as folder:
        with writing(Path(folder), run.settings.base, with_graph) as writer:
            writer.load(run)
        yield Path(folder)
