"""The class hierarchy of the GND ontology."""

from functools import cache, lru_cache

from gndld.common.resources import vocabulary_file
from gndld.model.description import Triple
from gndld.model.ntriples import GNDO
from gndld.model.turtle import triples_in

CLASSES_FILE = "classes.ttl"


@cache
def hierarchy() -> tuple[Triple, ...]:
    """The rdfs:subClassOf triples."""
    return tuple(triples_in(vocabulary_file(CLASSES_FILE).read_bytes()))


@lru_cache(maxsize=256)
def classes_below(name: str) -> frozenset[str]:
    """By their local names, at any depth."""
    direct = [GNDO.name_of(lower) for lower, _, upper in hierarchy() if upper == GNDO[name]]
    return frozenset(direct).union(*map(classes_below, direct))
