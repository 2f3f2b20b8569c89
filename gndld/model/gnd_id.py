"""GND ids: their form, their addresses and their check digit."""

import re
from itertools import count
from operator import mul

ADDRESS = "https://d-nb.info/gnd/"
PATTERN = r"[0-9]{1,12}-?[0-9X]"
_ID = re.compile(PATTERN)
_LONGEST = 13
_DIGIT_VALUES = bytes.maketrans(b"0123456789", bytes(range(10)))
_PREFIX = r"\(DE-588\) ?|gnd[/:]|https?://d-nb\.info/gnd/"
_IN_ANY_FORM = re.compile(
    rf"(?:{_PREFIX})(?P<prefixed>{PATTERN})(?:/.*)?| *(?P<bare>{PATTERN}) *", re.IGNORECASE | re.ASCII
)


def is_well_formed(text: str) -> bool:
    return _ID.fullmatch(text) is not None


def parse(text: str) -> str:
    """The id in "118641190", "(DE-588)…", "gnd/…" or a GND address; empty if there is none."""
    if text.isdigit() and text.isascii() and 1 < len(text) <= _LONGEST:  # hot path
        return text
    match = _IN_ANY_FORM.fullmatch(text)
    return (match["prefixed"] or match["bare"]).upper() if match else ""


def check_digit(gnd_id: str) -> str:
    """The last character that a well-formed id should have."""
    digits = gnd_id[:-1].rstrip("-").encode().translate(_DIGIT_VALUES)  # quicker than `int` on each
    remainder = sum(map(mul, reversed(digits), count(2))) % 11  # the weights rise from 2
    # An id with a hyphen ends in the remainder; any other in what the remainder lacks to 11.
    check = remainder if "-" in gnd_id else (11 - remainder) % 11
    return "X" if check == 10 else str(check)
