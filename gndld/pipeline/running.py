"""Runs a task over all entries of the input."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from gndld.common.errors import InputError, Notice
from gndld.formats.inputs import Input, Source
from gndld.pipeline.entries import Entry, Tally, read_entries
from gndld.pipeline.pool import ordered_map
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import Batch, Splitter

Outcome = TypeVar("Outcome")
# Runs in a worker, so it must be picklable. It uses up the entries, and may add to the tally's messages.
Task = Callable[[Iterator[Entry], Tally], Outcome]


def raise_errors(message: InputError | Notice) -> None:
    if isinstance(message, InputError):
        raise message


@dataclass
class Run:
    sources: Iterable[Source | Input]
    settings: Settings = field(default_factory=Settings)
    on_message: Callable[[InputError | Notice], None] = raise_errors
    on_progress: Callable[[int, int], None] = lambda records, bytes_read: None
    tally: Tally = field(default_factory=Tally)
    errors: int = 0
    _told: set[tuple[str | None, str]] = field(default_factory=set)

    def results(self, task: Task[Outcome]) -> Iterator[Outcome]:
        """The task's result for each batch, in the order of the input."""
        batches = Splitter(self.settings).batches(self.sources)
        work = partial(_work, task, self.settings)
        for outcome, tally, bytes_read in ordered_map(work, batches, self.settings.jobs):
            self.add_tally(tally)
            self.on_progress(self.tally.total, bytes_read)
            yield outcome

    def add_tally(self, tally: Tally) -> None:
        self.tally.add(tally)
        for message in tally.messages:
            self.report(message)

    def report(self, message: InputError | Notice) -> None:
        if isinstance(message, InputError):
            self.errors += 1
        elif message.once_a_file:
            if (message.place.file, message.text) in self._told:
                return
            self._told.add((message.place.file, message.text))
        self.on_message(message)


def _work(task: Task[Outcome], settings: Settings, batch: Batch) -> tuple[Outcome, Tally, int]:
    tally = Tally()
    outcome = task(read_entries(batch.parts, settings, tally), tally)
    return outcome, tally, batch.bytes_read
