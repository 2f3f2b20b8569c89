"""Reads from the built-in shapes what a record must have to break them. In doubt, the answer is that anything may."""

from collections import Counter

from gndld.model.description import Triple
from gndld.model.ntriples import GNDO, RDF, SH, XSD
from gndld.validation.shape_graph import ShapeGraph, ShapePath, closure

PREFERRED_NAME, ADDITION = GNDO.preferredNameEntityForThePerson, GNDO.nameAddition
_PATH_TO_ADDITION = ShapePath(RDF.first, (ShapePath(PREFERRED_NAME), ShapePath(ADDITION)))
_ONE = f'"1"^^{XSD.integer}'
_OF_EVERY_RULE = {RDF.type, SH.severity, SH.targetSubjectsOf}
_ON_TEXT_ALONE = {SH.pattern, SH.flags, SH["not"], SH["or"]}


class ShapeNeeds:
    def __init__(self, triples: list[Triple]) -> None:
        self._graph = ShapeGraph(triples)
        self._mentions = Counter(value for _, _, value in triples)

    def rules_about_additions(self) -> set[str]:
        """Those that only a person with an addition in the preferred name can break."""
        graph = self._graph
        return {
            rule
            for rule in graph.subjects(SH.targetSubjectsOf, PREFERRED_NAME)
            if self._constraints(rule) == {SH["not"]} and all(map(self._needs_addition, graph.values(rule, SH["not"])))
        }

    def code_properties(self) -> set[str]:
        """Each has one rule to itself, which judges a value by its text alone, whatever record has it."""
        graph = self._graph
        properties = set()
        for rule in graph.nodes:
            path = graph.value(rule, SH.path)
            is_its_own = graph.values(rule, SH.targetSubjectsOf) == [path] and self._mentions[path] == 2
            if is_its_own and self._judges_text_alone(rule):
                properties.add(path)
        return properties

    def _constraints(self, shape: str) -> set[str]:
        return self._graph.properties(shape).keys() - _OF_EVERY_RULE

    def _needs_addition(self, shape: str) -> bool:
        """Whether no record without an addition conforms."""
        graph = self._graph
        if path := graph.path_of(shape):
            return path == _PATH_TO_ADDITION and _ONE in graph.values(shape, SH.minCount)
        for predicate, combined in ((SH["and"], any), (SH["or"], all)):
            for head in graph.values(shape, predicate):
                if combined(map(self._needs_addition, graph.members(shape, predicate, head))):
                    return True
        return False

    def _judges_text_alone(self, rule: str) -> bool:
        inner = closure(self._graph.inner_shapes(rule), self._graph.inner_shapes)
        constraints = (self._constraints(rule) - {SH.path}).union(*map(self._constraints, inner))
        return constraints <= _ON_TEXT_ALONE
