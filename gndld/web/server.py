"""The routes, and the server that runs them."""

import gc
import logging
import os
import socket
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gndld.common.errors import GndldError
from gndld.common.translations import translate
from gndld.pipeline.settings import Settings
from gndld.store.layout import RECORDS
from gndld.store.reading import StoreReader
from gndld.web import assets, checking, queries, reconciliation, records, reference, search
from gndld.web.negotiation import HTML, language_of, negotiate
from gndld.web.recovery import Recovery
from gndld.web.sandbox import Sandbox, give_way
from gndld.web.service import Service, page, service_of

_REQUEST_HEAD_BYTES = 256 * 1024  # a query may come in the address
_BOTH = ["GET", "POST"]
ROUTES = [
    Route("/", records.start),
    Route("/search", search.search),
    Route("/suggest", search.suggest),
    Route("/sees", search.sees),
    Route("/see", search.see),
    Route("/interfaces", reference.interfaces),
    Route("/browse", records.browse),
    Route("/sparql", queries.endpoint, methods=_BOTH),
    Route("/check", checking.check, methods=_BOTH),
    Route("/rules", reference.rules),
    Route("/rules.{suffix}", reference.rules),
    Route("/ns", reference.namespace),
    Route("/ns.{suffix}", reference.namespace),
    Route("/style.css", assets.stylesheet),
    Route("/scripts/{name}.js", assets.script),
    Route("/reconcile", reconciliation.reconcile, methods=_BOTH),
    Route("/reconcile/", reconciliation.reconcile, methods=_BOTH),
    Route("/reconcile/suggest/{kind}", reconciliation.suggest),
    Route("/reconcile/properties", reconciliation.propose_properties),
    Route("/reconcile/preview", reconciliation.preview),
    Route("/reconcile/view", reconciliation.view),
    Route("/{path:path}", records.record),
]


def _problem(request: Request, error: Exception) -> Response:
    if isinstance(error, sqlite3.Error):
        error = HTTPException(503, f"{service_of(request).reader.folder / RECORDS} cannot be read: {error}")
    elif isinstance(error, GndldError):  # the store is damaged, or is just being exchanged
        error = HTTPException(503, str(error))
    elif not isinstance(error, HTTPException):  # the client went away
        error = HTTPException(400, "The form cannot be read.")
    status = error.status_code
    if negotiate(request, ("text/plain", HTML)) == HTML:
        return page(
            request, "problem.html", status, status=status, message=translate(language_of(request), error.detail)
        )
    return PlainTextResponse(error.detail + "\n", status, error.headers)


def _common_headers(app: ASGIApp) -> ASGIApp:
    async def with_headers(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(
                    {"X-Content-Type-Options": "nosniff", "Access-Control-Allow-Origin": "*"}
                )
            await send(message)

        await app(scope, receive, send_with_headers)

    return with_headers


def application(service: Service) -> Starlette:
    cors = Middleware(CORSMiddleware, allow_origins=["*"], allow_methods=_BOTH, allow_headers=["*"])
    handlers = {HTTPException: _problem, ClientDisconnect: _problem, GndldError: _problem, sqlite3.Error: _problem}
    app = Starlette(routes=ROUTES, middleware=[Middleware(_common_headers), cors], exception_handlers=handlers)
    app.state.service = service
    return app


@contextmanager
def listening(host: str, port: int) -> Iterator[tuple[socket.socket, str]]:
    """Take the port before the input is loaded, so that a port in use is told at once."""
    is_v6 = ":" in host
    family = socket.AF_INET6 if is_v6 else socket.AF_INET
    with socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP) as listener:
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind((host, port))
        except OSError as error:
            raise GndldError(
                f"cannot listen on {host}:{port}: {error.strerror}; choose another --port or --host"
            ) from None
        shown_host = f"[{host}]" if is_v6 else host
        taken_port = listener.getsockname()[1]
        yield listener, f"http://{shown_host}:{taken_port}/"


def run_server(
    listener: socket.socket, folder: Path, settings: Settings, seconds: float, on_ready: Callable[[], None]
) -> None:
    gc.set_threshold(10_000, 10, 10)  # a server runs long, so it collects garbage more often than other commands
    with (
        closing(Sandbox(seconds, [give_way])) as query_sandbox,
        closing(Sandbox(seconds, [partial(checking.warm_up, settings)])) as check_sandbox,
        closing(Recovery(folder)) as recovery,
    ):
        check_sandbox.keep_one_ready()
        service = Service(StoreReader(folder), settings, queries=query_sandbox, checks=check_sandbox, recovery=recovery)
        app = application(service)
        config = uvicorn.Config(
            app, log_level="warning", timeout_graceful_shutdown=1, h11_max_incomplete_event_size=_REQUEST_HEAD_BYTES
        )
        server = uvicorn.Server(config)
        # Requests that are cancelled at the end would each leave a traceback.
        logging.getLogger("uvicorn.error").addFilter(lambda record: not server.should_exit)
        listener.listen(128)
        on_ready()
        with suppress(KeyboardInterrupt):  # the usual way to end it
            server.run([listener])
