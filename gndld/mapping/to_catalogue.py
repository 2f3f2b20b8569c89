"""A description as the text of a catalogue record."""

from collections.abc import Callable
from dataclasses import replace

from gndld.formats.dialects.kept_fields import PLUS_TAGS
from gndld.formats.syntax.base import Syntax
from gndld.mapping.date_values import life_dates
from gndld.mapping.from_graph import read_record
from gndld.mapping.graph_names import preferred_names
from gndld.mapping.headings import creator_of, is_in_scripture, linked_terms
from gndld.mapping.identifiers import address_of
from gndld.mapping.kept_values import fields_from_values
from gndld.model import dates
from gndld.model.description import Description
from gndld.model.ntriples import GNDO, text_of, web_address
from gndld.model.record import Link, Name, Record
from gndld.model.vocabulary import Vocabulary
from gndld.names.forms import segments_of
from gndld.names.segments import Kind, addition_text, date_in

NameOf = Callable[[Link], Name | None]


def catalogue_text(
    description: Description, syntax: Syntax, vocabulary: Vocabulary, name_of: NameOf | None = None
) -> str:
    """`name_of` knows the preferred names of other records, which links then show."""
    record = read_record(description, vocabulary)
    _drop_what_is_kept_whole(record)
    record.kept = record.kept or fields_from_values(description)
    for link in record.links:
        if name_of and link.linked and (name := name_of(link)):
            link.tag = "5" + name.tag_end
            link.name = replace(name, remark=link.name.remark, extras=link.name.extras, script="", language="")
    if not description.values(GNDO.preferredNameEntityForThePerson):
        _take_dates_out_of_name(record, vocabulary)
    heading_dates = _heading_dates(record, description, vocabulary)
    for names in (record.names, record.variants, record.original_names):
        for index, name in enumerate(names):
            if not name.parts and not name.dates:
                names[index] = replace(name, dates=heading_dates)
    return syntax.write(syntax.dialect.write(record))


def name_for_links(description: Description, vocabulary: Vocabulary) -> Name | None:
    """The preferred name of a record, with the dates that a link to it shows."""
    names = preferred_names(description, vocabulary)
    if names and names[0].other_type == "30" and (creator := creator_of(description)):
        (_, title), *further_parts = names[0].parts
        return replace(names[0], parts=(("a", creator), ("t", title), *further_parts), non_sorting="")
    if not names or names[0].parts:
        return names[0] if names else None
    record = Record(names=names, dates=life_dates(description))
    return replace(names[0], dates=_heading_dates(record, description, vocabulary))


def _drop_what_is_kept_whole(record: Record) -> None:
    """The graph has such a field twice: as it is, and as the value that DNB gives for it."""
    # A graph may name any tag.
    record.kept = [field for field in record.kept if field.tag in PLUS_TAGS or field.tag == "039"]
    texts = {(field.tag, value) for field in record.kept for _, value in field.subfields}
    addresses = {text_of(web_address(text)) for tag, text in texts if tag == "670" and web_address(text)}
    record.notes = [note for note in record.notes if (note.tag, note.text) not in texts or note.address]
    record.notes = [note for note in record.notes if note.address not in addresses]
    same = {address_of(field.value("S"), field.value("0")) for field in record.kept if field.tag == "024"}
    same |= {address_of("lccn", field.value("0")) for field in record.kept if field.value("2") == "naf"}
    record.identifiers = [pair for pair in record.identifiers if address_of(*pair) not in same]


def _take_dates_out_of_name(record: Record, vocabulary: Vocabulary) -> None:
    """Many a project has the whole heading as its name literal. A catalogue has the years in 548."""
    if len(record.names) != 1 or record.is_family:
        return
    name = record.names[0]
    segments = segments_of(name, vocabulary)
    if not segments or segments[-1].kind is not Kind.DATES or segments[0].kind is Kind.FAMILY:
        return
    date = date_in(segments[-1].text)
    stated = [dates.in_heading(other) for other in record.dates if other.code == "datl"]
    if stated in ([], [dates.in_heading(date)]):
        name.addition = addition_text(segments[:-1])
        if not stated:
            record.dates.append(date)


def _heading_dates(record: Record, description: Description, vocabulary: Vocabulary) -> str:
    """The $d that MARC gives every name of a person."""
    if record.names and record.names[0].dates:
        return record.names[0].dates
    if is_in_scripture(record.names, linked_terms(description, vocabulary), record.dates, vocabulary):
        return ""
    return next((dates.fold(date) for date in record.dates if date.code == "datl"), "")
