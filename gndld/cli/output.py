"""Writes a command's output to a file or to standard output."""

import io
import sys
from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack
from typing import IO

from gndld.cli.progress import Progress
from gndld.common.atomic import atomic_file
from gndld.formats.compression import Compression, compression_named


def write_output(
    pieces: Iterable[bytes | str],
    output: str | None,
    progress: Progress,
    is_wanted: Callable[[], bool] = lambda: True,
    compression: Compression | None = None,
) -> None:
    """`is_wanted` is asked at the end, before a file takes the place of an old one."""
    with ExitStack() as stack:
        if isinstance(pieces, Generator):
            stack.callback(pieces.close)  # stops its workers at once
        path = None if output == "-" else output
        file = stack.enter_context(atomic_file(path, is_wanted)) if path else sys.stdout.buffer
        sink: IO[bytes] | io.BufferedIOBase = file
        if compression := compression or compression_named(output or ""):
            sink = stack.enter_context(compression.writer(file))
        on_screen = file.isatty()
        for piece in pieces:
            if on_screen:
                progress.hide()
            sink.write(piece.encode() if isinstance(piece, str) else piece)
            if on_screen:
                sink.flush()
        sink.flush()
