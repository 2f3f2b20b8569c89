"""Reads a MARC name, link or date of the commonest forms by one pattern, which is several times faster.

A field in any other form is left to marc_names.py. tests/formats/test_marc_plain.py holds that both give the same.
"""

import re
from functools import cache

from gndld.formats.dialects.base import other_type_of
from gndld.formats.dialects.marc_names import with_own_codes
from gndld.formats.fields import CONTENT, TAG, Field, subfields
from gndld.model import gnd_id
from gndld.model.record import Link, Name
from gndld.model.record_types import BY_TAG_END

_MARKS = "\x1f<\x98\x9c¬"  # of a subfield, or of non-sorting text
_TEXT = f"[^{_MARKS}]++"
_ANY = "[^\x1f]*+"
_SURNAME_FORM = rf"\x1fa(?P<surname>[^,{_MARKS}]++)(?<!\s), (?!\s)(?P<forename>{_TEXT})(?:\x1fd(?P<dates>{_ANY}))?"
# The numbers of other catalogues, and then the target's record number, GND id and address.
_TARGET = (
    rf"(?:(?:\x1f0\(DE-(?!101|588){_ANY})*+"
    r"(?:\x1f0\(DE-101\)(?P<ppn>[0-9][0-9X]*))?"
    rf"\x1f0\(DE-588\)(?P<target>{gnd_id.PATTERN})"
    rf"(?:\x1f0http{_ANY})?)?"
)
# The relator code, and then the same as an address and in words.
_RELATOR = rf"(?:\x1f4(?P<code>(?!http)[a-z0-9]{{4}})(?:\x1f4https?://{_ANY})?(?:\x1f[wi]{_ANY})*+)?"
_RELATOR_TERM = rf"(?:\x1fe{_ANY})?"
_VALIDITY = rf"(?:\x1fZ(?P<validity>{_ANY}))?"
_REMARK = rf"(?:\x1fv(?P<remark>{_TEXT}))?"
_PERSON, _CONFERENCE, _WORK = "00", "11", "30"
_DATE = re.compile(rf"\x1fa(?P<text>{_TEXT}){_RELATOR}{_REMARK}")


@cache
def _pattern(tag: str) -> re.Pattern[str]:
    tag_end = tag[1:]
    further_codes = BY_TAG_END[tag_end].part_codes.replace("a", "")
    parts = rf"\x1fa(?P<main_body>{_TEXT})(?P<further>(?:\x1f[{further_codes}]{_TEXT})*+)"
    name = _SURNAME_FORM if tag_end == _PERSON else parts
    relator = _RELATOR if tag_end == _CONFERENCE else _RELATOR + _RELATOR_TERM  # a conference's $e is its unit
    return re.compile(_TARGET + name + relator + _VALIDITY + _REMARK if tag[0] == "5" else name + relator + _REMARK)


def _parsed(field: Field) -> tuple[Name, re.Match[str]] | None:
    tag, indicators, content = field
    tag_end = tag[1:]
    if tag_end == _WORK or (tag_end == _PERSON and indicators != "1 "):
        return None
    match = _pattern(tag).fullmatch(with_own_codes(content) if "\x1f9" in content else content)
    if not match:
        return None
    name = Name()  # keywords would be slower
    name.remark = match["remark"] or ""
    if tag_end == _PERSON:
        name.surname, name.forename, name.dates = match["surname"], match["forename"], match["dates"] or ""
    else:
        name.parts = (("a", match["main_body"]),)
        if further := match["further"]:
            name.parts += tuple(subfields(further))
        name.other_type = other_type_of(tag)
    return name, match


def plain_name_in(field: Field, index: int) -> Name | None:
    if not (parsed := _parsed(field)):
        return None
    name, match = parsed
    name.code = match["code"] or ""
    name.source = index
    return name


def plain_link_in(field: Field) -> Link | None:
    if not (parsed := _parsed(field)):
        return None
    name, match = parsed
    code, target, ppn, validity = match.group("code", "target", "ppn", "validity")
    return Link(field[TAG], code or "", name, target or "", ppn or "", bool(target), validity or "")


def plain_date_in(field: Field) -> tuple[str, ...] | None:
    """The text, the code and the remark."""
    match = _DATE.fullmatch(with_own_codes(field[CONTENT]))
    return match.groups("") if match else None
