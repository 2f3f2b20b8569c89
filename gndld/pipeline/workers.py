"""A worker process that can be stopped at any moment, and whose death is an error.

concurrent.futures cannot stop one that is running, and hangs if one dies while it sends a result.
"""

import os
import pickle
import queue
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from gndld.common.errors import GndldError
from gndld.common.garbage import collect_rarely


class WorkerDiedError(GndldError):
    pass


class Worker:
    def __init__(self, niceness: int = 0) -> None:
        import multiprocessing

        # spawn works everywhere, and is safe beside the threads of the Rust libraries.
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, niceness), daemon=True)
        # The worker inherits this, so Ctrl-C cannot strike it while it starts.
        in_main_thread = threading.current_thread() is threading.main_thread()
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN) if in_main_thread else None
        try:
            self._process.start()
        finally:
            if handler is not None:
                signal.signal(signal.SIGINT, handler)
        theirs.close()

    def submit(self, work: Callable[[Any], Any], item: Any) -> None:
        try:
            self._connection.send((work, item))
        except OSError:
            raise self._died() from None

    def result(self, seconds: float | None = None) -> Any:
        """The next result, in the order submitted; TimeoutError if none comes in time."""
        try:
            is_ready = seconds is None or self._connection.poll(seconds)
            if is_ready:
                succeeded, outcome = self._connection.recv()
        except (EOFError, OSError):
            raise self._died() from None
        if not is_ready:
            raise TimeoutError  # out here, because it is an OSError too
        if not succeeded:
            raise outcome
        return outcome

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()

    def _died(self) -> WorkerDiedError:
        self._process.join(timeout=1)
        return WorkerDiedError(
            f"a worker process died (exit code {self._process.exitcode}); it may have run out of memory"
        )


def ready_workers(workers: list[Worker]) -> list[Worker]:
    """Waits until some of them have a result, or have died."""
    from multiprocessing.connection import wait

    ready = wait([worker._connection for worker in workers])
    return [worker for worker in workers if worker._connection in ready]


def _serve(connection: Any, niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        with suppress(OSError):
            os.nice(niceness)
    collect_rarely()
    os.environ.setdefault("RAYON_NUM_THREADS", "1")  # else the SHACL engine of each worker takes all cores
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def pump(step: Callable[[], None]) -> None:
        """Keep the pipe moving, so that neither side blocks the other; and end with the parent."""
        try:
            while True:
                step()
        except (EOFError, OSError):
            os._exit(0)

    def receive() -> None:
        inbox.put(connection.recv_bytes())

    def send() -> None:
        connection.send_bytes(outbox.get())

    for step in (receive, send):
        threading.Thread(target=pump, args=(step,), daemon=True).start()
    while True:
        work, item = pickle.loads(inbox.get())
        try:
            outbox.put(pickle.dumps((True, work(item)), pickle.HIGHEST_PROTOCOL))
        except Exception as error:
            outbox.put(pickle.dumps((False, error)))
