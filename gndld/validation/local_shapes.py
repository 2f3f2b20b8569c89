"""An institution's own shapes, as rules of the family "local"."""

from collections import defaultdict
from pathlib import Path

from gndld.common.errors import GndldError, Notice
from gndld.model.classes import hierarchy
from gndld.model.description import Triple
from gndld.model.ntriples import OWL, RDF, RDFS, SH
from gndld.validation.rules import FAMILIES, LOCAL_FAMILY, TARGETS, RuleSet, rule_from_shape
from gndld.validation.shape_files import ShapesFile, read_shapes_files
from gndld.validation.shape_graph import IllFormedError, ShapeGraph, closure, local_name
from gndld.validation.shape_queries import constraint_queries, target_query
from gndld.validation.shape_syntax import check_shape, check_terms

_SHAPE_CLASSES = frozenset((SH.NodeShape, SH.PropertyShape))


class LocalShapes:
    """Each shape with a target is a root, and a rule under its local name. Its inner shapes report as that rule."""

    def __init__(self, names: tuple[str, ...], built_in: list[Triple]) -> None:
        self._files = read_shapes_files(names)
        self.triples = [triple for file in self._files for triple in file.triples]
        self._own = ShapeGraph(self.triples)
        implicit = self._implicit_targets()
        self.graph = ShapeGraph([*built_in, *self.triples, *implicit])  # own shapes may refer to ours
        targeting = [triple[0] for triple in self.triples + implicit if triple[1] in TARGETS or triple[1] == SH.target]
        self.roots = {root: self._rule_id(root) for root in targeting}
        used: dict[str, None] = {}
        try:
            check_terms(self.triples)
            for root in self.roots:
                check_shape(self.graph, root, used)
            self._unused = [node for node in self._own.nodes if node not in used and self._is_outer_shape(node)]
            for shape in self._unused:
                check_shape(self.graph, shape, {})
            components = [node for node in self._own.nodes if self._is_component(node)]
            self.queries = {shape: constraint_queries(self.graph, shape, components) for shape in used}
            self.target_queries = {
                root: [target_query(self.graph, root, target) for target in self.graph.values(root, SH.target)]
                for root in self.roots
            }
        except IllFormedError as error:
            raise GndldError(str(self.notice(error.node, str(error), error.predicate))) from None
        if not self.roots:
            raise GndldError(
                f"{names[0]}: holds no shape with a target such as sh:targetClass, so it would check nothing"
            )
        # What the shapes can ask of the input. Unless they are closed or query it, no other triple changes a result.
        self.named = frozenset(self._named_by(list(used)))
        self.has_queries = any(self.queries.values()) or any(self.target_queries.values())
        self.sees_all = self.has_queries or any(self.graph.is_set(shape, SH.closed) for shape in used)
        self.query_text = "\n".join(value for _, predicate, value in self.triples if predicate in (SH.select, SH.ask))

    def hierarchy(self) -> list[Triple]:
        return [*hierarchy(), *(triple for triple in self.triples if triple[1] == RDFS.subClassOf)]

    def notices(self) -> list[Notice]:
        return [self.notice(shape, "it has no target, and no shape with one uses it") for shape in self._unused]

    def notice(self, node: str, text: str, predicate: str = "") -> Notice:
        """About a node, under the name of the nearest named shape that holds it."""
        holders = closure([node], self._holders)
        shape = next((holder for holder in holders if holder[0] == "<"), "")
        name = f'shape "{local_name(shape)}"' if shape else "a shape without a name"
        return Notice(f"{name}: {text}", self._file_of(node).place(shape, predicate))

    def add_rules_to(self, rule_set: RuleSet) -> None:
        for root, rule_id in self.roots.items():
            known = rule_set.rules.get(rule_id)
            if rule_id in FAMILIES or (known and known.family != LOCAL_FAMILY):
                file = self._file_of(root).name
                raise GndldError(f'{file}: "{rule_id}" is the id of a built-in rule; give the shape another name')
            properties = defaultdict(list, self.graph.properties(root))
            rule_set.rules.setdefault(rule_id, rule_from_shape(rule_id, LOCAL_FAMILY, properties))
        rule_set.triples += self.triples

    def _holders(self, node: str) -> list[str]:
        return [subject for subject, _, value in self.triples if value == node]

    def _file_of(self, node: str) -> ShapesFile:
        return next((file for file in self._files if any(triple[0] == node for triple in file.triples)), self._files[0])

    def _rule_id(self, root: str) -> str:
        return local_name(root) if root[0] == "<" else Path(self._file_of(root).name).stem

    def _classes_of(self, node: str) -> set[str]:
        return set(closure(self._own.values(node, RDF.type), lambda kind: self._own.values(kind, RDFS.subClassOf)))

    def _is_shape(self, node: str) -> bool:
        return bool(self._classes_of(node) & _SHAPE_CLASSES or self._own.values(node, SH.property))

    def _is_outer_shape(self, node: str) -> bool:
        return self._is_shape(node) and not self._holders(node) and not self._own.is_set(node, SH.deactivated)

    def _is_component(self, node: str) -> bool:
        validators = {SH.validator, SH.nodeValidator, SH.propertyValidator} & self._own.nodes[node].keys()
        return not SH.name_of(node) and bool(validators or SH.ConstraintComponent in self._classes_of(node))

    def _implicit_targets(self) -> list[Triple]:
        """A shape that is a class too targets that class."""
        classes = [node for node in self._own.nodes if self._classes_of(node) & {RDFS.Class, OWL.Class}]
        return [(node, SH.targetClass, node) for node in classes if node[0] == "<" and self._is_shape(node)]

    def _named_by(self, shapes: list[str]) -> list[str]:
        def values(node: str) -> list[str]:
            return [value for of_predicate in self.graph.properties(node).values() for value in of_predicate]

        return [RDF.type, RDFS.subClassOf, *closure(shapes, values)]
