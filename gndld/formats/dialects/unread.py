"""Finds the subfields of a name, link or date that a reader cannot place."""

import re
from typing import NamedTuple

_LANGUAGE_CODE = re.compile(r"[A-Za-z]{2,3}")


class Codes(NamedTuple):
    """The subfield codes of one kind of field."""

    known: frozenset[str]
    single: frozenset[str]  # the reader takes one value of each

    @classmethod
    def of(cls, single: str, repeatable: str) -> "Codes":
        return cls(frozenset(single + repeatable), frozenset(single))


def is_language(by_code: dict[str, str], tag: str) -> bool:
    """Whether $L is what it should be. It is also an easy slip for the $l of an addition."""
    return bool(_LANGUAGE_CODE.fullmatch(by_code.get("L", ""))) and ("U" in by_code or tag[0] != "1")


def unread_subfields(tag: str, parts: list[str], by_code: dict[str, str], codes: Codes) -> str:
    """The subfields that are not read, as "$q(Pia Maria)". `by_code` holds the value that is read for each code."""
    # Hot path: in most fields every code is known, and stands once.
    if len(by_code) == len(parts) - 1 and by_code.keys() <= codes.known and "L" not in by_code:
        return ""
    unread = []
    for part in parts:
        code, value = part[:1], part[1:]
        is_surplus = code in codes.single and value != by_code[code]
        is_misplaced = code not in codes.known or (code == "L" and not is_language(by_code, tag))
        if value and (is_surplus or is_misplaced):
            unread.append(f"${code}{value.replace('$', '$$')}")
    return "".join(unread)
