"""gndld headings"""

import click

from gndld.cli import options
from gndld.cli.closing_count import LISTED
from gndld.cli.endings import format_for
from gndld.cli.session import started
from gndld.jobs.headings import list_headings
from gndld.mapping.headings import STYLES
from gndld.pipeline.settings import Settings
from gndld.reports.headings import HEADING_FORMATS, heading_lines


@click.command()
@options.inputs
@options.output
@options.output_format(HEADING_FORMATS, default="text")
@click.option(
    "--style", type=click.Choice(STYLES), default="gnd", help="rda puts designations and occupations in parentheses."
)
@click.option("--variants", is_flag=True, help="List the variants too. jsonl always has them.")
@click.option("--explain", is_flag=True, help="For a table of facts: which rule chose each part.")
@options.reading
def headings(
    inputs: tuple[str, ...],
    output: str | None,
    form: str | None,
    style: str,
    variants: bool,
    explain: bool,
    settings: Settings,
) -> None:
    """Show the display heading of each record."""
    form = format_for(output, HEADING_FORMATS, default="text", chosen=form)
    with started(inputs, settings) as session:
        session.write(heading_lines(list_headings(session.run, style), form, variants, explain), output)
        session.finish(LISTED)
