"""Applies an institution's shapes to the whole input.

The engines take a batch at a time, differ on dates and ill-formed literals, and do not tell why an sh:node fails.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple

from gndld.common.errors import GndldError
from gndld.model.ntriples import RDF, RDFS, SH, TRUE, text_of
from gndld.validation.input_graph import InputGraph
from gndld.validation.literals import compare, datatype_of, is_well_formed, language_of, matcher, may_precede
from gndld.validation.local_shapes import LocalShapes
from gndld.validation.shape_graph import ShapePath, closure
from gndld.validation.shape_queries import Bindings, ShapeQuery
from gndld.validation.shape_syntax import NODE_KINDS

_BOUNDS = {"minInclusive": (0, 1), "minExclusive": (1,), "maxInclusive": (-1, 0), "maxExclusive": (-1,)}


class LocalResult(NamedTuple):
    focus: str
    shape: str
    component: str  # an IRI
    value: str = ""
    path: ShapePath | None = None
    parameter: str = ""  # the shape's value for the constraint
    details: tuple["LocalResult", ...] = ()  # why an sh:node fails
    source: str = ""  # the SPARQL constraint or validator
    bindings: Bindings | None = None


class Evaluator:
    def __init__(self, shapes: LocalShapes, graph: InputGraph) -> None:
        self._local = shapes
        self._shapes = shapes.graph
        self._graph = graph
        self._subclasses = cache(self._find_subclasses)
        self._constraints = cache(self._find_constraints)
        self._siblings = cache(self._find_siblings)
        self._inner_results = lru_cache(20_000)(lambda shape, node: tuple(self.results(shape, node)))

    def forget(self) -> None:
        """For when the graph has changed."""
        self._inner_results.cache_clear()

    def focus_nodes(self, root: str) -> Iterable[str]:
        graph, targets = self._graph, self._shapes.properties(root)
        classes = sorted({kind for target in targets.get(SH.targetClass, ()) for kind in self._subclasses(target)})
        nodes = chain(
            targets.get(SH.targetNode, ()),
            chain.from_iterable(graph.subjects(RDF.type, kind) for kind in classes),
            *map(graph.all_subjects, targets.get(SH.targetSubjectsOf, ())),
            *map(graph.all_values, targets.get(SH.targetObjectsOf, ())),
            self._selected(root),
        )
        return dict.fromkeys(nodes)

    def focus_nodes_in(self, root: str, triples: list[tuple[str, str, str]]) -> Iterable[str]:
        """Those that one record describes or makes a target."""
        targets = self._shapes.properties(root)
        named = {*targets.get(SH.targetNode, ()), *self._selected(root)}
        classes = {kind for target in targets.get(SH.targetClass, ()) for kind in self._subclasses(target)}
        nodes = []
        for subject, predicate, value in triples:
            is_instance = predicate == RDF.type and value in classes
            if is_instance or subject in named or predicate in targets.get(SH.targetSubjectsOf, ()):
                nodes.append(subject)
            if predicate in targets.get(SH.targetObjectsOf, ()):
                nodes.append(value)
        return dict.fromkeys(nodes)

    def _selected(self, root: str) -> Iterator[str]:
        for query in self._local.target_queries[root]:
            yield from (row["this"] for row in self._solutions(root, query) if "this" in row)

    def results(self, shape: str, focus: str) -> Iterator[LocalResult]:
        if self._shapes.is_set(shape, SH.deactivated):
            return
        path = self._shapes.path_of(shape)
        values = self._follow(path, focus) if path else [focus]
        for name, parameter, test in self._constraints(shape):
            if name == "property":
                for value in values:
                    yield from self.results(parameter, value)
                continue
            if name == "closed":
                yield from self._unlisted(shape, focus, values)
                continue
            if test:
                offending = [value for value in values if not test(value)]
            else:
                offending = self._offending(shape, name, parameter, focus, values)
            for value in offending:
                details = self._inner_results(parameter, value) if name == "node" else ()
                component = SH[f"{name[0].upper()}{name[1:]}ConstraintComponent"]
                yield LocalResult(focus, shape, component, value, path, parameter, details)
        for query in self._local.queries[shape]:
            yield from self._query_results(shape, query, focus, values)

    def _follow(self, path: ShapePath, node: str, backwards: bool = False) -> list[str]:
        kind, parts = path
        if not parts:
            return self._graph.subjects(kind, node) if backwards else self._graph.values(node, kind)
        if kind == SH.inversePath:
            return self._follow(parts[0], node, not backwards)
        if kind == RDF.first:
            nodes = [node]
            for part in reversed(parts) if backwards else parts:
                nodes = list(dict.fromkeys(end for start in nodes for end in self._follow(part, start, backwards)))
            return nodes
        nodes = [node] if kind in (SH.zeroOrMorePath, SH.zeroOrOnePath) else []
        nodes += [end for part in parts for end in self._follow(part, node, backwards)]
        if kind in (SH.zeroOrMorePath, SH.oneOrMorePath):
            return closure(nodes, lambda start: self._follow(parts[0], start, backwards))
        return list(dict.fromkeys(nodes))

    def _find_subclasses(self, kind: str) -> frozenset[str]:
        return frozenset(closure([kind], lambda upper: self._graph.subjects(RDFS.subClassOf, upper)))

    def _conforms(self, shape: str, node: str) -> bool:
        return not self._inner_results(shape, node)

    def _find_constraints(self, shape: str) -> list[tuple[str, str, Callable[[str], object] | None]]:
        return [
            (name, parameter, self._test(shape, name, parameter))
            for predicate, parameters in self._shapes.properties(shape).items()
            if (name := SH.name_of(predicate)) and not name.startswith("target") and name not in ("path", "message")
            for parameter in parameters
        ]

    def _test(self, shape: str, name: str, parameter: str) -> Callable[[str], object] | None:
        """What each value must pass, if the constraint looks at one value at a time."""
        text = text_of(parameter)
        is_list = name in ("in", "languageIn", "and", "or", "xone")
        members = self._shapes.members(shape, SH[name], parameter) if is_list else []
        match name:
            case "class":
                return lambda value: not self._subclasses(parameter).isdisjoint(self._graph.values(value, RDF.type))
            case "datatype":
                return lambda value: datatype_of(value) == parameter and is_well_formed(value)
            case "nodeKind":
                return lambda value: value[0] in NODE_KINDS[parameter]
            case "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive":
                return lambda value: compare(value, parameter) in _BOUNDS[name]
            case "minLength":
                return lambda value: value[0] != "_" and len(text_of(value)) >= int(text)
            case "maxLength":
                return lambda value: value[0] != "_" and len(text_of(value)) <= int(text)
            case "pattern":
                search = matcher(text, text_of(self._shapes.value(shape, SH.flags)))
                return lambda value: value[0] != "_" and search(text_of(value))
            case "languageIn":
                ranges = tuple("" if member == '"*"' else f"{text_of(member).lower()}-" for member in members)
                return lambda value: language_of(value) and f"{language_of(value)}-".startswith(ranges)
            case "in":
                return frozenset(members).__contains__
            case "node":
                return lambda value: self._conforms(parameter, value)
            case "not":
                return lambda value: not self._conforms(parameter, value)
            case "and":
                return lambda value: all(self._conforms(member, value) for member in members)
            case "or":
                return lambda value: any(self._conforms(member, value) for member in members)
            case "xone":
                return lambda value: sum(self._conforms(member, value) for member in members) == 1
        return None

    def _offending(self, shape: str, name: str, parameter: str, focus: str, values: list[str]) -> list[str]:
        """For a constraint on all values together: the value of each result, or "" for a result that names none."""
        match name:
            case "minCount":
                return [""] if len(values) < int(text_of(parameter)) else []
            case "maxCount":
                return [""] if len(values) > int(text_of(parameter)) else []
            case "hasValue":
                return [] if parameter in values else [""]
            case "uniqueLang" if parameter == TRUE:
                return ["" for language, count in Counter(map(language_of, values)).items() if language and count > 1]
            case "qualifiedMinCount" | "qualifiedMaxCount" if self._shapes.value(shape, SH.qualifiedValueShape):
                surplus = self._qualified_count(shape, values) - int(text_of(parameter))
                return [""] if (surplus < 0 if name == "qualifiedMinCount" else surplus > 0) else []
            case "equals" | "disjoint" | "lessThan" | "lessThanOrEquals":
                return _offending_in_pair(name, values, self._graph.values(focus, parameter))
        return []

    def _qualified_count(self, shape: str, values: list[str]) -> int:
        wanted, siblings = self._shapes.value(shape, SH.qualifiedValueShape), self._siblings(shape)
        return sum(
            self._conforms(wanted, value) and not any(self._conforms(sibling, value) for sibling in siblings)
            for value in values
        )

    def _find_siblings(self, shape: str) -> set[str]:
        shapes = self._shapes
        if not shapes.is_set(shape, SH.qualifiedValueShapesDisjoint):
            return set()
        parents = [parent for parent in shapes.subjects(SH.property, shape) if parent in self._local.queries]
        beside = [other for parent in parents for other in shapes.values(parent, SH.property)]
        own = shapes.value(shape, SH.qualifiedValueShape)
        return {shapes.value(other, SH.qualifiedValueShape) for other in beside} - {"", own}

    def _unlisted(self, shape: str, focus: str, values: list[str]) -> Iterator[LocalResult]:
        shapes = self._shapes
        if not shapes.is_set(shape, SH.closed):
            return
        listed = {shapes.value(inner, SH.path) for inner in shapes.values(shape, SH.property)}
        for head in shapes.values(shape, SH.ignoredProperties):
            listed.update(shapes.members(shape, SH.ignoredProperties, head))
        for node in values:
            for predicate, others in self._graph.properties(node).items():
                if predicate not in listed:
                    for value in others:
                        yield LocalResult(focus, shape, SH.ClosedConstraintComponent, value, ShapePath(predicate))

    def _query_results(self, shape: str, query: ShapeQuery, focus: str, values: list[str]) -> Iterator[LocalResult]:
        path = self._shapes.path_of(shape)
        if query.is_ask:
            failing = [value for value in values if not self._solutions(shape, query, this=focus, value=value)]
            rows = [query.constants | {"value": value} for value in failing]
        else:
            rows = self._solutions(shape, query, this=focus)
        for row in rows:
            if row.get("failure") == TRUE:
                raise GndldError(str(self._local.notice(shape, f"its query reports a failure for {focus}")))
            value = row.get("value", "" if path else focus)
            own_path = ShapePath(row["path"]) if row.get("path", "").startswith("<") else path
            yield LocalResult(focus, shape, query.component, value, own_path, source=query.source, bindings=row)

    def _solutions(self, shape: str, query: ShapeQuery, **bindings: str) -> list[Bindings]:
        store = self._graph.store(with_hierarchy="subClassOf" in self._local.query_text)
        try:
            return list(query.solutions(store, **bindings))
        except (RuntimeError, ValueError) as error:
            raise GndldError(str(self._local.notice(shape, f"the query cannot be used: {error}"))) from None


def _offending_in_pair(name: str, values: list[str], others: list[str]) -> list[str]:
    match name:
        case "equals":
            return sorted(set(values) ^ set(others))
        case "disjoint":
            return sorted(set(values) & set(others))
        case "lessThan":
            return [value for value in values for other in others if not may_precede(value, other)]
    return [value for value in values for other in others if compare(value, other) not in (-1, 0)]
