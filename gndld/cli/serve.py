"""gndld serve"""

import click

from gndld.cli import exit_codes, options
from gndld.cli.closing_count import LOADED, closing_count
from gndld.cli.session import started
from gndld.pipeline.settings import Settings
from gndld.store.opening import store_for


@click.command()
@options.optional_inputs
@options.store
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes a free one.")
@click.option(
    "--time-limit",
    type=click.FloatRange(0, min_open=True),
    default=10,
    show_default=True,
    metavar="SECONDS",
    help="For one query or check.",
)
@options.reading
def serve(
    inputs: tuple[str, ...], store: str | None, host: str, port: int, time_limit: float, settings: Settings
) -> None:
    """Serve pages, SPARQL, a check page and reconciliation.

    With no INPUT and no store there are no records, but the check page and the rules are there.
    """
    from gndld.web.server import listening, run_server

    if inputs or store:
        store = options.store_unless_inputs(inputs, store)
    with (
        listening(host, port) as (listener, address),
        started(inputs, settings) as session,
        store_for(session.run, store) as folder,
    ):
        if inputs:
            session.progress.inform(closing_count(session.run.tally, LOADED))
            if session.nothing_read:
                click.get_current_context().exit(exit_codes.FAILED)
        run_server(
            listener,
            folder,
            settings,
            seconds=time_limit,
            on_ready=lambda: session.progress.say(f"Serving on {address} (Ctrl-C ends it)"),
        )
