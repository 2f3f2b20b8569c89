"""Repairs for saints and the blessed."""

import re
from dataclasses import replace

from gndld.formats.dialects.base import Edit
from gndld.name_forms import with_segments, with_terms
from gndld.record import Link, Name
from gndld.repairs.case import Case, Repair, only_one


def _marker(case: Case) -> str:
    """The one form that heading, link and gender agree on."""
    linked = [case.label(link) for link in case.term_links("SaintMarker") if link.code == "obin"]
    by_gender = [case.vocabulary.only("SaintMarker", gender) for gender in case.record.genders if gender != "u"]
    return only_one(case.segments(case.name, "SaintMarker") + linked + by_gender)


def _marked(case: Case, name: Name) -> Name:
    marker = _marker(case)
    words = "|".join(map(re.escape, case.vocabulary.labels("SaintMarker")))
    stray = re.compile(rf" ?\((?:{words})\)|,? (?:der |die )?(?:{words})$|^(?:{words}) ")
    if name.forename in case.vocabulary.labels("SaintMarker"):  # "Sebastian, Heiliger" typed as a surname form
        name = replace(name, personal=name.surname, surname="", forename="")
    name = replace(
        name,
        personal=stray.sub("", name.personal),
        forename=stray.sub("", name.forename),
        addition=re.sub(rf" ?\((?:{words})\)", "", re.sub(r",(?=[^\s\d])", ", ", name.addition)),
    )
    return with_terms(_without(case, name, "SaintPrefix"), [marker], case.vocabulary)


def _without(case: Case, name: Name, kind: str) -> Name:
    return with_segments(name, (segment for segment in name.segments if segment not in case.vocabulary.labels(kind)))


def add_marker(case: Case) -> list[Edit]:
    return case.rename(case.name_at_fault, _marked(case, case.name_at_fault))


def move_marker_to_variant(case: Case) -> list[Edit]:
    marked = with_terms(case.name, [], case.vocabulary)
    # Without the link, nothing in the record would say "saint" any more.
    link = [] if case.term_links("SaintMarker") else case.link_instance(_marker(case))
    return case.rename(case.name, _without(case, case.name, "SaintMarker")) + case.add_variants([marked]) + link


def order_segments(case: Case) -> list[Edit]:
    only_one(case.segments(case.name, "SaintMarker"))
    return case.rename(case.name, with_terms(case.name, [], case.vocabulary))


def take_marker_out_of_name(case: Case) -> list[Edit]:
    prefixes = "|".join(map(re.escape, case.vocabulary.labels("SaintPrefix")))
    bare = replace(case.name, personal=re.sub(rf"^(?:{prefixes})(?: |(?<=\.))", "", case.name.personal))
    name = _marked(case, bare)
    if case.segments(name, "MarkerExempt"):
        name = _without(case, name, "SaintMarker")
    # "Olaf der Heilige" is a name that people use; "Heiliger Sebastian" is the heading in another order.
    is_epithet = re.search(" d(er|ie) ", case.name.personal)
    return case.demote(name) if is_epithet else case.rename(case.name, name)


def link_saint(case: Case) -> list[Edit]:
    return case.link_instance(_marker(case))


def add_marked_variant(case: Case) -> list[Edit]:
    return case.add_variants([_marked(case, case.name)])


def link_blessed(case: Case) -> list[Edit]:
    name = case.name_at_fault
    linked = [case.label(link) for link in case.term_links("BlessedMarker")]
    label = linked[0] if linked else only_one(case.segments(name, "BlessedMarker"))
    return case.rename(name, _without(case, name, "BlessedMarker")) + case.link_instance(label)


def recode_link(case: Case) -> list[Edit]:
    link = case.element
    if not isinstance(link, Link):
        return []
    is_repeated = any(other.code == "obin" and case.label(other) == case.label(link) for other in case.record.links)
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
