"""The raw field that every syntax yields and every dialect reads."""

import re
import unicodedata
from collections.abc import Iterable

MARK = "\x1f"

# Tag, indicators (in PICA+, the occurrence) and content. In the content, MARK opens each subfield.
Field = tuple[str, str, str]
Subfields = list[tuple[str, str]]

_UNWANTED = re.compile("[\x00-\x08\x0b-\x1c\x7f-\x97\x99-\x9b\x9d-\xa0\u2007\u2028\u2029\u202f\ufffe\uffff]")
_SPACE_AROUND = re.compile(r"[ \t\n]+(?=[\x1e\x1f]|\Z)|(?<=\x1f.)[ \t\n]+")
_SPACE_AFTER_CODE = re.compile(r"\x1f.[ \t\n]")
_CODE_BEFORE_ACCENT = re.compile("(\x1f.)(?=[\u0300-\u036f])")
_UNUSUAL_BYTES = bytes([*range(0x1D), 0x7F, 0xC2, 0xE2, 0xEF])


def tidy(content: str) -> str:
    """Make text NFC and fit for XML, and trim every subfield. It may be one field's content or a record's."""
    encoded = content.encode()
    unusual = len(encoded.translate(None, _UNUSUAL_BYTES)) != len(encoded)
    if unusual:
        content = _UNWANTED.sub(" ", content.replace("\r\n", "\n"))
    if (
        unusual
        or " \x1f" in content
        or " \x1e" in content
        or content[-1:] == " "
        or _SPACE_AFTER_CODE.search(content)
    ):
        content = _SPACE_AROUND.sub("", content)
    if content.isascii():
        return content
    if _CODE_BEFORE_ACCENT.search(content):  # NFC would join the accent to the code
        return unicodedata.normalize("NFC", _CODE_BEFORE_ACCENT.sub("\\1\x00", content)).replace("\x00", "")
    return unicodedata.normalize("NFC", content)


def subfields(content: str) -> Subfields:
    return [(part[0], part[1:]) for part in content.split(MARK)[1:] if part]


def content_of(pairs: Iterable[tuple[str, str]]) -> str:
    """Join subfields, leaving out the empty ones."""
    return "".join([f"{MARK}{code}{value}" for code, value in pairs if value])


def values(content: str, code: str) -> list[str]:
    return [part[1:] for part in content.split(MARK) if part[:1] == code and len(part) > 1]


def first(content: str, code: str) -> str:
    return content.partition(MARK + code)[2].partition(MARK)[0]


def code_list(content: str, codes: str = "a") -> list[str]:
    """Codes given as repeated subfields, or in one subfield with ";" between."""
    found = [part[1:] for part in content.split(MARK) if len(part) > 1 and part[0] in codes]
    if ";" in content:
        return [code.strip() for value in found for code in value.split(";") if code.strip()]
    return found


def is_control(field: Field) -> bool:
    return not field[2].startswith(MARK)
