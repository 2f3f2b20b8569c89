"""The holders of a see or territory, placed on one axis of years."""

from dataclasses import dataclass
from typing import NamedTuple

from gndld.mapping.date_values import all_dates
from gndld.matching.years import Span, span_of
from gndld.model import dates
from gndld.model.record import LIFE_DATE_CODES
from gndld.store.facet_values import Office
from gndld.store.reading import StoreReader, Summary

MOST_HOLDERS = 500
_STEPS = (10, 20, 50, 100, 200, 250, 500, 1000, 2000, 5000)  # years between two marks
_MOST_STEPS = 5  # so that the years fit on a phone
_PERIOD_CODES = (*LIFE_DATE_CODES, "datw", "datz")


class Holder(NamedTuple):
    summary: Summary
    office: Office
    period: Span | None = None  # such as a century, where the office has no year

    @property
    def years(self) -> list[int]:
        if self.period:
            return [self.period.first, self.period.last]
        office = self.office
        return [year for year in (office.began, office.ended, office.died, office.born) if year is not None]


class Bar(NamedTuple):
    kind: str  # its class in style.css
    start: float  # in percent of the axis
    end: float  # the same as the start if only one year is known


@dataclass(frozen=True)
class Timeline:
    see: str
    dated: list[Holder]
    undated: list[Holder]
    marks: range
    is_cut: bool

    def at(self, year: int) -> float:
        return round(100 * (year - self.marks[0]) / (self.marks[-1] - self.marks[0]), 2)

    def bars(self, holder: Holder) -> list[Bar]:
        office = holder.office
        years_by_kind = {"life": (office.born, office.died), "active": (office.began, office.ended)}
        if holder.period:
            years_by_kind["period"] = (holder.period.first, holder.period.last)
        bars = []
        for kind, years in years_by_kind.items():
            if places := [self.at(year) for year in years if year is not None]:
                bars.append(Bar(kind, min(places), max(places)))
        return bars


def timeline_of(reader: StoreReader, see: str) -> Timeline | None:
    facets = reader.facets()
    offices = facets.holders(see, MOST_HOLDERS + 1) if facets else {}
    summaries = reader.in_rows(list(offices)[:MOST_HOLDERS])
    holders = [_holder(reader, summary, offices[summary.row_id]) for summary in summaries]
    if not holders:
        return None
    holders.sort(key=lambda holder: (holder.years[:1], holder.summary.heading))
    years = [year for holder in holders for year in holder.years]
    return Timeline(
        see,
        dated=[holder for holder in holders if holder.years],
        undated=[holder for holder in holders if not holder.years],
        marks=_marks(min(years, default=0), max(years, default=0)),
        is_cut=len(offices) > MOST_HOLDERS,
    )


def _holder(reader: StoreReader, summary: Summary, office: Office) -> Holder:
    """The index has years only, so the record itself is read for a holder who has none."""
    holder = Holder(summary, office)
    if holder.years:
        return holder
    for date in all_dates(reader.description(summary)):
        if date.code in _PERIOD_CODES and (period := span_of(dates.in_heading(date))):
            return Holder(summary, office, period)
    return holder


def _marks(first: int, last: int) -> range:
    step = next((step for step in _STEPS if last // step - first // step < _MOST_STEPS), last - first)
    return range(first // step * step, (last // step + 1) * step + 1, step)
