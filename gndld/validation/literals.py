"""What literals mean: whether they fit their datatype, how they compare, and whether they match a pattern."""

import calendar
import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

import pyoxigraph

from gndld.model.ntriples import RDF, XSD, literal, suffix_of, text_of

_ANY = float("inf")
_INTEGERS = {
    XSD.integer: (-_ANY, _ANY),
    XSD.nonNegativeInteger: (0, _ANY),
    XSD.positiveInteger: (1, _ANY),
    XSD.nonPositiveInteger: (-_ANY, 0),
    XSD.negativeInteger: (-_ANY, -1),
}
for _name, _bits in (("byte", 8), ("short", 16), ("int", 32), ("long", 64)):
    _INTEGERS[XSD[_name]] = (-(2 ** (_bits - 1)), 2 ** (_bits - 1) - 1)
    _INTEGERS[XSD[f"unsigned{_name.title()}"]] = (0, 2**_bits - 1)
_FLOATS = (XSD.float, XSD.double)
_DECIMAL = r"[+-]?(\d+\.?\d*|\.\d+)"
_YEAR = r"(?P<year>-?([1-9]\d{4,17}|\d{4}))"
_MONTH = r"-(?P<month>0[1-9]|1[0-2])"
_DAY = r"-(?P<day>0[1-9]|[12]\d|3[01])"
_TIME = r"(?P<time>([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?|24:00:00(\.0+)?)"
_ZONE = r"(?P<zone>Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))"
_MOMENTS = {
    XSD.gYear: f"{_YEAR}{_ZONE}?",
    XSD.gYearMonth: f"{_YEAR}{_MONTH}{_ZONE}?",
    XSD.date: f"{_YEAR}{_MONTH}{_DAY}{_ZONE}?",
    XSD.dateTime: f"{_YEAR}{_MONTH}{_DAY}T{_TIME}{_ZONE}?",
    XSD.dateTimeStamp: f"{_YEAR}{_MONTH}{_DAY}T{_TIME}{_ZONE}",
    XSD.time: f"{_TIME}{_ZONE}?",
}
_FORMS = {
    **_MOMENTS,
    **dict.fromkeys(_INTEGERS, r"[+-]?\d+"),
    **dict.fromkeys(_FLOATS, rf"{_DECIMAL}([eE][+-]?\d+)?|[+-]?INF|NaN"),
    XSD.decimal: _DECIMAL,
    XSD.boolean: "true|false|1|0",
    XSD.gMonth: f"-{_MONTH}{_ZONE}?",
    XSD.gMonthDay: f"-{_MONTH}{_DAY}{_ZONE}?",
    XSD.gDay: f"--{_DAY}{_ZONE}?",
    XSD.duration: r"-?P(?=.)(\d+Y)?(\d+M)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?",
    XSD.hexBinary: "([0-9A-Fa-f]{2})*",
    XSD.language: "[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*",
}
_DAYS_IN_400_YEARS = 146097
_WIDEST_ZONE = 14 * 3600
_BEYOND_PYTHON = re.compile(r"\\[pP]|-\[|\[:")  # categories and classes of characters
_END_ANCHOR = re.compile(r"(\\.|\[(?:\\.|[^\]\\])*\])|\$")
_FLAGS = {"i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL}


class _Moment(NamedTuple):
    day: tuple[int, ...]  # year, month and day, as far as they are stated
    seconds: Decimal | None  # since a fixed day in UTC, if a time is stated
    has_zone: bool


def datatype_of(node: str) -> str:
    """Empty for what is no literal."""
    if node[0] != '"':
        return ""
    suffix = suffix_of(node)
    return suffix[2:] if suffix.startswith("^^") else RDF.langString if suffix else XSD.string


def language_of(node: str) -> str:
    suffix = suffix_of(node)
    return suffix[1:].lower() if suffix.startswith("@") else ""


def is_well_formed(node: str) -> bool:
    datatype = datatype_of(node)
    if datatype not in _FORMS:
        return True
    if datatype in _MOMENTS:
        return _moment(node) is not None
    if not re.fullmatch(_FORMS[datatype], text_of(node), re.ASCII):
        return False
    return datatype not in _INTEGERS or _INTEGERS[datatype][0] <= Decimal(text_of(node)) <= _INTEGERS[datatype][1]


@lru_cache(maxsize=4096)
def _moment(node: str) -> _Moment | None:
    match = re.fullmatch(_MOMENTS[datatype_of(node)], text_of(node), re.ASCII)
    if not match:
        return None
    parts = match.groupdict()
    stated = tuple(int(parts[name]) for name in ("year", "month", "day") if name in parts)
    year, month, day = (*stated, 1, 1, 1)[:3]
    cycles, year_in_cycle = divmod(year, 400)  # Python has no years before Christ
    if day > calendar.monthrange(2000 + year_in_cycle, month)[1]:
        return None
    zone = parts["zone"]
    if "time" not in parts:
        return _Moment(stated, None, bool(zone))
    days = cycles * _DAYS_IN_400_YEARS + date(2000 + year_in_cycle, month, day).toordinal()
    hours, minutes, seconds = map(Decimal, parts["time"].split(":"))
    if zone and zone != "Z":
        minutes -= int(zone[0] + "1") * (int(zone[1:3]) * 60 + int(zone[4:]))
    return _Moment(stated, ((days * 24 + hours) * 60 + minutes) * 60 + seconds, bool(zone))


def compare(left: str, right: str) -> int | None:
    """-1, 0 or 1; None if they do not compare. Dates compare as far as both are stated."""
    datatypes = {datatype_of(left), datatype_of(right)}
    if not (is_well_formed(left) and is_well_formed(right)):
        return None
    if datatypes <= _MOMENTS.keys():
        first, second = _moment(left), _moment(right)
        return _compare_moments(first, second) if first and second else None
    texts = text_of(left), text_of(right)
    if datatypes == {XSD.string}:
        return (texts[0] > texts[1]) - (texts[0] < texts[1])
    if datatypes == {XSD.boolean}:
        return (texts[0] in ("true", "1")) - (texts[1] in ("true", "1"))
    if datatypes <= {*_INTEGERS, *_FLOATS, XSD.decimal} and "NaN" not in texts:
        one, other = (Decimal(text if datatypes.isdisjoint(_FLOATS) else float(text)) for text in texts)
        return (one > other) - (one < other)
    return None


def _compare_moments(first: _Moment, second: _Moment) -> int | None:
    if bool(first.day) != bool(second.day):
        return None
    if first.seconds is None or second.seconds is None:
        shared = min(len(first.day), len(second.day))
        return (first.day[:shared] > second.day[:shared]) - (first.day[:shared] < second.day[:shared])
    difference = first.seconds - second.seconds
    if first.has_zone != second.has_zone and abs(difference) <= _WIDEST_ZONE:
        return None
    return (difference > 0) - (difference < 0)


def may_precede(left: str, right: str) -> bool:
    """Whether it is less, or the two are such as a year and a day in that year, whose order nobody can tell."""
    order = compare(left, right)
    if order == 0 and datatype_of(left) in _MOMENTS:
        return len({datatype_of(node).replace("Stamp", "") for node in (left, right)}) == 2
    return order == -1


@cache
def matcher(pattern: str, flags: str) -> Callable[[str], object]:
    """A search as by SPARQL's REGEX, or ValueError. Python's own is much faster, where it means the same."""
    if not _BEYOND_PYTHON.search(pattern) and set(flags) <= _FLAGS.keys():
        # In Python "$" also matches before a last line feed.
        strict = pattern if "m" in flags else _END_ANCHOR.sub(lambda match: match[1] or r"\Z", pattern)
        try:
            return re.compile(strict, sum(_FLAGS[flag] for flag in set(flags))).search
        except re.error:
            pass
    store = pyoxigraph.Store()

    def holds(text: str, ending: str = "") -> bool:
        return bool(
            store.query(f"ASK {{ FILTER(REGEX({literal(text)}, {literal(pattern)}, {literal(flags)}){ending}) }}")
        )

    if not holds("") and not holds("", " = false"):
        raise ValueError(pattern)
    return lru_cache(maxsize=4096)(holds)
