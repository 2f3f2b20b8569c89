"""A file that replaces its old version whole or not at all."""

import os
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from gndld.common.errors import GndldError

_NAME_LENGTH = 100  # leaves room for the suffix within a file system's limit
_STANDARD_STREAMS = {"/dev/stdout": 1, "/dev/stderr": 2}
_MOST_LINKS = 40


def _descriptor_named(name: str) -> int | None:
    for _ in range(_MOST_LINKS):
        name = os.path.abspath(name)
        if name in _STANDARD_STREAMS:
            return _STANDARD_STREAMS[name]
        if match := re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", name):
            return int(match[1])
        if not os.path.islink(name):
            break
        name = os.path.join(os.path.dirname(name), os.readlink(name))
    return None


@contextmanager
def atomic_file(name: str | Path, is_wanted: Callable[[], bool] = lambda: True) -> Iterator[IO[bytes]]:
    """`is_wanted` is asked at the end, and can still leave the old version."""
    if (descriptor := _descriptor_named(str(name))) is not None:  # opening it anew would empty the file behind it
        with open(descriptor, "wb", closefd=False) as file:
            yield file
        return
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
