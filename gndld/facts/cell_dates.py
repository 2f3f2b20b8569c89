"""Dates as people and spreadsheets write them, brought into the GND's form."""

import re
from datetime import date as calendar_date
from decimal import Decimal
from typing import NamedTuple

from gndld.common.errors import FactError
from gndld.facts.columns import says_nothing
from gndld.model import dates
from gndld.model.record import Date
from gndld.model.vocabulary import load_vocabulary
from gndld.names.date_words import in_standard_words, is_date_text, month_number, whole_year

# The text has the standard words of vocab/date-words.ttl when it meets these.
_BCE = re.compile(r" ?v\. Chr\.$")
_CE = re.compile(r" ?n\. Chr\. ?")
_EVENT = re.compile(r"^(?:[*†]|fl\.|seit) ?")
_DOUBT = re.compile(r" ?\(\?\)|^\? ?| ?\?(?=$| v\. Chr)")
_ALTERNATIVE = re.compile(r"(?P<first>.*[0-9]) \((?:oder )?(?P<second>[0-9]{1,4})\??\)")  # 973 (978?)
_TWO_DATES = re.compile(r"(?:zwischen )?(?P<first>.*[0-9.])(?: oder | und | bis |/|x|-)(?:ca\. )?(?P<second>[0-9].*)")
_BEFORE_OR_AFTER = re.compile(r"(?P<word>vor|nach) (?:dem )?(?P<date>.+)")
_PART_OF_YEAR = re.compile(r"(?:Anfang|Mitte|Ende) (?=[0-9]{3,4}$)")
_CENTURY = re.compile(r"[0-9]\.? Jh\.")
# 12.., 12??, 12xx, 064.
_OPEN_DIGITS = re.compile(r"(?<![0-9.])[01](?:[.?xX]{3}|[0-9][.?xX]{2}|[0-9]{2}[.xX])(?![0-9X])")
_FREE_TEXT = re.compile(r"Jh|Jt|Jahrt")
_SPAN = re.compile(r"(?P<start>(?:-(?=.*-))?[^-]*)-(?P<end>-?[^-]*)")
_ROMAN_MONTHS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")

# What a spreadsheet makes of a year, or of a day before its calendar begins.
_WITH_THOUSANDS = re.compile(r"[12][.,]\d{3}|\d[.,]000")  # 1.519
_WITH_SPACE = re.compile(r"[12] \d{3}")  # 1 519
_WITH_DECIMALS = re.compile(r"(?P<year>\d+)[.,]0+")  # 1519.0
_WITH_EXPONENT = re.compile(r"\d[.,]\d{1,12}[Ee]\+?0?[1-3]")  # 1.519E+03
_ONLY_A_TIME = re.compile(r"\d\d:\d\d:\d\d")

_ISO_DAY = re.compile(r"(?P<year>\d{3,4})[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)(?:[T ][\d:.]+Z?)?")  # 1891-10-12
_ISO_MONTH = re.compile(r"(?P<year>\d{4})-(?P<month>0\d|1[0-2])")  # 1891-10
_SLASHED = re.compile(r"(?P<first>\d\d?)[/-](?P<second>\d\d?)[/-](?P<year>\d{3,4})(?: [\d:]+)?")  # 10/25/1891
_WORDED = re.compile(  # 12. Okt. 1891, 12.X.1891, or October 12, 1891
    r"(?:(?P<day_before>\d\d?)[. -]{1,2})?"
    r"(?P<month>[^\W\d]{1,9})[. -]{1,2}"
    r"(?:(?P<day_after>\d\d?)\.?,? )?"
    r"(?P<year>\d{1,4})"
)
_YEAR_FIRST = re.compile(r"(?P<year>\d{3,4}),? (?P<month>[^\W\d]{1,9})\.?(?: (?P<day>\d\d?)\.?)?")  # 1203 Juli 7
_WITHOUT_CENTURY = re.compile(r"\d\d?\.\d\d?\.\d\d")  # 12.10.91
_SPACE_AFTER_DOT_OR_TIME = re.compile(r"(?<=\.) | [\d:]{5,8}$")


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


UNKNOWN = CellDate("", None)


