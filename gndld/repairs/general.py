"""Repairs for every person and body."""

from dataclasses import replace

from gndld import dates
from gndld.formats.dialects.base import Edit
from gndld.record import Link
from gndld.repairs.case import AmbiguousError, Case, Repair, only_one


def copy_life_dates(case: Case) -> list[Edit]:
    coded = [dates.fold(date) for date in case.record.dates if date.code == "datl"]
    if not coded:
        raise AmbiguousError("either $d is too much, or a 548 with datl is missing")
    life = only_one(coded)
    edits = [Edit("names", case.name, replace(case.name, dates=life))]
    return edits + [Edit("variants", name, replace(name, dates=life)) for name in case.record.variants if name.dates]


def follow_redirect(case: Case) -> list[Edit]:
    link = case.element
    if not isinstance(link, Link) or not case.new_link:
        return []
    new = replace(link, target=case.new_link.target, ppn="")
    is_repeated = any(
        (other.tag, other.code, other.target) == (new.tag, new.code, new.target) for other in case.record.links
    )
    return [Edit("links", link, None if is_repeated else new)]


REPAIRS: dict[str, Repair] = {"heading-dates": copy_life_dates, "link-to-redirect": follow_redirect}
