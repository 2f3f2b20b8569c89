"""gndld load"""

from pathlib import Path

import click

from gndld.cli import options
from gndld.cli.session import LOADED_TOO, started
from gndld.pipeline.settings import Settings
from gndld.store.writing import writing


@click.command()
@options.inputs
@click.option("--store", metavar="DIR", required=True, help="The store's folder; it is made if it is not there.")
@options.reading
def load(inputs: tuple[str, ...], store: str, settings: Settings) -> None:
    """Put records into a store, in place of their old versions."""
    with started(inputs, settings) as session:
        with writing(Path(store), settings.base) as writer:
            writer.load(session.run)
        session.finish("loaded", foreign=LOADED_TOO)
