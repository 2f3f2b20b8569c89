"""GND dates: one string or four subfields, their form in a heading, and the days that they can mean."""

import calendar
import re
from typing import NamedTuple

from gndld.model.record import Date

_CENTURY = re.compile(r"Jh\b|Jahrhundert|Jt\b|Jahrtausend")
_CIRCA = re.compile(r"(?:ca\.|circa |um ) ?")
_DAY = re.compile(
    r"(?:(?:(?P<day>[0-9X]{1,2})\.)?(?P<month>[0-9X]{1,2})\.)?"  # "12.10.", "10." or nothing
    r"(?P<bce>v)?(?P<year>[0-9][0-9X]{0,3})"
    r"(?P<era> v\. ?Chr\.)?(?: n\. ?Chr\.)?"
)
ISO_DAY = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")
_BEGINS_WITH_YEAR = re.compile(r"-?v?[0-9]")
_A_LEAP_YEAR = 2000
_A_COMMON_YEAR = 2001


class Day(NamedTuple):
    """A date as far as it is known. Month and day are 0 where it is not."""

    year: str  # may hold X
    bce: bool
    month: int = 0
    day: int = 0

    @property
    def exists(self) -> bool:
        if self.month > 12 or not self.year.strip("0"):
            return False
        # The Julian calendar has 29 February in every fourth year.
        leap = "X" in self.year or self.bce or int(self.year) % 4 == 0
        if not self.month:
            return self.day <= 31
        _, days_in_month = calendar.monthrange(_A_LEAP_YEAR if leap else _A_COMMON_YEAR, self.month)
        return self.day <= days_in_month

    @property
    def earliest_year(self) -> int:
        return min(self._outer_years())

    def _outer_years(self) -> list[int]:
        """The year with each X as 0 and as 9; below zero for BCE."""
        sign = -1 if self.bce else 1
        return [sign * int(self.year.replace("X", digit)) for digit in "09"]

    def written(self) -> str:
        year = ("v" if self.bce else "") + self.year
        if not self.month:
            return year
        day = f"{self.day:02}" if self.day else "XX"
        return f"{day}.{self.month:02}.{year}"

    def span(self) -> tuple[int, int]:
        """The first and last day that it can mean, as numbers that sort: 18911012 is 12.10.1891."""
        years = self._outer_years()
        day = self.day if self.month else 0
        return (
            min(years) * 10000 + (self.month or 1) * 100 + (day or 1),
            max(years) * 10000 + (self.month or 12) * 100 + (day or 31),
        )


def with_hyphens(text: str) -> str:
    """A hyphen for each dash and minus sign."""
    return text if text.isascii() else re.sub("[\u2010-\u2015\u2212]", "-", text)


def parse_day(text: str) -> Day | None:
    """Read 1519, v384, 19XX, 12.10.1891 or XX.XX.1901. Free text gives None."""
    match = _DAY.fullmatch(text)
    if not match:
        return None
    month, day = (int(part) if part and part.isdigit() else 0 for part in match.group("month", "day"))
    return Day(match["year"].lstrip("0") or "0", bool(match["bce"] or match["era"]), month, day)


def years_in(text: str) -> list[int]:
    """The years after Christ that any date text names. A century counts by its first year, and an X as 0."""
    if re.search(r"v[0-9]|v\. ?Chr", text):
        return []
    if _CENTURY.search(text):
        return [(int(century) - 1) * 100 + 1 for century in re.findall(r"([0-9]{1,2})\.", text)]
    return [int(year.replace("X", "0")) for year in re.findall(r"(?<![0-9X])[0-9][0-9X]{0,3}(?![0-9X.])", text)]


def fold(date: Date) -> str:
    """The one string that MARC makes of the subfields."""
    if date.start or date.end:
        return f"{date.start}-{date.end}"
    if date.point or not date.approximate:
        return date.point
    return date.approximate if date.approximate.startswith("ca. ") else f"ca. {date.approximate}"


def unfold(code: str, text: str) -> Date:
    """The subfields that MARC's one string stands for."""
    text = with_hyphens(text)
    if text.startswith("ca."):
        return Date(code, approximate=text.removeprefix("ca.").strip())
    start, hyphen, end = text.partition("-")
    if start and end and "J" in text and _CENTURY.search(text):  # the test for "J" spares most dates the search
        return Date(code, approximate=text)  # the hyphen of "20.-21. Jh." parts no birth from a death
    if hyphen and "-" not in end:
        return Date(code, start.strip(), end.strip())
    return Date(code, approximate=text) if _CENTURY.search(text) else Date(code, point=text)


def in_heading(date: Date) -> str:
    if date.start or date.end or date.point:
        return fold(date).replace("ca. ", "ca.").replace("ca.", "ca. ")  # records have it with and without a space
    text = date.approximate
    if circa := _CIRCA.match(text):
        text = text[circa.end() :]
    if _CENTURY.search(text) or not (circa or _BEGINS_WITH_YEAR.match(text)):
        return text
    return f"ca. {text}"
