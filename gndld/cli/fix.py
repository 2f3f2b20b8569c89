"""gndld fix"""

import os
from collections.abc import Iterator
from itertools import chain

import click

from gndld.cli import options
from gndld.cli.closing_count import CHECKED, plural
from gndld.cli.session import started
from gndld.common.errors import GndldError, InputError
from gndld.formats.inputs import Input, expand, opened
from gndld.formats.stream import Stream
from gndld.jobs.fix import Fixer
from gndld.pipeline.settings import Settings
from gndld.validation.checker import RuleChoice, checker_for


@click.command()
@click.argument("source", metavar="INPUT")
@options.output
@click.option("--diff", is_flag=True, help="Show the changes, and write nothing.")
@options.select
@options.ignore
@options.reading
def fix(
    source: str, output: str | None, diff: bool, select: tuple[str, ...], ignore: tuple[str, ...], settings: Settings
) -> None:
    """Repair records, and write them in their own format.

    Everything that needs no repair stays as it is. The input is overwritten only if -o names it.
    """
    if os.path.isdir(source):
        raise click.UsageError("fix takes one file, not a folder")
    choice = RuleChoice(vocabulary_files=settings.vocabulary_files, select=select, ignore=ignore)
    checker_for(choice)  # so that an unknown rule is told before anything is read
    with started((source,), settings) as session:
        in_place = session.is_input(output)
        fixer = Fixer(session.run, choice)
        files = opened(expand([source]))
        file, stream = _first(files, source)
        if in_place and file.in_archive and not diff:
            raise GndldError(f"{source}: an archive cannot be repaired in place; unpack it first")
        pieces = fixer.fix(file, stream, diff)
        if (opening := next(pieces, None)) is not None:
            if file.in_archive and next(files, None):
                raise GndldError(f"{source}: fix takes one file, and this archive holds several")
            session.write(
                chain([opening], pieces),
                None if diff else output,
                zipped=in_place and stream.gzipped and not diff,
                in_place=in_place,
            )
        remark = f"; {plural(fixer.made.total(), 'repair')}"
        if by_rule := ", ".join(f"{count} {rule}" for rule, count in fixer.made.most_common()):
            remark += f" ({by_rule})"
        session.finish(CHECKED, remark=remark)


def _first(files: Iterator[tuple[Input, Stream] | InputError], name: str) -> tuple[Input, Stream]:
    item = next(files, None)
    if item is None:
        raise InputError(f"{name}: the archive is empty")
    if isinstance(item, InputError):
        raise item
    return item
