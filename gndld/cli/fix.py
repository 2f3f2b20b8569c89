"""gndld fix"""

import os
from collections.abc import Iterator
from itertools import chain

import click

from gndld.cli import completion, exit_codes, options
from gndld.cli.closing_count import CHECKED, plural
from gndld.cli.endings import endings_of, format_for
from gndld.cli.session import started
from gndld.common.errors import GndldError, InputError
from gndld.formats.inputs import Input, expand, opened
from gndld.formats.stream import Stream
from gndld.jobs.fix import Fixer
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import format_of
from gndld.validation.checker import RuleChoice, checker_for


@click.command()
@click.argument("source", metavar="INPUT", shell_complete=completion.files)
@options.output
@click.option("--diff", is_flag=True, help="Show the changes, and write nothing.")
@click.option("--unsafe", is_flag=True, help="Also make the repairs that need a cataloguer's judgement.")
@click.option("--check", is_flag=True, help="Write nothing, and exit with 1 if a repair is pending.")
@options.select
@options.ignore
@options.reading
def fix(
    source: str,
    output: str | None,
    diff: bool,
    unsafe: bool,
    check: bool,
    select: tuple[str, ...],
    ignore: tuple[str, ...],
    settings: Settings,
) -> None:
    """Repair records, and write them in their own format.

    It makes the safe repairs, which have one right result and lose nothing.
    Everything that needs no repair stays as it is. The input is overwritten only if -o names it.
    """
    if os.path.isdir(source):
        raise click.UsageError("fix takes one file, not a folder")
    choice = RuleChoice(vocabulary_files=settings.vocabulary_files, select=select, ignore=ignore)
    checker_for(choice)  # so that an unknown rule is told before anything is read
    with started((source,), settings) as session:
        writes_records = not (diff or check)
        in_place = _is_same_file(source, output)
        fixer = Fixer(session.run, choice, unsafe)
        files = opened(expand([source]), session.run.report)
        file, stream = _first(files, source)
        if writes_records:
            if in_place and file.in_archive:
                raise GndldError(f"{source}: an archive cannot be repaired in place; unpack it first")
            _check_ending(output, file, stream, settings)
        pieces = fixer.fix(file, stream, as_diff=not writes_records)
        opening = next(pieces, None)  # by now all of the file is repaired
        if file.in_archive and (further := next(files, None)):
            if isinstance(further, InputError):
                raise further
            raise GndldError(f"{source}: fix takes one file, and this archive holds several")
        if opening is not None:
            pieces = chain([opening], pieces)
            if diff:
                session.write(pieces, output=None)
            elif writes_records and not in_place:
                session.write(pieces, output)
            elif writes_records and fixer.made:  # a file that needs no repair is not touched
                session.write(pieces, output, compression=stream.compression, in_place=True)
        is_pending = check and fixer.made.total() > 0
        session.finish(CHECKED, remark=_repair_count(fixer, check), code=exit_codes.FOUND_ERRORS if is_pending else 0)


def _is_same_file(source: str, output: str | None) -> bool:
    names = (source, output or "")
    return all(name != "-" and os.path.isfile(name) for name in names) and os.path.samefile(*names)


def _check_ending(output: str | None, file: Input, stream: Stream, settings: Settings) -> None:
    """The output has the format of the input. It may have its ending too, even a wrong one."""
    found = format_of(stream, settings)
    if found and endings_of(output)[:1] != endings_of(file.name)[:1]:
        name = found if isinstance(found, str) else found.name
        format_for(output, [name], default=name)


def _repair_count(fixer: Fixer, only_checked: bool) -> str:
    remark = f"; {plural(fixer.made.total(), 'repair')}"
    if only_checked:
        remark += " pending"
    if by_rule := ", ".join(f"{count} {rule}" for rule, count in fixer.made.most_common()):
        remark += f" ({by_rule})"
    if fixer.left_as_unsafe:
        remark += f"; {plural(fixer.left_as_unsafe, 'unsafe repair')} left, which --unsafe makes"
    return remark


def _first(files: Iterator[tuple[Input, Stream] | InputError], name: str) -> tuple[Input, Stream]:
    item = next(files, None)
    if item is None:
        raise InputError(f"{name}: the archive is empty")
    if isinstance(item, InputError):
        raise item
    return item
