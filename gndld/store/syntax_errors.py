"""Finds the word at which a query stops being SPARQL."""

import re

import pyoxigraph

from gndld.common import service_keyword
from gndld.store.sparql import QUERY_PREFIXES

_WORD = re.compile(r"\S+")
_POSITION = re.compile(r"error at (\d+):(\d+)")
_PADDING = " " * 24


def has_position(message: str) -> bool:
    return _POSITION.search(message) is not None


def with_position(message: str, line: int, column: int) -> str:
    """The keywords that the parser expected go too: they are only those that reach farthest."""
    message = _POSITION.sub(f"error at {line}:{column}", message, count=1)
    return re.sub(": expected [A-Z_, ]+$", "", message)


def faulty_span(text: str) -> tuple[int, int] | None:
    """The parser names the farthest place that it has looked at, which is up to a keyword's length too far.

    With wide gaps between the words, that place is still before the next word.
    """
    padded = _WORD.sub(lambda word: word[0] + _PADDING, service_keyword.misspelt(text))
    try:
        pyoxigraph.Store().query(padded, prefixes=QUERY_PREFIXES)
    except SyntaxError as error:
        if position := _POSITION.search(str(error)):
            line, column = int(position[1]), int(position[2])
            offset = sum(len(above) + 1 for above in padded.split("\n")[: line - 1]) + column - 1
            words = enumerate(_WORD.finditer(text))
            reached = [word for count, word in words if word.start() + count * len(_PADDING) <= offset]
            return reached[-1].span() if reached else None
    return None
