"""The class hierarchy of the GND ontology."""

from functools import cache, lru_cache

import pyoxigraph

from gndld.common.resources import turtle_files
from gndld.model.description import Triple
from gndld.model.ntriples import GNDO

CLASSES_FILE = "classes.ttl"


@cache
def hierarchy() -> tuple[Triple, ...]:
    """The rdfs:subClassOf triples."""
    (path,) = (path for path in turtle_files("vocab") if path.name == CLASSES_FILE)
    quads = pyoxigraph.parse(path.read_bytes(), pyoxigraph.RdfFormat.TURTLE)
    return tuple((str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads)


@lru_cache(maxsize=256)
def classes_below(name: str) -> frozenset[str]:
    """By their local names, at any depth."""
    direct = [GNDO.name_of(lower) for lower, _, upper in hierarchy() if upper == GNDO[name]]
    return frozenset(direct).union(*map(classes_below, direct))
