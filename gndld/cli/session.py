"""One run of a command: its messages, its output, its closing count and its exit code."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

import click

from gndld.cli import exit_codes
from gndld.cli.closing_count import Action, closing_count, left_out_count
from gndld.cli.output import write_output
from gndld.cli.progress import Progress
from gndld.common.errors import CutOffError, InputError, Notice
from gndld.formats.compression import Compression
from gndld.formats.inputs import files_under
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.pipeline.workers import collect_rarely


class Session:
    def __init__(self, inputs: tuple[str, ...], settings: Settings) -> None:
        self.progress = Progress(lambda: _size_of(inputs))
        self.run = Run(inputs, settings, on_message=self._say, on_progress=self.progress.update)
        self._inputs = inputs
        self._is_cut_off = False

    def _say(self, message: InputError | Notice) -> None:
        if isinstance(message, CutOffError):
            self._is_cut_off = True
        self.progress.say(f"notice: {message}" if isinstance(message, Notice) else message)

    def write(
        self,
        pieces: Iterable[bytes | str],
        output: str | None,
        compression: Compression | None = None,
        in_place: bool = False,
    ) -> None:
        if not in_place and self.is_input(output):
            raise click.UsageError(f"{output} is an input, and would be lost; name another file with -o")
        write_output(
            pieces, output, self.progress, is_wanted=lambda: self.may_replace(output or ""), compression=compression
        )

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

    def finish(self, action: Action, remark: str = "", code: int = 0) -> NoReturn:
        """Say the closing count, and end the command."""
        if left_out := left_out_count(self.run.tally, action):
            self.progress.say(left_out)
        self.progress.say(closing_count(self.run.tally, action) + remark)
        click.get_current_context().exit(exit_codes.FAILED if self.run.errors else code)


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
    if not files or not all(file.is_file() for file in files):
        return None
    return sum(file.stat().st_size for file in files)