def one_date(column: str, cell: str) -> CellDate:
    if says_nothing(cell, load_vocabulary()):
        return UNKNOWN
    if _ONLY_A_TIME.fullmatch(cell.strip()):
        raise FactError(column, "the day of this date cell cannot be told; format the column as text")
    text = in_standard_words(cell.strip(" ,;[]"))
    if text == "heute" or not text.strip(".?X*† "):
        return UNKNOWN
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1]
    text = _CE.sub("", _EVENT.sub("", text.strip()))
    text = _OPEN_DIGITS.sub(lambda year: re.sub("[^0-9]", "X", year[0]), text)
    if match := _ALTERNATIVE.fullmatch(text):
        text = f"{match['first']} oder {match['second']}"
    sure = _PART_OF_YEAR.sub("", _DOUBT.sub("", text).removeprefix("ca. "))
    is_circa = sure != text and not _PART_OF_YEAR.match(text)
    date = _undoubted(column, cell, sure)
    if is_circa and re.match("[v0-9]", date.text) and not re.search("X|Jh|vor", date.text):
        return date._replace(text=f"ca. {date.text}")
    return date


def is_day(cell: str) -> bool:
    try:
        return one_date("", cell).day is not None
    except FactError:
        return False


def _undoubted(column: str, cell: str, text: str) -> CellDate:
    if _CENTURY.search(text):
        return CellDate(re.sub(r"(?<=[0-9]) Jh", ". Jh", text), None)
    if match := _BEFORE_OR_AFTER.fullmatch(text):
        return CellDate(f"{match['word']} {_undoubted(column, cell, match['date']).text}", None)
    bce = bool(_BCE.search(text)) or text.startswith(("-", "v"))
    bare = _BCE.sub("", text).lstrip("-v ")
    if bare == "00XX":
        return CellDate("1. Jh. v. Chr." if bce else "1. Jh.", None)
    if day := _day(column, bare, bce):
        return CellDate(dates.Day(day.year, bce).written(), day)
    if years := _two_years(column, bare, bce):
        return CellDate(("v" if bce else "") + years, None)
    raise FactError(column, f'"{cell[:40]}" is an impossible date; write 1519, 12.10.1891, ca. 1500 or 384 v. Chr.')


def _day(column: str, text: str, bce: bool) -> dates.Day | None:
    day = dates.parse_day(_plain_year(text) or _dotted(column, text))
    if not day or not day.exists or (not bce and day.earliest_year > calendar_date.today().year):
        return None
    return day._replace(bce=bce)


def _two_years(column: str, text: str, bce: bool) -> str:
    """779/780 for "779 oder 780", 1150/55 for "1150-55", and 1090 for "6./7. Okt. 1090"."""
    match = _TWO_DATES.fullmatch(text)
    if not match or text.count("/") > 1 or text.count("-") > 1 or not (second := _day(column, match["second"], bce)):
        return ""
    if re.fullmatch(r"[0-9]{1,2}\.([0-9]{1,2}\.)?|0?[0-9]|1[0-2]", match["first"]) and len(second.year) > 2:
        return second.year
    first = _day(column, match["first"], bce)
    if not first:
        return ""
    return first.year if first.year == second.year else f"{first.year}/{second.year}"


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
    if (match := _WORDED.fullmatch(text)) and (month := _month(match["month"])):
        day_of_month = match["day_before"] or match["day_after"]
        if len(match["year"]) > 2 or (day_of_month and "-" not in text):  # "Okt 12" and "12-Oct-91" have no whole year
            return f"{day_of_month or 'XX'}.{month}.{match['year']}"
    if (match := _YEAR_FIRST.fullmatch(text)) and (month := _month(match["month"])):
        return f"{match['day'] or 'XX'}.{month}.{match['year']}"
    if _WITHOUT_CENTURY.fullmatch(text):
        raise FactError(column, f'"{text}" has no century; write the year with four digits')
    return _SPACE_AFTER_DOT_OR_TIME.sub("", text)


def _month(word: str) -> int:
    return _ROMAN_MONTHS.index(word) + 1 if word in _ROMAN_MONTHS else month_number(word)


def is_in_wrong_order(birth: CellDate, death: CellDate) -> bool:
    if birth.day and death.day:
        earliest_birth, _ = birth.day.span()
        _, latest_death = death.day.span()
        return earliest_birth > latest_death
    births, deaths = (years_of(date) for date in (birth, death))
    is_open = birth.text.startswith("vor") or death.text.startswith("nach") or "Jh" in birth.text + death.text
    return bool(births and deaths) and min(births) > max(deaths) and not is_open


