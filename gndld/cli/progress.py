"""A progress bar on a terminal, and nothing in a pipe."""

import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    import rich.progress

QUIET = "gndld quiet"  # the key in click's `meta`
_PATIENCE = 0.2  # seconds before a bar is worth its import


class Progress:
    def __init__(self, total: Callable[[], int | None] = lambda: None) -> None:
        self._total = total
        self._started = time.monotonic()
        context = click.get_current_context(silent=True)
        self.is_quiet = bool(context and context.meta.get(QUIET))
        self._is_wanted = sys.stderr.isatty() and not self.is_quiet
        self._bar: rich.progress.Progress | None = None

    def update(self, records: int, done: int, total: int | None = None) -> None:
        elapsed = time.monotonic() - self._started
        if self._is_wanted and elapsed > _PATIENCE:
            if self._bar is None:
                self._bar = self._create()
            bar = self._bar
            bar.update(
                bar.task_ids[0],
                completed=done,
                total=total,
                description=f"{records:,} records, {records / elapsed:,.0f}/s",
            )
            bar.start()

    def hide(self) -> None:
        """Clear the bar, so that text can be written. The next update brings it back."""
        if self._bar:
            self._bar.stop()

    def say(self, text: object) -> None:
        self.hide()
        click.echo(str(text), err=True)

    def inform(self, text: str) -> None:
        """Say what is no error, unless --quiet is given."""
        if not self.is_quiet:
            self.say(text)

    def _create(self) -> "rich.progress.Progress":
        from rich import console, progress

        columns = (
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            "{task.description}",
            progress.TimeRemainingColumn(),
            "left",
        )
        bar = progress.Progress(
            *columns, console=console.Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False
        )
        bar.add_task("", total=self._total())
        return bar
