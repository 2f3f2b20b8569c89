"""Dates as the GND ontology holds them."""

import calendar
import re
from functools import lru_cache

from gndld.model import dates
from gndld.model.description import Description
from gndld.model.ntriples import GNDLD, GNDO, XSD, literal, text_of
from gndld.model.record import LIFE_DATE_CODES, Date, KeptField

# Codes whose date is one string.
_PROPERTIES = {
    "datw": GNDO.periodOfActivity,
    "datz": GNDO.periodOfActivity,
    "datu": GNDO.udkCode,
    "datv": GNDO.dateOfConferenceOrEvent,
    "dats": GNDO.dateOfProduction,
    "datj": GNDO.dateOfPublication,
    "datf": GNDO.dateOfDiscovery,
}
_OTHER_CODES = ("datb", *_PROPERTIES)
AS_WRITTEN = {code: GNDLD[code] for code in (*LIFE_DATE_CODES, *_OTHER_CODES)}
_BIRTH = GNDO.dateOfBirth
_DEATH = GNDO.dateOfDeath
_BIRTH_AND_DEATH = GNDO.dateOfBirthAndDeath
_EXISTENCE = (GNDO.dateOfEstablishment, GNDO.dateOfTermination, GNDO.dateOfEstablishmentAndTermination)
_LIFE_PROPERTIES = (_BIRTH, _DEATH, _BIRTH_AND_DEATH)
DATE_PROPERTIES = frozenset((*_LIFE_PROPERTIES, *_EXISTENCE, *_PROPERTIES.values(), *AS_WRITTEN.values()))
_ISO = re.compile(r"(?P<bce>-?)(?P<year>[0-9]{1,4})(?:-(?P<month>[0-9]{2})(?:-(?P<day>[0-9]{2}))?)?Z?")
_G_YEAR = f"^^{XSD.gYear}"


def date_pairs(coded: list[Date]) -> list[tuple[str, str]]:
    """Predicates and objects for a record's dates. As at DNB, an exact date replaces its year."""
    pairs = []
    births: dict[str, list[str]] = {}
    deaths: dict[str, list[str]] = {}
    for date in coded:
        code = date.code
        text = dates.fold(date)
        if code == "datl" or code == "datx":
            if date.start:
                births.setdefault(code, []).append(date.start)
            if date.end:
                deaths.setdefault(code, []).append(date.end)
            if not (date.start or date.end):
                pairs.append((_BIRTH_AND_DEATH, literal(f"[{date.point or date.approximate}]")))
        elif code == "datb":
            whole = "" if date.start or date.end else text
            values = zip(_EXISTENCE, (date.start, date.end, whole), strict=True)
            pairs += [(predicate, literal(value)) for predicate, value in values if value]
        else:
            pairs.append((_PROPERTIES[code], literal(text.rstrip("-") if code == "datu" else text)))
        pairs.append((AS_WRITTEN[code], literal(text)))
    for predicate, by_code in ((_BIRTH, births), (_DEATH, deaths)):
        for text in by_code.get("datx") or by_code.get("datl") or ():
            pairs.append((predicate, _typed(text)))
    return pairs


def date_as_field(date: Date) -> KeptField | None:
    """The whole 548, where its one string does not tell its subfields."""
    if not date.remark and (date.start.isdigit() or not date.start) and date.end.isdigit():  # hot path
        return None
    if not date.remark and dates.unfold(date.code, dates.fold(date)) == date:
        return None
    texts = (date.start, date.end, date.point, date.approximate, date.code, date.remark)
    return KeptField("548", tuple(pair for pair in zip("abcd4v", texts, strict=True) if pair[1]), date.source)


def with_their_subfields(found: list[Date], fields: list[KeptField]) -> list[Date]:
    """Each date as the 548 among `fields` has it, if there is one for it."""
    whole = {}
    for field in fields:
        start, end, point, approximate, code, remark = map(field.value, "abcd4v")
        date = Date(code, start, end, point, approximate, source=field.source, remark=remark)
        whole[code, dates.fold(dates.unfold(code, dates.fold(date)))] = date
    return [whole.get((date.code, dates.fold(date)), date) for date in found]


