"""A file that replaces its old version whole or not at all."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from gndld.common.errors import GndldError

_NAME_LENGTH = 100  # leaves room for the suffix within a file system's limit


@contextmanager
def atomic_file(name: str | Path, is_wanted: Callable[[], bool] = lambda: True) -> Iterator[IO[bytes]]:
    """`is_wanted` is asked at the end, and can still leave the old version."""
    if os.path.exists(name) and not os.path.isfile(name):  # a device or a pipe; a folder fails here
        with open(name, "wb") as file:
            yield file
        return
    path = Path(name).resolve()
    temporary = path.with_name(f".{path.name[:_NAME_LENGTH]}.{os.getpid()}.tmp")
    try:
        try:
            file = temporary.open("wb")
        except OSError as error:
            raise GndldError(f"{name}: cannot be written: {error.strerror}") from None
        with file:
            yield file
        if is_wanted():
            if path.exists():
                shutil.copymode(path, temporary)
            temporary.replace(path)
    finally:
        if os.path.exists(temporary):
            temporary.unlink()
