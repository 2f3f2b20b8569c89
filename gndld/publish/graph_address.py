"""The address of a graph in a triple store, and the credentials for it."""

import base64
import os
from http import HTTPStatus
from typing import Any
from urllib.parse import unquote

from requests import PreparedRequest, Response, Session
from requests.auth import HTTPDigestAuth
from requests.utils import get_auth_from_url

from gndld.common.errors import GndldError

_GRAPH_PARAMETERS = ("graph", "graph-uri")  # the second is Virtuoso's own


def graph_address(url: str) -> str:
    """An address that names a graph. Given none, a store may make a new graph for each request."""
    base, _, query = url.partition("?")
    base = base.partition("#")[0]
    # A fragment would not be sent, so a `#` can only be meant as part of a value.
    parameters = [parameter.replace("#", "%23") for parameter in query.split("&") if parameter]
    values = {unquote(name): value for name, _, value in (parameter.partition("=") for parameter in parameters)}
    graphs = [values[name] for name in _GRAPH_PARAMETERS if name in values]
    if not all(graphs):
        raise GndldError("--graph-store: the name after graph= is empty; give one, or write ?default")
    if not graphs and "default" not in values:
        parameters.append("default")
    return f"{base}?{'&'.join(parameters)}"


def authorize(session: Session, url: str) -> None:
    user, password = get_auth_from_url(url)
    if user:
        session.auth = _BasicOrDigest(user, password)
    elif token := os.environ.get("GNDLD_GRAPH_STORE_TOKEN"):
        session.headers["Authorization"] = f"Bearer {token}"
    elif user := os.environ.get("GNDLD_GRAPH_STORE_USER", ""):
        session.auth = _BasicOrDigest(user, os.environ.get("GNDLD_GRAPH_STORE_PASSWORD", ""))


class _BasicOrDigest(HTTPDigestAuth):
    """Basic until the store asks for Digest. Some stores never ask, and only refuse a request without credentials."""

    def __call__(self, request: PreparedRequest) -> PreparedRequest:
        request = super().__call__(request)  # type: ignore[no-untyped-call]
        if "Authorization" not in request.headers:
            credentials = f"{self.username!s}:{self.password!s}".encode()
            request.headers["Authorization"] = "Basic " + base64.b64encode(credentials).decode()
        return request

    def handle_401(self, r: Response, **kwargs: Any) -> Any:
        # Virtuoso names its scheme only to a request that has no credentials at all.
        if r.status_code == HTTPStatus.UNAUTHORIZED and "WWW-Authenticate" not in r.headers:
            r.close()
            bare = r.request.copy()
            del bare.headers["Authorization"]
            r = r.connection.send(bare, **kwargs)
        return super().handle_401(r, **kwargs)  # type: ignore[no-untyped-call]
