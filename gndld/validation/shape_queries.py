"""The SPARQL of an institution's shapes: constraints, targets and constraint components."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import pyoxigraph

from gndld.common import service_keyword
from gndld.model.ntriples import OWL, PREFIXES, RDF, SH, text_of
from gndld.validation.shape_graph import IllFormedError, ShapeGraph, closure, local_name

Bindings = dict[str, str]  # nodes by the names of variables

_NOT_SYNTAX = re.compile(
    r'''"""(?:\\.|[^\\])*?"""|\'\'\'(?:\\.|[^\\])*?\'\'\'|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|'''
    r"""<[^<>"{}|^`\\\s]*>|\\.|#[^\r\n]*"""
)
_FORM = re.compile(r"(?i)(?<![?$:\w-])(?:ASK|SELECT(?:\s+(?:DISTINCT|REDUCED))?)(?![\w:-])")
_UNBINDABLE = re.compile(r"(?i)(?<![?$:\w-])(MINUS|VALUES)(?![\w:-])|(?<![?$:\w])(AS\s+[?$]this)\b|[?$](shapesGraph)\b")
_GROUP = re.compile(r"(?i)\{(?!\s*SELECT\b)")
_BOUND = "urn:gndld:bound"
_OTHER_GRAPH = re.compile(r"(?i)(?<![?$:\w-])(FROM|GRAPH)(?![\w:-])")


class ShapeQuery(NamedTuple):
    """A query of a shape. An ASK has become a SELECT, for only what is selected can be bound beforehand."""

    source: str  # the node with the sh:select or sh:ask
    text: str
    prefixes: dict[str, str]
    constants: Bindings
    variables: tuple[str, ...]  # those that are bound beforehand
    is_ask: bool
    component: str

    def solutions(self, store: pyoxigraph.Store, **bindings: str) -> Iterator[Bindings]:
        bound = self.constants | bindings
        terms = {name: _term(bound[name]) for name in self.variables}
        rows: Any = store.query(
            self.text,
            prefixes=self.prefixes,
            substitutions={pyoxigraph.Variable(name): term for name, term in terms.items()},
            custom_functions={pyoxigraph.NamedNode(_BOUND): lambda name: terms[name.value]},
        )
        names = [variable.value for variable in rows.variables]
        for row in rows:
            yield {name: str(term) for name, term in zip(names, row, strict=True) if term is not None} | bound


@lru_cache(maxsize=256)
def _term(node: str) -> Any:
    return next(pyoxigraph.parse(f"<a:a> <a:a> {node} .", pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)).object


def target_query(shapes: ShapeGraph, shape: str, target: str) -> ShapeQuery:
    if shapes.values(target, SH.select):
        return _query(shapes, shape, target, {}, ())
    for kind in shapes.values(target, RDF.type):
        if shapes.values(kind, SH.select):
            for constants in _arguments(shapes, kind, target):
                return _query(shapes, shape, kind, constants, ())
    raise IllFormedError(shape, SH.target, "an sh:target without an sh:select is not supported")


def constraint_queries(shapes: ShapeGraph, shape: str, components: Iterable[str]) -> list[ShapeQuery]:
    own = {"currentShape": shape}
    queries = [
        _query(shapes, shape, constraint, own, ("this",), SH.SPARQLConstraintComponent)
        for constraint in shapes.values(shape, SH.sparql)
        if not shapes.is_set(constraint, SH.deactivated)
    ]
    for component in components:
        for constants in _arguments(shapes, component, shape):
            specific = SH.propertyValidator if shapes.path_of(shape) else SH.nodeValidator
            validator = shapes.value(component, specific) or shapes.value(component, SH.validator)
            if not validator:
                raise IllFormedError(shape, "", f"the component {component} has no SPARQL validator for this shape")
            variables = ("this", "value") if shapes.values(validator, SH.ask) else ("this",)
            queries.append(_query(shapes, shape, validator, own | constants, variables, component))
    return queries


def _arguments(shapes: ShapeGraph, declaration: str, node: str) -> list[Bindings]:
    """Each combination of the values that a node gives to the declared parameters."""
    given = {}
    for parameter in shapes.values(declaration, SH.parameter):
        predicate = shapes.value(parameter, SH.path)
        if values := shapes.values(node, predicate):
            given[local_name(predicate)] = values
        elif not shapes.is_set(parameter, SH.optional):
            return []
    return [dict(zip(given, values, strict=True)) for values in product(*given.values())] if given else []


