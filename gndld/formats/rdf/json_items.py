"""Cuts JSON into its objects, whether they stand alone, in lines, in arrays, under "@graph" or in a search reply."""

import codecs
import json
import pickle
import re
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any, NamedTuple

from gndld.common.errors import FILE_IS_CUT_OFF
from gndld.formats.rdf.causes import NOT_READ_FURTHER
from gndld.formats.rdf.json_text import BrokenJsonError, JsonText
from gndld.formats.stream import Stream

JsonObject = dict[str, Any]
_PIECE_BYTES = 1 << 17
_SMALL_OBJECT = 1 << 18  # characters; a larger one is read key by key
_OPENING = 200  # characters of a broken object that are kept
_SAMPLE_LINES = 20
_LIST_KEY = re.compile(r'"(?:@graph|member)"\s*:')


class Item(NamedTuple):
    value: JsonObject
    text: str
    line: int
    document: int  # items of one document share their blank nodes
    outer_context: Any = None


class Broken(NamedTuple):
    cause: str
    line: int | None = None  # None if no record is concerned
    opening: str = ""
    document: int = 0


class _NoWayOnError(Exception):
    """Ends the reading of a text, after the cause has been told."""


class JsonItems:
    def __init__(self, stream: Stream) -> None:
        self.documents = 0  # values at the top level
        self._stream = stream
        self._scope = 0

    def __iter__(self) -> Iterator[Item | Broken]:
        blocks = iter(lambda: self._stream.read(_PIECE_BYTES), b"")
        pieces = codecs.iterdecode(blocks, "utf-8", "surrogateescape")
        if _is_json_lines(self._stream.head):
            yield from self._of_lines(pieces)
        else:
            with suppress(_NoWayOnError):
                yield from self._values(JsonText(pieces))

    def _of_lines(self, pieces: Iterator[str]) -> Iterator[Item | Broken]:
        for number, line in enumerate(_lines(pieces), 1):
            yield from self._of_line(line, number)

    def _of_line(self, line: str, number: int) -> list[Item | Broken]:
        """A line is a document, and is read whole or not at all."""
        items: list[Item | Broken] = []
        for item in self._values(JsonText(iter([line.rstrip()]), number)):
            if isinstance(item, Broken):
                is_short = item.cause == FILE_IS_CUT_OFF and line.endswith("\n")
                return [
                    Broken("the JSON is broken: the line ends inside its record" if is_short else item.cause, number)
                ]
            items.append(item)
        return items

    def _values(self, text: JsonText, is_inner: bool = False) -> Iterator[Item | Broken]:
        """Everything up to the end of the text; of an inner array, up to its closing bracket."""
        depth = 0
        while character := text.peek():
            if not is_inner and not depth and character != ",":
                self.documents += 1
                self._scope += 1
            if character == "[":
                # In DNB's array of arrays, each inner one is a record that was written alone.
                if depth == 1 and not is_inner:
                    self._scope += 1
                depth += 1
                text.take(character)
            elif character == "]" and depth:
                depth -= 1
                text.take(character)
                if is_inner and not depth:
                    return
            elif not text.take(","):
                yield from self._one(text, is_inner, in_array=depth > 0)
        if depth:
            yield Broken(FILE_IS_CUT_OFF)
            raise _NoWayOnError

    def _one(self, text: JsonText, is_inner: bool, in_array: bool) -> Iterator[Item | Broken]:
        line, indentation, opening = text.line, text.indentation(), text.ahead(_OPENING)
        try:
            found = text.look() if is_inner else _unless_holding_records(text)
            if found is None:
                yield from self._by_key(text)
                return
            value, source = found
            text.skip(source)
            if isinstance(value, dict):
                yield Item(value, source, line, self._scope)
            else:
                yield Broken("this JSON value is no object, and so no record", line)
        except BrokenJsonError as error:
            yield Broken(error.cause, error.line, opening, self._scope)
            if error.cause == FILE_IS_CUT_OFF:
                raise _NoWayOnError from None
            if not text.skip_to_object(indentation):
                if in_array:
                    yield Broken(f"no record opens a later line, so {NOT_READ_FURTHER}")
                raise _NoWayOnError from None

    def _held(self, text: JsonText) -> Iterator[Item | Broken]:
        if text.peek() == "[":
            return self._values(text, is_inner=True)
        return self._one(text, is_inner=True, in_array=True)

    def _by_key(self, text: JsonText) -> Iterator[Item | Broken]:
        """The records that an object holds, and then the rest of it."""
        line = text.line
        rest: JsonObject = {}
        with tempfile.TemporaryFile() as waiting:  # for records that come before their context
            try:
                for key in _keys(text):
                    if key != "@graph" and not (key == "member" and _is_search_reply(rest)):
                        rest[key] = text.value()[0]
                        continue
                    rest[key] = []
                    for item in self._held(text):
                        if "@context" in rest or key == "member":
                            yield _within(item, rest)
                        else:
                            pickle.dump(item, waiting)
            except (BrokenJsonError, _NoWayOnError):
                for item in _loaded(waiting):
                    yield _without_context(item)
                raise
            for item in _loaded(waiting):
                yield _within(item, rest)
        if _is_search_reply(rest) and isinstance(rest.get("member"), list):
            for member in rest["member"]:  # if they came before the sign of a reply
                value = member if isinstance(member, dict) else {"member": member}
                yield Item(value, json.dumps(value, ensure_ascii=False), line, self._scope, rest.get("@context"))
            rest = {"totalItems": 0, "member": []}
        yield Item(rest, json.dumps(rest, ensure_ascii=False), line, self._scope)


