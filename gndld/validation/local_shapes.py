"""An institution's own shapes, as rules of the family "local"."""

import re
from pathlib import Path

import pyoxigraph

from gndld.common.errors import GndldError
from gndld.model.description import Properties, Triple
from gndld.model.ntriples import RDF, RDFS, SH, text_of
from gndld.validation.rules import FAMILIES, LOCAL_FAMILY, TARGETS, RuleSet, indexed, rule_from_shape

_SERVICE_KEYWORD = re.compile(r"(?<![?$:/#\w])service\b", re.IGNORECASE)
_NAMED_BY_US = "<urn:gndld:shape:"


def add_local_shapes(rule_set: RuleSet, file: str, position: int) -> None:
    """Each named shape with a target is a rule, under its local name. Its property shapes report as that rule."""
    triples = _read(file)
    if any(predicate in (SH.select, SH.ask) and _SERVICE_KEYWORD.search(value) for _, predicate, value in triples):
        raise GndldError(f"{file}: a shape may not use SERVICE")
    triples = _with_named_shapes(triples + _implicit_targets(triples), position)
    nodes = indexed(triples)
    roots = dict.fromkeys(subject for subject, predicate, _ in triples if predicate in TARGETS)
    if not roots:
        raise GndldError(f"{file}: holds no shape with a target such as sh:targetClass, so it would check nothing")
    for root in roots:
        rule_id = Path(file).stem if root.startswith(_NAMED_BY_US) else _local_name(root)
        known = rule_set.rules.get(rule_id)
        if rule_id in FAMILIES or (known and known.family != LOCAL_FAMILY):
            raise GndldError(f'{file}: "{rule_id}" is the id of a built-in rule; give the shape another name')
        rule_set.rules.setdefault(rule_id, rule_from_shape(rule_id, LOCAL_FAMILY, nodes[root]))
        for shape in _with_property_shapes(root, nodes):
            nodes[shape][SH.message] = _messages(shape, nodes) or nodes[root][SH.message]
            rule_set.by_shape.setdefault(shape, rule_from_shape(rule_id, LOCAL_FAMILY, nodes[shape]))
    rule_set.triples += triples


def _read(file: str) -> list[Triple]:
    path = Path(file)
    syntax = pyoxigraph.RdfFormat.from_extension(path.suffix[1:]) or pyoxigraph.RdfFormat.TURTLE
    try:
        text = path.read_text("utf-8-sig")
        quads = pyoxigraph.parse(text, syntax, base_iri="urn:gndld:local", rename_blank_nodes=True)
        return [(str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads]
    except (OSError, SyntaxError, ValueError) as error:
        cause = getattr(error, "strerror", None) or getattr(error, "msg", error)
        raise GndldError(f"{file}: the shapes cannot be read: {cause}") from None


def _implicit_targets(triples: list[Triple]) -> list[Triple]:
    """A shape that is a class too targets that class."""
    classes = [subject for subject, predicate, value in triples if (predicate, value) == (RDF.type, RDFS.Class)]
    return [(shape, SH.targetClass, shape) for shape in classes if (shape, RDF.type, SH.NodeShape) in triples]


def _with_named_shapes(triples: list[Triple], position: int) -> list[Triple]:
    """An engine renames blank nodes, so the shapes that report get names."""
    reporting: dict[str, None] = {}
    for subject, predicate, value in triples:
        if predicate == SH.property:
            reporting[value] = None
        elif predicate in TARGETS:
            reporting[subject] = None
    names = {node: f"{_NAMED_BY_US}{position}:{index}>" for index, node in enumerate(reporting) if node[0] == "_"}
    return [(names.get(subject, subject), predicate, names.get(value, value)) for subject, predicate, value in triples]


def _local_name(shape: str) -> str:
    return re.split("[#/:]", text_of(shape).rstrip("/#"))[-1]


def _with_property_shapes(root: str, nodes: dict[str, Properties]) -> list[str]:
    shapes = [root]
    for shape in shapes:  # grows on the way
        shapes += [child for child in nodes[shape][SH.property] if child not in shapes]
    return shapes


def _messages(shape: str, nodes: dict[str, Properties]) -> list[str]:
    """The shape's own, or else those of its SPARQL constraints."""
    if nodes[shape][SH.message]:
        return nodes[shape][SH.message]
    return [message for constraint in nodes[shape][SH.sparql] for message in nodes[constraint][SH.message]]
