"""The two SHACL engines behind one interface. No other module imports either."""

import importlib.util
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from gndld.common.errors import GndldError
from gndld.model.description import Description, Pairs
from gndld.model.ntriples import GNDLD, GNDO, PREFIXES

ENGINES = ("fast", "pyshacl")

_IRI = re.compile(r"<[^<> ]*>")
_PREFIXED_NAME = re.compile(r" (gndo|gndld):(\w+)")  # as our SPARQL constraints have them
_TAG_LITERAL = re.compile(r'"[0-9]{3}"')
_FIELD, _TAG, _SUBFIELDS = GNDLD.field, GNDLD.tag, GNDLD.subfields
_SKOLEM = "<blank:"


class ShaclResult(NamedTuple):
    focus: str
    shape: str
    component: str
    value: str  # empty if the constraint names none


Engine = Callable[[Iterable[Description]], list[ShaclResult]]


def create_engine(name: str, shapes: str) -> Engine:
    """`shapes` is N-Triples. The fast engine gives way to pySHACL where it has no wheel."""
    if name == "fast" and importlib.util.find_spec("shacl"):
        return _FastEngine(shapes)
    return _ReferenceEngine(shapes)


def _iris_in(shapes: str) -> frozenset[str]:
    """A triple whose predicate no shape names cannot change a result."""
    return frozenset(_IRI.findall(shapes)) | _iris_in_queries(shapes)


def _iris_in_queries(shapes: str) -> frozenset[str]:
    return frozenset(f"<{PREFIXES[prefix]}{name}>" for prefix, name in _PREFIXED_NAME.findall(shapes))


def _aliases(shapes: str) -> dict[str, str]:
    """Each IRI of the shapes as the fast engine gets it. It checks every character, so properties get short names."""
    in_queries = _iris_in_queries(shapes)
    aliases = {}
    for number, iri in enumerate(sorted(_iris_in(shapes))):
        is_property = (GNDO.name_of(iri) or GNDLD.name_of(iri))[:1].islower()
        aliases[iri] = f"<p:{number}>" if is_property and iri not in in_queries else iri
    return aliases


class _FastEngine:
    def __init__(self, shapes: str) -> None:
        import shacl

        self._aliases = _aliases(shapes)
        self._tags = frozenset(_TAG_LITERAL.findall(shapes))
        try:
            self._shapes = shacl.Shapes.from_text(_IRI.sub(lambda iri: self._aliases[iri[0]], shapes), "ntriples")
        except ValueError as error:
            raise _unusable(error, "; if they are valid SHACL, try --engine pyshacl") from None

    def __call__(self, descriptions: Iterable[Description]) -> list[ShaclResult]:
        text = self._skolemised(descriptions)
        try:
            found = self._shapes.validate_text(text, "ntriples").results
        except ValueError as error:
            raise _unusable(error) from None
        return [
            ShaclResult(
                focus=_label(result.focus_node),
                shape=result.source_shape or "",
                component=result.component,
                value=_label(result.value or ""),
            )
            for result in found
        ]

    def _skolemised(self, descriptions: Iterable[Description]) -> str:
        """The engine renames blank nodes. Our shapes do not mind IRIs in their place."""
        # Runs for every triple of the input, so it calls hardly any function.
        aliases = self._aliases
        lines = []
        for description in descriptions:
            nodes = description.nodes
            unasked = set()
            for node, pairs in nodes.items():
                if node in unasked:
                    continue
                subject = f"{_SKOLEM}{node[2:]}>" if node[0] == "_" else node
                for predicate, value in pairs:
                    if predicate in aliases:
                        if value[0] != "_":
                            lines.append(f"{subject} {aliases[predicate]} {value} .\n")
                        elif predicate == _FIELD and self._is_unasked(nodes.get(value, [])):
                            unasked.add(value)
                        else:
                            lines.append(f"{subject} {aliases[predicate]} {_SKOLEM}{value[2:]}> .\n")
        return "".join(lines)

    def _is_unasked(self, field: Pairs) -> bool:
        """A kept field with no derived value, and a tag that no shape names. These are a fifth of the triples."""
        if len(field) != 2:
            return False
        (first, tag), (second, _) = field
        return first == _TAG and second == _SUBFIELDS and tag not in self._tags


def _label(node: str) -> str:
    return f"_:{node[len(_SKOLEM) : -1]}" if node.startswith(_SKOLEM) else node


class _ReferenceEngine:
    def __init__(self, shapes: str) -> None:
        import rdflib

        self._predicates = _iris_in(shapes)
        self._shapes = rdflib.Graph().parse(data=shapes, format="nt")

    def __call__(self, descriptions: Iterable[Description]) -> list[ShaclResult]:
        import pyshacl
        from rdflib.namespace import SH as W3C

        from gndld.formats.rdf.rdflib_bridge import node_text, to_graph

        triples = (triple for description in descriptions for triple in description.triples())
        data = to_graph(triple for triple in triples if triple[1] in self._predicates)
        try:
            report: Any = pyshacl.validate(data, shacl_graph=self._shapes, inference="none")[1]
        except Exception as error:  # pySHACL lets the errors of re and pyparsing through
            raise _unusable(error) from None
        if isinstance(report, Exception):
            raise _unusable(report)
        return [
            ShaclResult(
                node_text(report.value(result, W3C.focusNode)),
                node_text(report.value(result, W3C.sourceShape)),
                str(report.value(result, W3C.sourceConstraintComponent)).rpartition("#")[2],
                "" if (value := report.value(result, W3C.value)) is None else node_text(value),
            )
            for result in report.objects(None, W3C.result)
        ]


def _unusable(error: Exception, hint: str = "") -> GndldError:
    return GndldError(f"the shapes cannot be used: {' '.join(str(error).split())}{hint}")
