"""Puts the triples of a repaired file back into the named graphs that they came from."""

from collections import defaultdict
from collections.abc import Iterable

from pyoxigraph import BlankNode, DefaultGraph, NamedNode, Quad

from gndld.common.errors import GndldError

_Graph = NamedNode | BlankNode | DefaultGraph


def in_their_graphs(repaired: Iterable[Quad], original: Iterable[Quad]) -> list[Quad]:
    """A new triple goes where those stood that it replaces, or else where its subject first stands."""
    quads = list(repaired)
    remaining = {_keys(quad)[0] for quad in quads}
    graphs: defaultdict[tuple[object, ...], dict[_Graph, None]] = defaultdict(dict)
    for quad in original:
        whole, by_property, *others = _keys(quad)
        for key in (whole, *others) if whole in remaining else (by_property, *others):
            graphs[key][quad.graph_name] = None
    by_subject = defaultdict(list)
    for quad in quads:
        by_subject[quad.subject].append(quad)
    placed: dict[Quad, None] = {}

    def place(quad: Quad, graph: _Graph) -> None:
        """A blank node has got a new label, so it follows the triple that refers to it."""
        waiting = [quad]
        for current in waiting:
            new = Quad(current.subject, current.predicate, current.object, graph)
            if new not in placed:
                placed[new] = None
                if isinstance(current.object, BlankNode):
                    waiting += by_subject[current.object]

    referred_to = {quad.object for quad in quads}
    for quad in quads:
        if isinstance(quad.subject, NamedNode) or quad.subject not in referred_to:
            for graph in _graphs_of(quad, graphs):
                place(quad, graph)
    if len({quad.triple for quad in placed}) < len(set(quads)):
        raise GndldError("nothing is written, since blank nodes that refer to each other would lose their graph")
    return list(placed)


def _keys(quad: Quad) -> list[tuple[object, ...]]:
    """From the whole triple down to nothing of it. All blank nodes count as the same."""
    subject, predicate, value = (None if isinstance(node, BlankNode) else node for node in quad.triple)
    return [(subject, predicate, value), (subject, predicate), (subject,), ()]


def _graphs_of(quad: Quad, graphs: dict[tuple[object, ...], dict[_Graph, None]]) -> list[_Graph]:
    key = next(key for key in _keys(quad) if key in graphs)
    found = list(graphs[key])
    is_old_triple = len(key) == 3
    if is_old_triple and None in key and len(found) > 1:
        raise GndldError(f"nothing is written, since the blank nodes of {quad.predicate} stand in several graphs")
    return found if len(key) > 1 else found[:1]
