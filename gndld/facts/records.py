"""The records that the rows of one person make."""

from typing import NamedTuple

from gndld.facts.composing import compose_person
from gndld.facts.offices import compose_office, link_both_ways
from gndld.facts.reading import read_person
from gndld.facts.row import Row
from gndld.mapping.to_graph import record_iri
from gndld.model.record import Record
from gndld.model.vocabulary import Vocabulary


class Composed(NamedTuple):
    record: Record
    iri: str
    reasons: list[str]  # for the parts of its heading


def compose_rows(rows: list[Row], base: str, vocabulary: Vocabulary) -> list[Composed]:
    """The person, and then the person's offices; nothing if no name can be read."""
    person = read_person(rows, vocabulary)
    if not person:
        return []
    holder, reasons = compose_person(person, vocabulary)
    holder_iri = record_iri(holder, base)
    composed = [Composed(holder, holder_iri, reasons)]
    # An office has no GND id, so its IRI is local even where its holder's is not.
    local_iri = base + holder.gnd_id if holder.gnd_id else holder_iri
    for number, (text, row) in enumerate(person.offices.items(), 1):
        with row.noting_faults():
            office = compose_office(text, holder, vocabulary)
            iri = f"{local_iri}-office-{number}"
            link_both_ways(office=office, office_target=iri, holder=holder, holder_target=holder.gnd_id or holder_iri)
            unit = office.names[0].part("b")
            reason = f"{unit}: a unit, in the holder's gender, with years and short name (EH-K-13)"
            composed.append(Composed(office, iri, [reason]))
    reasons += dict.fromkeys(f"notice: {guess.text}" for row in rows for guess in row.guesses)
    reasons += dict.fromkeys(f"left out in row {row.number}: {fault.text}" for row in rows for fault in row.faults)
    return composed
