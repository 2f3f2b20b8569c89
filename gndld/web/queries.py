"""/sparql: the SPARQL 1.1 Protocol, read-only, and its editor."""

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
from gndld.store.layout import LIVE
from gndld.store.sparql import GRAPH_TYPES, SOLUTION_TYPES, TABLE, Answer, Query
from gndld.web.service import HTML, form_of, limited, negotiate, page, service_of

RESULT_BYTES = 20 * MEGABYTE
_SHOWN_ROWS = 1000
_STATUSES = {sparql.QueryError: 400, sparql.NotAcceptableError: 406, sparql.TooLargeError: 413}
_ALIASES = {"application/json": SOLUTION_TYPES[0], "application/xml": SOLUTION_TYPES[1]}
_EXAMPLE = "SELECT ?record ?heading WHERE {\n  ?record gndld:heading ?heading .\n}\nLIMIT 20\n"
_READ_ONLY = "This endpoint is read-only."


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
    parameters, service = await _parameters(request), service_of(request)
    if "update" in parameters:
        raise HTTPException(403, _READ_ONLY)
    text = parameters.get("query") or sparql.named_queries().get(parameters.get("name", ""), "")
    is_download = parameters.get("format") == "spreadsheet"
    is_page = (
        negotiate(request, (*SOLUTION_TYPES, *GRAPH_TYPES, HTML) if text else (HTML, *SOLUTION_TYPES, *GRAPH_TYPES))
        == HTML
    )
    if not text and is_page:
        return _editor(request, _EXAMPLE)
    if not text or len(parameters.getlist("query")) > 1:
        raise HTTPException(400, "Give exactly one query.")
    solution_type = negotiate(request, (*SOLUTION_TYPES, *_ALIASES))
    types = (
        (TABLE, TABLE)
        if is_page or is_download
        else (_ALIASES.get(solution_type or "", solution_type), negotiate(request, GRAPH_TYPES))
    )
    graphs = (tuple(parameters.getlist(name)) for name in ("default-graph-uri", "named-graph-uri"))
    query = Query(
        service.reader.folder, text, *types, RESULT_BYTES, _SHOWN_ROWS if is_page and not is_download else None, *graphs
    )
    try:
        answer = await service.sandbox.run(sparql.run_query, query)
    except GndldError as error:
        status = _STATUSES.get(type(error), 503)
        if is_page:
            return _editor(request, text, status, problem=str(error))
        raise HTTPException(status, str(error)) from None
    if answer.media_type != TABLE:
        return Response(answer.body, media_type=answer.media_type, headers={"Vary": "Accept"})
    return (
        await run_in_threadpool(_download, answer)
        if is_download
        else await run_in_threadpool(_result_page, request, text, answer)
    )


def _download(answer: Answer) -> Response:
    headers = {"Content-Disposition": 'attachment; filename="result.csv"'}
    return Response("".join(result_csv(answer, for_excel=True)), media_type="text/csv", headers=headers)


def _result_page(request: Request, text: str, answer: Answer) -> Response:
    reader = service_of(request).reader

    def cell(term: str) -> tuple[str, str, str]:
        is_iri = term[:1] == "<"
        found = reader.find(term) if is_iri else None
        return (cell_text(term), found.path if found and found.state == LIVE else "", text_of(term) if is_iri else "")

    return _editor(
        request, text, columns=answer.columns, rows=[list(map(cell, row)) for row in answer.rows], is_cut=answer.is_cut
    )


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
