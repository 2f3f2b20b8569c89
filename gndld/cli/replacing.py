"""Decides whether a result may take the place of what is there: a file, a site or a remote graph."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import click

from gndld.formats.inputs import STANDARD_INPUT, files_under
from gndld.pipeline.running import Run


def reason_to_keep(run: Run, needs_records: bool = False) -> str:
    """Why the old result must stay after this run, if it must. A single bad record is no reason."""
    if run.has_lost_input:
        return "the input could not be read to its end"
    if run.errors and not run.tally.readable:
        return "no record could be read"
    if needs_records and run.tally.readable == run.tally.skipped.total():
        return "the input holds no record"
    return ""


def refuse_if_read(outputs: Iterable[str | Path | None], read: Iterable[str]) -> None:
    """`outputs` are about to be replaced, with all that they hold. `read` names the run's files and folders."""
    paths = [Path(output) for output in outputs if output and output != "-"]
    files = {_identity(path.stat()): path for path in paths if os.path.isfile(path)}
    folders = {path.resolve() for path in paths if os.path.isdir(path)}
    if not files and not folders:
        return
    for name, status in _read_files(read):
        same_file = files.get(_identity(status))
        if same_file or (folders and not folders.isdisjoint(Path(name).resolve().parents)):
            raise click.UsageError(
                f"{same_file or name} is an input, and would be lost; name another place to write to"
            )


def _read_files(names: Iterable[str]) -> Iterator[tuple[str, os.stat_result]]:
    for name in names:
        if name == STANDARD_INPUT:
            with suppress(OSError, ValueError, AttributeError):  # it is closed, or no file
                status = os.fstat(sys.stdin.fileno())
                if stat.S_ISREG(status.st_mode):
                    yield "/dev/stdin", status
        else:
            yield from ((str(file), file.stat()) for file in files_under(Path(name)) if os.path.isfile(file))


def _identity(status: os.stat_result) -> tuple[int, int]:
    return status.st_dev, status.st_ino
