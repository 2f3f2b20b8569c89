"""/sparql: the SPARQL 1.1 Protocol, read-only, and its editor."""

from functools import partial

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import ImmutableMultiDict
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from gndld.common.errors import GndldError
from gndld.common.limits import MEGABYTE
from gndld.reports.results import result_csv
from gndld.store import sparql
from gndld.store.graph import StaleGraphError
from gndld.store.sparql import GRAPH_TYPES, SOLUTION_TYPES, SOLUTIONS_JSON, SOLUTIONS_XML, TABLE, Answer, Query
from gndld.web.negotiation import HTML, negotiate
from gndld.web.query_page import GRAPH_DOWNLOADS, SOLUTION_DOWNLOADS, editor, error_page, result_page
from gndld.web.receiving import form_of, limited, while_connected
from gndld.web.service import Service, service_of
from gndld.web.service_description import service_description

RESULT_BYTES = 20 * MEGABYTE
_SHOWN_ROWS = 1000
_STATUSES = {sparql.QueryError: 400, sparql.NotAcceptableError: 406, sparql.TooLargeError: 413}
_ALIASES = {"application/json": SOLUTIONS_JSON, "application/xml": SOLUTIONS_XML}
_EXAMPLE = "SELECT ?record ?heading WHERE {\n  ?record gndld:heading ?heading .\n}\nLIMIT 20\n"
_DOWNLOADS = SOLUTION_DOWNLOADS | GRAPH_DOWNLOADS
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
    parameters = await _parameters(request)
    service = service_of(request)
    if "update" in parameters:
        raise HTTPException(403, _READ_ONLY)
    text = parameters.get("query") or sparql.named_queries().get(parameters.get("name", ""), "")
    is_spreadsheet = parameters.get("format") == "spreadsheet"
    ending = parameters.get("download", "")
    if ending and ending not in _DOWNLOADS:
        raise HTTPException(400, "A download is csv, tsv, json, xml, ttl, nt, jsonld or rdf.")
    data_types = (*SOLUTION_TYPES, *GRAPH_TYPES)
    # A client that takes anything gets data for a query, and the editor for none.
    offered = (*data_types, HTML) if text else (HTML, *data_types)
    is_page = negotiate(request, offered) == HTML
    if is_page and not text:
        return editor(request, _EXAMPLE)
    is_bare = request.method != "POST" and not {"query", "name"} & parameters.keys()
    if is_bare and (media_type := negotiate(request, GRAPH_TYPES)):
        return _description(request, media_type)
    if not text or len(parameters.getlist("query")) > 1:
        raise HTTPException(400, "Give exactly one query.")
    is_download = is_spreadsheet or bool(ending)
    solution_type, graph_type = _answer_types(request, ending, as_table=is_page or is_download)
    query = Query(
        folder=service.reader.folder,
        text=text,
        solution_type=solution_type,
        graph_type=graph_type,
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
            return await error_page(request, text, error, status)
        raise HTTPException(status, str(error)) from None
    if answer.media_type != TABLE:
        headers = _attachment(ending) if ending else {"Vary": "Accept"}
        return Response(answer.body, media_type=answer.media_type, headers=headers)
    if is_download:
        return await run_in_threadpool(_download, answer)
    return await run_in_threadpool(result_page, request, query, answer)


async def _answer(service: Service, query: Query) -> Answer:
    try:
        return await service.queries.run(sparql.run_query, query)
    except StaleGraphError as error:
        await service.recovery.wait(error, service.queries.seconds)
    return await service.queries.run(sparql.run_query, query)


def _answer_types(request: Request, ending: str, as_table: bool) -> tuple[str | None, str | None]:
    """The media type for solutions and that for a graph; None where the client takes none."""
    if ending in GRAPH_DOWNLOADS:
        return None, GRAPH_DOWNLOADS[ending].media_type
    if ending in SOLUTION_DOWNLOADS and ending != "csv":  # our own CSV is made from the table, and is fit for Excel
        return SOLUTION_DOWNLOADS[ending].media_type, None
    if as_table:
        return TABLE, TABLE
    accepted = negotiate(request, (*SOLUTION_TYPES, *_ALIASES))
    solution_type = _ALIASES.get(accepted, accepted) if accepted else None
    return solution_type, negotiate(request, GRAPH_TYPES)


def _attachment(ending: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="result.{ending}"'}


def _download(answer: Answer) -> Response:
    return Response("".join(result_csv(answer, for_excel=True)), media_type="text/csv", headers=_attachment("csv"))


def _description(request: Request, media_type: str) -> Response:
    records = sum(service_of(request).reader.counts("classes").values())
    try:
        body = service_description(str(request.url.replace(query="")), records, media_type)
    except ValueError:
        raise HTTPException(400, "The request does not name a valid host.") from None
    return Response(body, media_type=media_type, headers={"Vary": "Accept"})
