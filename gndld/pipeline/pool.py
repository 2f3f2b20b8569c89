"""An ordered map over worker processes that holds few results at a time."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, TypeVar

from gndld.pipeline.workers import Worker, ready_workers

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_WORTH_A_POOL = 4  # batches; starting the workers takes as long as a few
_MOST_WORKERS = 8  # one process reads and writes for all of them
_BATCHES_PER_WORKER = 4  # at a time, so that it need not wait while this process writes
_NICENESS = 3  # this process goes first, since all workers wait if it falls behind
_HELD_PER_WORKER = 6  # batches, with those that are done and wait for an earlier one


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_WORKERS)


def ordered_map(work: Callable[[Item], Outcome], items: Iterable[Item], jobs: int) -> Iterator[Outcome]:
    items = iter(items)
    opening = list(islice(items, _WORTH_A_POOL if jobs > 1 else 0))
    if len(opening) < _WORTH_A_POOL:
        yield from map(work, chain(opening, items))
    else:
        yield from _in_workers(work, chain(opening, items), jobs)


def _in_workers(work: Callable[[Item], Outcome], items: Iterator[Item], jobs: int) -> Iterator[Outcome]:
    pool = _Pool()
    try:
        pool.start(jobs)
        for item in items:
            while not (worker := pool.worker_with_room()):
                yield from pool.next_outcomes()
            pool.submit(worker, work, item)
        while pool.turns:
            yield from pool.next_outcomes()
    finally:
        pool.stop()


class _Turn:
    """An item's place in the order, which is filled when its worker is done."""

    is_done = False
    outcome: Any = None
    error: Exception | None = None


class _Pool:
    """Gives each item to the worker that has least to do, since some share their core with this process."""

    def __init__(self) -> None:
        self.turns: deque[_Turn] = deque()
        self._unfinished: dict[Worker, deque[_Turn]] = {}

    def start(self, jobs: int) -> None:
        for _ in range(jobs):
            self._unfinished[Worker(_NICENESS)] = deque()

    def stop(self) -> None:
        for worker in self._unfinished:
            worker.stop()

    def worker_with_room(self) -> Worker | None:
        worker = min(self._unfinished, key=lambda worker: len(self._unfinished[worker]))
        is_far_ahead = len(self.turns) >= _HELD_PER_WORKER * len(self._unfinished)
        return None if is_far_ahead or len(self._unfinished[worker]) >= _BATCHES_PER_WORKER else worker

    def submit(self, worker: Worker, work: Callable[[Any], Any], item: Any) -> None:
        turn = _Turn()
        self.turns.append(turn)
        self._unfinished[worker].append(turn)
        worker.submit(work, item)

    def next_outcomes(self) -> Iterator[Any]:
        """Waits until any worker is done with an item. An error is raised in its turn, after all that came before."""
        for worker in ready_workers([worker for worker, turns in self._unfinished.items() if turns]):
            turn = self._unfinished[worker].popleft()
            turn.is_done = True
            try:
                turn.outcome = worker.result()
            except Exception as error:
                turn.error = error
        while self.turns and self.turns[0].is_done:
            turn = self.turns.popleft()
            if turn.error:
                raise turn.error
            yield turn.outcome
