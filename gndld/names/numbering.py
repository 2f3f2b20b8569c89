"""The numbering of a name: a Roman numeral closed by a full stop."""

import re

WELL_FORMED = r"M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})\."
_VALUES = {
    "M": 1000, "CM": 900, "D": 500, "CD": 400, "C": 100, "XC": 90, "L": 50,
    "XL": 40, "X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1,
}  # fmt: skip


def normalise(text: str) -> str:
    """XVI. for "16", "xvi" or "XVI"; IV. for "IIII". Empty if the number is in doubt, as in "IIX"."""
    text = text.strip(" .()").upper()
    if re.fullmatch(r"[0-9]{1,3}", text):
        return _roman(int(text))
    if not text or len(text) > 15:
        return ""
    if re.fullmatch(WELL_FORMED, text + "."):
        return text + "."
    if re.fullmatch(r"L?X{0,4}V?I{0,4}", text):
        return _roman(sum(_VALUES[letter] for letter in text))
    return ""


def _roman(number: int) -> str:
    numeral = ""
    for letters, value in _VALUES.items():
        count, number = divmod(number, value)
        numeral += letters * count
    return numeral and numeral + "."
