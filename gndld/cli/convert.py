"""gndld convert"""

import click

from gndld.cli import options
from gndld.cli.closing_count import CONVERTED, CONVERTED_TO_RDF
from gndld.cli.endings import format_for
from gndld.cli.session import started
from gndld.formats.rdf.writing import WRITERS
from gndld.jobs.convert import OUTPUT_FORMATS, converted
from gndld.pipeline.settings import Settings


@click.command()
@options.inputs
@options.output
@click.option(
    "--to",
    type=click.Choice(OUTPUT_FORMATS),
    metavar="FORMAT",
    help=f"{', '.join(OUTPUT_FORMATS)}. By default as the name after -o suggests, else turtle.",
)
@click.option("--plain", is_flag=True, help="Leave out the gndld: extension.")
@options.reading
def convert(inputs: tuple[str, ...], output: str | None, to: str | None, plain: bool, settings: Settings) -> None:
    """Turn records into RDF, or into catalogue records."""
    output_format = format_for(output, OUTPUT_FORMATS, default="turtle", chosen=to)
    with started(inputs, settings) as session:
        session.write(converted(session.run, output_format, plain), output)
        session.finish(CONVERTED_TO_RDF if output_format in WRITERS else CONVERTED)
