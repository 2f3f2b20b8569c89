"""Puts the input into a store."""

from pathlib import Path

from gndld.common.errors import GndldError
from gndld.pipeline.running import Run
from gndld.store.layout import has_store
from gndld.store.writing import writing_or_no_store


def load_into(folder: Path, run: Run, with_graph: bool = True) -> int:
    """Gives the number of records that were replaced."""
    is_first_load = not has_store(folder)
    with writing_or_no_store(folder, run.settings.base, with_graph) as writer:
        writer.load(run)
        if is_first_load and (run.has_lost_input or (run.errors and not run.tally.readable)):
            raise GndldError(f"the store {folder} is not made, since the input could not be read to its end")
    return writer.replaced
