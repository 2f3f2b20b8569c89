"""Between our N-Triples terms and rdflib's."""

import logging
import warnings
from collections.abc import Iterable

import rdflib
from rdflib.term import Node

from gndld.model.description import Triple
from gndld.model.ntriples import PREFIXES, literal, suffix_of, text_of


def _term(term: str) -> rdflib.term.Identifier:
    if term[0] != '"':
        return rdflib.BNode(term[2:]) if term[0] == "_" else rdflib.URIRef(term[1:-1])
    suffix = suffix_of(term)
    if suffix.startswith("^^"):
        return rdflib.Literal(text_of(term), datatype=suffix[3:-1], normalize=False)
    return rdflib.Literal(text_of(term), lang=suffix[1:] or None)


def to_graph(triples: Iterable[Triple]) -> rdflib.Graph:
    graph = rdflib.Graph()
    for prefix, address in PREFIXES.items():
        graph.bind(prefix, address)
    # Python has no dates before Christ. rdflib keeps such a literal, but logs a traceback.
    logger = logging.getLogger("rdflib.term")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        with warnings.catch_warnings(action="ignore"):
            for subject, predicate, value in triples:
                graph.add((_term(subject), _term(predicate), _term(value)))
    finally:
        logger.disabled = was_disabled
    return graph


def term_text(term: Node) -> str:
    if isinstance(term, rdflib.Literal):
        return literal(str(term)) + (
            f"@{term.language}" if term.language else f"^^<{term.datatype}>" if term.datatype else ""
        )
    return f"_:{term}" if isinstance(term, rdflib.BNode) else f"<{term}>"
