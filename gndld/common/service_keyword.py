"""Finds SPARQL's SERVICE, by which a query would reach other hosts. The parser itself is the judge."""

import re

import pyoxigraph

_SERVICE = re.compile("(?i)(servic)e")
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4})|\\U000([0-9A-Fa-f]{5})")


def misspelt(text: str) -> str:
    return _SERVICE.sub(r"\1z", text)


def is_spelt_with_escapes(query: str) -> bool:
    unescaped = _ESCAPE.sub(lambda match: chr(int(match[1] or match[2], 16)), query)
    return len(_SERVICE.findall(unescaped)) != len(_SERVICE.findall(query))


def error_without_service(query: str, prefixes: dict[str, str]) -> SyntaxError | None:
    """With the word misspelt everywhere, a query still parses exactly if no occurrence was the keyword."""
    if not _SERVICE.search(query):
        return None
    try:
        pyoxigraph.Store().query(misspelt(query), prefixes={misspelt(name): iri for name, iri in prefixes.items()})
    except SyntaxError as error:
        return error
    return None
