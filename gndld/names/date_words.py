"""The words and years of a date, in one form: "ca." for "um" and "about", "5. Jh." for "5th c."."""

import re
from functools import cache

from gndld.model.dates import with_hyphens
from gndld.model.vocabulary import load_vocabulary

_LETTER = r"[^\W\d_]"
_SHORTEST_MONTH = 3  # letters
_YEAR_OR_CENTURY = re.compile(r"[0-9][0-9.X?]{2,3}|[0-9]\. Jh\.|[0-9] [vn]\. Chr\.|[0-9]-[0-9]|[*†] ?[0-9]")


def in_standard_words(text: str) -> str:
    pattern, labels = _date_words()
    text = " ".join(with_hyphens(text).split())
    if text.isdigit():
        return text
    endings = "|".join(sorted(load_vocabulary().labels("OrdinalEnding")))
    text = re.sub(rf"(?<=[0-9])(?:{endings})\b\.?", ".", text)
    text = re.sub(r"(?<=[0-9]\.)[ -]?c\b\.?(?! ?[0-9])", " Jh.", text)  # before a number, "c." is circa
    text = pattern.sub(lambda match: f" {labels[_folded(match[0])]} ", text)
    return re.sub(" ?- ?", "-", " ".join(text.split())).replace("ca.-", "ca. -")


def month_number(word: str) -> int:
    """0 if it is no month."""
    return _months().get(word.casefold().rstrip("."), 0)


def is_date_text(text: str) -> bool:
    """Whether it holds a year or a century, and no words but those of dates."""
    text = in_standard_words(text)
    if not _YEAR_OR_CENTURY.search(text):
        return False
    words = re.findall(rf"{_LETTER}+", _date_words()[0].sub(" ", text))
    return all(month_number(word) or not word.strip("XxvIV") for word in words)


def year_text(year: int) -> str:
    """v384 for -384."""
    return f"v{-year}" if year < 0 else str(year)


def whole_year(short: str, after: str) -> str:
    """1545 for the "45" of "1514-45". A year that is not shorter than the one before it stays."""
    return after[: -len(short)] + short


def _folded(text: str) -> str:
    return text.casefold().replace(" ", "")


@cache
def _date_words() -> tuple[re.Pattern[str], dict[str, str]]:
    vocabulary = load_vocabulary()
    forms = {
        form: label for label in vocabulary.labels("DateWord") for form in (label, *vocabulary.terms[label].other_forms)
    }
    patterns = []
    for form in sorted(forms, key=lambda form: (-len(form), form)):
        pattern = re.escape(form).replace(r"\ ", " ?")
        if form == "+":
            pattern = r"(?<![0-9]E)\+"  # not that of 1.519E+03
        before = f"(?<!{_LETTER})" if form[0].isalpha() else ""
        after = f"(?!{_LETTER})" if form[-1].isalpha() else ""
        patterns.append(before + pattern + after)
    return re.compile("|".join(patterns), re.IGNORECASE), {_folded(form): label for form, label in forms.items()}


@cache
def _months() -> dict[str, int]:
    vocabulary = load_vocabulary()
    months = [vocabulary.terms[label] for label in sorted(vocabulary.labels("Month"))]
    return {
        name.casefold()[:length]: month.rank
        for month in months
        for name in (month.label, *month.other_forms)
        for length in range(_SHORTEST_MONTH, len(name) + 1)
    }
