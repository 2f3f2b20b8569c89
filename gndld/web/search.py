"""Search with facets, suggestions, and the sees with their holders, as pages and as JSON."""

from dataclasses import dataclass
from functools import partial
from urllib.parse import urlencode

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response

from gndld.matching import faceted, searching
from gndld.pages.facets import facet_titles, value_label
from gndld.pages.timeline import timeline_of
from gndld.store.facet_values import FACETS, Value
from gndld.store.reading import Summary
from gndld.web.negotiation import HTML, language_of, negotiate
from gndld.web.service import NOT_FOUND, page, service_of

_JSON = "application/json"
_PAGE_DIGITS = 9
_MOST_CHOSEN = 12
_SUGGESTIONS = 8
_SEES_ON_A_PAGE = 500


@dataclass(frozen=True)
class Search:
    text: str
    chosen: tuple[Value, ...]

    def address(self, page: int = 1) -> str:
        pairs = [("q", self.text), *self.chosen, ("page", str(page) if page > 1 else "")]
        return f"/search?{urlencode([pair for pair in pairs if pair[1]])}".removesuffix("?")

    def toggled(self, facet: str, value: str) -> str:
        """The address with this value added, or taken away if it is chosen."""
        if (facet, value) in self.chosen:
            chosen = tuple(pair for pair in self.chosen if pair != (facet, value))
        else:
            chosen = (*self.chosen, (facet, value))
        return Search(self.text, chosen).address()


def page_number(request: Request) -> int:
    digits = request.query_params.get("page", "1")
    if not digits.isdecimal() or len(digits) > _PAGE_DIGITS or int(digits) == 0:
        raise HTTPException(400, "The page must be a number.")
    return int(digits)


def _wants_json(request: Request) -> bool:
    return request.query_params.get("format") == "json" or negotiate(request, (HTML, _JSON)) == _JSON


def _json(**fields: object) -> Response:
    return JSONResponse(fields, headers={"Vary": "Accept, Accept-Language, Cookie"})


def _record(summary: Summary) -> dict[str, object]:
    return {"id": summary.iri, "heading": summary.heading, "type": summary.class_name, "page": f"/{summary.path}"}


def search(request: Request) -> Response:
    service = service_of(request)
    language = language_of(request)
    pairs = request.query_params.multi_items()
    chosen = tuple(dict.fromkeys((facet, value) for facet, value in pairs if facet in FACETS and value))
    if len(chosen) > _MOST_CHOSEN:
        raise HTTPException(400, "A search takes up to twelve values of facets.")
    if chosen and not service.reader.facets():
        raise HTTPException(400, "This store gets its facets and sees with the next load.")
    asked = Search(request.query_params.get("q", "").strip(), chosen)
    number = page_number(request)
    found = faceted.search(service.reader, asked.text, chosen, number, service.settings.vocabulary)
    following = asked.address(number + 1) if number * faceted.PAGE_SIZE < found.counted else None
    label = partial(value_label, service.reader, language=language)
    if _wants_json(request):
        return _json(
            total=found.total,
            total_is_exact=found.is_total_exact,
            counted=found.counted,
            records=[_record(summary) for summary in found.records],
            facets={
                facet: [{"value": value, "label": label(facet, value), "count": count} for value, count in counts]
                for facet, counts in found.counts.items()
            },
            next=following and f"{following}&format=json",
        )
    facets = service.reader.facets()
    sees = [value for facet, value in chosen if facet == "place" and facets and facets.holders(value, 1)]
    return page(
        request,
        "search.html",
        q=asked.text,
        asked=asked,
        found=found,
        page=number,
        following=following,
        titles=facet_titles(language),
        label=label,
        sees=sees,
        most_values=faceted.MOST_VALUES,
    )


def suggest(request: Request) -> Response:
    service = service_of(request)
    hits = searching.search(service.reader, request.query_params.get("q", "").strip(), service.settings.vocabulary)
    return _json(records=[_record(hit.summary) for hit in hits[:_SUGGESTIONS]])


def sees(request: Request) -> Response:
    facets = service_of(request).reader.facets()
    number = page_number(request)
    found = facets.sees((number - 1) * _SEES_ON_A_PAGE, _SEES_ON_A_PAGE + 1) if facets else []
    has_more = len(found) > _SEES_ON_A_PAGE
    shown = found[:_SEES_ON_A_PAGE]
    if _wants_json(request):
        following = f"/sees?page={number + 1}&format=json" if has_more else None
        return _json(sees=[{"name": name, "holders": count} for name, count in shown], next=following)
    return page(request, "sees.html", sees=shown, page=number, has_more=has_more, lacks_index=not facets)


def see(request: Request) -> Response:
    timeline = timeline_of(service_of(request).reader, request.query_params.get("name", ""))
    if not timeline:
        raise HTTPException(404, NOT_FOUND)
    if _wants_json(request):
        holders = [_record(holder.summary) | holder.office._asdict() for holder in timeline.dated + timeline.undated]
        return _json(name=timeline.see, holders=holders, is_cut=timeline.is_cut)
    return page(request, "see.html", timeline=timeline)
