"""Tells a mistyped subfield mark in a name, link or date from a dollar sign that is text, as in Ke$ha and A$AP."""

import re
from functools import cache

from gndld.common.errors import BadRecordError, excerpt

_SUM = r"\d[\d.,]*(?!\w)"
_PARTICLE = "(?:von|van|zu|de[rn]?|d[ai]e?|of|the) "
# A dollar sign before a code. As a letter it would have no new word or number after it.
DOLLAR_BEFORE_CODE = (
    rf"\$(?=[A-Za-z](?:[A-ZÄÖÜ][a-zäöü.]|[IVXL]+\.|[0-9(]|{_PARTICLE})|[0-9][^\W\d])"
    r"|(?<=[a-zäöüß.)])\$(?=[A-Za-z][A-ZÄÖÜ]|[0-9])"
)


def holds_names(tag: str) -> bool:
    """Of PICA3 and MARC. Dates and links count too."""
    return tag[0] in "1457"


@cache
def _without_code(mark: str, is_person_or_date: bool) -> re.Pattern[str]:
    if mark != "$":
        return re.compile(rf"{re.escape(mark)}(?![0-9A-Za-z$])")
    space = " " if is_person_or_date else rf" (?![A-ZÄÖÜ&]|{_SUM})"  # a body may have a sum in its name
    return re.compile(rf"\$(?={space}|[^\W0-9A-Za-z]|[^\w\s$]\w)")


def refuse_mark_without_code(tag: str, text: str, mark: str, index: int) -> None:
    """`index` counts the fields of the record."""
    unescaped = text.replace("$$", "__") if mark == "$" else text
    if match := _without_code(mark, tag[1:] == "00" or tag == "548").search(unescaped):
        raise mark_without_code(tag, text[match.start() :], index)


def mark_without_code(tag: str, rest: str, index: int) -> BadRecordError:
    return BadRecordError(f"field {tag} has a subfield mark with no valid code: {excerpt(rest, 20)}", index)
