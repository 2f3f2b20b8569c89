"""The start page, search, browsing, and each record as a page and as data."""

from contextlib import closing
from urllib.parse import quote, urlsplit

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from gndld.description import Description
from gndld.errors import Place
from gndld.finding import Finding
from gndld.jobs.validating import check_entries, cross_finding, extracted
from gndld.mapping.from_graph import link_targets
from gndld.pages.record import DATA_FORMATS, record_data, record_view
from gndld.pipeline.entries import Entry, Tally, rdf_entry
from gndld.reports.context import by_record
from gndld.store.catalogue import MOST_HITS, Summary
from gndld.store.layout import LIVE, RETIRED
from gndld.terms import GND, OWL, TRUE
from gndld.validation.checker import RuleChoice, checker_for
from gndld.validation.extract import Extract
from gndld.web.service import HTML, NOT_FOUND, Service, language_of, negotiate, page, service_of

_PAGE_SIZE = 100
_SUFFIXES = {suffix: suffix for suffix in ("html", *DATA_FORMATS)} | {"json": "jsonld", "xml": "marcxml"}
_BY_MEDIA_TYPE = {HTML: "html"} | {form.media_type: suffix for suffix, form in DATA_FORMATS.items()}
_BY_MEDIA_TYPE |= {"application/json": "jsonld", "application/xhtml+xml": "html", "application/xml": "marcxml"}
_MOST_NEIGHBOURS = 200


def start(request: Request) -> Response:
    if "q" in request.query_params:
        return search(request)
    catalogue = service_of(request).catalogue
    return page(request, "start.html", classes=catalogue.counts("classes"), terms=catalogue.counts("terms"))


def search(request: Request) -> Response:
    text = request.query_params.get("q", "").strip()
    records = [hit.summary for hit in service_of(request).catalogue.search(text)]
    return page(request, "search.html", q=text, records=records, is_cut=len(records) == MOST_HITS)


def browse(request: Request) -> Response:
    catalogue, term, number = (
        service_of(request).catalogue,
        request.query_params.get("term", ""),
        request.query_params.get("page", "1"),
    )
    if not number.isdecimal() or len(number) > 9 or not int(number):
        raise HTTPException(400, "The page must be a number.")
    total = catalogue.counts("terms").get(term, 0) if term else sum(catalogue.counts("classes").values())
    records = catalogue.listed(term, (int(number) - 1) * _PAGE_SIZE, _PAGE_SIZE)
    return page(
        request,
        "browse.html",
        term=term,
        total=total,
        records=records,
        page=int(number),
        has_more=int(number) * _PAGE_SIZE < total,
    )


def record(request: Request) -> Response:
    service = service_of(request)
    summary, suffix = _named_record(service, request.path_params["path"])
    if summary.state == RETIRED:
        return _redirect(service, summary, suffix)
    wanted = _SUFFIXES.get(suffix) or _BY_MEDIA_TYPE.get(negotiate(request, _BY_MEDIA_TYPE) or "")
    if not wanted or (summary.state != LIVE and wanted == "marcxml"):
        raise HTTPException(406, "A record comes as HTML, Turtle, JSON-LD, RDF/XML, N-Triples or MARCXML.")
    if wanted == "html" and summary.state == LIVE:
        view = record_view(service.catalogue, summary, service.settings.vocabulary)
        entries = next(by_record(_findings(service, summary, language_of(request))), [])
        return page(request, "record.html", record=view, entries=entries)
    wanted = "ttl" if wanted == "html" else wanted  # RDF about other things has no page
    data = record_data(service.catalogue.description(summary), wanted, service.settings.vocabulary)
    return Response(data, media_type=DATA_FORMATS[wanted].media_type, headers={"Vary": "Accept"})


def _named_record(service: Service, path: str) -> tuple[Summary, str]:
    """A local record is under /local/, and under the path of its own IRI as well."""
    catalogue = service.catalogue
    base = urlsplit(catalogue.setting("base"))
    stem, _, suffix = path.rpartition(".")
    for name, ending in ((path, ""), (stem, suffix))[: 2 if suffix in _SUFFIXES else 1]:
        if summary := catalogue.at_path(name) or catalogue.find(f"<{base.scheme}://{base.netloc}/{quote(name)}>"):
            return summary, ending
    raise HTTPException(404, NOT_FOUND)


def _redirect(service: Service, summary: Summary, suffix: str) -> Response:
    successor = service.catalogue.current(summary)
    if not successor:
        raise HTTPException(410, "This record was deleted.")
    found = service.catalogue.find(successor)
    path = found.path if found else f"gnd/{quote(GND.name_of(successor))}"
    return RedirectResponse(f"/{path}{suffix and '.'}{suffix}", 301)


def _entry(service: Service, summary: Summary) -> Entry:
    if summary.state == RETIRED and not summary.successor:  # the graph keeps nothing of a deleted record
        return rdf_entry(Description.of(summary.subject, [(summary.subject, OWL.deprecated, TRUE)]), Place())
    return rdf_entry(service.catalogue.description(summary), Place())


def _findings(service: Service, summary: Summary, language: str) -> list[Finding]:
    """Its own, and those that it has with the records that it links to or shares its heading with."""
    catalogue, vocabulary = service.catalogue, service.settings.vocabulary
    choice, entry = RuleChoice(vocabulary_files=service.settings.vocabulary_files), _entry(service, summary)
    own, part = check_entries(choice, language, service.settings, [entry], Tally())
    links = link_targets(entry.description, vocabulary)[:_MOST_NEIGHBOURS]
    linked = [
        other
        for target, code in links
        if (other := catalogue.find(target)) and (code == "vbal" or other.state == RETIRED)
    ]
    others = [other for other in dict.fromkeys(linked + catalogue.with_heading(summary.heading)) if other != summary]
    findings = [finding for _, finding in own]
    if others:
        around = extracted([_entry(service, other) for other in others], vocabulary)
        with closing(Extract()) as extract:
            extract.add(0, part.rows + around.rows, around.retirements)
            hits = [cross for cross in extract.hits(checker_for(choice)) if cross.row.subject == summary.subject]
        findings += [cross_finding(cross, language, vocabulary) for cross in hits]
    return findings
