"""What every route works with: the store, the sandboxes and the pages."""

from dataclasses import dataclass

from starlette.requests import Request
from starlette.responses import HTMLResponse

from gndld.pages.templating import Addresses, template
from gndld.pipeline.settings import Settings
from gndld.store.reading import StoreReader
from gndld.web.negotiation import language_of
from gndld.web.recovery import Recovery
from gndld.web.sandbox import Sandbox

NOT_FOUND = "There is no such record or page here."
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
