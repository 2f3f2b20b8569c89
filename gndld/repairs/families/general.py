"""Repairs for every person and body."""

from dataclasses import replace
from itertools import pairwise

from gndld.mapping.headings import is_in_scripture
from gndld.model import dates
from gndld.model.edits import Edit
from gndld.model.record import Date, Link
from gndld.names.forms import with_segments
from gndld.names.segments import Kind, Segment, date_in
from gndld.repairs.context import AmbiguousError, RepairContext, RepairFunction, only_one

_SHORTEST_LIKELY_LIFE = 32  # years, of someone with a title


def copy_life_dates(context: RepairContext) -> list[Edit]:
    coded = [dates.fold(date) for date in context.record.dates if date.code == "datl"]
    if not coded:
        raise AmbiguousError("either $d is too much, or a 548 with datl is missing")
    life = only_one(coded)
    edits = [Edit("names", context.name, replace(context.name, dates=life))]
    edits += [Edit("variants", name, replace(name, dates=life)) for name in context.record.variants if name.dates]
    return edits


def move_dates(context: RepairContext) -> list[Edit]:
    name, record = context.name, context.record
    segments = context.segments(name)
    text = only_one(segment.text for segment in segments if segment.kind is Kind.DATES)
    new = with_segments(name, (segment.text for segment in segments if segment.kind is not Kind.DATES))
    date = date_in(text)
    linked = set(context.instance_labels("ScriptureDesignation"))
    if is_in_scripture([new], linked, [*record.dates, date], context.vocabulary):
        date.code = "datw"
    else:
        new.dates = name.dates or dates.fold(date)
    if any(_are_equal(date, other) for other in record.dates if other.code == date.code):
        return context.rename(name, new)
    if any(_are_equal(date, other) for other in record.dates):  # they are years of activity
        return context.rename(name, replace(new, dates=name.dates))
    years = _years(date)
    if len(years) == 2 and years[0] > years[1]:
        raise AmbiguousError(f'"{text}" ends before it begins, so it may mean years before Christ')
    stated = [
        dates.fold(other)
        for other in record.dates
        if other.code == date.code or (other.code == "datx" and _years(other) != years)
    ]
    if name.dates and not _are_equal(date, dates.unfold("", name.dates)):
        stated.append(name.dates)
    if stated:
        raise AmbiguousError(f"the addition says {text}, and the record {stated[0]}")
    if not (date.start or date.end or "Jh" in text):
        context.mark_unsafe(f'"{text}" may be a year of birth, death or activity')
    elif _follow_a_title(segments) and len(years) == 2 and years[1] - years[0] < _SHORTEST_LIKELY_LIFE:
        context.mark_unsafe(f'"{text}" may be years of office')
    return [*context.rename(name, new), Edit.adding("dates", date)]


def _years(date: Date) -> list[int]:
    return [*dates.years_in(date.start), *dates.years_in(date.end)]


def _follow_a_title(segments: list[Segment]) -> bool:
    return any(before.is_title and segment.kind is Kind.DATES for before, segment in pairwise(segments))


def _are_equal(one: Date, other: Date) -> bool:
    return dates.in_heading(one) == dates.in_heading(other)


def follow_redirect(context: RepairContext) -> list[Edit]:
    found, successor = context.element, context.new_link
    if not isinstance(found, Link) or not successor:
        return []
    if successor.target == context.record.gnd_id:
        raise AmbiguousError("the linked record was merged into this one")
    # The record may have the link with several codes.
    links = [link for link in context.record.links if link is found or (link.target and link.target == found.target)]
    return [_redirected(link, successor, context) for link in links]


def _redirected(link: Link, successor: Link, context: RepairContext) -> Edit:
    if successor.tag not in ("", link.tag):
        raise AmbiguousError("the linked record was merged into one of another type")
    new = replace(link, target=successor.target, ppn="")
    if twins := context.links_like(new):
        return context.remove_link(link, twins)
    # The successor's name is known only if its record is in the input, and a link with no label needs none.
    if successor.name.text() and link.name.text():
        heading_dates = successor.name.dates if link.name.dates else ""
        new.name = replace(successor.name, dates=heading_dates, remark=link.name.remark)
    return Edit("links", link, new)


REPAIRS: dict[str, RepairFunction] = {
    "heading-dates": copy_life_dates,
    "dates-in-addition": move_dates,
    "link-to-redirect": follow_redirect,
}
