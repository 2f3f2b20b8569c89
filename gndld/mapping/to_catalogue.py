"""A description as the text of a catalogue record."""

from dataclasses import replace

from gndld.formats.syntax.base import Syntax
from gndld.mapping.from_graph import read_record
from gndld.mapping.headings import is_in_scripture, linked_terms
from gndld.model import dates
from gndld.model.description import Description
from gndld.model.record import Record
from gndld.model.vocabulary import Vocabulary


def catalogue_text(description: Description, syntax: Syntax, vocabulary: Vocabulary) -> str:
    record = read_record(description, vocabulary)
    heading_dates = _heading_dates(record, description, vocabulary)
    for names in (record.names, record.variants, record.original_names):
        for index, name in enumerate(names):
            if not name.parts and not name.dates:
                names[index] = replace(name, dates=heading_dates)
    return syntax.write(syntax.dialect.write(record))


def _heading_dates(record: Record, description: Description, vocabulary: Vocabulary) -> str:
    """The $d that MARC gives every name of a person."""
    if record.names and record.names[0].dates:
        return record.names[0].dates
    if is_in_scripture(record.names, linked_terms(description, vocabulary), vocabulary):
        return ""
    return next((dates.fold(date) for date in record.dates if date.code == "datl"), "")
