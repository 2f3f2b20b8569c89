"""Repairs for field 548."""

import re
from dataclasses import replace

from gndld.model import dates
from gndld.model.edits import Edit
from gndld.model.record import LIFE_DATE_CODES, Date
from gndld.repairs.context import AmbiguousError, RepairContext, RepairFunction
from gndld.validation.date_nodes import year_of

_ISO = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
_ISO_SPAN = re.compile(f"({_ISO})?-({_ISO})?")  # MARC's one string, which no hyphen parts clearly
_PADDED_YEAR = re.compile(r"((?:[0-9X]{2}\.){2})?(v?)0+([1-9][0-9X]{0,3})")
_SHORT_DAY = re.compile(r"([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{3,4})")


def _offending_date(context: RepairContext) -> Date:
    if not isinstance(context.element, Date):
        raise AmbiguousError("the field of this date cannot be told")
    return context.element


def _in_right_form(text: str) -> str:
    if iso := dates.ISO_DAY.fullmatch(text):
        text = ".".join(reversed(iso.groups()))
    elif short := _SHORT_DAY.fullmatch(text):
        text = f"{short[1]:0>2}.{short[2]:0>2}.{short[3]}"
    if padded := _PADDED_YEAR.fullmatch(text):
        return "".join(padded.groups(""))
    return text


def write_date(context: RepairContext) -> list[Edit]:
    old = new = _offending_date(context)
    if old.point and (span := _ISO_SPAN.fullmatch(old.point)):
        new = replace(old, start=span[1] or "", end=span[2] or "", point="")
    elif old.code in LIFE_DATE_CODES and dates.ISO_DAY.fullmatch(old.point):
        context.mark_unsafe(f'"{old.point}" may be the birth or the death')
    start, end, point = map(_in_right_form, (new.start, new.end, new.point))
    if not all(year_of(text) for text in (start, end, point) if text):
        return []
    new = replace(new, start=start, end=end, point=point)
    return [Edit("dates", old, _as_days(new) if new.code in ("datx", "datz") and _is_mixed(new) else new)]


def _is_mixed(date: Date) -> bool:
    return bool(date.start and date.end) and ("." in date.start) != ("." in date.end)


def _as_days(date: Date) -> Date:
    start, end = (f"XX.XX.{text}" if text and year_of(text) == text else text for text in (date.start, date.end))
    return replace(date, start=start, end=end)


def _as_years(date: Date) -> Date:
    start, end, point = (
        year_of(text) if year_of(text).strip("X") else "" for text in (date.start, date.end, date.point)
    )
    return Date("datl", start, end, point)


def write_year_as_day(context: RepairContext) -> list[Edit]:
    date = _offending_date(context)
    if date.code == "datl":
        return split_years_and_days(context)
    return [Edit("dates", date, _as_days(date))] if date.code in ("datx", "datz") else []


def drop_birth(context: RepairContext) -> list[Edit]:
    date = _offending_date(context)
    return [Edit("dates", date, replace(date, start=""))]


def split_years_and_days(context: RepairContext) -> list[Edit]:
    old = _offending_date(context)
    years, days = _as_years(old), replace(_as_days(old), code="datx")
    if not dates.fold(years):
        return []
    others = [date for date in context.record.dates if date is not old and date.code in LIFE_DATE_CODES]
    if any(date not in (years, days) for date in others):
        context.mark_unsafe("the record has other life dates")
    if days not in others:
        return [Edit("dates", old, days), *([] if years in others else [Edit.adding("dates", years)])]
    if years in others and not old.remark:
        return [Edit.removing("dates", old)]
    return [Edit("dates", old, replace(years, remark=old.remark))]


def add_years(context: RepairContext) -> list[Edit]:
    date, all_dates = _offending_date(context), context.record.dates
    if any(other.code == "datl" for other in all_dates):
        return []  # either of the two may be the wrong one
    if not all(year_of(text) for text in (date.start, date.end) if text):
        return []
    if any(other.code == "datx" and _as_years(other) != _as_years(date) for other in all_dates):
        context.mark_unsafe("the exact dates name different years")
    return [Edit.adding("dates", _as_years(date))]


REPAIRS: dict[str, RepairFunction] = {
    "date-syntax": write_date,
    "date-formats-differ": write_year_as_day,
    "date-unknown-birth": drop_birth,
    "date-code-precision": split_years_and_days,
    "date-exact-without-years": add_years,
}
