"""gndld load"""

from pathlib import Path

import click

from gndld.cli import completion, options
from gndld.cli.closing_count import LOADED
from gndld.cli.session import started
from gndld.jobs.load import load_into
from gndld.pipeline.settings import Settings


@click.command()
@options.inputs
@click.option(
    "--store",
    metavar="DIR",
    required=True,
    shell_complete=completion.folders,
    help="The store's folder; it is made if it is not there.",
)
@options.reading
def load(inputs: tuple[str, ...], store: str, settings: Settings) -> None:
    """Put records into a store, in place of their old versions."""
    with started(inputs, settings) as session:
        replaced = load_into(Path(store), session.run)
        session.finish(LOADED, remark=f"; {replaced} replaced" if replaced else "")
