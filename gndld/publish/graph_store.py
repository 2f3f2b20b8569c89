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


def upload(run: Run, url: str, replace: bool) -> None:
    """One request a batch. A blank node holds within a request only, so no record is split."""
    client = Client(url if "?" in url else f"{url}?default", on_retry=lambda text: run.report(Notice(text)))
    if authorization := _authorization():
        client.session.headers["Authorization"] = authorization
    method = "PUT" if replace else "POST"
    for data in run.results(partial(_ntriples, run.settings)):
        if data:
            client.request(method, data=data, headers={"Content-Type": "application/n-triples"})
            method = "POST"  # a second PUT would drop what the first one sent


def _authorization() -> str:
    if token := os.environ.get("GNDLD_GRAPH_STORE_TOKEN"):
        return f"Bearer {token}"
    if user := os.environ.get("GNDLD_GRAPH_STORE_USER"):
        password = os.environ.get("GNDLD_GRAPH_STORE_PASSWORD", "")
        return "Basic " + base64.b64encode(f"{user}:{password}".encode()).decode()
    return ""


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
