"""Loads the graph into a triple store by the SPARQL Graph Store Protocol."""

import tempfile
from collections.abc import Callable, Iterable
from functools import partial

from gndld.common.errors import GndldError, Notice
from gndld.common.http_client import Client, ServiceError
from gndld.mapping.headings import heading_of
from gndld.model.retirement import retirements_in
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.publish.graph_address import authorize, graph_address
from gndld.store.preparing import redirect, with_heading


def upload(run: Run, url: str, replace: bool, may_replace: Callable[[], bool]) -> None:
    """Nothing is sent until all input is read, and `may_replace` has agreed."""
    client = Client(graph_address(url), on_retry=lambda text: run.report(Notice(text)))
    authorize(client.session, client.url)
    with tempfile.TemporaryFile(prefix="gndld-") as spool:
        sizes = [spool.write(batch) for batch in run.results(partial(_ntriples, run.settings)) if batch]
        if not sizes and not replace:
            return
        if not may_replace() or not sizes:
            raise GndldError(f"{client.name}: nothing is sent")
        spool.seek(0)
        _send(client, map(spool.read, sizes), len(sizes), replace)


def _send(client: Client, batches: Iterable[bytes], count: int, replace: bool) -> None:
    """One request a batch. A blank node holds within a request only, so no record is split."""
    for sent, batch in enumerate(batches):
        method = "PUT" if replace and not sent else "POST"  # a second PUT would drop what the first one sent
        try:
            client.request(method, data=batch, headers={"Content-Type": "application/n-triples"})
        except ServiceError as error:
            if not sent:
                raise
            state = f"the graph has got {sent} of {count} batches, so publish again with --replace"
            raise ServiceError(error.service, f"{error.cause}; {state}", error.status) from None


def _ntriples(settings: Settings, entries: Iterable[Entry], tally: Tally) -> bytes:
    texts = []
    for entry in entries:
        description = entry.description
        if entry.state is State.LIVE:
            description = with_heading(description, heading_of(description, settings.vocabulary))
        elif entry.state is State.RETIRED:
            description = redirect(description.subject, retirements_in(description)[0].successor)
        if entry.state is not State.SKIPPED:
            texts.append(description.ntriples())
    return "".join(texts).encode()
