"""Runs a task over all entries of the input."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

from gndld.common.errors import InputError, Notice, RecordError
from gndld.formats.inputs import Input, Source
from gndld.pipeline.entries import Entry, Tally
from gndld.pipeline.like_messages import LikeMessages
from gndld.pipeline.pool import ordered_map
from gndld.pipeline.reading import read_entries
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import Batch, Splitter

NO_RECORD = "the input holds no record"
_MOST_KEPT_ERRORS = 1000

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
    has_lost_input: bool = False  # more than single records
    first_errors: list[InputError] = field(default_factory=list)  # for a report to list
    expects_records: bool = True  # false where none is a usual answer, as in a harvest
    like_messages: LikeMessages | None = field(default_factory=LikeMessages)  # None passes every message on
    _told: set[tuple[str | None, str]] = field(default_factory=set)

    def results(self, task: Task[Outcome], wanted_tags: frozenset[str] | None = None) -> Iterator[Outcome]:
        """The task's result for each batch, in the order of the input. It may do without most kept fields."""
        batches = Splitter(self.settings).batches(self.sources)
        work = partial(_work, task, replace(self.settings, wanted_tags=wanted_tags))
        for outcome, tally, bytes_read in ordered_map(work, batches, self.settings.jobs):
            self.add_tally(tally)
            self.on_progress(self.tally.total, bytes_read)
            yield outcome
        for summary in self.like_messages.summaries() if self.like_messages else ():
            self.on_message(summary)
        self.report_if_empty()

    def report_if_empty(self) -> None:
        """For the end of the input. RDF about other things holds no record either."""
        tally = self.tally
        if tally.live or tally.retired or self.errors:
            return
        if self.settings.requires_records:
            self.report(InputError(f"{NO_RECORD} that is not skipped" if tally.skipped else NO_RECORD))
        elif self.expects_records and not tally.skipped:
            self.report(Notice(NO_RECORD))

    def add_tally(self, tally: Tally) -> None:
        self.tally.add(tally)
        for message in tally.messages:
            self.report(message)

    def report(self, message: InputError | Notice) -> None:
        if isinstance(message, InputError):
            self.errors += 1
            self.has_lost_input = self.has_lost_input or not isinstance(message, RecordError)
            if len(self.first_errors) < _MOST_KEPT_ERRORS:
                self.first_errors.append(message)
        elif message.once_a_file:
            if (message.place.file, message.text) in self._told:
                return
            self._told.add((message.place.file, message.text))
        if not (self.like_messages and self.like_messages.holds_back(message)):
            self.on_message(message)


def _work(task: Task[Outcome], settings: Settings, batch: Batch) -> tuple[Outcome, Tally, int]:
    tally = Tally()
    outcome = task(read_entries(batch.parts, settings, tally), tally)
    return outcome, tally, batch.bytes_read