def is_rest_of_reply(value: JsonObject) -> bool:
    return _is_search_reply(value) and value.get("member") == []


def _is_search_reply(value: JsonObject) -> bool:
    """A record can have the key "member" too."""
    return "totalItems" in value or "/gnd/search" in str(value.get("id"))


def _unless_holding_records(text: JsonText) -> tuple[Any, str] | None:
    """The next value and its text; None for an object that may hold records."""
    if text.peek() != "{":
        return text.look()
    try:
        value, source = text.look(_SMALL_OBJECT)
    except BrokenJsonError as error:
        if error.cause == FILE_IS_CUT_OFF or _LIST_KEY.search(text.ahead(_SMALL_OBJECT).partition("\n{")[0]):
            return None
        raise
    return None if "@graph" in value or ("member" in value and _is_search_reply(value)) else (value, source)


def _keys(text: JsonText) -> Iterator[str]:
    """The caller reads the value of each."""
    text.expect("{")
    while not text.take("}"):
        key, _ = text.value()
        if not isinstance(key, str):
            raise BrokenJsonError("the JSON is broken: a key is missing", text.line)
        text.expect(":")
        yield key
        if text.peek() != "}":
            text.expect(",")


def _within(item: Item | Broken, outer: JsonObject) -> Item | Broken:
    return item._replace(outer_context=outer.get("@context")) if isinstance(item, Item) else item


def _without_context(item: Item | Broken) -> Item | Broken:
    """Only an expanded object can do without the context that may have followed it."""
    if isinstance(item, Broken) or all(key.startswith(("@", "http://", "https://")) for key in item.value):
        return item
    return Broken('the record cannot be read without the "@context" that should follow it', item.line)


def _loaded(file: IO[bytes]) -> Iterator[Item | Broken]:
    end = file.tell()
    file.seek(0)
    while file.tell() < end:
        yield pickle.load(file)


def _lines(pieces: Iterator[str]) -> Iterator[str]:
    begun: list[str] = []
    for piece in pieces:
        *ended, rest = piece.split("\n")
        for end in ended:
            yield "".join([*begun, end, "\n"])
            begun = []
        begun.append(rest)
    yield "".join(begun)


def _is_json_lines(head: bytes) -> bool:
    lines = [line for line in head.splitlines() if line.strip()][:_SAMPLE_LINES]
    return len(lines) > 1 and sum(map(_is_document, lines)) >= len(lines) / 2


def _is_document(line: bytes) -> bool:
    try:
        return isinstance(json.loads(line.decode(errors="replace")), dict | list)
    except (ValueError, RecursionError):
        return False