def years_of(date: CellDate) -> list[int]:
    """Below zero for BCE. A century and a year with an X give none."""
    match = re.fullmatch(r"(?:ca\. |vor |nach )?(v?)([0-9]+)(?:/([0-9]+))?", date.text)
    if not match:
        return []
    bce, first, second = match.groups()
    years = [first, whole_year(second, after=first)] if second else [first]  # 1150/55
    return [-int(year) if bce else int(year) for year in years]


def life_dates(birth: CellDate, death: CellDate) -> list[Date]:
    """A datl with the years, and a datx where a day or month is known."""
    found = []
    if birth.is_circa or "Jh" in birth.text + death.text:
        found.append(Date("datl", approximate=f"{birth.text.removeprefix('ca. ')}-{death.text}"))
    elif birth.text or death.text:
        found.append(Date("datl", birth.text, death.text))
    if birth.exact or death.exact:
        found.append(Date("datx", _as_day(birth), _as_day(death)))
    return found


def _as_day(date: CellDate) -> str:
    """Both ends of a datx have the form of a day. What is only approximate stays in the datl."""
    return date.exact or (f"XX.XX.{date.text}" if date.day and not date.is_circa else "")


def marked_column(cell: str) -> str:
    """born for "*1933", and died for "†1203"; empty if the cell has neither sign."""
    return {"*": "born", "†": "died"}.get(in_standard_words(cell)[:1], "")


def is_of_activity(cell: str) -> bool:
    return in_standard_words(cell).startswith("fl.")


def period(column: str, cell: str) -> list[Date]:
    """Free text such as "3. Jh.", a year, or a range of years; coded as life dates."""
    if says_nothing(cell, load_vocabulary()):
        return []
    text = _as_span(cell)
    is_words = re.search(r"[^\W\d]{6}", text) and not is_date_text(text)
    if _FREE_TEXT.search(text) or is_words or not re.search(r"\d", text):
        free_text = text if is_date_text(text) else dates.with_hyphens(cell).strip()
        return [Date("datl", approximate=free_text.removeprefix("ca. "))]
    if text.startswith("ca. -"):  # as a heading has it, for a death at about that time
        return [Date("datl", approximate=f"-{one_date(column, text.removeprefix('ca. -')).text}")]
    if ends := _ends(column, text):
        return life_dates(*ends)
    year = one_date(column, text)
    if year.is_circa:
        return [Date("datl", approximate=year.text.removeprefix("ca. "))]
    return [Date("datl", point=year.text)]


def years_in_office(column: str, cell: str) -> list[int]:
    """The years in a cell that holds a date, a span or several spans."""
    if not cell:
        return []
    years = []
    for part in re.split(r";|(?<=[0-9]{3}), ?(?=[0-9]{3})", cell):
        text = _as_span(part)
        is_one_date = is_day(text) or "Jh" in text
        ends = None if is_one_date and not (column == "to" and text.startswith("-")) else _ends(column, text)
        years += [year for date in ends or [one_date(column, text)] for year in years_of(date)]
    return years


def _as_span(cell: str) -> str:
    """With a hyphen for "bis", and for the signs of birth and death."""
    text = in_standard_words(cell.strip(" ,()")).removeprefix("fl. ")
    if text.startswith("seit ") and " bis " not in text and "-" not in text:
        text += "-"
    text = re.sub(r"(?:^| )bis |[,;]? ?-?† ", "-", text.removeprefix("seit "))
    return text.removeprefix("* ") + ("-" if text.startswith("*") and "-" not in text else "")


def _ends(column: str, text: str) -> tuple[CellDate, CellDate] | None:
    """Of a span; None if the text is none."""
    match = _SPAN.fullmatch(text)
    if not match:
        return None
    start, end = match["start"].strip(), match["end"].strip()
    if re.search("[0-9]", start) and _BCE.search(end) and not re.search("^-|v[.0-9]", start):
        start += " v. Chr."  # in "384-322 v. Chr." the era holds for both
    elif re.fullmatch("[0-9]{3,4}", start) and re.fullmatch("[0-9]{1,2}", end):
        end = whole_year(end, after=start)
    first, last = one_date(column, start), one_date(column, end)
    if is_in_wrong_order(first, last):
        raise FactError(column, f'"{end}" is before "{start}"; a year before Christ needs "v. Chr."')
    return first, last
