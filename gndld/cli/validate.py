"""gndld validate"""

import os
import sys

import click

from gndld.cli import completion, config, exit_codes, options
from gndld.cli.closing_count import CHECKED, plural
from gndld.cli.endings import format_for
from gndld.cli.session import started
from gndld.jobs.validate import find_all
from gndld.pipeline.settings import Settings
from gndld.reports import data, html, text, w3c
from gndld.reports.context import Context
from gndld.validation.baseline import Baseline
from gndld.validation.checker import RuleChoice, checker_for
from gndld.validation.engines import ENGINES
from gndld.validation.shape_files import with_imports

_REPORTS = {
    "text": text.text_report,
    "jsonl": data.jsonl_report,
    "csv": data.csv_report,
    "html": html.html_report,
    "shacl": w3c.shacl_report,
    "dvrf": data.dvrf_report,
    "ids": data.ids_report,
}


@click.command()
@options.inputs
@options.output
@options.output_format(_REPORTS, default="text")
@click.option(
    "--engine", type=click.Choice(ENGINES), default="fast", help="The SHACL engine; both give the same findings."
)
@options.shapes
@options.select
@options.ignore
@click.option("--fail-on", type=click.Choice(("error", "warning")), default="error", help="What makes the exit code 1.")
@click.option(
    "--baseline",
    metavar="FILE",
    shell_complete=completion.files,
    help="The jsonl report of an earlier run. Its findings count as known, and do not fail.",
)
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
    baseline: str | None,
    lang: str,
    settings: Settings,
) -> None:
    """Check records against the cataloguing rules."""
    choice = RuleChoice(
        engine=engine, shapes_files=shapes, vocabulary_files=settings.vocabulary_files, select=select, ignore=ignore
    )
    form = format_for(output, _REPORTS, default="text", chosen=form)
    if form == "jsonl" and _is_configured_baseline(output, baseline):
        baseline = None  # this run renews it
    colour = not output and sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    also_read = with_imports(shapes) if output else list(shapes)
    if baseline:
        also_read.append(baseline)
    with started(inputs, settings, also_read) as session:
        rule_set = checker_for(choice).rule_set
        context = Context(rule_set, language=lang, colour=colour, run=session.run, baseline=Baseline(baseline))
        found = find_all(session.run, choice, lang, context.unapplied)
        findings = context.counted(found, with_known=form == "shacl")  # W3C's is whole
        session.write(_REPORTS[form](findings, context), output)
        if session.progress.is_quiet:  # a shape that checked nothing must not pass for one that found nothing
            for notice in context.unapplied:
                session.progress.say(f"notice: {notice}")
        totals = context.totals()
        remark = f"; {plural(totals['error'], 'error')}, {plural(totals['warning'], 'warning')}, {totals['info']} info"
        if baseline:
            remark += f"; {context.baseline.known} known"
        fails = totals["error"] or totals[fail_on]
        session.finish(CHECKED, remark=remark, code=exit_codes.FOUND_ERRORS if fails else 0)


def _is_configured_baseline(output: str | None, baseline: str | None) -> bool:
    if not (output and baseline and config.is_source_of("baseline")):
        return False
    return os.path.realpath(output) == os.path.realpath(baseline)
