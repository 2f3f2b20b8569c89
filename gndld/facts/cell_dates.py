"""Dates as people and spreadsheets write them, brought into the GND's form."""

import re
from datetime import date as calendar_date
from decimal import Decimal
from typing import NamedTuple

from gndld.common.errors import FactError
from gndld.model import dates
from gndld.model.record import Date

_CIRCA = re.compile(r"(?:ca\.?|circa|c\.|um|etwa|gegen|~) ?(?=[\dv-])", re.IGNORECASE)
_BCE = re.compile(r" ?(?:v\. ?Chr\.?|v\. ?u\. ?Z\.|BCE?|B\.C\.)$", re.IGNORECASE)
_CE = re.compile(r" ?(?:n\. ?Chr\.?|AD|CE)$", re.IGNORECASE)
_VAGUE = re.compile(
    r"v?\d{1,4}/\d{1,4}"  # 1480/85
    r"|(?:vor|nach) v?\d{1,4}"  # vor 1500
    r"|.*\d\. ?(?:Jh|Jahrhundert).*"  # Ende 3. Jh.
)
_FREE_TEXT = re.compile(r"Jh|Jahrh|Jt|[A-Za-zä]{6}")  # a century, a millennium or a long word
_UNKNOWN = ("", "?", "-", "unbekannt", "unknown", "n/a", "na", "nan")

# What a spreadsheet makes of a year, or of a day before its calendar begins.
_WITH_THOUSANDS = re.compile(r"[12][.,]\d{3}|\d[.,]000")  # 1.519
_WITH_SPACE = re.compile(r"[12] \d{3}")  # 1 519
_WITH_DECIMALS = re.compile(r"(?P<year>\d+)[.,]0+")  # 1519.0
_WITH_EXPONENT = re.compile(r"\d[.,]\d{1,12}[Ee]\+?0?[1-3]")  # 1.519E+03
_ONLY_A_TIME = re.compile(r"\d\d:\d\d:\d\d")

_ISO_DAY = re.compile(r"(?P<year>\d{3,4})[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)(?:[T ][\d:.]+Z?)?")  # 1891-10-12
_ISO_MONTH = re.compile(r"(?P<year>\d{4})-(?P<month>0\d|1[0-2])")  # 1891-10
_SLASHED = re.compile(r"(?P<first>\d\d?)[/-](?P<second>\d\d?)[/-](?P<year>\d{3,4})(?: [\d:]+)?")  # 10/25/1891
_WORDED = re.compile(  # 12. Okt. 1891, or October 12, 1891
    r"(?:(?P<day_before>\d\d?)\.?[ -])?"
    r"(?P<month>[A-Za-zä]{3,9})\.?[ -]"
    r"(?:(?P<day_after>\d\d?), )?"
    r"(?P<year>\d{3,4})"
)
_WITHOUT_CENTURY = re.compile(r"\d\d?\.\d\d?\.\d\d")  # 12.10.91
_SPACE_AFTER_DOT_OR_TIME = re.compile(r"(?<=\.) | [\d:]{5,8}$")
# By the first three letters of the German or English name.
_MONTHS = {
    "jan": 1, "jän": 1, "feb": 2, "mär": 3, "mar": 3, "mrz": 3, "apr": 4, "mai": 5, "may": 5, "jun": 6,
    "jul": 7, "aug": 8, "sep": 9, "okt": 10, "oct": 10, "nov": 11, "dez": 12, "dec": 12,
}  # fmt: skip


class CellDate(NamedTuple):
    text: str  # as in a heading, such as "ca. 1500"
    day: dates.Day | None  # None if the date is unknown or vague

    @property
    def is_circa(self) -> bool:
        return self.text.startswith("ca. ")

    @property
    def exact(self) -> str:
        """The date with its month and day; empty if no month is known."""
        return self.day.written() if self.day and self.day.month else ""


