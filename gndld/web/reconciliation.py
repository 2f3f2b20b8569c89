"""/reconcile: the W3C Reconciliation Service API, version 0.2."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import anyio
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response

from gndld.matching.candidates import SURE, Matcher, Weighed
from gndld.matching.profiles import Profile, add_personal_forms, profile_of_text
from gndld.matching.searching import search
from gndld.matching.types import GENERAL_TYPES, types_of
from gndld.model import gnd_id
from gndld.model.ntriples import GNDO
from gndld.model.vocabulary import Vocabulary
from gndld.pages.record import record_view
from gndld.pages.templating import spaced
from gndld.store.reading import Summary
from gndld.web.receiving import form_of, while_connected
from gndld.web.reconciliation_properties import LINKED_TYPES, PROPERTIES, add_property, proposed_for, values_of
from gndld.web.reconciliation_queries import Query, local_name, read_extension_query, read_queries
from gndld.web.service import NOT_FOUND, Service, page, service_of

_SUGGESTED = 10
_MOST_DIGITS = 8


def _json(request: Request, value: object) -> Response:
    callback = request.query_params.get("callback")
    if not callback:
        return JSONResponse(value)
    if not re.fullmatch(r"[A-Za-z_$][\w$.]{0,100}", callback, re.ASCII):
        raise HTTPException(400, "The callback must be the name of a function.")
    return Response(f"/**/{callback}({json.dumps(value)})", media_type="text/javascript")


def _type(name: str) -> dict[str, str]:
    return {"id": name, "name": GENERAL_TYPES.get(name) or spaced(name)}


def _property(name: str) -> dict[str, str]:
    return {"id": name, "name": PROPERTIES.get(name) or spaced(name)}


async def reconcile(request: Request) -> Response:
    fields = dict(request.query_params)
    if request.method == "POST":
        fields |= {name: str(value) for name, value in (await form_of(request)).items()}
    work: Callable[[], dict[str, object]]
    if "extend" in fields:
        work = partial(_extension, service_of(request), *read_extension_query(fields["extend"]))
    elif "queries" in fields or request.method == "POST":
        work = partial(_results, service_of(request), read_queries(fields.get("queries", "")))
    else:
        return _json(request, _manifest(str(request.base_url) + "reconcile"))
    return _json(request, await while_connected(request, partial(run_in_threadpool, work)))


def _manifest(address: str) -> dict[str, object]:
    return {
        "versions": ["0.1", "0.2"],
        "name": "gndld",
        "identifierSpace": gnd_id.ADDRESS,
        "schemaSpace": GNDO.address,
        "defaultTypes": [_type(name) for name in GENERAL_TYPES],
        "view": {"url": address + "/view?id={{id}}"},
        "preview": {"url": address + "/preview?id={{id}}", "width": 420, "height": 160},
        "suggest": {
            kind: {"service_url": address, "service_path": f"/suggest/{kind}"}
            for kind in ("entity", "type", "property")
        },
        "extend": {"propose_properties": {"service_url": address, "service_path": "/properties"}},
    }


def _wanted(query: Query, vocabulary: Vocabulary) -> Profile:
    wanted = profile_of_text(query.text, vocabulary)
    for name, text, key in query.properties:
        add_property(wanted, name, text, key, vocabulary)
    add_personal_forms(wanted)
    return replace(wanted, types=query.types, needs_all_types=query.type_strict == "all")


def _results(service: Service, queries: dict[str, Query]) -> dict[str, object]:
    vocabulary = service.settings.vocabulary
    matcher = Matcher(service.reader, vocabulary)
    results: dict[str, object] = {}
    for name, query in queries.items():
        anyio.from_thread.check_cancelled()
        wanted = _wanted(query, vocabulary)
        verdict, candidates = matcher.match(wanted, query.limit)
        if not candidates and query.types and query.type_strict == "should":
            candidates = matcher.match(replace(wanted, types=()), query.limit).candidates
        results[name] = {
            "result": [
                _described(candidate, vocabulary, is_match=verdict == SURE and index == 0)
                for index, candidate in enumerate(candidates)
            ]
        }
    return results


def _described(candidate: Weighed, vocabulary: Vocabulary, is_match: bool) -> dict[str, object]:
    return {
        "id": candidate.summary.key,
        "name": candidate.summary.heading,
        "description": "; ".join(candidate.weight.reasons),
        "type": [_type(name) for name in types_of(candidate.summary.class_name, vocabulary)],
        "score": candidate.weight.score,
        "match": is_match,
    }


def _extension(service: Service, ids: list[str], properties: list[str]) -> dict[str, object]:
    reader, vocabulary = service.reader, service.settings.vocabulary
    names = {given: local_name(given) for given in properties}
    rows: dict[str, object] = {}
    for key in ids:
        anyio.from_thread.check_cancelled()
        rows[key] = {given: [] for given in names}
        if summary := reader.with_id(key):
            description = reader.description(summary)
            rows[key] = {
                given: values_of(name, summary, description, reader, vocabulary) for given, name in names.items()
            }
    return {"meta": [_column(given, names[given]) for given in properties], "rows": rows}


def _column(given: str, name: str) -> dict[str, object]:
    column: dict[str, object] = {**_property(name), "id": given}
    if name in LINKED_TYPES:
        column["type"] = _type(LINKED_TYPES[name])
    return column


def propose_properties(request: Request) -> Response:
    given = request.query_params.get("type", "")
    name = local_name(given)
    is_person = name in ("", "AuthorityResource") or "Person" in types_of(name, service_of(request).settings.vocabulary)
    proposal: dict[str, object] = {"type": given}
    names = proposed_for(is_person)
    if limit := _number(request, "limit"):
        proposal["limit"] = limit
        names = names[:limit]
    return _json(request, {**proposal, "properties": list(map(_property, names))})


def _number(request: Request, name: str) -> int:
    digits = request.query_params.get(name, "")
    return int(digits) if digits.isdecimal() and len(digits) <= _MOST_DIGITS else 0


def suggest(request: Request) -> Response:
    reader = service_of(request).reader
    kind = request.path_params["kind"]
    prefix = request.query_params.get("prefix", "")
    found: list[dict[str, Any]]
    if kind == "entity":
        found = [
            {"id": hit.summary.key, "name": hit.summary.heading, "notable": [_type(hit.summary.class_name)]}
            for hit in search(reader, prefix, service_of(request).settings.vocabulary)
        ]
    elif kind in ("type", "property"):
        types = {**GENERAL_TYPES, **reader.counts("classes")}
        items = map(_property, PROPERTIES) if kind == "property" else map(_type, types)
        found = [item for item in items if prefix.lower() in f"{item['id']} {item['name']}".lower()]
    else:
        raise HTTPException(404, NOT_FOUND)
    start = _number(request, "cursor")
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
