"""The sets into which DNB's OAI-PMH service divides the GND."""

from collections.abc import Iterable
from typing import NamedTuple

from gndld.model.record_types import BODY, CONFERENCE, PERSON, PLACE, SUBJECT, WORK


class OaiSet(NamedTuple):
    name: str
    kind: str  # of its records, as in `Record`


SETS = {
    "person": OaiSet("authorities:person", PERSON),
    "family": OaiSet("authorities:person", PERSON),  # the GND files families among the persons
    "body": OaiSet("authorities:koerperschaft", BODY),
    "conference": OaiSet("authorities:kongress", CONFERENCE),
    "place": OaiSet("authorities:geografikum", PLACE),
    "subject": OaiSet("authorities:sachbegriff", SUBJECT),
    "work": OaiSet("authorities:werk", WORK),
}


def sets_for(types: Iterable[str]) -> list[OaiSet]:
    """With no types, all sets."""
    return list(dict.fromkeys(SETS[name] for name in types or SETS))
