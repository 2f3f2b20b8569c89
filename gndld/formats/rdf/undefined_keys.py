"""Finds the keys of JSON-LD that its context does not define. The parser drops them without a word."""

from collections.abc import Iterator
from typing import Any

_MAPS = frozenset(("@language", "@index", "@id", "@type"))  # containers whose keys are values


class DefinedKeys:
    """A key counts wherever it is defined, so that none is told that the parser has read."""

    def __init__(self, contexts: list[Any]) -> None:
        self._names: set[str] = set()
        self._maps: set[str] = set()
        self._opaque = {"@context", "@value"}
        self._has_vocabulary = False
        self._add(contexts)

    def _add(self, context: Any) -> None:
        if isinstance(context, list):
            for part in context:
                self._add(part)
        elif isinstance(context, dict):
            self._has_vocabulary = self._has_vocabulary or bool(context.get("@vocab"))
            self._names.update(context)
            for name, definition in context.items():
                if isinstance(definition, dict):
                    self._define(name, definition)
                elif definition in (None, "@value"):
                    self._opaque.add(name)

    def _define(self, name: str, definition: dict[str, Any]) -> None:
        container = definition.get("@container")
        if not _MAPS.isdisjoint(map(str, container if isinstance(container, list) else [container])):
            self._maps.add(name)
        if definition.get("@type") == "@json":
            self._opaque.add(name)
        self._add(definition.get("@context"))

    def undefined_in(self, node: dict[str, Any]) -> Iterator[str]:
        waiting: list[Any] = [node]
        for value in waiting:
            if type(value) is list:
                waiting += value
            elif type(value) is dict:
                self._add(value.get("@context"))
                if self._has_vocabulary:
                    return
                for key, inner in value.items():
                    if not (":" in key or key[:1] == "@" or key in self._names):
                        yield key
                    elif type(inner) is not str and key not in self._opaque:
                        waiting.append(list(inner.values()) if key in self._maps and type(inner) is dict else inner)
