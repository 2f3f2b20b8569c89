"""One run of a command: its messages, its output, its closing count and its exit code."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

import click

from gndld.cli import exit_codes
from gndld.cli.closing_count import Action, closing_count, left_out_count
from gndld.cli.config import files_in_use
from gndld.cli.output import write_output
from gndld.cli.progress import Progress
from gndld.cli.replacing import reason_to_keep, refuse_if_read
from gndld.common.errors import InputError, Notice
from gndld.formats.compression import Compression
from gndld.formats.inputs import files_under
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings


class Session:
    def __init__(self, inputs: tuple[str, ...], settings: Settings, also_read: Iterable[str] = ()) -> None:
        self.progress = Progress(lambda: _size_of(inputs))
        self.run = Run(inputs, settings, on_message=self._say, on_progress=self.progress.update)
        self.other_files = (*also_read, *settings.vocabulary_files, *files_in_use())
        self.read_files = (*inputs, *self.other_files)

    def _say(self, message: InputError | Notice) -> None:
        if isinstance(message, Notice):
            self.progress.inform(f"notice: {message}")
        else:
            self.progress.say(message)

    def write(
        self,
        pieces: Iterable[bytes | str],
        output: str | None,
        compression: Compression | None = None,
        in_place: bool = False,
    ) -> None:
        refuse_if_read([output], self.other_files if in_place else self.read_files)

        def is_wanted() -> bool:
            path = Path(output or "")
            return self.may_write(str(output), is_there=path.exists() and path.stat().st_size > 0)

        write_output(pieces, output, self.progress, is_wanted, compression)

    @property
    def nothing_read(self) -> bool:
        return bool(self.run.errors) and not self.run.tally.readable

    def may_write(self, name: str, is_there: bool, needs_records: bool = False) -> bool:
        """Where there is no old result to lose, what could be read is worth writing."""
        reason = reason_to_keep(self.run, needs_records)
        if reason and is_there:
            self.progress.say(f"{name} is left as it was, since {reason}")
            return False
        return not self.nothing_read

    def finish(self, action: Action, remark: str = "", code: int = 0) -> NoReturn:
        """Say the closing count, and end the command."""
        if left_out := left_out_count(self.run.tally, action):
            self.progress.inform(left_out)
        self.progress.inform(closing_count(self.run.tally, action) + remark)
        click.get_current_context().exit(exit_codes.FAILED if self.run.errors else code)


@contextmanager
def started(inputs: tuple[str, ...], settings: Settings, also_read: Iterable[str] = ()) -> Iterator[Session]:
    session = Session(inputs, settings, also_read)
    try:
        yield session
    finally:
        session.progress.hide()


def _size_of(inputs: tuple[str, ...]) -> int | None:
    files = [file for name in inputs for file in files_under(Path(name))]
    if not files or not all(file.is_file() for file in files):
        return None
    return sum(file.stat().st_size for file in files)
