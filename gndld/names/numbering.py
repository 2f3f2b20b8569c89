"""The numbering of a name: a Roman numeral closed by a full stop."""

import re

WELL_FORMED = r"M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})\."
# What may be a numbering, however it is written. C., D., L. and M. alone are initials.
_IN_ANY_FORM = re.compile(r"(?:L?[IVX][IVXL]*|[0-9]{1,2})\.?")
_BY_ADDING_UP = re.compile(r"L?X{0,4}V?I{0,4}")  # IIII
_LONGEST = 15
_VALUES = {
    "M": 1000, "CM": 900, "D": 500, "CD": 400, "C": 100, "XC": 90, "L": 50,
    "XL": 40, "X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1,
}  # fmt: skip


def normalise(text: str) -> str:
    """XVI. for "16", "xvi" or "XVI"; IV. for "IIII". Empty if the number is in doubt, as in "IIX"."""
    text = text.strip(" .()").upper()
    if re.fullmatch(r"[0-9]{1,3}", text):
        return _roman(int(text))
    if not text or len(text) > _LONGEST:
        return ""
    if re.fullmatch(WELL_FORMED, text + "."):
        return text + "."
    if _BY_ADDING_UP.fullmatch(text):
        return _roman(sum(_VALUES[letter] for letter in text))
    return ""


def is_numbering(word: str) -> bool:
    """Whether the word can be a numbering. "X" and "V." can be an initial as well."""
    return _IN_ANY_FORM.fullmatch(word) is not None


def is_plain_numbering(word: str) -> bool:
    """Whether it is a Roman numeral with its full stop."""
    return word.endswith(".") and not word[0].isdigit() and is_numbering(word)


def find_in(personal_name: str) -> tuple[str, str, str]:
    """The words before the first numbering, that numbering, and the words after it."""
    words = personal_name.replace(",", ", ").split()
    for index, word in enumerate(words):
        is_last = index == len(words) - 1
        if index > 0 and (is_numbering(word) if is_last else is_plain_numbering(word)):
            return " ".join(words[:index]).rstrip(","), word, " ".join(words[index + 1 :])
    return personal_name, "", ""


def split_off(text: str, is_titled: bool, in_any_form: bool = False) -> tuple[str, str]:
    """A name, and the numbering at its end as it is written.

    Malcolm X and Louis V. keep their letter: only a title or a longer numeral shows a numbering.
    With `in_any_form`, a longer one needs no full stop and may be Arabic.
    """
    name, _, last = text.rpartition(" ")
    if not name or not is_numbering(last):
        return text, ""
    is_one_letter = len(last.rstrip(".")) == 1 and not last[0].isdigit()
    if is_titled or (not is_one_letter and (in_any_form or is_plain_numbering(last))):
        return name.rstrip(","), last
    return text, ""


def _roman(number: int) -> str:
    numeral = ""
    for letters, value in _VALUES.items():
        count, number = divmod(number, value)
        numeral += letters * count
    return f"{numeral}." if numeral else ""
