"""Shapes and records as the fast engine gets them. It spends its time by the triple, so it gets as few as will do."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from gndld.model.description import Description, Pairs, Triple, split_ntriples
from gndld.model.ntriples import GNDLD, GNDO, PREFIXES, SH
from gndld.validation.shape_needs import ADDITION, PREFERRED_NAME, ShapeNeeds

_IRI = re.compile(r"<[^<> ]*>")
_PREFIXED_NAME = re.compile(r" (gndo|gndld):(\w+)")  # as our SPARQL constraints have them
_TAG_LITERAL = re.compile(r'"([0-9]{3})"')
_FIELD, _TAG, _SUBFIELDS = GNDLD.field, GNDLD.tag, GNDLD.subfields
_SKOLEM = "<blank:"
_HAS_ADDITION = "<p:hasAddition>"
_MOST_CODES = 4096  # that are remembered


def iris_in(shapes: str) -> frozenset[str]:
    """A triple whose predicate no shape names cannot change a result."""
    return frozenset(_IRI.findall(shapes)) | _iris_in_queries(shapes)


def _iris_in_queries(shapes: str) -> frozenset[str]:
    return frozenset(f"<{PREFIXES[prefix]}{name}>" for prefix, name in _PREFIXED_NAME.findall(shapes))


def tags_in(shapes: str) -> frozenset[str]:
    """The tags that the shapes name. They ask for no other kept field, unless it has a derived value."""
    return frozenset(_TAG_LITERAL.findall(shapes))


def _aliases(shapes: str) -> dict[str, str]:
    """Each IRI of the shapes as the engine gets it. It checks every character, so properties get short names."""
    in_queries = _iris_in_queries(shapes)
    aliases = {}
    for number, iri in enumerate(sorted(iris_in(shapes))):
        is_property = (GNDO.name_of(iri) or GNDLD.name_of(iri))[:1].islower()
        aliases[iri] = f"<p:{number}>" if is_property and iri not in in_queries else iri
    return aliases


class EngineInput:
    """It takes and gives N-Triples. `conforms` says whether the engine has no result for some data."""

    def __init__(self, shapes: str, conforms: Callable[[str], bool]) -> None:
        self._aliases = _aliases(shapes)
        self._tags = tags_in(shapes)
        triples = split_ntriples(shapes)
        needs = ShapeNeeds(triples)
        self.shapes = self._shapes_text(triples, needs.rules_about_additions())
        self._code_properties = needs.code_properties() - _iris_in_queries(shapes)
        self._conforms = conforms
        self._is_right_code = lru_cache(_MOST_CODES)(self._ask_about_code)

    def _shapes_text(self, triples: list[Triple], about_additions: set[str]) -> str:
        """Few persons have an addition, so the rules about it get only those as their targets."""
        lines = []
        for shape, predicate, value in triples:
            is_narrowed = shape in about_additions and (predicate, value) == (SH.targetSubjectsOf, PREFERRED_NAME)
            lines.append(f"{shape} {predicate} {_HAS_ADDITION if is_narrowed else self._aliases.get(value, value)} .\n")
        return "".join(lines)

    def data(self, descriptions: Iterable[Description]) -> str:
        """The engine renames blank nodes. Our shapes do not mind IRIs in their place, which `node_of` turns back."""
        # Runs for every triple of the input, so it calls hardly any function.
        aliases, code_properties, is_right_code = self._aliases, self._code_properties, self._is_right_code
        lines = []
        for description in descriptions:
            nodes = description.nodes
            unasked = set()
            for node, pairs in nodes.items():
                if node in unasked:
                    continue
                subject = f"{_SKOLEM}{node[2:]}>" if node[0] == "_" else node
                for predicate, value in pairs:
                    if predicate not in aliases:
                        continue
                    if predicate == PREFERRED_NAME and _may_have_addition(value, nodes.get(value)):
                        lines.append(f"{subject} {_HAS_ADDITION} {subject} .\n")
                    if value[0] != "_":
                        if predicate not in code_properties or not is_right_code(predicate, value):
                            lines.append(f"{subject} {aliases[predicate]} {value} .\n")
                    elif predicate == _FIELD and self._is_unasked(nodes.get(value, [])):
                        unasked.add(value)
                    else:
                        lines.append(f"{subject} {aliases[predicate]} {_SKOLEM}{value[2:]}> .\n")
        return "".join(lines)

    def _ask_about_code(self, predicate: str, value: str) -> bool:
        return self._conforms(f"{_SKOLEM}any> {self._aliases[predicate]} {value} .\n")

    def _is_unasked(self, field: Pairs) -> bool:
        """A kept field with no derived value, and a tag that no shape names. These are a fifth of the triples."""
        if len(field) != 2:
            return False
        (first, tag), (second, _) = field
        return first == _TAG and second == _SUBFIELDS and tag[1:-1] not in self._tags


def _may_have_addition(name: str, pairs: Pairs | None) -> bool:
    """Of a node that is not blank, another description may say more."""
    return name[0] != "_" or pairs is None or ADDITION in dict(pairs)


def node_of(result_node: str) -> str:
    return f"_:{result_node[len(_SKOLEM) : -1]}" if result_node.startswith(_SKOLEM) else result_node
