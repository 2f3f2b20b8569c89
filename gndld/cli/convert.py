"""gndld convert"""

import click

from gndld.cli import options
from gndld.cli.closing_count import CONVERTED, CONVERTED_TO_RDF
from gndld.cli.session import started
from gndld.formats.rdf.writing import WRITERS
from gndld.jobs.convert import OUTPUT_FORMATS, converted
from gndld.pipeline.settings import Settings

_SUFFIXES = {
    "ttl": "turtle", "nt": "ntriples", "json": "jsonld", "rdf": "rdfxml", "owl": "rdfxml", "xml": "marcxml",
    "mrc": "marc", "dat": "pica", "pp": "pica-plain",
}  # fmt: skip


def format_for(output: str | None) -> str:
    """The last part of the name that says a format: records.pica3.txt, dump.nt.gz."""
    file_name = (output or "").lower().rpartition("/")[2]
    _, *suffixes = file_name.split(".")
    for suffix in reversed(suffixes):
        if suffix in _SUFFIXES or suffix in OUTPUT_FORMATS:
            return _SUFFIXES.get(suffix, suffix)
        if suffix in ("csv", "tsv", "xlsx", "ods"):
            raise click.UsageError("convert writes no tables; `gndld headings` and `gndld query` have --format csv")
    return "turtle"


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
    output_format = to or format_for(output)
    with started(inputs, settings) as session:
        session.write(converted(session.run, output_format, plain), output)
        session.finish(CONVERTED_TO_RDF if output_format in WRITERS else CONVERTED)
