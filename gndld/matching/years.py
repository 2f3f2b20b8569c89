"""When someone lived, as spans of years, and whether two such lives can be one."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from gndld.common.errors import FactError
from gndld.facts.cell_dates import one_date
from gndld.matching.evidence import Against, Evidence
from gndld.model import dates
from gndld.model.record import LIFE_DATE_CODES, Date
from gndld.names.date_words import whole_year

_LONGEST_LIFE = 110
_WIDEST_NEAR = 20  # years; a wider span is as vague as a century
_FAR = 40  # years beyond the tolerance, from which a doubt is a contradiction
_CIRCA_YEARS = 5
_END_OF_ANTIQUITY = 600
# Before which year sources differ by how many years on a birth, and on a death.
_TOLERANCES = ((_END_OF_ANTIQUITY, 20, 20), (1500, 10, 2), (1700, 2, 1))
_CLOSE = 2  # years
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
        return self.last - self.first > _WIDEST_NEAR


@dataclass
class Life:
    born: Span | None = None
    died: Span | None = None
    alive: Span | None = None  # at some time in it

    def spans(self) -> list[Span]:
        return [span for span in (self.born, self.died, self.alive) if span]

    @property
    def is_ancient(self) -> bool:
        return any(span.first < _END_OF_ANTIQUITY for span in self.spans())

    def add(self, coded: Iterable[Date]) -> None:
        for date in coded:
            if date.code == "datu":
                continue
            is_uncertain = bool(date.approximate)
            parted = dates.unfold(date.code, date.approximate) if is_uncertain else date
            if date.code in LIFE_DATE_CODES and (parted.start or parted.end):
                self.born = _closer(self.born, span_of(parted.start, is_uncertain))
                self.died = _closer(self.died, span_of(parted.end, is_uncertain))
            else:
                self.alive = self.alive or span_of(dates.fold(date))


def _closer(known: Span | None, new: Span | None) -> Span | None:
    return new if new and (new.day or not known) else known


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


def tolerance(event: str, *spans: Span) -> int:
    """By how many years two sources may differ on "born" or "died" and still mean one person."""
    year = min(span.first for span in spans)
    births, deaths = next(((births, deaths) for end, births, deaths in _TOLERANCES if year < end), (0, 0))
    return (births if event == "born" else deaths) + _CIRCA_YEARS * any(span.is_uncertain for span in spans)


def compare_lives(wanted: Life, held: Life) -> list[Evidence]:
    found = [
        _compare_event(event, ours, theirs)
        for event, ours, theirs in (("born", wanted.born, held.born), ("died", wanted.died, held.died))
        if ours and theirs
    ]
    if any(evidence.against is Against.CONTRADICTION for evidence in found):
        return found
    if clash := next(_clashes(wanted, held), None) or next(_clashes(held, wanted), None):
        return [*found, clash]
    if not found and wanted.spans() and held.spans():
        ours, theirs = _whole(wanted), _whole(held)
        if ours.gap(theirs) <= _WIDEST_NEAR:
            # Of many ancient people, no more than the century is known.
            found.append(Evidence("lived at the same time", 1.5 if held.is_ancient else 0.5))
    return found


def _whole(life: Life) -> Span:
    return Span(min(span.first for span in life.spans()), max(span.last for span in life.spans()), "")


def _compare_event(event: str, ours: Span, theirs: Span) -> Evidence:
    gap = ours.gap(theirs)
    allowed = tolerance(event, ours, theirs)
    differs = f"{event} {theirs.text}, not {ours.text}"
    if gap > allowed:
        # Where years are well known, a few of them are a contradiction already.
        is_far = gap > allowed + min(_FAR, 4 * allowed + 5)
        return Evidence(differs, against=Against.CONTRADICTION if is_far else Against.DOUBT)
    if ours.is_vague or theirs.is_vague:
        return Evidence(f"{event} {theirs.text}, which fits {ours.text}", 0.5)
    if not ours.first == ours.last == theirs.first == theirs.last:
        is_close = gap <= _CLOSE or theirs.first < _END_OF_ANTIQUITY
        return Evidence(f"{event} {theirs.text}, near {ours.text}", 1 if is_close else 0.5)
    if ours.day and theirs.day:
        if ours.day == theirs.day:
            return Evidence(f"{event} {theirs.text}", 3)
        if not allowed:
            return Evidence(differs, against=Against.DOUBT)
    return Evidence(f"{event} {theirs.text}", 2)


def _clashes(one: Life, other: Life) -> Iterator[Evidence]:
    """Dates of different events that no one life can hold."""
    for early_event, early, late_event, late in (
        ("born", one.born, "died", other.died),
        ("born", one.born, "alive", other.alive),
        ("alive", one.alive, "died", other.died),
        ("alive", one.alive, "alive", other.alive),
    ):
        if not (early and late):
            continue
        allowed = _LONGEST_LIFE if early_event == late_event else tolerance("born", early, late)
        excess = max(early.first - late.last - allowed, late.first - early.last - _LONGEST_LIFE)
        # Someone of the 13th century did not die late in the 14th.
        outlives_century = (early_event, late_event) == ("alive", "died") and early.is_vague and "Jh" in early.text
        if excess > 0 or (outlives_century and late.first - early.last > _WIDEST_NEAR):
            reason = f"{early_event} {early.text} does not go with {late_event} {late.text}"
            yield Evidence(reason, against=Against.CONTRADICTION if excess > allowed else Against.DOUBT)
