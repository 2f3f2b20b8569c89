"""The media type and the language that a client wants."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from starlette.requests import Request

from gndld.validation.rules import LANGUAGES

HTML = "text/html"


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
