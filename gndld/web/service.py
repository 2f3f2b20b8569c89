"""What every route works with: the store, the sandboxes, content negotiation and pages."""

from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import anyio
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse
from starlette.types import Message

from gndld.common.limits import MEGABYTE
from gndld.pages.templating import Addresses, template
from gndld.pipeline.settings import Settings
from gndld.store.reading import StoreReader
from gndld.validation.rules import LANGUAGES
from gndld.web.recovery import Recovery
from gndld.web.sandbox import Sandbox

Outcome = TypeVar("Outcome")
HTML = "text/html"
NOT_FOUND = "There is no such record or page here."
UPLOAD_BYTES = 5 * MEGABYTE
_YEAR_SECONDS = 365 * 24 * 60 * 60
_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self' data:; "
    "form-action 'self'; base-uri 'none'"
)


@dataclass(frozen=True)
class Service:
    reader: StoreReader
    settings: Settings
    queries: Sandbox
    checks: Sandbox  # apart from the queries, so that slow ones hold up no check
    recovery: Recovery


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def while_connected(request: Request, work: Callable[[], Awaitable[Outcome]]) -> Outcome:
    """Cancel the work when the client goes. The request's body must have been read."""

    async def watch() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        tasks.cancel_scope.cancel()

    failure: Exception = ClientDisconnect()
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(watch)
        try:
            return await work()
        except Exception as error:  # raised outside, where the task group does not wrap it
            failure = error
        finally:
            tasks.cancel_scope.cancel()
    raise failure


class _Accepted(NamedTuple):
    name: str
    weight: float


def _weighted(header: str) -> list[_Accepted]:
    """The items of an Accept header, without those whose weight is no number."""
    items = []
    for item in header.lower().split(","):
        name, *parameters = (part.strip() for part in item.split(";"))
        weights = (parameter.removeprefix("q=") for parameter in parameters if parameter.startswith("q="))
        with suppress(ValueError):
            items.append(_Accepted(name, float(next(weights, "1"))))
    return items


def negotiate(request: Request, offered: Iterable[str]) -> str | None:
    """The offered media type that the client likes best; among equals, the one it names, then our first."""
    accepted = dict(_weighted(request.headers.get("accept", "").strip() or "*/*"))

    def liking(media_type: str) -> tuple[float, int]:
        patterns = (media_type, media_type.partition("/")[0] + "/*", "*/*")
        for vagueness, pattern in enumerate(patterns):
            if pattern in accepted:
                return accepted[pattern], -vagueness
        return 0, 0

    best = max(offered, key=liking)
    weight, _ = liking(best)
    return best if weight > 0 else None


def language_of(request: Request) -> str:
    wanted = sorted(_weighted(request.headers.get("accept-language", "")), key=lambda item: -item.weight)
    choices = (request.query_params.get("lang"), request.cookies.get("lang"), *(item.name[:2] for item in wanted))
    return next((choice for choice in choices if choice in LANGUAGES), "en")


def page(request: Request, name: str, status: int = 200, /, **values: object) -> HTMLResponse:
    language = language_of(request)
    other = "?" + request.url.include_query_params(lang="en" if language == "de" else "de").query
    html = template(name, language).render(at=Addresses(), other_language=other, **values)
    response = HTMLResponse(
        html, status, {"Vary": "Accept, Accept-Language, Cookie", "Content-Security-Policy": _POLICY}
    )
    if request.query_params.get("lang") == language:
        response.set_cookie("lang", language, max_age=_YEAR_SECONDS)
    return response


def limited(request: Request) -> Request:
    """The request with a body that may not exceed UPLOAD_BYTES, whatever its header says."""
    received = 0

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        if received > UPLOAD_BYTES:
            raise HTTPException(413, "The upload is larger than the limit of 5 MB. The command line has no such limit.")
        return message

    return Request(request.scope, receive)


async def form_of(request: Request) -> FormData:
    try:
        return await limited(request).form(max_files=1, max_fields=50, max_part_size=UPLOAD_BYTES)
    except ValueError:
        raise HTTPException(400, "The form cannot be read.") from None
