"""The records that one row of facts makes."""

from collections.abc import Mapping
from typing import NamedTuple

from gndld.facts.composing import compose_person
from gndld.facts.offices import compose_office, link_both_ways
from gndld.facts.reading import read_person
from gndld.mapping.to_graph import record_iri
from gndld.model.record import Record
from gndld.model.vocabulary import Vocabulary


class Composed(NamedTuple):
    record: Record
    iri: str
    reasons: list[str]  # for the parts of its heading


def compose_row(cells: Mapping[str, str], base: str, vocabulary: Vocabulary) -> list[Composed]:
    """The person, and then the person's offices."""
    person = read_person(cells, vocabulary)
    holder, reasons = compose_person(person, vocabulary)
    holder_iri = record_iri(holder, base)
    composed = [Composed(holder, holder_iri, reasons)]
    # An office has no GND id, so its IRI is local even where its holder's is not.
    local_iri = base + holder.gnd_id if holder.gnd_id else holder_iri
    for number, text in enumerate(person.offices, 1):
        office = compose_office(text, holder, vocabulary)
        iri = f"{local_iri}-office-{number}"
        link_both_ways(office=office, office_target=iri, holder=holder, holder_target=holder.gnd_id or holder_iri)
        reason = f"{office.names[0].part('b')}: a unit, in the holder's gender, with years and short name (EH-K-13)"
        composed.append(Composed(office, iri, [reason]))
    return composed
