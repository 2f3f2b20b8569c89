"""JSON-LD as N-Triples, one object at a time. No context is ever fetched."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

import pyoxigraph

from gndld.common import encoding, limits
from gndld.common.errors import (
    FILE_IS_CUT_OFF,
    BadRecordError,
    CutOffError,
    InputError,
    Notice,
    Place,
    RecordError,
    UnreadError,
    excerpt,
)
from gndld.formats.rdf import causes
from gndld.formats.rdf.documents import Unreadable, label_prefix, merged, with_own_labels
from gndld.formats.rdf.json_items import Broken, Item, JsonItems, JsonObject, is_rest_of_reply
from gndld.formats.rdf.undefined_keys import DefinedKeys
from gndld.formats.stream import Stream

# Gives a record of lobid-gnd as N-Triples, and None for any other object. It gets the contexts too.
LobidMapping = Callable[[JsonObject, list[Any]], str | None]

_BLANK_ID = re.compile(r'\{\s*"@id"\s*:\s*"_:([\w-]+)"')
_FRAME_KEYS = frozenset(("@context", "@id", "@graph"))
_MOST_KEYS_TOLD = 100
NAMED_GRAPHS = "JSON-LD with named graphs"
_ENTITY_FACTS = (
    "this is DNB's Entity Facts JSON, whose names and dates are prose and cannot be checked; "
    "download https://d-nb.info/gnd/ID/about/lds or https://lobid.org/gnd/ID.json in its place, or use gndld fetch"
)
_USE_INSTEAD = (
    "which gndld does not fetch; put the context itself into the file, or use expanded JSON-LD, Turtle or N-Triples"
)


class _ContextError(BadRecordError):
    """It holds for all records with this context, and is told once."""


class JsonLdReader:
    def __init__(self, stream: Stream, base: str, lobid: LobidMapping) -> None:
        self.form = ""  # what the file is, if not one plain JSON-LD document
        self._items = JsonItems(stream)
        self._base = base
        self._lobid = lobid
        self._told: set[str] = set()
        self.notices: dict[str, Notice] = {}  # by the key that is not read
        self._contexts: list[Any] = []
        self._defined_keys = DefinedKeys([])

    def __iter__(self) -> Iterator[bytes | Unreadable | InputError]:
        failures = 0
        is_any_read = False
        for item in self._items:
            result = self._broken(item) if isinstance(item, Broken) else self._read(item)
            if self._items.documents > 1:
                self.form = self.form or "JSON-LD lines"
            yield result
            if isinstance(result, bytes):
                is_any_read = True
            else:
                failures += 1
            if not is_any_read and failures == limits.SYNTAX_ERRORS:
                yield UnreadError(f"none of the first {failures} records can be read, so {causes.NOT_READ_FURTHER}")
                return

    def _broken(self, item: Broken) -> Unreadable | InputError:
        error_type: type[InputError] = RecordError if item.line else InputError
        if item.cause == FILE_IS_CUT_OFF:
            error_type = CutOffError
        error = error_type(item.cause, Place(line=item.line))
        if item.line is None:
            return error
        blank = _BLANK_ID.match(item.opening)
        return Unreadable(error, label_prefix(item.document) + blank[1] if blank else "")

    def _read(self, item: Item) -> bytes | Unreadable | InputError:
        try:
            return self._triples(item)
        except UnicodeError:
            cause = "the text holds half of a surrogate pair"
        except BadRecordError as error:
            cause = str(error)
            if isinstance(error, _ContextError):
                if cause in self._told:
                    return Unreadable(None)
                self._told.add(cause)
        return self._broken(Broken(cause, item.line, item.text, item.document))

    def _triples(self, item: Item) -> bytes:
        if damage := encoding.damage_in(item.text):
            raise BadRecordError(damage)
        if _is_too_deep([item.value, item.outer_context]):
            raise BadRecordError(causes.TOO_DEEP)
        if is_rest_of_reply(item.value):
            self.form = "a search reply of lobid-gnd"
            return b""
        contexts = _listed(item.outer_context) + _listed(item.value.get("@context"))
        if (lines := self._lobid(item.value, contexts)) is not None:
            self.form = self.form or "lobid-gnd's JSON"
            return lines.encode()
        _refuse_remote(item.value, contexts)
        triples = self._parsed(item)
        if not triples and not _FRAME_KEYS.issuperset(item.value):
            raise BadRecordError(f"this JSON with {_keys_of(item.value)} gives no triple: no key or no id is an IRI")
        if "@graph" in item.value and not {"@context", "@graph"}.issuperset(item.value):
            self.form = self.form or NAMED_GRAPHS
        if b"/gnd#preferredName> " in triples:
            self.form = self.form or "JSON-LD with the keys of lobid-gnd"
        self._note_undefined_keys(item, contexts)
        return with_own_labels(triples, item.document)

    def _note_undefined_keys(self, item: Item, contexts: list[Any]) -> None:
        if contexts != self._contexts:
            self._contexts, self._defined_keys = contexts, DefinedKeys(contexts)
        for key in self._defined_keys.undefined_in(item.value):
            if key not in self.notices and len(self.notices) <= _MOST_KEYS_TOLD:
                text = f"the context does not define the key {excerpt(key)}, so its values are not read"
                if len(self.notices) == _MOST_KEYS_TOLD:
                    text += "; further such keys are not told"
                self.notices[key] = Notice(text, Place(line=item.line))

    def _parsed(self, item: Item) -> bytes:
        text = item.text
        context = "" if item.outer_context is None else json.dumps(item.outer_context)
        may_name_graphs = "@graph" in text or "@graph" in context
        if context:
            text = f'{{"@context":{context},"@graph":[{text}]}}'
        parser = pyoxigraph.parse(text.encode(), pyoxigraph.RdfFormat.JSON_LD, base_iri=self._base)
        try:
            if not may_name_graphs:  # hot path: no triple becomes a Python object
                return pyoxigraph.serialize(parser, format=pyoxigraph.RdfFormat.N_TRIPLES) or b""
            quads = list(parser)
        except (SyntaxError, OSError, MemoryError) as error:
            if "remote context" in causes.message_of(error):
                raise _ContextError(f"the JSON-LD has a remote context, {_USE_INSTEAD}") from None
            raise BadRecordError(causes.cause_of(error, "jsonld")) from None
        if any(not isinstance(quad.graph_name, pyoxigraph.DefaultGraph) for quad in quads):
            self.form = self.form or NAMED_GRAPHS
        return merged(quads)


def _keys_of(value: JsonObject) -> str:
    """The first keys of an object, for a message."""
    shown = ", ".join(excerpt(key, 20) for key in list(value)[:4])
    return f"the key{'s' if len(value) > 1 else ''} {shown}{', …' if len(value) > 4 else ''}"


def _listed(context: Any) -> list[Any]:
    if context is None:
        return []
    return context if isinstance(context, list) else [context]


def _refuse_remote(value: JsonObject, contexts: list[Any]) -> None:
    remote = next((context for context in contexts if isinstance(context, str)), "")
    if "entityfacts" in remote.lower() or (not contexts and "@id" in value and "preferredName" in value):
        raise _ContextError(_ENTITY_FACTS)
    if remote:
        raise _ContextError(f"the JSON-LD has the remote context {excerpt(remote, 100)}, {_USE_INSTEAD}")


def _is_too_deep(values: list[Any]) -> bool:
    for _ in range(limits.NESTING):
        below: list[Any] = []
        for value in values:
            if type(value) is dict:
                below += value.values()
            elif type(value) is list:
                below += value
        if not below:
            return False
        values = below
    return True
