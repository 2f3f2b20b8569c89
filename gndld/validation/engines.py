"""The two SHACL engines behind one interface. No other module imports either."""

import importlib.util
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from gndld.common.errors import GndldError
from gndld.model.description import Description
from gndld.validation.engine_input import EngineInput, iris_in, node_of

ENGINES = ("fast", "pyshacl")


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


class _FastEngine:
    def __init__(self, shapes: str) -> None:
        import shacl

        self._input = EngineInput(shapes, conforms=lambda data: not self._results(data))
        try:
            self._shapes = shacl.Shapes.from_text(self._input.shapes, "ntriples")
        except ValueError as error:
            raise _unusable(error, "; if they are valid SHACL, try --engine pyshacl") from None

    def __call__(self, descriptions: Iterable[Description]) -> list[ShaclResult]:
        return [
            ShaclResult(
                focus=node_of(result.focus_node),
                shape=result.source_shape or "",
                component=result.component,
                value=node_of(result.value or ""),
            )
            for result in self._results(self._input.data(descriptions))
        ]

    def _results(self, data: str) -> list[Any]:
        try:
            return self._shapes.validate_text(data, "ntriples").results
        except ValueError as error:
            raise _unusable(error) from None


class _ReferenceEngine:
    def __init__(self, shapes: str) -> None:
        import rdflib

        self._predicates = iris_in(shapes)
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
