"""Runs a visitor's query or upload in a worker that is killed when its time is up or its client has gone."""

import operator
import os
import queue
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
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
_LOOK_SECONDS = 0.1  # between two looks at whether the work is still wanted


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


def give_way() -> None:
    """Let pages and checks have the processor first."""
    if sys.platform != "win32":
        os.nice(15)


def _result(worker: Worker, seconds: float = float("inf")) -> Any:
    deadline = time.monotonic() + seconds
    while (left := deadline - time.monotonic()) > 0:
        with suppress(TimeoutError):
            return worker.result(min(left, _LOOK_SECONDS))
        anyio.from_thread.check_cancelled()
    raise TimeoutError


class Sandbox:
    def __init__(self, seconds: float, preparations: Sequence[Callable[[], object]] = ()) -> None:
        """Each new worker runs the `preparations`, outside any visitor's time."""
        self._preparations = preparations
        self._unprepared: set[Worker] = set()
        self._keeps_one_ready = False
        self.seconds = seconds
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        self._all: set[Worker] = set()
        self._turns = anyio.CapacityLimiter(WORKERS)  # its own threads: pages go on while all are busy

    async def run(self, work: Callable[[Any], Outcome], item: Any) -> Outcome:
        if self._turns.statistics().tasks_waiting >= _MOST_WAITING:
            raise OverLimitError("the server is busy; try again shortly")
        outcome: Outcome = await anyio.to_thread.run_sync(partial(self._run, work, item), limiter=self._turns)
        return outcome

    def keep_one_ready(self) -> None:
        """Spare the next visitor the start of a worker."""
        self._keeps_one_ready = True
        self._idle.put(self._new_worker())

    def _new_worker(self) -> Worker:
        worker = Worker()
        self._all.add(worker)
        self._unprepared.add(worker)
        for preparation in self._preparations:
            worker.submit(operator.call, preparation)
        return worker

    def _run(self, work: Callable[[Any], Any], item: Any) -> Any:
        try:
            worker = self._idle.get_nowait()
        except queue.Empty:
            worker = self._new_worker()
        is_free = False
        try:
            if worker in self._unprepared:
                self._unprepared.discard(worker)
                for _ in self._preparations:
                    _result(worker)
            worker.submit(_limit_memory, work)
            _result(worker)
            worker.submit(work, item)
            outcome = _result(worker, self.seconds)
            is_free = True
        except TimeoutError:
            raise OverLimitError(f"the work was stopped at the time limit of {self.seconds:g} seconds") from None
        except (WorkerDiedError, MemoryError):
            raise OverLimitError("the work was stopped at the limit on memory or nesting") from None
        except GndldError:  # the work's own answer
            is_free = True
            raise
        finally:
            if is_free:
                self._idle.put(worker)
            else:
                self._drop(worker)
        return outcome

    def _drop(self, worker: Worker) -> None:
        self._all.discard(worker)
        worker.stop()
        if self._keeps_one_ready and self._idle.empty():
            self._idle.put(self._new_worker())

    def close(self) -> None:
        self._keeps_one_ready = False
        for worker in list(self._all):
            worker.stop()
