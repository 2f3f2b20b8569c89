"""Lists the headings of the input."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

from gndld.mapping.headings import Heading, heading_with_variants
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings

Explained = tuple[Heading, list[str]]


def list_headings(run: Run, style: str) -> Iterator[Explained]:
    """Each heading with the reasons for it, which only a row of facts has."""
    return chain.from_iterable(run.results(partial(_headings, style, run.settings)))


def _headings(style: str, settings: Settings, entries: Iterator[Entry], tally: Tally) -> list[Explained]:
    return [
        (heading_with_variants(entry.description, settings.vocabulary, style), list(entry.reasons))
        for entry in entries
        if entry.state is State.LIVE
    ]
