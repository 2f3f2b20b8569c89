"""gndld match"""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

from gndld.cli import completion, config, exit_codes, options
from gndld.cli.closing_count import LOOKED_UP
from gndld.cli.endings import format_for
from gndld.cli.session import started
from gndld.formats.inputs import STANDARD_INPUT
from gndld.jobs.match import Matched, matches_in, searched_store
from gndld.matching.candidates import NONE, POSSIBLE, SURE
from gndld.pipeline.originals import original_sheets, repeatable
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.reports.matches import MATCH_FORMATS, as_csv, as_xlsx, match_lines, result_tables


@click.command()
@options.inputs
@options.store
@click.option(
    "--against",
    metavar="INPUT",
    multiple=True,
    shell_complete=completion.files,
    help="Records to look in, in place of a store.",
)
@options.output
@options.output_format(MATCH_FORMATS, default="text")
@options.reading
def match(
    inputs: tuple[str, ...],
    store: str | None,
    against: tuple[str, ...],
    output: str | None,
    form: str | None,
    settings: Settings,
) -> None:
    """Tell who of the input has a record already.

    As csv or xlsx, the result is your own table with columns added, such as match_id and match_verdict.
    """
    if against and config.is_source_of("store") and not config.is_source_of("against"):
        store = None  # a flag goes before gndld.toml
    elif store and config.is_source_of("against") and not config.is_source_of("store"):
        against = ()
    if bool(store) == bool(against):
        raise click.UsageError("give either --store or --against, for the records to look in")
    if STANDARD_INPUT in inputs and STANDARD_INPUT in against:
        raise click.UsageError("standard input can be INPUT or --against, but not both")
    form = format_for(output, MATCH_FORMATS, default="text", chosen=form)
    if form == "xlsx" and output in (None, "-") and sys.stdout.isatty():
        raise click.UsageError("xlsx is no text; name a file with -o")
    verdicts: Counter[str] = Counter()
    with started(inputs, settings, also_read=[store] if store else against) as session:
        # --from, --type and the options for tables describe INPUT alone.
        their_settings = Settings(base=settings.base, vocabulary_files=settings.vocabulary_files, jobs=settings.jobs)
        theirs = Run(against, their_settings, on_message=session.run.on_message)
        with searched_store(store, theirs) as folder:
            session.write(_pieces(folder, session.run, form, verdicts), output)
        counts = ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in (SURE, POSSIBLE, NONE))
        session.finish(LOOKED_UP, remark=f"; {counts}", code=exit_codes.FAILED if theirs.errors else 0)


def _pieces(folder: Path, run: Run, form: str, verdicts: Counter[str]) -> Iterator[str | bytes]:
    def counted() -> Iterator[Matched]:
        for matched in matches_in(folder, run):
            verdicts[matched.match.verdict] += 1
            yield matched

    if form in ("text", "jsonl"):
        yield from match_lines((matched.match for matched in counted()), form)
        return
    run.sources = repeatable(run.sources)
    tables = result_tables(list(counted()), original_sheets(run.sources, run.settings), run.first_errors)
    yield from as_csv(tables) if form == "csv" else [as_xlsx(tables)]
