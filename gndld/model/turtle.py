"""The triples of a Turtle file, such as those of vocab/ and shapes/."""

import pyoxigraph

from gndld.model.description import Triple


def triples_in(turtle: str | bytes, base: str | None = None) -> list[Triple]:
    quads = pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE, base_iri=base)
    return [(str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads]
