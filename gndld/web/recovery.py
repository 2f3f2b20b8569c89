"""Recovers the store's graph for a running server: once for all who wait, and with no time limit."""

import logging
import operator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path

import anyio

from gndld.common.errors import GndldError
from gndld.pipeline.workers import Worker
from gndld.store.graph import StaleGraphError
from gndld.store.locks import BusyError
from gndld.store.recovery import recover_from

_LOOK_SECONDS = 0.05


class Recovery:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._thread = ThreadPoolExecutor(1)
        self._running: Future[None] | None = None
        self._worker: Worker | None = None  # a process, so that the server can end at any time

    async def wait(self, error: StaleGraphError, seconds: float) -> None:
        """Start it, unless it is running. It goes on when the waiting ends."""
        if self._running is None or self._running.done():
            logging.getLogger("uvicorn.error").warning("%s; recovering it from the records", error)
            self._worker = Worker()
            self._running = self._thread.submit(self._recover, self._worker, error)
        running = self._running
        with anyio.move_on_after(seconds):
            while not running.done():
                await anyio.sleep(_LOOK_SECONDS)
        if not running.done():
            raise BusyError("the graph is being made anew from the records; try again shortly")
        running.result()

    def _recover(self, worker: Worker, error: StaleGraphError) -> None:
        try:
            worker.submit(operator.call, partial(recover_from, error, self._folder))
            worker.result()
        except OSError as cause:
            raise GndldError(f"{error}, and the graph cannot be made anew: {cause}") from None
        finally:
            worker.stop()

    def close(self) -> None:
        if self._worker:
            self._worker.stop()
        self._thread.shutdown()
