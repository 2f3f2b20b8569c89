"""The command line. A command's module is imported only when it runs."""

import importlib
import os
import signal
import sys
from functools import cache, partial
from typing import NoReturn

import click

from gndld.cli import completion, config, exit_codes
from gndld.cli.examples import examples_for
from gndld.cli.progress import QUIET
from gndld.common.errors import GndldError
from gndld.common.garbage import collect_rarely
from gndld.version import __version__

_COMMANDS = ("convert", "validate", "headings", "match", "fix", "rules", "load", "query", "serve", "publish", "fetch")
_CONFIG_HELP = f"A file with defaults for flags, in place of ./{config.FILE_NAME}."
_QUIET_HELP = "Show only errors, and shapes that were not applied: no other notices, progress or counts."


def _use_config(context: click.Context, parameter: click.Parameter, file: str | None) -> None:
    if context.resilient_parsing:
        return
    commands: config.Commands = {name: partial(_command, name) for name in _COMMANDS}
    file = file or context.meta.get(config.CONFIG_FILE)
    context.meta[config.CONFIG_FILE], context.default_map = config.defaults_for(
        str(context.command.name), file, commands
    )


def _be_quiet(context: click.Context, parameter: click.Parameter, is_quiet: bool) -> None:
    context.meta[QUIET] = is_quiet or context.meta.get(QUIET)


@cache
def _command(name: str) -> click.Command:
    """The command, with what all commands have."""
    command: click.Command = getattr(importlib.import_module(f"gndld.cli.{name}"), name)
    command.epilog = examples_for(name)
    command.params += [
        click.Option(["-q", "--quiet"], is_flag=True, expose_value=False, callback=_be_quiet, help=_QUIET_HELP),
        click.Option(
            ["--config"],
            metavar="FILE",
            is_eager=True,
            expose_value=False,
            callback=_use_config,
            shell_complete=completion.files,
            help=_CONFIG_HELP,
        ),
    ]
    return command


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in _COMMANDS else None

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the last flush complains
            ctx.exit(exit_codes.PIPE_CLOSED)
        except KeyboardInterrupt:
            click.echo("gndld: interrupted", err=True)
            ctx.exit(exit_codes.INTERRUPTED)
        except (GndldError, OSError) as error:
            cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else error
            click.echo(f"gndld: {cause}", err=True)
            ctx.exit(exit_codes.FAILED)
        except MemoryError:
            click.echo("gndld: there is not enough memory; try again with --jobs 1", err=True)
            ctx.exit(exit_codes.FAILED)
        except Exception as error:
            if type(error).__module__ != "sqlite3":  # which is imported only where it is used
                raise
            click.echo(f"gndld: the database failed: {error}", err=True)
            ctx.exit(exit_codes.FAILED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="gndld")
@click.option("--config", "config_file", metavar="FILE", shell_complete=completion.files, help=_CONFIG_HELP)
@click.option("-q", "--quiet", is_flag=True, expose_value=False, callback=_be_quiet, help=_QUIET_HELP)
def gndld(config_file: str | None) -> None:
    """GND authority records as linked data.

    An INPUT is a file, a folder, or - for standard input. Its format is recognised from its content.

    Exit code 0: done. 1: validate found errors, or fix --check a repair.
    2: wrong usage, or some input could not be read.
    """
    click.get_current_context().meta[config.CONFIG_FILE] = config_file


def _terminate(number: int, frame: object) -> NoReturn:
    sys.exit(exit_codes.SIGNALLED + number)  # unwinds, so that no temporary file stays


def main() -> None:
    collect_rarely()
    signal.signal(signal.SIGTERM, _terminate)
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup ignores it
        signal.signal(signal.SIGHUP, _terminate)
    gndld(prog_name="gndld")
