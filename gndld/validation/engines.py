"""The two SHACL engines behind one interface. No other module imports either."""

import importlib.util
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from gndld.common.errors import GndldError
from gndld.model.description import Description
from gndld.model.ntriples import SH

ENGINES = ("fast", "pyshacl")

_SKOLEM = "<urn:gndld:node:"
_NAMES = "<urn:gndld:names>"
_NAMING_SHAPE = Description(
    _NAMES, {_NAMES: [(SH.targetSubjectsOf, _NAMES), (SH.path, _NAMES), (SH.nodeKind, SH.IRI)]}
).ntriples()


class ShaclResult(NamedTuple):
    focus: str
    shape: str
    component: str
    value: str  # empty if the constraint names none


Engine = Callable[[Iterable[Description]], list[ShaclResult]]


def create_engine(name: str, shapes: str, has_local_shapes: bool) -> Engine:
    """`shapes` is N-Triples. The fast engine gives way to pySHACL where it has no wheel."""
    if name == "fast" and importlib.util.find_spec("shacl"):
        return _FastEngine(shapes, has_local_shapes)
    return _ReferenceEngine(shapes, has_local_shapes)


def _terms_in(shapes: str) -> frozenset[str]:
    """A triple whose predicate no shape names cannot change a result."""
    return frozenset(re.findall(r"<[^<> ]*>", shapes))


class _FastEngine:
    def __init__(self, shapes: str, has_local_shapes: bool) -> None:
        import shacl

        self._is_open_ended = has_local_shapes
        self._predicates = _terms_in(shapes)
        try:
            self._shapes = shacl.Shapes.from_text(shapes + (_NAMING_SHAPE if has_local_shapes else ""), "ntriples")
        except ValueError as error:
            raise _unusable(error, "; if they are valid SHACL, try --engine pyshacl") from None

    def __call__(self, descriptions: Iterable[Description]) -> list[ShaclResult]:
        text = self._whole(descriptions) if self._is_open_ended else self._skolemised(descriptions)
        try:
            found = self._shapes.validate_text(text, "ntriples").results
        except ValueError as error:
            raise _unusable(error) from None
        labels = {result.value: _label(result.focus_node) for result in found if result.source_shape == _NAMES}

        def term(node: str | None) -> str:
            return labels.get(node) or _label(node or "")

        return [
            ShaclResult(term(result.focus_node), result.source_shape or "", result.component, term(result.value))
            for result in found
            if result.source_shape != _NAMES
        ]

    def _skolemised(self, descriptions: Iterable[Description]) -> str:
        """The engine renames blank nodes. Our shapes do not mind IRIs in their place."""
        wanted, lines = self._predicates, []
        for description in descriptions:
            for node, pairs in description.nodes.items():
                subject = f"{_SKOLEM}{node[2:]}>" if node[0] == "_" else node
                for predicate, value in pairs:
                    if predicate in wanted:
                        if value[0] == "_":
                            lines.append(f"{subject} {predicate} {_SKOLEM}{value[2:]}> .\n")
                        else:
                            lines.append(f"{subject} {predicate} {value} .\n")
        return "".join(lines)

    def _whole(self, descriptions: Iterable[Description]) -> str:
        """Local shapes may be closed or ask for blank nodes. One more shape makes the engine tell their names."""
        return "".join(
            description.ntriples()
            + "".join(f"{_SKOLEM}{node[2:]}> {_NAMES} {node} .\n" for node in description.nodes if node[0] == "_")
            for description in descriptions
        )


def _label(node: str) -> str:
    return f"_:{node[len(_SKOLEM) : -1]}" if node.startswith(_SKOLEM) else node


class _ReferenceEngine:
    def __init__(self, shapes: str, has_local_shapes: bool) -> None:
        import rdflib

        self._predicates = None if has_local_shapes else _terms_in(shapes)
        self._shapes = rdflib.Graph().parse(data=shapes, format="nt")

    def __call__(self, descriptions: Iterable[Description]) -> list[ShaclResult]:
        import pyshacl
        from rdflib.namespace import SH as W3C

        from gndld.formats.rdf.rdflib_bridge import term_text, to_graph

        wanted = self._predicates
        data = to_graph(t for d in descriptions for t in d.triples() if wanted is None or t[1] in wanted)
        try:
            report: Any = pyshacl.validate(data, shacl_graph=self._shapes, inference="none")[1]
        except Exception as error:  # pySHACL lets the errors of re and pyparsing through
            raise _unusable(error) from None
        if isinstance(report, Exception):
            raise _unusable(report)
        return [
            ShaclResult(
                term_text(report.value(result, W3C.focusNode)),
                term_text(report.value(result, W3C.sourceShape)),
                str(report.value(result, W3C.sourceConstraintComponent)).rpartition("#")[2],
                "" if (value := report.value(result, W3C.value)) is None else term_text(value),
            )
            for result in report.objects(None, W3C.result)
        ]


def _unusable(error: Exception, hint: str = "") -> GndldError:
    return GndldError(f"the shapes cannot be used: {' '.join(str(error).split())}{hint}")
