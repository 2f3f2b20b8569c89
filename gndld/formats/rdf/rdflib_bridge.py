"""Between our N-Triples nodes and rdflib's."""

import logging
import warnings
from collections.abc import Iterable

import rdflib
from rdflib.term import Node

from gndld.model.description import Triple
from gndld.model.ntriples import PREFIXES, literal, suffix_of, text_of


def _rdflib_node(node: str) -> rdflib.term.Identifier:
    if node[0] == "_":
        return rdflib.BNode(node.removeprefix("_:"))
    if node[0] != '"':
        return rdflib.URIRef(node[1:-1])
    suffix = suffix_of(node)
    if suffix.startswith("^^"):
        return rdflib.Literal(text_of(node), datatype=suffix[len("^^<") : -1], normalize=False)
    return rdflib.Literal(text_of(node), lang=suffix[len("@") :] or None)


def to_graph(triples: Iterable[Triple]) -> rdflib.Graph:
    graph = rdflib.Graph()
    for prefix, address in PREFIXES.items():
        graph.bind(prefix, address)
    # Python has no dates before Christ. rdflib keeps such a literal, but logs a traceback.
    logger = logging.getLogger("rdflib.term")
    was_disabled = logger.disabled
    logger.disabled = True
    try:
        with warnings.catch_warnings(action="ignore"):
            for subject, predicate, value in triples:
                graph.add((_rdflib_node(subject), _rdflib_node(predicate), _rdflib_node(value)))
    finally:
        logger.disabled = was_disabled
    return graph


def node_text(node: Node) -> str:
    if isinstance(node, rdflib.Literal):
        text = literal(str(node))
        if node.language:
            return f"{text}@{node.language}"
        return f"{text}^^<{node.datatype}>" if node.datatype else text
    return f"_:{node}" if isinstance(node, rdflib.BNode) else f"<{node}>"
