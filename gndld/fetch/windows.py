"""Moments and spans of time, as a harvest needs them. All are in UTC."""

import re
from datetime import UTC, datetime, time, timedelta
from typing import NamedTuple

from gndld.common.errors import GndldError

SECOND = timedelta(seconds=1)
DAY = timedelta(days=1)
OVERLAP = timedelta(minutes=1)  # a change may show in the service a little later than its datestamp says
OPEN_END = datetime.max.replace(tzinfo=UTC)
_DATE_LENGTH = len("2026-01-31")
_YEARS = range(2, 9999)  # leaves room to add or take away a day


def moment(text: str) -> datetime:
    """A time, or the start of a day."""
    iso = text
    if german := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4})", text):
        day, month, year = german.groups()
        iso = f"{year}-{int(month):02}-{int(day):02}"
    try:
        parsed = datetime.fromisoformat(iso).replace(microsecond=0)
    except ValueError:
        parsed = None
    if parsed is None or parsed.year not in _YEARS:
        raise GndldError(f'"{text}" is no date; write 2026-01-31 or 2026-01-31T12:00:00Z')
    return parsed.astimezone(UTC) if parsed.tzinfo else parsed.replace(tzinfo=UTC)


def moment_after(text: str) -> datetime:
    """The end of a window that includes this day or second."""
    return moment(text) + (DAY if len(text) <= _DATE_LENGTH else SECOND)


def written(when: datetime, as_day: bool = False) -> str:
    return when.date().isoformat() if as_day else when.isoformat().replace("+00:00", "Z")


def _midnight(when: datetime) -> datetime:
    return datetime.combine(when.date(), time(), UTC)


class Window(NamedTuple):
    start: datetime
    end: datetime = OPEN_END  # the first moment that is outside

    def __str__(self) -> str:
        bounds = self.arguments(self.is_whole_days)
        return f"from {bounds['from']} until {bounds.get('until', 'now')}"

    @property
    def is_whole_days(self) -> bool:
        return self.start == _midnight(self.start) and self.end in (OPEN_END, _midnight(self.end))

    def arguments(self, as_days: bool) -> dict[str, str]:
        """In OAI-PMH both bounds are inside, and both have the same granularity."""
        arguments = {"from": written(self.start, as_days)}
        if self.end != OPEN_END:
            arguments["until"] = written(self.end - SECOND, as_days)
        return arguments

    def length(self, now: datetime) -> timedelta:
        return min(self.end, now) - self.start

    def with_overlap(self) -> "Window":
        return Window(self.start - OVERLAP, self.end)

    def halves(self, now: datetime, as_days: bool) -> list["Window"]:
        """Empty if it cannot be cut. A long window is cut at midnight."""
        length = self.length(now)
        middle = (self.start + length / 2).replace(microsecond=0)
        if as_days or length >= 2 * DAY:
            middle = max(_midnight(middle), _midnight(self.start) + DAY)
        if not self.start < middle < min(self.end, now):
            return []
        return [Window(self.start, middle), Window(middle, self.end)]
