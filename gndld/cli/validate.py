"""gndld validate"""

import os
import sys

import click

from gndld.cli import options
from gndld.cli.session import plural, started
from gndld.jobs.validate import find_all
from gndld.pipeline.settings import Settings
from gndld.reports import data, html, text
from gndld.reports.context import Context
from gndld.validation.checker import RuleChoice, checker_for
from gndld.validation.engines import ENGINES
from gndld.validation.rules import SEVERITIES

_REPORTS = {
    "text": text.text_report,
    "jsonl": data.jsonl_report,
    "csv": data.csv_report,
    "html": html.html_report,
    "shacl": data.shacl_report,
    "dvrf": data.dvrf_report,
    "ids": data.ids_report,
}


@click.command()
@options.inputs
@options.output
@click.option(
    "--format", "form", type=click.Choice(tuple(_REPORTS)), help="By default as the name after -o suggests, else text."
)
@click.option("--engine", type=click.Choice(ENGINES), default="fast")
@options.shapes
@options.select
@options.ignore
@click.option("--fail-on", type=click.Choice(SEVERITIES[:2]), default="error", help="What makes the exit code 1.")
@options.language
@options.reading
def validate(
    inputs: tuple[str, ...],
    output: str | None,
    form: str | None,
    engine: str,
    shapes: tuple[str, ...],
    select: tuple[str, ...],
    ignore: tuple[str, ...],
    fail_on: str,
    lang: str,
    settings: Settings,
) -> None:
    """Check records against the cataloguing rules."""
    choice = RuleChoice(engine, shapes, settings.vocabulary_files, select, ignore)
    report = _REPORTS.get(form or (output or "").removesuffix(".gz").rpartition(".")[2], text.text_report)
    colour = not output and sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    with started(inputs, settings) as session:
        context = Context(checker_for(choice).rule_set, lang, colour, lambda: session.run.tally.live)
        session.write(report(context.counted(find_all(session.run, choice, lang)), context), output)
        totals = list(context.totals().values())
        remark = f"; {plural(totals[0], 'error')}, {plural(totals[1], 'warning')}, {totals[2]} info"
        session.finish("checked", remark=remark, code=int(any(totals[: SEVERITIES.index(fail_on) + 1])))
