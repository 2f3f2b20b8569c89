"""Loads the graph into a triple store by the SPARQL Graph Store Protocol."""

import base64
import os
from collections.abc import Iterable
from functools import partial

from gndld.common.errors import Notice
from gndld.common.http_client import Client
from gndld.mapping.headings import heading_of
from gndld.model.retirement import retirements_in
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.store.preparing import redirect, with_heading

_VARIABLE = "GNDLD_GRAPH_STORE_"


def upload(run: Run, url: str, replace: bool) -> None:
    """One request a batch. A blank node holds within a request only, so no record is split."""
    client = Client(url if "?" in url else f"{url}?default", on_retry=lambda text: run.report(Notice(text)))
    if token := os.environ.get(_VARIABLE + "TOKEN"):
        client.session.headers["Authorization"] = f"Bearer {token}"
    elif user := os.environ.get(_VARIABLE + "USER"):
        credentials = f"{user}:{os.environ.get(_VARIABLE + 'PASSWORD', '')}"
        client.session.headers["Authorization"] = f"Basic {base64.b64encode(credentials.encode()).decode()}"
    for index, data in enumerate(filter(None, run.results(partial(_ntriples, run.settings)))):
        client.request(
            "PUT" if replace and not index else "POST", data=data, headers={"Content-Type": "application/n-triples"}
        )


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
