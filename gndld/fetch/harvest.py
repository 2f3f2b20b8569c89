"""Harvests a span of time in windows. One that is refused or fails is halved, so that the rest gets through."""

from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from http import HTTPStatus
from typing import NamedTuple

from gndld.common.errors import InputError, Notice, Place
from gndld.common.http_client import ATTEMPTS, ServiceError, UnavailableError, WaitError
from gndld.fetch.oai import BrokenListError, Repository
from gndld.fetch.replies import Page
from gndld.fetch.sets import OaiSet
from gndld.fetch.sru import Report
from gndld.fetch.windows import Window

_SHORT = timedelta(hours=1)  # a window up to this length is halved only for its size, and has no overlap
_ATTEMPTS_AFTER_FAILURE = 2  # for the halves of a window that has had all attempts
_MOST_GAPS_IN_A_ROW = 8  # then halving pauses, or a service that fails throughout would be asked for every hour


class _Step(NamedTuple):
    window: Window
    is_first: bool = True  # of its span, whose start is asked for exactly
    has_failed: bool = False  # as part of a larger window


class Gap(NamedTuple):
    window: Window
    cause: str


class Harvest:
    def __init__(self, repository: Repository, report: Report) -> None:
        self.repository = repository
        self.is_complete = True
        self.skips_repeats = True  # of records that an earlier window has given
        self._report = report
        self._must_wait: WaitError | None = None
        self._delivered = 0
        # Hashes of records that may come again. To keep all would take gigabytes for the whole GND.
        self._of_last_window: set[int] = set()
        self._of_failed_windows: set[int] = set()

    def changes(self, sets: Iterable[OaiSet], span: Window) -> Iterator[Page]:
        for oai_set in sets:
            yield from self.pages(oai_set, span)

    def pages(
        self, oai_set: OaiSet, span: Window, on_complete: Callable[[Window], None] = lambda window: None
    ) -> Iterator[Page]:
        """`on_complete` is called when the last page of a window has been used."""
        steps = [_Step(span)]  # the earliest is last
        gaps: list[Gap] = []
        gaps_in_a_row = 0
        while steps:
            step = steps.pop()
            try:
                yield from self._new_pages(oai_set, step)
            except ServiceError as error:
                if self._is_hopeless(error):
                    gaps.append(Gap(Window(step.window.start, span.end), error.cause))
                    break
                if gaps_in_a_row < _MOST_GAPS_IN_A_ROW and (halves := self._halves(oai_set, step, error)):
                    steps += reversed(halves)
                else:
                    gaps.append(Gap(step.window, error.cause))
                    gaps_in_a_row += 1
            else:
                gaps_in_a_row = 0
                on_complete(step.window)
        for window, cause in _joined(gaps):
            self.is_complete = False
            self._report(InputError(f"the changes {window} are incomplete: {cause}", self._place(oai_set)))

    def _new_pages(self, oai_set: OaiSet, step: _Step) -> Iterator[Page]:
        if self._must_wait:
            raise self._must_wait
        window = step.window
        if not step.is_first and not self.repository.knows_only_days and not self._is_short(window):
            window = window.with_overlap()
        attempts = _ATTEMPTS_AFTER_FAILURE if step.has_failed else ATTEMPTS
        before = self._delivered
        seen: set[int] = set()
        earlier = (self._of_last_window, self._of_failed_windows) if self.skips_repeats else ()
        try:
            for records, size in self.repository.pages(oai_set, window, attempts):
                new = []
                for record in records:
                    if not any(hash(record) in known for known in (seen, *earlier)):
                        new.append(record)
                    seen.add(hash(record))
                self._delivered += len(new)
                yield Page(new, before + size if size else None)
        except ServiceError:
            self._of_failed_windows |= seen
            raise
        self._of_last_window = seen or self._of_last_window

    def _is_hopeless(self, error: ServiceError) -> bool:
        """Whether the fault is the whole service's, so that no other window would fare better."""
        if isinstance(error, WaitError):
            self._must_wait = error
            return True
        return isinstance(error, UnavailableError) and self.repository.is_down()

    def _halves(self, oai_set: OaiSet, step: _Step, error: ServiceError) -> list[_Step]:
        """Empty if smaller windows would not help."""
        is_too_large = error.status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE
        may_be_one_page = isinstance(error, UnavailableError | BrokenListError) and not self._is_short(step.window)
        halves = step.window.halves(self.repository.now(), self.repository.knows_only_days)
        if not halves or not (is_too_large or may_be_one_page):
            return []
        if not is_too_large and not step.has_failed:
            # A service that drops records is worth an error, even if the halves then seem whole.
            message = InputError if isinstance(error, BrokenListError) else Notice
            self._report(message(f"{step.window}: {error.cause}; asking in smaller windows", self._place(oai_set)))
        has_failed = step.has_failed or not is_too_large
        return [_Step(halves[0], step.is_first, has_failed), _Step(halves[1], is_first=False, has_failed=has_failed)]

    def _is_short(self, window: Window) -> bool:
        return window.length(self.repository.now()) <= _SHORT

    def _place(self, oai_set: OaiSet) -> Place:
        return Place(self.repository.client.name, detail=oai_set.name)


def _joined(gaps: list[Gap]) -> list[Gap]:
    """Neighbours make one gap, with the cause of the first."""
    joined: list[Gap] = []
    for gap in gaps:
        if joined and joined[-1].window.end == gap.window.start:
            first = joined.pop()
            joined.append(Gap(Window(first.window.start, gap.window.end), first.cause))
        else:
            joined.append(gap)
    return joined
