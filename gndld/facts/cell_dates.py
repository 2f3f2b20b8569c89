"""Dates as people and spreadsheets write them, brought into the GND's form."""

import re
from datetime import date as calendar_date
from decimal import Decimal

from gndld.common.errors import FactError
from gndld.model import dates
from gndld.model.record import Date

_CIRCA = re.compile(r"(?:ca\.?|circa|c\.|um|etwa|gegen|~) ?(?=[\dv-])", re.IGNORECASE)
_BCE = re.compile(r" ?(?:v\. ?Chr\.?|v\. ?u\. ?Z\.|BCE?|B\.C\.)$", re.IGNORECASE)
_CE = re.compile(r" ?(?:n\. ?Chr\.?|AD|CE)$", re.IGNORECASE)
_ISO = re.compile(r"(\d{3,4})[-/](\d\d?)[-/](\d\d?)(?:[T ][\d:.]+Z?)?")
_SLASHED = re.compile(r"(\d\d?)[/-](\d\d?)[/-](\d{3,4})(?: [\d:]+)?")
_WORDED = re.compile(r"(?:(\d\d?)\.?[ -])?([A-Za-zä]{3,9})\.?[ -](?:(\d\d?), )?(\d{3,4})")
_MONTHS = ("jan jän", "feb", "mär mar mrz", "apr", "mai may", "jun", "jul", "aug", "sep", "okt oct", "nov", "dez dec")
_VAGUE = re.compile(r"v?\d{1,4}/\d{1,4}|(?:vor|nach) v?\d{1,4}|.*\d\. ?(?:Jh|Jahrhundert).*")
_UNKNOWN = ("", "?", "-", "unbekannt", "unknown", "n/a", "na", "nan")


def one_date(column: str, cell: str) -> tuple[str, dates.Day | None]:
    """The date for a heading, such as "ca. 1500", and the day if the cell names one."""
    text = dates.with_hyphens(cell).strip()
    if text.lower() in _UNKNOWN:
        return "", None
    if re.fullmatch(r"\d\d:\d\d:\d\d", text):
        raise FactError(column, "the day of this date cell cannot be told; format the column as text")
    circa = _CIRCA.match(text)
    text = _CE.sub("", text[circa.end() :] if circa else text)
    if _VAGUE.fullmatch(text):
        return ("ca. " if circa else "") + text, None
    bce = bool(_BCE.search(text)) or text[0] in "-v"
    day = dates.parse_day(_dotted(column, _BCE.sub("", text).lstrip("-v ")))
    if not day or not day.exists or (not bce and day.span()[0] // 10000 > calendar_date.today().year):
        raise FactError(column, f'"{cell[:40]}" is an impossible date; write 1519, 12.10.1891, ca. 1500 or 384 v. Chr.')
    day = day._replace(bce=bce)
    return ("ca. " if circa else "") + dates.Day(day.year, bce).written(), day


def _dotted(column: str, text: str) -> str:
    if re.fullmatch(r"\d+[.,]0+|[12][.,]\d{3}", text):  # a year that was made a number
        return re.sub("[.,]", "", text) if len(text) == 5 and text[1] in ".," else re.split("[.,]", text)[0]
    if (
        re.fullmatch(r"[12] \d{3}|\d[.,]\d{1,12}[Ee]\+?0?[1-3]", text)
        and (year := Decimal(re.sub(" ", "", text).replace(",", "."))) % 1 == 0
    ):
        return str(int(year))
    if match := _ISO.fullmatch(text):
        return f"{match[3]}.{match[2]}.{match[1]}"
    if match := re.fullmatch(r"(\d{4})-(0\d|1[0-2])", text):
        return f"{match[2]}.{match[1]}"
    if match := _SLASHED.fullmatch(text):
        low, high = sorted((int(match[1]), int(match[2])))
        if low != high <= 12:
            raise FactError(column, f'"{text}" can be two dates; write day.month.year')
        return f"{high}.{low}.{match[3]}"
    if (match := _WORDED.fullmatch(text)) and (
        months := [n for n, names in enumerate(_MONTHS, 1) if match[2][:3].lower() in names.split()]
    ):
        return f"{match[1] or match[3] or 'XX'}.{months[0]}.{match[4]}"
    if re.fullmatch(r"\d\d?\.\d\d?\.\d\d", text):
        raise FactError(column, f'"{text}" has no century; write the year with four digits')
    return re.sub(r"(?<=\.) | [\d:]{5,8}$", "", text)


def _range(code: str, start: str, end: str) -> Date:
    if start.startswith("ca. ") or re.search("Jh|Jahrhundert", start + end):
        return Date(code, approximate=f"{start.removeprefix('ca. ')}-{end}")
    return Date(code, start, end)


def life_dates(born: str, died: str, columns: tuple[str, str] = ("born", "died")) -> list[Date]:
    """A datl with the years, and a datx where a day or month is known."""
    (start, birth), (end, death) = one_date(columns[0], born), one_date(columns[1], died)
    if birth and death and birth.span()[0] > death.span()[1]:
        raise FactError(columns[1], f'"{died}" is before "{born}"; a year before Christ needs "v. Chr."')
    found = [_range("datl", start, end)] if start or end else []
    if (birth and birth.month) or (death and death.month):
        # MARC would read a "ca." before the birth as covering the exact death too.
        sides = ((birth, "" if start.startswith("ca. ") else start), (death, end))
        found.append(Date("datx", *(day.written() if day and day.month else year for day, year in sides)))
    return found


def period(column: str, cell: str) -> list[Date]:
    """Free text such as "3. Jh.", a year, or a range of years; coded as life dates."""
    text = dates.with_hyphens(cell).replace(" bis ", "-").strip()
    if text.lower() in _UNKNOWN:
        return []
    start, hyphen, end = (part.strip() for part in text.partition("-"))
    if re.search(r"Jh|Jahrh|Jt|[A-Za-zä]{6}", text) or not re.search(r"\d", text):
        return [Date("datl", approximate=text.removeprefix("ca. "))]
    if hyphen and "-" not in end:
        return life_dates(
            start + (" v. Chr." if start and _BCE.search(end) and "v" not in start else ""), end, (column, column)
        )
    year = one_date(column, text)[0]
    return [Date("datl", approximate=year[4:]) if year.startswith("ca. ") else Date("datl", point=year)]
