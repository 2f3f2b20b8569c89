"""A date as the span of years that it can mean."""

import re
from contextlib import suppress
from typing import NamedTuple

from gndld.common.errors import FactError
from gndld.facts.cell_dates import one_date
from gndld.model import dates
from gndld.names.date_words import whole_year

WIDEST_NEAR = 20  # years; a wider span is as vague as a century
_PART_OF_CENTURY = re.compile(r"[0-9]\. ?(?:Hälfte|H\.|Drittel|Viertel)")
_CENTURY = re.compile(r"(v?)([0-9]{1,2})\.")
_YEAR = re.compile(r"(?:[0-9X]{1,2}\.){0,2}(v?)(?<![0-9A-Z])([0-9X]{1,4})(?![0-9A-Z])")
_UNCERTAIN = re.compile(r"ca\.|circa|um |\?|vor |nach ")
_BEFORE_CHRIST = re.compile(r"v\. ?Chr")


class Span(NamedTuple):
    first: int  # below zero before Christ
    last: int
    text: str
    is_uncertain: bool = False
    day: tuple[int, int] | None = None

    def gap(self, other: "Span") -> int:
        return max(self.first - other.last, other.first - self.last, 0)

    @property
    def is_vague(self) -> bool:
        return self.last - self.first > WIDEST_NEAR


def span_of(text: str, is_uncertain: bool = False) -> Span | None:
    """From a date as the GND writes it: 1519, 12.10.1891, v384, 13XX, 330/35, 2. Hälfte 4. Jh."""
    is_uncertain = is_uncertain or bool(_UNCERTAIN.search(text))
    if "Jt" in text or "Jahrtausend" in text:
        return None
    years = _century_years(text) if "Jh" in text or "Jahrhundert" in text else _plain_years(text)
    if not years:
        return None
    if _BEFORE_CHRIST.search(text):
        years = [-abs(year) for year in years]
    day = dates.parse_day(text)
    return Span(min(years), max(years), text, is_uncertain, (day.day, day.month) if day and day.day else None)


def _century_years(text: str) -> list[int]:
    years = []
    previous = 0
    for before_christ, digits in _CENTURY.findall(_PART_OF_CENTURY.sub("", text)):
        number = int(digits)
        previous = -number if before_christ or number < -previous else number  # v5./4. Jh.
        sign = -1 if previous < 0 else 1
        years += [sign * (number * 100 - 99), sign * number * 100]
    return years


def _plain_years(text: str) -> list[int]:
    years = []
    previous = ""
    for before_christ, digits in _YEAR.findall(text):
        if digits == "XXXX":
            continue
        if f"{previous}/{digits}" in text and len(digits) < len(previous):  # 330/35
            digits = whole_year(digits, after=previous)
        sign = -1 if before_christ or f"v{previous}/" in text else 1
        years += [sign * int(digits.replace("X", digit)) for digit in "09"]
        previous = digits
    return years


def span_in_cell(text: str) -> Span | None:
    """From a date as a table may have it; failing that, any year in the text."""
    with suppress(FactError):
        written, _ = one_date("", text)
        return span_of(written)
    match = re.search(r"[0-9]{3,4}", text)
    return span_of(match[0]) if match else None
