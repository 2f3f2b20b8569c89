"""An ordered map over worker processes that holds few results at a time."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from gndld.pipeline.workers import Worker

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_WORTH_A_POOL = 4  # batches; starting the workers takes as long as a few
_MOST_WORKERS = 8  # one process reads and writes for all of them
_BATCHES_PER_WORKER = 3  # at a time; more than one, so that it never waits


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
    workers: list[Worker] = []
    busy: deque[Worker] = deque()
    try:
        workers.extend(Worker() for _ in range(jobs))
        # Batches are of a size, so each worker takes its turn.
        for index, item in enumerate(items):
            if len(busy) == _BATCHES_PER_WORKER * jobs:
                yield busy.popleft().result()
            worker = workers[index % jobs]
            busy.append(worker)
            worker.submit(work, item)
        while busy:
            yield busy.popleft().result()
    finally:
        for worker in workers:
            worker.stop()
