"""Reads the JSON that a client sends to /reconcile."""

import json
import re
from typing import Any, NamedTuple

from starlette.exceptions import HTTPException

_MOST_QUERIES = 200
_MOST_VALUES = 50  # of the properties of one query
_LONGEST_VALUE = 300
_MOST_IDS = 1000
_MOST_PROPERTIES = 50
_USUAL_LIMIT = 10  # of candidates
_MALFORMED = (ValueError, TypeError, AttributeError, LookupError, RecursionError, OverflowError)


class Query(NamedTuple):
    text: str
    types: tuple[str, ...]
    type_strict: str
    properties: list[tuple[str, str, str]]  # the name, the value, and its id if that cell is reconciled
    limit: int


def _parsed(text: str) -> Any:
    value = json.loads(text)
    json.dumps(value, ensure_ascii=False).encode()  # JSON can hold half a surrogate pair. This fails on one.
    return value


def read_queries(batch: str) -> dict[str, Query]:
    try:
        queries = {name: _query(query) for name, query in _parsed(batch).items()}
    except _MALFORMED:
        raise HTTPException(400, 'queries must be JSON such as {"q0": {"query": "Name"}}.') from None
    if len(queries) > _MOST_QUERIES:
        raise HTTPException(413, f"Send at most {_MOST_QUERIES} queries at once.")
    return queries


def read_extension_query(text: str) -> tuple[list[str], list[str]]:
    try:
        query = _parsed(text)
        ids = [str(key) for key in _listed(query["ids"])]
        properties = [str(item["id"]) for item in query["properties"]]
    except _MALFORMED:
        example = '{"ids": ["118540238"], "properties": [{"id": "dateOfBirth"}]}'
        raise HTTPException(400, f"extend must be JSON such as {example}.") from None
    if len(ids) > _MOST_IDS or len(properties) > _MOST_PROPERTIES:
        raise HTTPException(413, f"Ask for at most {_MOST_IDS} ids and {_MOST_PROPERTIES} properties at once.")
    return ids, properties


def _listed(value: Any) -> list[Any]:
    if isinstance(value, list):
        return value
    return [] if value in (None, "") else [value]


def local_name(value: Any) -> str:
    """Types and properties come as a name, a prefixed name, an IRI, or an object with an id."""
    return re.split("[#:]", value["id"] if isinstance(value, dict) else value)[-1]


def _query(query: dict[str, Any]) -> Query:
    properties = [
        (local_name(constraint["pid"]), *_text_and_id(value))
        for constraint in query.get("properties") or ()
        for value in _listed(constraint["v"])
    ]
    return Query(
        text=str(query.get("query") or ""),
        types=tuple(local_name(name) for name in _listed(query.get("type"))),
        type_strict=str(query.get("type_strict")),
        properties=[(name, text, key) for name, text, key in properties if text or key][:_MOST_VALUES],
        limit=max(0, int(query.get("limit", _USUAL_LIMIT))),
    )


def _text_and_id(value: Any) -> tuple[str, str]:
    text, key = (value.get("name"), value["id"]) if isinstance(value, dict) else (value, "")
    if isinstance(text, float) and text.is_integer():
        text = int(text)
    return str(text or "").strip()[:_LONGEST_VALUE], str(key)[:_LONGEST_VALUE]