def one_date(column: str, cell: str) -> CellDate:
    text = dates.with_hyphens(cell).strip()
    if text.lower() in _UNKNOWN:
        return CellDate("", None)
    if _ONLY_A_TIME.fullmatch(text):
        raise FactError(column, "the day of this date cell cannot be told; format the column as text")
    prefix = ""
    if circa := _CIRCA.match(text):
        prefix = "ca. "
        text = text[circa.end() :]
    text = _CE.sub("", text)
    if _VAGUE.fullmatch(text):
        return CellDate(prefix + text, None)
    bce = bool(_BCE.search(text)) or text.startswith(("-", "v"))
    without_era = _BCE.sub("", text).lstrip("-v ")
    day = dates.parse_day(_plain_year(without_era) or _dotted(column, without_era))
    if not day or not day.exists or (not bce and day.earliest_year > calendar_date.today().year):
        raise FactError(column, f'"{cell[:40]}" is an impossible date; write 1519, 12.10.1891, ca. 1500 or 384 v. Chr.')
    return CellDate(prefix + dates.Day(day.year, bce).written(), day._replace(bce=bce))


def _plain_year(text: str) -> str:
    """The year that a spreadsheet has formatted as a number; empty for any other text."""
    if _WITH_THOUSANDS.fullmatch(text):
        return re.sub("[.,]", "", text)
    if match := _WITH_DECIMALS.fullmatch(text):
        return match["year"]
    if _WITH_SPACE.fullmatch(text) or _WITH_EXPONENT.fullmatch(text):
        number = Decimal(text.replace(" ", "").replace(",", "."))
        if number % 1 == 0:
            return str(int(number))
    return ""


def _dotted(column: str, text: str) -> str:
    """A date as day.month.year, as far as it has these."""
    if match := _ISO_DAY.fullmatch(text):
        return f"{match['day']}.{match['month']}.{match['year']}"
    if match := _ISO_MONTH.fullmatch(text):
        return f"{match['month']}.{match['year']}"
    if match := _SLASHED.fullmatch(text):
        # Day and month stand in either order, so only a day past 12 shows which is which.
        month, day = sorted((int(match["first"]), int(match["second"])))
        if day != month and day <= 12:
            raise FactError(column, f'"{text}" can be two dates; write day.month.year')
        return f"{day}.{month}.{match['year']}"
    if (match := _WORDED.fullmatch(text)) and (named_month := _MONTHS.get(match["month"][:3].lower())):
        return f"{match['day_before'] or match['day_after'] or 'XX'}.{named_month}.{match['year']}"
    if _WITHOUT_CENTURY.fullmatch(text):
        raise FactError(column, f'"{text}" has no century; write the year with four digits')
    return _SPACE_AFTER_DOT_OR_TIME.sub("", text)


def life_dates(born: str, died: str, born_column: str = "born", died_column: str = "died") -> list[Date]:
    """A datl with the years, and a datx where a day or month is known."""
    birth = one_date(born_column, born)
    death = one_date(died_column, died)
    if birth.day and death.day:
        earliest_birth, _ = birth.day.span()
        _, latest_death = death.day.span()
        if earliest_birth > latest_death:
            raise FactError(died_column, f'"{died}" is before "{born}"; a year before Christ needs "v. Chr."')
    found = []
    if birth.is_circa or re.search("Jh|Jahrhundert", birth.text + death.text):
        found.append(Date("datl", approximate=f"{birth.text.removeprefix('ca. ')}-{death.text}"))
    elif birth.text or death.text:
        found.append(Date("datl", birth.text, death.text))
    if birth.exact or death.exact:
        found.append(Date("datx", _as_day(birth), _as_day(death)))
    return found


def _as_day(date: CellDate) -> str:
    """Both ends of a datx have the form of a day. What is only approximate stays in the datl."""
    return date.exact or (f"XX.XX.{date.text}" if date.day and not date.is_circa else "")


def period(column: str, cell: str) -> list[Date]:
    """Free text such as "3. Jh.", a year, or a range of years; coded as life dates."""
    text = dates.with_hyphens(cell).replace(" bis ", "-").strip()
    if text.lower() in _UNKNOWN:
        return []
    if _FREE_TEXT.search(text) or not re.search(r"\d", text):
        return [Date("datl", approximate=text.removeprefix("ca. "))]
    if text.count("-") == 1:
        start, end = (part.strip() for part in text.split("-"))
        if start and _BCE.search(end) and "v" not in start:  # in "384-322 v. Chr." the era holds for both
            start += " v. Chr."
        return life_dates(start, end, born_column=column, died_column=column)
    year = one_date(column, text)
    if year.is_circa:
        return [Date("datl", approximate=year.text.removeprefix("ca. "))]
    return [Date("datl", point=year.text)]
