"""Repairs for saints and the blessed."""

import re
from dataclasses import replace

from gndld.model.edits import Edit
from gndld.model.record import Link, Name
from gndld.names.forms import with_segments, with_terms
from gndld.repairs.context import Repair, RepairContext, only_one


def _marker(context: RepairContext) -> str:
    """The one form that heading, link and gender agree on."""
    linked = [context.label(link) for link in context.term_links("SaintMarker") if link.code == "obin"]
    by_gender = [
        context.vocabulary.sole_label("SaintMarker", gender) for gender in context.record.genders if gender != "u"
    ]
    return only_one(context.segments(context.name, "SaintMarker") + linked + by_gender)


def _marked(context: RepairContext, name: Name) -> Name:
    marker = _marker(context)
    words = "|".join(map(re.escape, context.vocabulary.labels("SaintMarker")))
    stray = re.compile(rf" ?\((?:{words})\)|,? (?:der |die )?(?:{words})$|^(?:{words}) ")
    if name.forename in context.vocabulary.labels("SaintMarker"):  # "Sebastian, Heiliger" typed as a surname form
        name = replace(name, personal=name.surname, surname="", forename="")
    name = replace(
        name,
        personal=stray.sub("", name.personal),
        forename=stray.sub("", name.forename),
        addition=re.sub(rf" ?\((?:{words})\)", "", re.sub(r",(?=[^\s\d])", ", ", name.addition)),
    )
    return with_terms(_without(context, name, "SaintPrefix"), [marker], context.vocabulary)


def _without(context: RepairContext, name: Name, kind: str) -> Name:
    return with_segments(name, (segment for segment in name.segments if segment not in context.vocabulary.labels(kind)))


def add_marker(context: RepairContext) -> list[Edit]:
    return context.rename(context.offending_name, _marked(context, context.offending_name))


def move_marker_to_variant(context: RepairContext) -> list[Edit]:
    marked = with_terms(context.name, [], context.vocabulary)
    # Without the link, nothing in the record would say "saint" any more.
    link = [] if context.term_links("SaintMarker") else context.link_instance(_marker(context))
    return (
        context.rename(context.name, _without(context, context.name, "SaintMarker"))
        + context.add_variants([marked])
        + link
    )


def order_segments(context: RepairContext) -> list[Edit]:
    only_one(context.segments(context.name, "SaintMarker"))
    return context.rename(context.name, with_terms(context.name, [], context.vocabulary))


def take_marker_out_of_name(context: RepairContext) -> list[Edit]:
    prefixes = "|".join(map(re.escape, context.vocabulary.labels("SaintPrefix")))
    bare = replace(context.name, personal=re.sub(rf"^(?:{prefixes})(?: |(?<=\.))", "", context.name.personal))
    name = _marked(context, bare)
    if context.segments(name, "MarkerExempt"):
        name = _without(context, name, "SaintMarker")
    # "Olaf der Heilige" is a name that people use; "Heiliger Sebastian" is the heading in another order.
    is_epithet = re.search(" d(er|ie) ", context.name.personal)
    return context.demote(name) if is_epithet else context.rename(context.name, name)


def link_saint(context: RepairContext) -> list[Edit]:
    return context.link_instance(_marker(context))


def add_marked_variant(context: RepairContext) -> list[Edit]:
    return context.add_variants([_marked(context, context.name)])


def link_blessed(context: RepairContext) -> list[Edit]:
    name = context.offending_name
    linked = [context.label(link) for link in context.term_links("BlessedMarker")]
    label = linked[0] if linked else only_one(context.segments(name, "BlessedMarker"))
    return context.rename(name, _without(context, name, "BlessedMarker")) + context.link_instance(label)


def recode_link(context: RepairContext) -> list[Edit]:
    link = context.element
    if not isinstance(link, Link):
        return []
    is_repeated = any(
        other.code == "obin" and context.label(other) == context.label(link) for other in context.record.links
    )
    return [Edit("links", link, None if is_repeated else replace(link, tag="550", code="obin"))]


REPAIRS: dict[str, Repair] = {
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
