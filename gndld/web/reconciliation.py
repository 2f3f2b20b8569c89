"""/reconcile: the W3C Reconciliation Service API, version 0.2."""

import json
import re
from functools import partial
from typing import Any

import anyio
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response

from gndld.matching.candidates import GENERAL_TYPES, Candidate, Wanted, candidates, types_of, year_in
from gndld.matching.searching import search
from gndld.model import gnd_id
from gndld.model.ntriples import GNDO
from gndld.model.vocabulary import Vocabulary
from gndld.pages.record import record_view
from gndld.pages.templating import spaced
from gndld.store.reading import Summary
from gndld.web.service import NOT_FOUND, Service, form_of, page, service_of, while_connected

_PROPERTIES = {"dateOfBirth": "born", "dateOfDeath": "died"}
_MOST_QUERIES = 200
_SUGGESTED = 10
_CURSOR_DIGITS = 8


def _json(request: Request, value: object) -> Response:
    callback = request.query_params.get("callback")
    if not callback:
        return JSONResponse(value)
    if not re.fullmatch(r"[A-Za-z_$][\w$.]{0,100}", callback, re.ASCII):
        raise HTTPException(400, "The callback must be the name of a function.")
    return Response(f"/**/{callback}({json.dumps(value)})", media_type="text/javascript")


def _named(name: str) -> dict[str, str]:
    return {"id": name, "name": GENERAL_TYPES.get(name) or spaced(name)}


async def reconcile(request: Request) -> Response:
    batch = request.query_params.get("queries")
    if request.method == "POST":
        batch = str((await form_of(request)).get("queries", batch or ""))
    if batch is None:
        return _json(request, _manifest(str(request.base_url) + "reconcile"))
    try:
        queries = {name: _query(query) for name, query in json.loads(batch).items()}
        # JSON can hold half a surrogate pair, which is no text. This fails on one.
        json.dumps([*queries, *(wanted.text for wanted, _ in queries.values())], ensure_ascii=False).encode()
    except (ValueError, TypeError, AttributeError, LookupError, RecursionError, OverflowError):
        raise HTTPException(400, 'queries must be JSON such as {"q0": {"query": "Name"}}.') from None
    if len(queries) > _MOST_QUERIES:
        raise HTTPException(413, f"Send at most {_MOST_QUERIES} queries at once.")
    work = partial(run_in_threadpool, _results, service_of(request), queries)
    return _json(request, await while_connected(request, work))


def _manifest(address: str) -> dict[str, object]:
    return {
        "versions": ["0.1", "0.2"],
        "name": "gndld",
        "identifierSpace": gnd_id.ADDRESS,
        "schemaSpace": GNDO.address,
        "defaultTypes": [_named(name) for name in GENERAL_TYPES],
        "view": {"url": address + "/view?id={{id}}"},
        "preview": {"url": address + "/preview?id={{id}}", "width": 420, "height": 160},
        "suggest": {
            kind: {"service_url": address, "service_path": f"/suggest/{kind}"}
            for kind in ("entity", "type", "property")
        },
    }


def _listed(value: Any) -> list[Any]:
    if isinstance(value, list):
        return value
    return [] if value in (None, "") else [value]


def _local_name(value: Any) -> str:
    """Types and properties come as a name, a prefixed name, an IRI, or an object with an id."""
    return re.split("[#:]", value["id"] if isinstance(value, dict) else value)[-1]


def _query(query: dict[str, Any]) -> tuple[Wanted, int]:
    """What is looked for, and how many candidates at most."""
    types = [_local_name(name) for name in _listed(query.get("type"))]
    wanted = Wanted(str(query.get("query") or ""), types)
    for constraint in query.get("properties") or ():
        name = _local_name(constraint["pid"])
        event = _PROPERTIES.get(name, name)
        if event in _PROPERTIES.values():
            years = [year_in(str(value)) for value in _listed(constraint["v"])]
            wanted.years[event] = [year for year in years if year is not None]
    return wanted, max(0, int(query.get("limit", _SUGGESTED)))


def _results(service: Service, queries: dict[str, tuple[Wanted, int]]) -> dict[str, object]:
    vocabulary = service.settings.vocabulary
    results: dict[str, object] = {}
    for name, (wanted, limit) in queries.items():
        anyio.from_thread.check_cancelled()
        best = candidates(service.reader, wanted, vocabulary)[:limit]
        results[name] = {"result": [_described(candidate, vocabulary) for candidate in best]}
    return results


def _described(candidate: Candidate, vocabulary: Vocabulary) -> dict[str, object]:
    return {
        "id": candidate.summary.key,
        "name": candidate.summary.heading,
        "type": [_named(name) for name in types_of(candidate.summary, vocabulary)],
        "score": candidate.score,
        "match": candidate.is_match,
    }


def suggest(request: Request) -> Response:
    reader = service_of(request).reader
    kind = request.path_params["kind"]
    prefix = request.query_params.get("prefix", "")
    cursor = request.query_params.get("cursor", "")
    found: list[dict[str, Any]]
    if kind == "entity":
        found = [
            {"id": hit.summary.key, "name": hit.summary.heading, "notable": [_named(hit.summary.class_name)]}
            for hit in search(reader, prefix, service_of(request).settings.vocabulary)
        ]
    elif kind in ("type", "property"):
        names = _PROPERTIES if kind == "property" else {**GENERAL_TYPES, **reader.counts("classes")}
        found = [item for item in map(_named, names) if prefix.lower() in f"{item['id']} {item['name']}".lower()]
    else:
        raise HTTPException(404, NOT_FOUND)
    start = int(cursor) if cursor.isdecimal() and len(cursor) <= _CURSOR_DIGITS else 0
    return _json(request, {"result": found[start : start + _SUGGESTED]})


def _summary(request: Request) -> Summary:
    summary = service_of(request).reader.with_id(request.query_params.get("id", ""))
    if not summary:
        raise HTTPException(404, NOT_FOUND)
    return summary


def view(request: Request) -> Response:
    return RedirectResponse(f"/{_summary(request).path}", 303)


def preview(request: Request) -> Response:
    service = service_of(request)
    return page(
        request, "preview.html", record=record_view(service.reader, _summary(request), service.settings.vocabulary)
    )
