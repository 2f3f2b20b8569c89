"""Runs a visitor's query or upload in a worker that is killed when its time is up."""

import queue
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import anyio

from gndld.common.errors import GndldError
from gndld.common.limits import MEGABYTE
from gndld.pipeline.workers import Worker, WorkerDiedError

Outcome = TypeVar("Outcome")
WORKERS = 4
MEMORY_BYTES = 2048 * MEGABYTE
_MOST_WAITING = 100


class OverLimitError(GndldError):
    pass


def _limit_memory(work: Callable[[Any], Any]) -> None:
    """`work` comes along so that its imports do not count against a visitor's time."""
    if sys.platform == "linux":
        import resource

        _, hard_limit = resource.getrlimit(resource.RLIMIT_DATA)
        is_unlimited = hard_limit < 0
        soft_limit = MEMORY_BYTES if is_unlimited else min(MEMORY_BYTES, hard_limit)
        resource.setrlimit(resource.RLIMIT_DATA, (soft_limit, hard_limit))


class Sandbox:
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        self._all: set[Worker] = set()
        self._turns = anyio.CapacityLimiter(WORKERS)  # its own threads: pages go on while all are busy

    async def run(self, work: Callable[[Any], Outcome], item: Any) -> Outcome:
        if self._turns.statistics().tasks_waiting >= _MOST_WAITING:
            raise OverLimitError("the server is busy; try again shortly")
        outcome: Outcome = await anyio.to_thread.run_sync(partial(self._run, work, item), limiter=self._turns)
        return outcome

    def _run(self, work: Callable[[Any], Any], item: Any) -> Any:
        try:
            worker = self._idle.get_nowait()
        except queue.Empty:
            worker = Worker()
            self._all.add(worker)
        try:
            worker.submit(_limit_memory, work)
            worker.result()
            worker.submit(work, item)
            return worker.result(self.seconds)
        except (TimeoutError, WorkerDiedError, MemoryError) as error:
            self._all.discard(worker)
            worker.stop()
            if isinstance(error, TimeoutError):
                cause = f"the time limit of {self.seconds:g} seconds"
            else:
                cause = "the limit on memory or nesting"
            raise OverLimitError(f"the work was stopped at {cause}") from None
        finally:
            if worker in self._all:
                self._idle.put(worker)

    def close(self) -> None:
        for worker in list(self._all):
            worker.stop()
