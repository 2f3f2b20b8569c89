"""Puts the input into a store."""

from pathlib import Path

from gndld.pipeline.running import Run
from gndld.store.writing import writing


def load_into(folder: Path, run: Run) -> None:
    with writing(folder, run.settings.base) as writer:
        writer.load(run)
