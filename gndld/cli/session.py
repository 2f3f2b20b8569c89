"""One run of a command: its messages, its output, its closing count and its exit code."""

import gzip
import os
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import click

from gndld.cli.progress import Progress
from gndld.common.atomic import atomic_file
from gndld.common.errors import CutOffError, InputError, Notice
from gndld.formats.inputs import files_under
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.pipeline.workers import collect_rarely

_OUTSIDE = "about other things"
LOADED_TOO = "loaded too (RDF about other things)"


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def write_output(
    pieces: Iterable[bytes | str],
    output: str | None,
    progress: Progress,
    is_wanted: Callable[[], bool] = lambda: True,
    zipped: bool = False,
) -> None:
    to_file = output not in (None, "-")
    try:
        with (
            atomic_file(output, is_wanted) if output and to_file else nullcontext(sys.stdout.buffer) as file,
            gzip.GzipFile("", "wb", 6, file, mtime=0)
            if zipped or (output or "").endswith(".gz")
            else nullcontext(file) as sink,
        ):
            on_screen = file.isatty()
            for piece in pieces:
                if on_screen:
                    progress.hide()
                sink.write(piece.encode() if isinstance(piece, str) else piece)
                if on_screen:
                    sink.flush()
            sink.flush()
    finally:
        if isinstance(pieces, Generator):
            pieces.close()  # stops its workers now


class Session:
    def __init__(self, inputs: tuple[str, ...], settings: Settings) -> None:
        self.progress = Progress(lambda: _size_of(inputs))
        self.run = Run(inputs, settings, self._say, self.progress.update)
        self._inputs, self._is_cut_off = inputs, False

    def _say(self, message: InputError | Notice) -> None:
        self._is_cut_off |= isinstance(message, CutOffError)
        self.progress.say(f"notice: {message}" if isinstance(message, Notice) else message)

    def write(
        self, pieces: Iterable[bytes | str], output: str | None, zipped: bool = False, in_place: bool = False
    ) -> None:
        if not in_place and self.is_input(output):
            raise click.UsageError(f"{output} is an input, and would be lost; name another file with -o")
        write_output(pieces, output, self.progress, lambda: self.may_replace(output or ""), zipped)

    def is_input(self, output: str | None) -> bool:
        if not output or not os.path.isfile(output):
            return False
        return any(os.path.isfile(name) and os.path.samefile(name, output) for name in self._inputs)

    @property
    def nothing_read(self) -> bool:
        return bool(self.run.errors) and self.run.tally.total == self.run.tally.unreadable

    def may_replace(self, output: str) -> bool:
        """Single bad records do not fail a run. A file that is missing, unknown or cut off does."""
        run = self.run
        failed = self.nothing_read or self._is_cut_off or run.errors > run.tally.unreadable
        if failed and os.path.exists(output) and os.path.getsize(output):
            self.progress.say(f"{output} is left as it was, since the input could not be read to its end")
            return False
        return not self.nothing_read

    def finish(self, verb: str, foreign: str = _OUTSIDE, remark: str = "", code: int = 0) -> None:
        self.progress.say(self.summary(verb, foreign) + remark)
        click.get_current_context().exit(2 if self.run.errors else code)

    def summary(self, verb: str, foreign: str) -> str:
        tally = self.run.tally
        kinds = ", ".join(plural(count, kind) for kind, count in sorted(tally.skipped.items()))
        keeps_retired = verb in ("converted", "loaded", "published")
        parts = (
            (
                True,
                f"{tally.live + tally.retired * keeps_retired} {verb}"
                + f" ({tally.retired} redirected or deleted)" * (keeps_retired and tally.retired > 0),
            ),
            (tally.retired and not keeps_retired, f"{tally.retired} redirected or deleted"),
            (tally.skipped, f"{tally.skipped.total()} skipped ({kinds})"),
            (tally.foreign, f"{tally.foreign} {foreign}"),
            (tally.unreadable, f"{tally.unreadable} unreadable"),
        )
        return f"{plural(tally.total, 'record')}: {', '.join(text for holds, text in parts if holds)}"


@contextmanager
def started(inputs: tuple[str, ...], settings: Settings) -> Iterator[Session]:
    collect_rarely()
    session = Session(inputs, settings)
    try:
        yield session
    finally:
        session.progress.hide()


def _size_of(inputs: tuple[str, ...]) -> int | None:
    files = [file for name in inputs for file in files_under(Path(name))]
    return sum(file.stat().st_size for file in files) if files and all(file.is_file() for file in files) else None