def _typed(text: str) -> str:
    """A literal of an XSD date type; where none fits, the text in square brackets."""
    if len(text) == 4 and text.isdigit() and text.isascii() and text != "0000":  # hot path: most are plain years
        return f'"{text}"{_G_YEAR}'
    day = dates.parse_day(text)
    if not day or "X" in day.year or not day.exists:
        return literal(f"[{text}]")
    year = f"{'-' if day.bce else ''}{int(day.year):04}"
    if not day.month:
        return f'"{year}"{_G_YEAR}'
    if not day.day:
        return f'"{year}-{day.month:02}"^^{XSD.gYearMonth}'
    if (day.month, day.day) == (2, 29) and not calendar.isleap(int(day.year)):
        return literal(f"[{text}]")  # a Julian leap day, which xsd:date lacks
    return f'"{year}-{day.month:02}-{day.day:02}"^^{XSD.date}'


def written(node: str) -> str:
    """A date value of the graph as a cataloguer writes it: "-0427" is v427."""
    text = text_of(node).strip()
    if match := _ISO.fullmatch(text):
        bce, year, month, day = match.groups()
        return dates.Day(str(int(year)), bool(bce), int(month or 0), int(day or 0)).written()
    return text.removeprefix("[").removesuffix("]")


@lru_cache(maxsize=4096)  # years repeat
def year_number(node: str) -> int | None:
    """The year of a date value, below zero for BCE."""
    day = dates.parse_day(written(node))
    if not day or not day.year.isdigit():
        return None
    return -int(day.year) if day.bce else int(day.year)


def life_years(description: Description) -> tuple[int | None, int | None]:
    """The years of birth and death."""
    births, deaths = description.values(_BIRTH), description.values(_DEATH)
    return year_number(min(births)) if births else None, year_number(min(deaths)) if deaths else None


def life_dates(description: Description) -> list[Date]:
    """The datl and datx fields of a record. From DNB's RDF, datl gets the years."""
    properties = description.properties()
    if GNDLD.datl in properties or GNDLD.datx in properties:
        return _as_written(description, LIFE_DATE_CODES)
    if properties.keys().isdisjoint(_LIFE_PROPERTIES):
        return []
    birth, death, both = (
        written(min(properties[predicate])) if predicate in properties else "" for predicate in _LIFE_PROPERTIES
    )
    years = (_year(birth), _year(death))
    found = []
    if both:
        found.append(dates.unfold("datl", both))
    elif birth or death:
        found.append(Date("datl", *years))
    if years != (birth, death) or (both and (birth or death)):  # the datl does not say it all
        found.append(Date("datx", birth, death))
    return found


def all_dates(description: Description) -> list[Date]:
    properties = description.properties()
    found = life_dates(description)
    if others := _as_written(description, _OTHER_CODES):
        return found + others
    start, end, whole = (description.text(predicate) for predicate in _EXISTENCE)
    if start or end:
        found.append(Date("datb", start, end))
    if whole:
        found.append(dates.unfold("datb", whole))
    for code, predicate in _PROPERTIES.items():
        if code not in ("datz", "datu"):  # DNB blurs the first with datw and spells out the second
            found += [dates.unfold(code, text_of(value)) for value in properties.get(predicate, ())]
    return found


def _as_written(description: Description, codes: tuple[str, ...]) -> list[Date]:
    properties = description.properties()
    stated = [code for code in codes if AS_WRITTEN[code] in properties]
    return [dates.unfold(code, text_of(value)) for code in stated for value in sorted(properties[AS_WRITTEN[code]])]


def _year(text: str) -> str:
    day = dates.parse_day(text)
    return dates.Day(day.year, day.bce).written() if day else text
