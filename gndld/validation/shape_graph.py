"""A shapes graph, with its lists and paths."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from gndld.model.description import Properties, Triple
from gndld.model.ntriples import RDF, SH, TRUE, text_of

UNARY_PATHS = {SH.inversePath: "^{}", SH.zeroOrMorePath: "{}*", SH.oneOrMorePath: "{}+", SH.zeroOrOnePath: "{}?"}
SHAPE_PARAMETERS = (SH.property, SH.node, SH["not"], SH.qualifiedValueShape)
SHAPE_LIST_PARAMETERS = (SH["and"], SH["or"], SH.xone)
_DEEPEST_PATH = 50


class IllFormedError(Exception):
    """What is wrong with one property of a node of the shapes graph."""

    def __init__(self, node: str, predicate: str, cause: str) -> None:
        super().__init__(cause)
        self.node = node
        self.predicate = predicate


class ShapePath(NamedTuple):
    kind: str  # the predicate if there are no parts; rdf:first for a sequence; else such as sh:inversePath
    parts: tuple["ShapePath", ...] = ()

    def turtle(self) -> str:
        if not self.parts:
            return self.kind
        inner = " ".join(part.turtle() for part in self.parts)
        if self.kind == RDF.first:
            return f"( {inner} )"
        return f"[ {short(self.kind)} {inner if self.kind in UNARY_PATHS else f'( {inner} )'} ]"

    def sparql(self) -> str:
        if not self.parts:
            return self.kind
        inner = ("/" if self.kind == RDF.first else "|").join(part.sparql() for part in self.parts)
        return f"({UNARY_PATHS.get(self.kind, '{}').format(inner)})"


class ShapeGraph:
    def __init__(self, triples: Iterable[Triple]) -> None:
        self.nodes: dict[str, Properties] = {}
        for subject, predicate, value in dict.fromkeys(triples):
            self.nodes.setdefault(subject, {}).setdefault(predicate, []).append(value)
        self._paths: dict[str, ShapePath | None] = {}

    def properties(self, node: str) -> Properties:
        return self.nodes.get(node) or {}

    def values(self, node: str, predicate: str) -> list[str]:
        return self.properties(node).get(predicate) or []

    def value(self, node: str, predicate: str) -> str:
        return next(iter(self.values(node, predicate)), "")

    def subjects(self, predicate: str, value: str) -> list[str]:
        return [node for node, properties in self.nodes.items() if value in properties.get(predicate, ())]

    def is_set(self, node: str, predicate: str) -> bool:
        return TRUE in self.values(node, predicate)

    def members(self, node: str, predicate: str, head: str) -> list[str]:
        """The list that is a value of this property."""
        cells: dict[str, str] = {}
        while head != RDF.nil:
            first, rest = self.values(head, RDF.first), self.values(head, RDF.rest)
            if len(first) != 1 or len(rest) != 1 or head in cells:
                raise IllFormedError(node, predicate, f"{short(predicate)} takes a list, such as ( a b )")
            cells[head] = first[0]
            head = rest[0]
        return list(cells.values())

    def inner_shapes(self, shape: str) -> list[str]:
        inner = [value for predicate in SHAPE_PARAMETERS for value in self.values(shape, predicate)]
        for predicate in SHAPE_LIST_PARAMETERS:
            for head in self.values(shape, predicate):
                inner += self.members(shape, predicate, head)
        return inner

    def path_of(self, shape: str) -> ShapePath | None:
        if shape not in self._paths:
            node = self.value(shape, SH.path)
            self._paths[shape] = self._path(shape, node, ()) if node else None
        return self._paths[shape]

    def _path(self, shape: str, node: str, above: tuple[str, ...]) -> ShapePath:
        if node[0] == "<" and node != RDF.nil:
            return ShapePath(node)
        properties = self.properties(node)
        kinds = [kind for kind in (SH.alternativePath, *UNARY_PATHS) for _ in properties.get(kind, ())]
        kind, parts = "", []
        if RDF.first in properties:
            kind, parts = RDF.first, self.members(shape, SH.path, node)
        elif kinds == [SH.alternativePath]:
            kind, parts = kinds[0], self.members(shape, kinds[0], properties[kinds[0]][0])
        elif len(kinds) == 1:
            kind, parts = kinds[0], properties[kinds[0]]
        if len(parts) < (1 if kind in UNARY_PATHS else 2) or node in above or len(above) > _DEEPEST_PATH:
            raise IllFormedError(shape, SH.path, "sh:path takes a property or a well-formed path")
        return ShapePath(kind, tuple(self._path(shape, part, (*above, node)) for part in parts))


def closure(start: Iterable[str], step: Callable[[str], Iterable[str]]) -> list[str]:
    """These nodes, and all that any number of steps leads to."""
    reached = list(dict.fromkeys(start))
    seen = set(reached)
    for node in reached:  # grows on the way
        for following in step(node):
            if following not in seen:
                seen.add(following)
                reached.append(following)
    return reached


def local_name(node: str) -> str:
    return re.split("[#/:]", text_of(node).rstrip("/#"))[-1]


def short(node: str) -> str:
    return f"sh:{name}" if (name := SH.name_of(node)) else node
