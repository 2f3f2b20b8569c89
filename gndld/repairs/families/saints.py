"""Repairs for saints and the blessed."""

from dataclasses import replace

from gndld.model import dates
from gndld.model.edits import Edit
from gndld.model.record import LIFE_DATE_CODES, PROFESSION_CODES, Link, Name
from gndld.names.forms import with_segments, with_terms
from gndld.names.running import without_saint_words
from gndld.names.segments import split_at_commas
from gndld.repairs.context import AmbiguousError, RepairContext, RepairFunction, only_one

_EARLIEST_BIRTH_OF_THE_LIVING = 1910


def saint_marker(context: RepairContext) -> str:
    """The one form that heading, link and gender agree on."""
    name, vocabulary = context.name, context.vocabulary
    in_heading = context.terms_in(name, "SaintMarker")
    if name.forename in vocabulary.labels("SaintMarker"):
        in_heading.append(name.forename)
    if not _loses_words(name.personal, without_saint_words(name.personal, vocabulary)):  # "der Heilige" is a man
        in_heading += vocabulary.labels("SaintMarker").intersection(name.personal.split())
    by_gender = [vocabulary.sole_label("SaintMarker", gender) for gender in context.record.genders if gender != "u"]
    return only_one(in_heading + context.instance_labels("SaintMarker") + by_gender)


def _marked(context: RepairContext, name: Name) -> Name:
    """The name with the marker in its place, and nowhere else."""
    vocabulary = context.vocabulary
    marker = saint_marker(context)
    is_variant = name is not context.name
    if name.forename in vocabulary.labels("SaintMarker"):  # "Sebastian, Heiliger" typed as a surname form
        name = replace(name, personal=name.surname, surname="", forename="")
    texts = []
    for text in split_at_commas(name.addition):
        if text.strip("()") == marker:
            texts.append(marker)
        elif text not in vocabulary.labels("SaintPrefix"):
            texts.append(text.removesuffix(f" ({marker})"))
    bare = without_saint_words(name.personal, vocabulary)
    # A variant such as "Olaf der Heilige" or "St. Georg" is there for its words.
    if not is_variant or set(name.personal.split()) == {*bare.split(), marker}:
        name = replace(name, personal=bare)
    if name.forename.endswith((marker, f"({marker})")):
        name = replace(name, forename=without_saint_words(name.forename, vocabulary))
    name = with_segments(name, texts)
    if marker not in name.segments:
        context.mark_unsafe_if_end_is_unknown(name)
        if not is_variant and marker.casefold() in name.personal.casefold().split():
            context.mark_unsafe(f'"{name.personal}" says {marker} already')
    for segment in context.segments(name):
        if segment.is_a("SaintMarker") and segment.text != marker:
            raise AmbiguousError(f'"{segment.text}" could stay, or give way to {marker}')
    return with_terms(name, [marker], vocabulary)


def _seems_alive(context: RepairContext) -> bool:
    life = [date for date in context.record.dates if date.code in LIFE_DATE_CODES]
    births = [year for date in life for year in dates.years_in(date.start)]
    return any(year >= _EARLIEST_BIRTH_OF_THE_LIVING for year in births) and not any(date.end for date in life)


def add_marker(context: RepairContext) -> list[Edit]:
    if _seems_alive(context) and not context.terms_in(context.name, "SaintMarker"):
        context.mark_unsafe("the person seems to be alive, so the link may be what is wrong")
    name = context.offending_name
    marked = _marked(context, name)
    if name is context.name and _loses_words(name.personal, marked.personal):
        return context.demote(marked)
    return context.rename(name, marked)


def _loses_words(old: str, new: str) -> bool:
    """As "Olaf der Heilige" does, which is a name that people use. "Heiliger Sebastian" is only another order."""
    return len(old.split()) - len(new.split()) > 1


def move_marker_to_variant(context: RepairContext) -> list[Edit]:
    edits = context.rename(context.name, context.without_terms(context.name, "SaintMarker"))
    edits += context.add_variants([with_terms(context.name, [], context.vocabulary)])
    if not context.instance_labels("SaintMarker"):  # or nothing in the record would say "saint" any more
        edits += context.link_instance(saint_marker(context))
    return edits


def order_segments(context: RepairContext) -> list[Edit]:
    marker = only_one(context.terms_in(context.name, "SaintMarker"))
    segments = context.segments(context.name)
    position = next(index for index, segment in enumerate(segments) if segment.text == marker)
    context.mark_unsafe_if_unknown(segments[position:])
    return context.rename(context.name, with_terms(context.name, [], context.vocabulary))


def take_marker_out_of_name(context: RepairContext) -> list[Edit]:
    name = _marked(context, context.name)
    if context.terms_in(name, "MarkerExempt"):
        return context.demote(context.without_terms(name, "SaintMarker")) + context.link_instance(saint_marker(context))
    if _loses_words(context.name.personal, name.personal):
        return context.demote(name)
    return context.rename(context.name, name)


def link_saint(context: RepairContext) -> list[Edit]:
    return context.link_instance(saint_marker(context))


def add_marked_variant(context: RepairContext) -> list[Edit]:
    return context.add_variants([_marked(context, context.name)])


def link_blessed(context: RepairContext) -> list[Edit]:
    name = context.offending_name
    linked = [context.label(link) for link in context.term_links("BlessedMarker")]
    label = linked[0] if linked else only_one(context.terms_in(name, "BlessedMarker"))
    return context.rename(name, context.without_terms(name, "BlessedMarker")) + context.link_instance(label)


def recode_link(context: RepairContext) -> list[Edit]:
    link = context.element
    if not isinstance(link, Link):
        return []
    label = context.label(link)
    if label in context.instance_labels("SaintMarker", "BlessedMarker", "GenericDesignation"):
        twins = [other for other in context.links_to(label) if other.code == "obin"]
        return [context.remove_link(link, twins)] if link.code in PROFESSION_CODES else []
    if label not in context.name.segments:
        if link.code not in PROFESSION_CODES:
            raise AmbiguousError(f"nothing else in the record says {label}, so the link itself may be wrong")
        if not _leaves_heading_right(context, label):
            context.mark_unsafe(f"the heading lacks {label}, and would have to change too")
    return [Edit("links", link, replace(link, tag="550", code="obin"))]


def _leaves_heading_right(context: RepairContext, label: str) -> bool:
    """Whether a heading without this term stays right when the term is linked with obin."""
    term = context.vocabulary.terms[label]
    if term.is_a("SaintMarker"):
        return bool(context.terms_in(context.name, "MarkerExempt", "SaintMarker"))
    return term.is_a("BlessedMarker") or bool(context.terms_in(context.name, "ScriptureDesignation"))


REPAIRS: dict[str, RepairFunction] = {
    "saint-marker-missing": add_marker,
    "saint-marker-forbidden": move_marker_to_variant,
    "saint-marker-position": order_segments,
    "saint-marker-in-name": take_marker_out_of_name,
    "saint-link-missing": link_saint,
    "saint-marker-variant": add_marker,
    "saint-variant-missing": add_marked_variant,
    "blessed-marker": link_blessed,
    "term-link-code": recode_link,
}
