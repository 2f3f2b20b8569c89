"""Repairs for every person and body."""

from dataclasses import replace

from gndld.model import dates
from gndld.model.edits import Edit
from gndld.model.record import Link
from gndld.repairs.context import AmbiguousError, Repair, RepairContext, only_one


def copy_life_dates(context: RepairContext) -> list[Edit]:
    coded = [dates.fold(date) for date in context.record.dates if date.code == "datl"]
    if not coded:
        raise AmbiguousError("either $d is too much, or a 548 with datl is missing")
    life = only_one(coded)
    edits = [Edit("names", context.name, replace(context.name, dates=life))]
    return edits + [Edit("variants", name, replace(name, dates=life)) for name in context.record.variants if name.dates]


def follow_redirect(context: RepairContext) -> list[Edit]:
    link = context.element
    if not isinstance(link, Link) or not context.new_link:
        return []
    new = replace(link, target=context.new_link.target, ppn="")
    is_repeated = any(
        (other.tag, other.code, other.target) == (new.tag, new.code, new.target) for other in context.record.links
    )
    return [Edit("links", link, None if is_repeated else new)]


REPAIRS: dict[str, Repair] = {"heading-dates": copy_life_dates, "link-to-redirect": follow_redirect}