def _query(
    shapes: ShapeGraph, shape: str, source: str, constants: Bindings, variables: tuple[str, ...], component: str = ""
) -> ShapeQuery:
    is_ask = "value" in variables
    predicate = SH.ask if is_ask else SH.select
    if len(shapes.values(source, predicate)) != 1:
        raise IllFormedError(shape, SH.sparql, "a SPARQL constraint takes one sh:select")
    text = text_of(shapes.value(source, predicate))
    if path := shapes.path_of(shape):
        text = re.sub(r"[?$]PATH\b", lambda _: path.sparql(), text)
    prefixes = _prefixes(shapes, source)
    try:
        _refuse_service(text, prefixes)
        syntax = _blanked(text)
        if refused := _OTHER_GRAPH.search(syntax) or ((variables or constants) and _UNBINDABLE.search(syntax)):
            raise ValueError(f"a shape may not use {refused[0]}")
        used = tuple(name for name in (*variables, *constants) if re.search(rf"[?$]{re.escape(name)}\b", syntax))
        text = _binding(_selecting(text, syntax, used, is_ask), used)
        query = ShapeQuery(source, text, prefixes, constants, used, is_ask, component)
        functions = {pyoxigraph.NamedNode(_BOUND): lambda name: name}
        rows: Any = pyoxigraph.Store().query(text, prefixes=prefixes, custom_functions=functions)
        if not is_ask and pyoxigraph.Variable("this") not in rows.variables:
            raise ValueError("it must select $this")
        list(query.solutions(pyoxigraph.Store(), **dict.fromkeys(variables, shape)))
    except (SyntaxError, ValueError, RuntimeError) as error:
        cause = " ".join(str(error).split()).partition(": expected ")[0]
        raise IllFormedError(shape, predicate, f"the query cannot be used: {cause}") from None
    return query


def _blanked(text: str) -> str:
    """With spaces in the place of strings, IRIs and comments."""
    return _NOT_SYNTAX.sub(lambda match: " " * len(match[0]), text)


def _binding(text: str, names: tuple[str, ...]) -> str:
    """Each group binds the variables anew. Oxigraph's optimiser takes those that are only substituted for unbound."""
    binds = "".join(f' BIND(<{_BOUND}>("{name}") AS ?{name}) ' for name in names)
    for group in reversed(list(_GROUP.finditer(_blanked(text)))):
        text = text[: group.end()] + binds + text[group.end() :]
    return text


def _refuse_service(text: str, prefixes: dict[str, str]) -> None:
    if service_keyword.is_spelt_with_escapes(text):
        raise ValueError("a shape may not use SERVICE, or spell that word with escapes")
    if service_keyword.error_without_service(text, prefixes):
        raise ValueError("a shape may not use SERVICE; if it has none, it has a syntax error")


def _selecting(text: str, syntax: str, names: tuple[str, ...], is_ask: bool) -> str:
    """The query with these variables selected. `syntax` is the blanked text."""
    form = _FORM.search(syntax)
    if not form or (form[0].upper() == "ASK") != is_ask:
        raise ValueError(f"it is no {'ASK' if is_ask else 'SELECT'} query")
    before, after = text[: form.start()], text[form.end() :]
    if is_ask:
        return f"{before}SELECT {' '.join(f'?{name}' for name in names) or '*'} {after}"
    selected = syntax[form.end() :].partition("{")[0]
    if selected.lstrip().startswith("*"):
        return text
    while re.search(r"\([^()]*\)", selected):
        selected = re.sub(r"\([^()]*\)", " ", selected)
    missing = "".join(f" ?{name} " for name in names if not re.search(rf"[?$]{name}\b", selected))
    if grouping := re.search(r"(?i)GROUP\s+BY(?=[^}]*$)", syntax):
        after = text[form.end() : grouping.end()] + missing + text[grouping.end() :]
    return before + form[0] + missing + after


def _prefixes(shapes: ShapeGraph, source: str) -> dict[str, str]:
    prefixes = PREFIXES | {"sh": SH.address}
    for ontology in closure(shapes.values(source, SH.prefixes), lambda node: shapes.values(node, OWL.imports)):
        for declaration in shapes.values(ontology, SH.declare):
            prefixes[text_of(shapes.value(declaration, SH.prefix))] = text_of(shapes.value(declaration, SH.namespace))
    return prefixes
