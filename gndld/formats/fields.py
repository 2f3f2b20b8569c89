"""The raw field that every syntax yields and every dialect reads."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Final

from gndld.common.errors import BadRecordError, Notice, Place, excerpt

MARK = "\x1f"
END_OF_FIELD = "\x1e"
INVALID_CODE = "?"  # stands for a subfield code that is missing, or longer than one character

# Tag, indicators (in PICA+, the occurrence) and content. In the content, MARK opens each subfield.
# A plain tuple, since making a NamedTuple for every field would slow down all reading.
Field = tuple[str, str, str]
TAG: Final = 0
INDICATORS: Final = 1
CONTENT: Final = 2
# The tag of a field that is none. A syntax puts it last, to tell the user how it has read the record.
NOTICE = "notice"
_EACH_TIME = "!"
Subfields = list[tuple[str, str]]

# Control characters and odd spaces. MARC's non-sorting marks, \x98 and \x9c, stay.
_UNWANTED = re.compile("[\x00-\x08\x0b-\x1c\x7f-\x97\x99-\x9b\x9d-\xa0\u2007\u2028\u2029\u202f\ufffe\uffff]")
# Space at the end of a subfield, or at its start.
_SPACE_AROUND = re.compile(r"(?<![ \t\n])[ \t\n]+(?=[\x1e\x1f]|\Z)|(?<=\x1f.)[ \t\n]+")
# The same, quick to search for. Blank indicators, which follow the end of a field, do not count.
_SPACE_AT_MARK = re.compile(r"\x1f(?:.[ \t\n]|(?<=[ \t\n]\x1f)(?<!\x1e..\x1f))")
_CODE_BEFORE_ACCENT = re.compile("(\x1f.)(?=[\u0300-\u036f])")
# In UTF-8, every unwanted character opens with one of these.
_UNUSUAL_BYTES = bytes([*range(0x1D), 0x7F, 0xC2, 0xE2, 0xEF])


def tidy(content: str) -> str:
    """Make text NFC and fit for XML, and trim every subfield."""
    return END_OF_FIELD.join(tidy_fields(content))


def tidy_fields(text: str) -> list[str]:
    """`tidy` for the contents of many fields, which are given with END_OF_FIELD between them."""
    # Hot path: a quick test comes before each substitution.
    encoded = text.encode()
    if len(encoded.translate(None, _UNUSUAL_BYTES)) != len(encoded) and _UNWANTED.search(text):
        text = _UNWANTED.sub(" ", text.replace("\r\n", "\n"))
    if " \x1e" in text or "\n" in text or text.endswith((" ", "\t")) or _SPACE_AT_MARK.search(text):
        text = _SPACE_AROUND.sub("", text)
    if text.isascii():
        return text.split(END_OF_FIELD)
    return [content if content.isascii() else _composed(content) for content in text.split(END_OF_FIELD)]


def _composed(content: str) -> str:
    composed = unicodedata.normalize("NFC", content)
    if composed is content or not _CODE_BEFORE_ACCENT.search(content):
        return composed
    # NFC would join the accent to the code.
    return unicodedata.normalize("NFC", _CODE_BEFORE_ACCENT.sub("\\1\x00", content)).replace("\x00", "")


def subfields(content: str) -> Subfields:
    return [(part[0], part[1:]) for part in content.split(MARK)[1:] if part]


def content_of(pairs: Iterable[tuple[str, str]]) -> str:
    """Join subfields, leaving out the empty ones."""
    return "".join([f"{MARK}{code}{value}" for code, value in pairs if value])


def values(content: str, code: str) -> list[str]:
    return [part[1:] for part in content.split(MARK) if part[:1] == code and len(part) > 1]


def first(content: str, code: str) -> str:
    return content.partition(MARK + code)[2].partition(MARK)[0]


@lru_cache(maxsize=2048)  # there are few codes, and every record has some
def code_list(content: str, codes: str = "a") -> tuple[str, ...]:
    """Codes given as repeated subfields, or in one subfield with ";" between."""
    found = [part[1:] for part in content.split(MARK) if len(part) > 1 and part[0] in codes]
    if ";" in content:
        found = [code.strip() for value in found for code in value.split(";") if code.strip()]
    return tuple(found)


def notice_field(text: str, line_offset: int = 0, once_a_file: bool = True) -> Field:
    """Its indicators hold the line within the record, and whether every record gets the notice."""
    return NOTICE, f"{line_offset}{'' if once_a_file else _EACH_TIME}", text


def as_notice(field: Field, place: Place) -> Notice:
    """`place` is where the record begins."""
    _, indicators, text = field
    line = place.line and place.line + int(indicators.rstrip(_EACH_TIME) or 0)
    return Notice(text, place._replace(line=line), once_a_file=not indicators.endswith(_EACH_TIME))


def refuse_loose_text(tag: str, text: str | None) -> None:
    """Text outside of the subfields would be lost. MARC's control fields and local ones may have it."""
    is_pica = len(tag) == len("028A") and tag[:3].isdigit()
    if text and text.strip() and (is_pica or (tag.isdigit() and "010" <= tag < "900")):
        raise BadRecordError(f"field {tag} has text outside of any subfield: {excerpt(text.strip())}")


def is_control(field: Field) -> bool:
    return not field[CONTENT].startswith(MARK)
