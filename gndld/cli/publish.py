"""gndld publish"""

from functools import partial
from pathlib import Path

import click

from gndld.cli import completion, options
from gndld.cli.closing_count import PUBLISHED
from gndld.cli.replacing import refuse_if_read
from gndld.cli.session import Session, started
from gndld.common.errors import GndldError
from gndld.pipeline.settings import DEFAULT_BASE, Settings
from gndld.store.opening import store_for


@click.command()
@options.inputs
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    shell_complete=completion.folders,
    help="Write a static site here. --base is its address.",
)
@click.option("--graph-store", metavar="URL", help="Load into a triple store, by the Graph Store Protocol.")
@click.option("--replace", is_flag=True, help="Replace what that graph holds, once all input is read.")
@click.option("--title", default="GND records", help="The name of the site.")
@click.option("--lang", type=click.Choice(["en", "de"]), default="en", help="The language of the site.")
@options.reading
def publish(
    inputs: tuple[str, ...],
    output: str | None,
    graph_store: str | None,
    replace: bool,
    title: str,
    lang: str,
    settings: Settings,
) -> None:
    """Make a static site, or fill an existing triple store.

    A graph store's credentials come from GNDLD_GRAPH_STORE_USER and GNDLD_GRAPH_STORE_PASSWORD,
    or from GNDLD_GRAPH_STORE_TOKEN.
    """
    if bool(output) == bool(graph_store):
        raise click.UsageError("give either -o DIR or --graph-store URL")
    if output and (settings.base == DEFAULT_BASE or not settings.base.startswith(("http://", "https://"))):
        raise click.UsageError("give the site's address with --base, such as --base https://example.org/gnd-site/")
    with started(inputs, settings) as session:
        if graph_store:
            from gndld.publish.graph_store import upload

            may_replace = partial(session.may_write, "the graph", is_there=True, needs_records=True)
            upload(session.run, graph_store, replace, may_replace)
        elif output:
            _publish_site(session, Path(output), title, lang)
        session.finish(PUBLISHED)


def _publish_site(session: Session, folder: Path, title: str, language: str) -> None:
    from gndld.publish.exchange import finish_killed_run, own_paths
    from gndld.publish.site import Site, write_site

    finish_killed_run(folder)
    old_paths = own_paths(folder)
    refuse_if_read(old_paths, session.read_files)
    with store_for(session.run, store=None, with_graph=False) as store:
        if not session.may_write(str(folder), is_there=bool(old_paths), needs_records=True):
            raise GndldError("no site is written")
        write_site(Site(store=store, settings=session.run.settings, title=title, language=language), folder)
