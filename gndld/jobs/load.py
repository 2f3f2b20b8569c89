"""Puts the input into a store."""

from pathlib import Path

from gndld.common.errors import CutOffError, GndldError
from gndld.pipeline.running import Run
from gndld.store.layout import has_store
from gndld.store.writing import writing_or_no_store


def load_into(folder: Path, run: Run) -> int:
    """Gives the number of records that were replaced."""
    is_first_load = not has_store(folder)
    with writing_or_no_store(folder, run.settings.base) as writer:
        writer.load(run)
        if is_first_load and _has_failed(run):
            raise GndldError(f"the store {folder} is not made, since the input could not be read to its end")
    return writer.replaced


def _has_failed(run: Run) -> bool:
    """Single bad records do not fail a load. A file that is missing, unknown or cut off does."""
    is_nothing_read = bool(run.errors) and run.tally.total == run.tally.unreadable
    is_cut_off = any(isinstance(error, CutOffError) for error in run.first_errors)
    return is_nothing_read or is_cut_off or run.errors > run.tally.unreadable
