"""The start page, browsing, and each record as a page and as data."""

from urllib.parse import quote, urlsplit

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from gndld.common.errors import Place
from gndld.jobs.validate import findings_among
from gndld.mapping.from_graph import link_targets
from gndld.model.description import Description
from gndld.model.finding import Finding
from gndld.model.ntriples import GND, OWL, TRUE
from gndld.pages.facets import largest_sees
from gndld.pages.record import DATA_FORMATS, record_data, record_view
from gndld.pipeline.entries import Entry, rdf_entry
from gndld.reports.context import by_record
from gndld.store import layout
from gndld.store.layout import LIVE, RETIRED
from gndld.store.reading import Summary
from gndld.web.negotiation import HTML, language_of, negotiate
from gndld.web.search import page_number, search
from gndld.web.service import NOT_FOUND, Service, page, service_of

_PAGE_SIZE = 100
_SUFFIXES = {suffix: suffix for suffix in ("html", *DATA_FORMATS)} | {"json": "jsonld", "xml": "marcxml"}
_BY_MEDIA_TYPE = {HTML: "html"} | {form.media_type: suffix for suffix, form in DATA_FORMATS.items()}
_BY_MEDIA_TYPE |= {"application/json": "jsonld", "application/xhtml+xml": "html", "application/xml": "marcxml"}
_MOST_NEIGHBOURS = 200


def start(request: Request) -> Response:
    if "q" in request.query_params:
        return search(request)
    reader = service_of(request).reader
    return page(
        request, "start.html", classes=reader.counts("classes"), terms=reader.counts("terms"), sees=largest_sees(reader)
    )


def browse(request: Request) -> Response:
    reader = service_of(request).reader
    term = request.query_params.get("term", "")
    number = page_number(request)
    total = reader.counts("terms").get(term, 0) if term else sum(reader.counts("classes").values())
    records = reader.listed(term, offset=(number - 1) * _PAGE_SIZE, count=_PAGE_SIZE)
    has_more = number * _PAGE_SIZE < total
    return page(request, "browse.html", term=term, total=total, records=records, page=number, has_more=has_more)


def record(request: Request) -> Response:
    service = service_of(request)
    summary, suffix = _named_record(service, request.path_params["path"])
    if summary.state == RETIRED:
        return _redirect(service, summary, suffix)
    wanted = _SUFFIXES.get(suffix) or _BY_MEDIA_TYPE.get(negotiate(request, _BY_MEDIA_TYPE) or "")
    if not wanted or (summary.state != LIVE and wanted == "marcxml"):
        raise HTTPException(406, "A record comes as HTML, Turtle, JSON-LD, RDF/XML, N-Triples or MARCXML.")
    if wanted == "html" and summary.state == LIVE:
        view = record_view(service.reader, summary, service.settings.vocabulary)
        groups = next(by_record(_findings(service, summary, language_of(request))), [])
        return page(request, "record.html", record=view, groups=groups)
    if wanted == "html":  # RDF about other things has no page
        wanted = "ttl"
    data = record_data(service.reader, service.reader.description(summary), wanted, service.settings.vocabulary)
    return Response(data, media_type=DATA_FORMATS[wanted].media_type, headers={"Vary": "Accept"})


def _named_record(service: Service, path: str) -> tuple[Summary, str]:
    """A local record is under /local/, and under the path of its own IRI as well."""
    reader = service.reader
    base = urlsplit(reader.setting(layout.BASE))
    stem, _, suffix = path.rpartition(".")
    readings = [(path, "")]
    if suffix in _SUFFIXES:
        readings.append((stem, suffix))
    for name, ending in readings:
        if summary := reader.at_path(name) or reader.find(f"<{base.scheme}://{base.netloc}/{quote(name)}>"):
            return summary, ending
    raise HTTPException(404, NOT_FOUND)


def _redirect(service: Service, summary: Summary, suffix: str) -> Response:
    successor = service.reader.current(summary)
    if not successor:
        raise HTTPException(410, "This record was deleted.")
    found = service.reader.find(successor)
    path = found.path if found else f"gnd/{quote(GND.name_of(successor))}"
    return RedirectResponse(f"/{path}.{suffix}" if suffix else f"/{path}", 301)


def _entry(service: Service, summary: Summary) -> Entry:
    if summary.state == RETIRED and not summary.successor:  # the graph keeps nothing of a deleted record
        return rdf_entry(Description.of(summary.subject, [(summary.subject, OWL.deprecated, TRUE)]), Place())
    return rdf_entry(service.reader.description(summary), Place())


def _findings(service: Service, summary: Summary, language: str) -> list[Finding]:
    """Its own, and those that it has with the records that it links to or shares its heading with."""
    reader = service.reader
    entry = _entry(service, summary)
    linked = []
    for target, code in link_targets(entry.description, service.settings.vocabulary)[:_MOST_NEIGHBOURS]:
        other = reader.find(target)
        if other and (code == "vbal" or other.state == RETIRED):  # no rule looks at the target of other links
            linked.append(other)
    others = [other for other in dict.fromkeys(linked + reader.with_heading(summary.heading)) if other != summary]
    return findings_among(entry, [_entry(service, other) for other in others], service.settings, language)
