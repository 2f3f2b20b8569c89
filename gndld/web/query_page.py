"""The page of /sparql: the editor, with a result or with the place of an error."""

import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple
from urllib.parse import urlencode

from starlette.requests import Request
from starlette.responses import Response

from gndld.common.errors import GndldError
from gndld.common.messages import translate_message
from gndld.model.ntriples import text_of
from gndld.pages.bar_chart import bar_chart, number_columns
from gndld.reports.results import cell_text
from gndld.store import sparql
from gndld.store.layout import LIVE
from gndld.store.reading import Summary
from gndld.store.sparql import JSON_LD, SOLUTIONS_JSON, SOLUTIONS_XML, TURTLE, Answer, Query
from gndld.store.syntax_errors import faulty_span, has_position, with_position
from gndld.web.negotiation import language_of
from gndld.web.service import page, service_of


class DownloadFormat(NamedTuple):
    title: str
    media_type: str


# By the ending of the file.
SOLUTION_DOWNLOADS = {
    "csv": DownloadFormat("CSV", "text/csv"),
    "tsv": DownloadFormat("TSV", "text/tab-separated-values"),
    "json": DownloadFormat("JSON", SOLUTIONS_JSON),
    "xml": DownloadFormat("XML", SOLUTIONS_XML),
}
GRAPH_DOWNLOADS = {
    "ttl": DownloadFormat("Turtle", TURTLE),
    "nt": DownloadFormat("N-Triples", "application/n-triples"),
    "jsonld": DownloadFormat("JSON-LD", JSON_LD),
    "rdf": DownloadFormat("RDF/XML", "application/rdf+xml"),
}
_LONGEST_LINK = 60_000  # characters
_LINES_AROUND = 3


class _Cell(NamedTuple):
    text: str
    path: str = ""  # of the record's page, if it is here
    iri: str = ""


class _ErrorPlace(NamedTuple):
    line: int
    column: int
    before: str
    marked: str
    after: str


def editor(request: Request, text: str, status: int = 200, **values: object) -> Response:
    prefixes = sorted(sparql.QUERY_PREFIXES)
    return page(request, "sparql.html", status, query=text, named=sparql.query_titles(), prefixes=prefixes, **values)


async def error_page(request: Request, text: str, error: GndldError, status: int) -> Response:
    text = unicodedata.normalize("NFC", text).replace("\r\n", "\n")  # as the parser and a text area have it
    span = None
    if has_position(str(error)):
        with suppress(GndldError):  # at a limit, the error is still told
            span = await service_of(request).queries.run(faulty_span, text)
    place = _error_place(text, *span) if span else None
    message = with_position(str(error), place.line, place.column) if place else str(error)
    return editor(request, text, status, problem=translate_message(language_of(request), message), error_place=place)


def _error_place(text: str, start: int, end: int) -> _ErrorPlace:
    above, below = text[:start].split("\n"), text[end:].split("\n")
    return _ErrorPlace(
        line=len(above),
        column=len(above[-1]) + 1,
        before="\n".join(above[-1 - _LINES_AROUND :]),
        marked=text[start:end],
        after="\n".join(below[: 1 + _LINES_AROUND]),
    )


def result_page(request: Request, query: Query, answer: Answer) -> Response:
    reader = service_of(request).reader

    @cache
    def record_of(node: str) -> Summary | None:
        found = reader.find(node) if node.startswith("<") else None
        return found if found and found.state == LIVE else None

    return editor(
        request,
        query.text,
        columns=answer.columns,
        rows=[_cells(row, [record_of(node) for node in row]) for row in answer.rows],
        is_cut=answer.is_cut,
        number_columns=number_columns(answer.rows),
        chart=bar_chart(answer.rows),
        link=_link(query),
        downloads=GRAPH_DOWNLOADS if answer.is_graph else SOLUTION_DOWNLOADS,
    )


def _cells(nodes: Sequence[str], records: list[Summary | None]) -> list[_Cell]:
    """A record is shown by its heading. Where the row has that already, it is shown by its id, and both are links."""
    paths = {record.heading: record.path for record in records if record and record.heading}
    literals = {text_of(node) for node in nodes if node.startswith('"')}
    cells = []
    for node, record in zip(nodes, records, strict=True):
        text = cell_text(node)
        if record:
            has_own_text = record.heading and record.heading not in literals
            cells.append(_Cell(record.heading if has_own_text else record.path, record.path, record.iri))
        elif node.startswith("<"):
            cells.append(_Cell(text, iri=text_of(node)))
        else:
            cells.append(_Cell(text, path=paths.get(text, "")))
    return cells


def _link(query: Query) -> str:
    """Empty if the query is too long for an address."""
    text = query.text.replace("\r\n", "\n")
    names = [name for name, named in sparql.named_queries().items() if named == text]
    parameters = [("name", names[0]) if names else ("query", text)]
    parameters += [("default-graph-uri", iri) for iri in query.default_graphs]
    parameters += [("named-graph-uri", iri) for iri in query.named_graphs]
    link = f"/sparql?{urlencode(parameters)}"
    return link if len(link) <= _LONGEST_LINK else ""
