"""/sparql: the SPARQL 1.1 Protocol, read-only, and its editor."""

from functools import partial
from typing import NamedTuple

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import ImmutableMultiDict
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from gndld.common.errors import GndldError
from gndld.common.limits import MEGABYTE
from gndld.model.ntriples import text_of
from gndld.reports.results import cell_text, result_csv
from gndld.store import sparql
from gndld.store.graph import StaleGraphError
from gndld.store.layout import LIVE
from gndld.store.sparql import GRAPH_TYPES, SOLUTION_TYPES, SOLUTIONS_JSON, SOLUTIONS_XML, TABLE, Answer, Query
from gndld.web.service import HTML, Service, form_of, limited, negotiate, page, service_of, while_connected

RESULT_BYTES = 20 * MEGABYTE
_SHOWN_ROWS = 1000
_STATUSES = {sparql.QueryError: 400, sparql.NotAcceptableError: 406, sparql.TooLargeError: 413}
_ALIASES = {"application/json": SOLUTIONS_JSON, "application/xml": SOLUTIONS_XML}
_EXAMPLE = "SELECT ?record ?heading WHERE {\n  ?record gndld:heading ?heading .\n}\nLIMIT 20\n"
_READ_ONLY = "This endpoint is read-only."


class _Cell(NamedTuple):
    text: str
    path: str = ""  # of the record's page, if it is here
    iri: str = ""


async def _parameters(request: Request) -> ImmutableMultiDict[str, str]:
    items = request.query_params.multi_items()
    if request.method == "POST":
        media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        if media_type == "application/sparql-query":
            items.append(("query", (await limited(request).body()).decode(errors="replace")))
        elif media_type in ("application/x-www-form-urlencoded", "multipart/form-data"):
            items += [(name, value) for name, value in (await form_of(request)).multi_items() if isinstance(value, str)]
        elif media_type == "application/sparql-update":
            raise HTTPException(403, _READ_ONLY)
        else:
            raise HTTPException(415, "Send a form, or application/sparql-query.")
    return ImmutableMultiDict(items)


async def endpoint(request: Request) -> Response:
    parameters = await _parameters(request)
    service = service_of(request)
    if "update" in parameters:
        raise HTTPException(403, _READ_ONLY)
    text = parameters.get("query") or sparql.named_queries().get(parameters.get("name", ""), "")
    is_download = parameters.get("format") == "spreadsheet"
    data_types = (*SOLUTION_TYPES, *GRAPH_TYPES)
    # A client that takes anything gets data for a query, and the editor for none.
    offered = (*data_types, HTML) if text else (HTML, *data_types)
    is_page = negotiate(request, offered) == HTML
    if not text and is_page:
        return _editor(request, _EXAMPLE)
    if not text or len(parameters.getlist("query")) > 1:
        raise HTTPException(400, "Give exactly one query.")
    as_table = is_page or is_download
    query = Query(
        folder=service.reader.folder,
        text=text,
        solution_type=TABLE if as_table else _solution_type(request),
        graph_type=TABLE if as_table else negotiate(request, GRAPH_TYPES),
        most_bytes=RESULT_BYTES,
        most_rows=_SHOWN_ROWS if is_page and not is_download else None,
        default_graphs=tuple(parameters.getlist("default-graph-uri")),
        named_graphs=tuple(parameters.getlist("named-graph-uri")),
    )
    try:
        answer = await while_connected(request, partial(_answer, service, query))
    except GndldError as error:
        status = _STATUSES.get(type(error), 503)
        if is_page:
            return _editor(request, text, status, problem=str(error))
        raise HTTPException(status, str(error)) from None
    if answer.media_type != TABLE:
        return Response(answer.body, media_type=answer.media_type, headers={"Vary": "Accept"})
    if is_download:
        return await run_in_threadpool(_download, answer)
    return await run_in_threadpool(_result_page, request, text, answer)


async def _answer(service: Service, query: Query) -> Answer:
    try:
        return await service.queries.run(sparql.run_query, query)
    except StaleGraphError as error:
        await service.recovery.wait(error, service.queries.seconds)
    return await service.queries.run(sparql.run_query, query)


def _solution_type(request: Request) -> str | None:
    media_type = negotiate(request, (*SOLUTION_TYPES, *_ALIASES))
    return _ALIASES.get(media_type, media_type) if media_type else None


def _download(answer: Answer) -> Response:
    headers = {"Content-Disposition": 'attachment; filename="result.csv"'}
    return Response("".join(result_csv(answer, for_excel=True)), media_type="text/csv", headers=headers)


def _result_page(request: Request, text: str, answer: Answer) -> Response:
    reader = service_of(request).reader

    def cell(node: str) -> _Cell:
        if not node.startswith("<"):
            return _Cell(cell_text(node))
        found = reader.find(node)
        path = found.path if found and found.state == LIVE else ""
        return _Cell(cell_text(node), path=path, iri=text_of(node))

    rows = [[cell(node) for node in row] for row in answer.rows]
    return _editor(request, text, columns=answer.columns, rows=rows, is_cut=answer.is_cut)


def _editor(request: Request, text: str, status: int = 200, **values: object) -> Response:
    return page(
        request,
        "sparql.html",
        status,
        query=text,
        named=sparql.query_titles(),
        prefixes=sorted(sparql.QUERY_PREFIXES),
        **values,
    )
