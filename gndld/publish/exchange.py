"""Puts a new site in the place of an old one, in a folder that may hold files of the user's own."""

import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gndld.common.errors import GndldError

_MARK = ".gndld-site"  # lists what we wrote, and so what a later run may replace
_BUILD_PREFIX = ".gndld-build-"  # a later run removes every folder whose name begins so
_OLD = ".old"  # in the folder of a build; once it is there, the build is whole and is being moved in


def own_paths(folder: Path) -> list[Path]:
    """The files and folders that an earlier run wrote."""
    return [folder / name for name in sorted(_listed(folder)) if os.path.lexists(folder / name)]


def _listed(folder: Path) -> set[str]:
    names = (folder / _MARK).read_text().split() if (folder / _MARK).exists() else []
    return {name for name in names if Path(name).name == name and name != ".."}


def finish_killed_run(folder: Path) -> None:
    """Complete an exchange that had begun, and remove a build that was not whole."""
    if folder.is_dir():
        with _locked(folder):
            for built in folder.glob(f"{_BUILD_PREFIX}*/"):
                if (built / _OLD).is_dir() and (built / _MARK).exists():
                    _move_in(built, folder)
                if built.is_dir():
                    shutil.rmtree(built)


def exchange(folder: Path, build: Callable[[Path], None]) -> None:
    """`build` fills a folder aside, whose content then replaces that of the last run."""
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder):
        built = Path(tempfile.mkdtemp(dir=folder, prefix=_BUILD_PREFIX))
        try:
            build(built)
            names = {path.name for path in built.iterdir()}
            if clashes := sorted(name for name in names - _listed(folder) if os.path.lexists(folder / name)):
                raise GndldError(f"{folder / clashes[0]} is not from an earlier `gndld publish`; name another folder")
            (built / _MARK).write_text("\n".join(sorted(names)))
            with _signals_held_back():
                (built / _OLD).mkdir()
                _move_in(built, folder)
        finally:
            is_half_moved = (built / _OLD).exists() and (built / _MARK).exists()
            if not is_half_moved:
                shutil.rmtree(built, ignore_errors=True)


def _move_in(built: Path, folder: Path) -> None:
    """It can be run again after it was killed at any step, since the mark moves last."""
    new = _listed(built)
    for name in sorted(new | _listed(folder)):
        is_waiting = os.path.lexists(built / name)
        if (is_waiting or name not in new) and os.path.lexists(folder / name):
            (folder / name).rename(built / _OLD / name)
        if is_waiting:
            (built / name).rename(folder / name)
    (built / _MARK).replace(folder / _MARK)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """So that no run takes another's build for that of a killed one."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise GndldError(f"{folder}: another `gndld publish` is writing this site") from None
        except OSError:
            pass  # a network file system may have no locks
        yield
    finally:
        os.close(descriptor)


@contextmanager
def _signals_held_back() -> Iterator[None]:
    received: list[int] = []
    handlers = {}
    if threading.current_thread() is threading.main_thread():
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            with suppress(AttributeError):  # Windows has no SIGHUP
                number = getattr(signal, name)
                handlers[number] = signal.signal(number, lambda number, frame: received.append(number))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in received:
            signal.raise_signal(number)
