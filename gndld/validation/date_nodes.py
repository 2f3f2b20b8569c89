"""Gives a date a node with its parts, for shapes/dates.ttl. Most dates are plainly in order and need none."""

import datetime
import re

from gndld.mapping.date_values import AS_WRITTEN, DATE_PROPERTIES, all_dates, with_their_subfields
from gndld.mapping.from_graph import kept_fields
from gndld.mapping.to_graph import digest
from gndld.model import dates
from gndld.model.description import Description, Pairs, Properties, Triple
from gndld.model.ntriples import GNDLD, TRUE, XSD, literal
from gndld.model.record import LIFE_DATE_CODES, Date

DATE_NODE = "_:date"
_WRITTEN = frozenset(AS_WRITTEN.values())
_DATL, _DATX, _FIELD = GNDLD.datl, GNDLD.datx, GNDLD.field
_TAG_548 = (GNDLD.tag, '"548"')
_YEAR = "([1-9][0-9]{3})"
_DAY = r"(?:(?:0[1-9]|1[0-9]|2[0-9]|XX)\.(?:0[1-9]|1[0-2]|XX)|30\.(?:0[13-9]|1[0-2])|31\.(?:0[13578]|1[02]))\." + _YEAR
_PLAIN_YEARS = re.compile(f'"{_YEAR}?-?{_YEAR}?"')
_PLAIN_DAYS = re.compile(f'"{_DAY}-{_DAY}"')
_PLAIN_SIDE = re.compile(_YEAR)
_SIDE = re.compile(r"(?:([0-9X]{2})\.([0-9X]{2})\.)?(v?)([1-9X][0-9X]{0,9})")


def date_label(subject: str, date: Date) -> str:
    """By its content, so that the record's own date leads to the same label."""
    return DATE_NODE + digest(f"{subject}{date.code}{dates.fold(date)}")


def date_triples(description: Description) -> list[Triple]:
    properties = description.properties()
    if DATE_PROPERTIES.isdisjoint(properties):
        return []
    written = _WRITTEN.intersection(properties)
    if written and _are_plain(properties, written) and not _has_date_field(description):
        return []
    found = _dates_as_written(description) if written else _dates_of_dnb(description)
    subject = description.subject
    nodes = {date_label(subject, date): _parts(date) for date in found}
    if written:
        for pairs in nodes.values():
            pairs.append((GNDLD.isAsWritten, TRUE))
        for date, pairs in _compared_years(found) + _ages(found):
            nodes[date_label(subject, date)] += pairs
    triples = [(subject, GNDLD.date, node) for node in nodes]
    return triples + [(node, predicate, value) for node, pairs in nodes.items() for predicate, value in pairs]


def year_of(text: str) -> str:
    """v384 for 01.02.v384; empty if the text is neither a year nor a day."""
    match = _SIDE.fullmatch(text)
    return match[3] + match[4] if match else ""


def _are_plain(properties: Properties, written: frozenset[str]) -> bool:
    """Years in order, and possible days of the same years as the datl. This runs for every record."""
    for predicate in written:
        is_exact = predicate == _DATX
        for value in properties[predicate]:
            match = (_PLAIN_DAYS if is_exact else _PLAIN_YEARS).fullmatch(value)
            if not match:
                return False
            begin, end = match.groups()
            if begin and end and (begin >= end or "-" not in value):
                return False
            if is_exact and f'"{begin}-{end}"' not in properties.get(_DATL, ()):
                return False
    return True


def _has_date_field(description: Description) -> bool:
    return any(_TAG_548 in description.nodes.get(node, ()) for node in description.values(_FIELD))


def _dates_as_written(description: Description) -> list[Date]:
    fields = [field for field in kept_fields(description) if field.tag == "548"] if _has_date_field(description) else []
    return [date for date in with_their_subfields(all_dates(description), fields) if date.code != "datu"]


def _dates_of_dnb(description: Description) -> list[Date]:
    """Free text in one string may have been $d, so only a span or a bare number counts."""
    found = all_dates(description)
    if any(date.code == "datx" for date in found):  # the datl only repeats its years
        found = [date for date in found if date.code != "datl"]
    return [date for date in found if not _is_plain_span(date) and not _may_be_free_text(date)]


def _is_plain_span(date: Date) -> bool:
    are_years = all(_PLAIN_SIDE.fullmatch(text) for text in (date.start, date.end, date.point) if text)
    return are_years and (not date.end or date.start <= date.end)


def _may_be_free_text(date: Date) -> bool:
    return bool(re.search("[^0-9Xv.-]", dates.fold(date)))


def _parts(date: Date) -> Pairs:
    texts = (
        (GNDLD.code, date.code),
        (GNDLD.begin, date.start),
        (GNDLD.end, date.end),
        (GNDLD.point, date.point),
        (GNDLD.remark, date.remark),
    )
    pairs = [(predicate, literal(text)) for predicate, text in texts if text]
    begin, end = _day(date.start), _day(date.end)
    if begin and end:
        pairs += [(GNDLD.firstDay, _integer(begin.span()[0])), (GNDLD.lastDay, _integer(end.span()[1]))]
    return pairs


def _day(text: str) -> dates.Day | None:
    """Unlike `dates.parse_day`, it takes only the right forms, and with them v40000."""
    match = _SIDE.fullmatch(text)
    if not match:
        return None
    day, month = (int(part) if part and part.isdigit() else 0 for part in match.group(1, 2))
    return dates.Day(match[4], bool(match[3]), month, day)


def _integer(number: int) -> str:
    return f'"{number}"^^{XSD.integer}'


def _known_years(date: Date) -> list[str]:
    return ["" if "X" in year else year for year in (year_of(date.start), year_of(date.end))]


def _compared_years(found: list[Date]) -> list[tuple[Date, Pairs]]:
    """One datx with its years and those of a datl. Sources may differ, so of several it takes a pair that agrees."""
    exact = [date for date in found if date.code == "datx" and any(_known_years(date))]
    stated = [_known_years(date) for date in found if date.code == "datl"]
    if not exact:
        return []
    if not stated:
        return [(exact[0], [(GNDLD.exactYears, literal("-".join(_known_years(exact[0]))))])]
    compared = [
        (date, _known_to_both(_known_years(date), years), _known_to_both(years, _known_years(date)))
        for date in exact
        for years in stated
    ]
    date, own, others = min(compared, key=lambda item: item[1] != item[2])
    return [(date, [(GNDLD.exactYears, literal(own)), (GNDLD.statedYears, literal(others))])]


def _known_to_both(years: list[str], others: list[str]) -> str:
    return "-".join(year if other else "" for year, other in zip(years, others, strict=True))


def _ages(found: list[Date]) -> list[tuple[Date, Pairs]]:
    life = [date for date in found if date.code in LIFE_DATE_CODES]
    if any(date.end or date.approximate.partition("-")[2] for date in life):
        return []
    this_year = datetime.date.today().year
    return [
        (date, [(GNDLD.ageIfAlive, _integer(this_year - birth.earliest_year))])
        for date in life
        if date.code == "datx" and (birth := _day(date.start)) and birth.month
    ]
