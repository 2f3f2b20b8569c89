"""Refuses shapes that are not well-formed SHACL, or that use what gndld does not apply."""

import difflib
from collections.abc import Callable

from gndld.model.description import Triple
from gndld.model.ntriples import RDF, SH, XSD, text_of
from gndld.validation.literals import datatype_of, is_well_formed, matcher
from gndld.validation.shape_graph import SHAPE_LIST_PARAMETERS, IllFormedError, ShapeGraph, short

NODE_KINDS = {
    SH.IRI: "<",
    SH.BlankNode: "_",
    SH.Literal: '"',
    SH.BlankNodeOrIRI: "_<",
    SH.BlankNodeOrLiteral: '_"',
    SH.IRIOrLiteral: '<"',
}  # with the first characters of such nodes


def _terms(names: str) -> list[str]:
    return [SH[name] for name in names.split()]


def _typed(*datatypes: str) -> Callable[[str], bool]:
    return lambda node: datatype_of(node) in datatypes and is_well_formed(node)


_KINDS: list[tuple[str, Callable[[str], bool], str]] = [
    (
        "an IRI",
        lambda node: node[0] == "<",
        """targetClass targetSubjectsOf targetObjectsOf class datatype severity equals disjoint lessThan
        lessThanOrEquals""",
    ),
    (
        "a whole number without quotes",
        lambda node: _typed(XSD.integer, XSD.nonNegativeInteger, XSD.int)(node) and node[1] != "-" and len(node) < 99,
        "minCount maxCount minLength maxLength qualifiedMinCount qualifiedMaxCount",
    ),
    ("true or false", _typed(XSD.boolean), "closed deactivated uniqueLang qualifiedValueShapesDisjoint"),
    ("a string", _typed(XSD.string), "pattern flags"),
    ("a text", _typed(XSD.string, RDF.langString), "message"),
    (
        "a well-formed literal",
        lambda node: node[0] == '"' and is_well_formed(node),
        "minInclusive maxInclusive minExclusive maxExclusive",
    ),
    ("a node kind such as sh:IRI", NODE_KINDS.__contains__, "nodeKind"),
    ("an IRI or a literal", lambda node: node[0] != "_", "targetNode"),
    ("a node, not a literal", lambda node: node[0] != '"', "property node not qualifiedValueShape sparql target"),
]
_EXPECTED = {term: (kind, test) for kind, test, names in _KINDS for term in _terms(names)}
_SINGLE = _terms(
    """path severity deactivated datatype nodeKind minCount maxCount minInclusive maxInclusive minExclusive maxExclusive
    minLength maxLength flags languageIn uniqueLang in closed ignoredProperties qualifiedValueShape qualifiedMinCount
    qualifiedMaxCount qualifiedValueShapesDisjoint"""
)
_NEED_PATH = _terms("minCount maxCount uniqueLang lessThan lessThanOrEquals qualifiedValueShape")
_UNSUPPORTED = _terms("rule entailment expression values js jsFunctionName jsLibrary filterShape") + [
    f"<http://datashapes.org/dash#{name}>"
    for name in """closedByTypes coExistsWith hasValueIn hasValueWithClass nonRecursive rootClass singleLine stem
    subSetOf symmetric uniqueValueForClass""".split()  # noqa: SIM905
]
_KNOWN = {*_EXPECTED, *_SINGLE, *SHAPE_LIST_PARAMETERS}.union(
    _terms(
        """hasValue inversePath alternativePath zeroOrMorePath oneOrMorePath zeroOrOnePath name description order group
        defaultValue select ask prefixes declare prefix namespace parameter optional validator nodeValidator
        propertyValidator labelTemplate shapesGraph suggestedShapesGraph shapesGraphWellFormed conforms result detail
        focusNode value resultPath resultMessage resultSeverity sourceShape sourceConstraint sourceConstraintComponent
        returnType"""
    )
)
_DEEPEST = 60


def check_terms(triples: list[Triple]) -> None:
    for subject, predicate, _ in triples:
        if predicate in _UNSUPPORTED:
            raise IllFormedError(subject, predicate, f"{short(predicate)} is not supported")
        if SH.name_of(predicate) and predicate not in _KNOWN:
            close = difflib.get_close_matches(short(predicate), sorted(map(short, _KNOWN)), 1, 0.8)
            hint = f"; did you mean {close[0]}?" if close else ""
            raise IllFormedError(subject, predicate, f"{short(predicate)} is no term of SHACL 1.0{hint}")


def check_shape(shapes: ShapeGraph, shape: str, checked: dict[str, None], above: tuple[str, ...] = ()) -> None:
    """With the shapes that it refers to. All of them are added to `checked`."""
    if shape in above:
        raise IllFormedError(shape, "", "it refers to itself, and recursive shapes are not supported")
    if len(above) > _DEEPEST:
        raise IllFormedError(shape, "", f"shapes may be nested {_DEEPEST} deep at most")
    if shape in checked:
        return
    _check_values(shapes, shape)
    _check_structure(shapes, shape)
    for inner in shapes.inner_shapes(shape):
        if inner[0] != "_" and inner not in shapes.nodes:
            raise IllFormedError(shape, inner, f"it refers to the shape {inner}, which is not defined")
        check_shape(shapes, inner, checked, (*above, shape))
    checked[shape] = None


def _check_values(shapes: ShapeGraph, shape: str) -> None:
    for predicate, values in shapes.properties(shape).items():
        if predicate in _SINGLE and len(values) > 1:
            raise IllFormedError(shape, predicate, f"a shape takes one {short(predicate)} at most")
        if predicate in _EXPECTED:
            kind, test = _EXPECTED[predicate]
            if not all(map(test, values)):
                raise IllFormedError(shape, predicate, f"{short(predicate)} takes {kind}")
    for predicate, kind, starts in (
        (SH["in"], "nodes", '<_"'),
        (SH.languageIn, "strings", '"'),
        (SH.ignoredProperties, "IRIs", "<"),
    ):
        for head in shapes.values(shape, predicate):
            if any(member[0] not in starts for member in shapes.members(shape, predicate, head)):
                raise IllFormedError(shape, predicate, f"{short(predicate)} takes a list of {kind}")
    for pattern in shapes.values(shape, SH.pattern):
        try:
            matcher(text_of(pattern), text_of(shapes.value(shape, SH.flags)))
        except ValueError:
            cause = f"sh:pattern {pattern} cannot be used: it is no regular expression, or has unknown sh:flags"
            raise IllFormedError(shape, SH.pattern, cause) from None


def _check_structure(shapes: ShapeGraph, shape: str) -> None:
    properties = shapes.properties(shape)
    if not shapes.path_of(shape):
        for predicate in _NEED_PATH:
            if predicate in properties:
                raise IllFormedError(shape, predicate, f"{short(predicate)} needs an sh:path in the same shape")
        if SH.PropertyShape in shapes.values(shape, RDF.type):
            raise IllFormedError(shape, SH.PropertyShape, "an sh:PropertyShape needs an sh:path")
    if not all(shapes.values(inner, SH.path) for inner in shapes.values(shape, SH.property)):
        raise IllFormedError(shape, SH.property, "each sh:property needs an sh:path")
    if SH.qualifiedValueShape in properties and not {SH.qualifiedMinCount, SH.qualifiedMaxCount} & properties.keys():
        cause = "sh:qualifiedValueShape needs an sh:qualifiedMinCount or sh:qualifiedMaxCount"
        raise IllFormedError(shape, SH.qualifiedValueShape, cause)
