"""gndld load"""

from pathlib import Path

import click

from gndld.cli import completion, options
from gndld.cli.closing_count import LOADED
from gndld.cli.session import started
from gndld.jobs.load import load_into
from gndld.pipeline.settings import Settings
from gndld.store.layout import has_store


@click.command()
@options.optional_inputs
@click.option(
    "--store",
    metavar="DIR",
    required=True,
    shell_complete=completion.folders,
    help="The store's folder; it is made if it is not there.",
)
@click.option(
    "--no-graph",
    is_flag=True,
    help="Keep the records and their index only, and remove a graph that is there. Only SPARQL needs one.",
)
@options.reading
def load(inputs: tuple[str, ...], store: str, no_graph: bool, settings: Settings) -> None:
    """Put records into a store, in place of their old versions.

    With no INPUT, it adds the graph to a store that has none, or with --no-graph takes it away.
    """
    if not inputs and not has_store(Path(store)):
        raise click.UsageError(f"give an INPUT to make the store {store} from")
    with started(inputs, settings) as session:
        session.run.expects_records = bool(inputs)
        replaced = load_into(Path(store), session.run, with_graph=not no_graph)
        session.finish(LOADED, remark=f"; {replaced} replaced" if replaced else "")
