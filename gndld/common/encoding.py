"""The one place that decides how the bytes of a text file are decoded."""

import codecs
import re

LEGACY = "cp1252"
NOT_UTF8 = "is not UTF-8"
NOT_LEGACY = "is no letter of Windows-1252, as which the file is read; save the file as UTF-8"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_DECLARABLE = ("iso8859", "cp", "mac", "koi8", "euc", "gb", "big5", "shift_jis")
UNDECODABLE = re.compile("[\udc80-\udcff]")  # what "surrogateescape" makes of a byte


def marked_encoding(head: bytes) -> tuple[str, bytes]:
    """The encoding that a file marks or declares, else UTF-8; and its byte-order mark."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name, mark
    sample = head[:200]
    even, odd = sample[::2], sample[1::2]
    if _is_latin_utf16(high_bytes=odd, low_bytes=even):
        return "utf-16-le", b""
    if _is_latin_utf16(high_bytes=even, low_bytes=odd):
        return "utf-16-be", b""
    # A file that was saved again as UTF-8 often keeps its old declaration.
    if (declared := _DECLARED.match(head)) and (head.isascii() or UNDECODABLE.search(_leniently(head))):
        try:
            name = codecs.lookup(declared[1].decode()).name
        except (LookupError, ValueError):
            return "utf-8", b""
        if name.startswith(_DECLARABLE):
            return name, b""
    return "utf-8", b""


def _is_latin_utf16(high_bytes: bytes, low_bytes: bytes) -> bool:
    """In Latin text most high bytes are zero, and hardly any low one."""
    return len(high_bytes) > 3 and high_bytes.count(0) > len(high_bytes) * 0.7 and low_bytes.count(0) < 3


def _whole_looks_legacy(data: bytes) -> bool:
    """The space keeps a last legacy byte from passing for a cut UTF-8 character."""
    return looks_legacy(data + b" ")


def _leniently(data: bytes) -> str:
    """As UTF-8, where the last character may be cut."""
    return codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(data)


def damage_in(text: str) -> str:
    """Why a decoded text is not sound; empty if it is."""
    try:
        text.encode()  # far quicker than the search, and this runs for every record
    except UnicodeError:
        byte = UNDECODABLE.search(text)
    else:
        byte = None
    return f"byte 0x{ord(byte[0]) & 0xFF:02X} {NOT_UTF8}" if byte else ""


def with_damage_shown(text: str) -> str:
    """With U+FFFD for each byte that is no text, so that it can be written."""
    return UNDECODABLE.sub("\ufffd", text)


def looks_legacy(data: bytes) -> bool:
    """Whether this is Windows-1252 rather than UTF-8 with a damaged byte."""
    text = _leniently(data)
    broken = len(UNDECODABLE.findall(text))
    sound = len(text) - broken - len(text.encode("ascii", "ignore"))
    return broken > 3 * sound


def whole_text(data: bytes) -> str:
    """A small file that holds no records, such as a query."""
    name, mark = marked_encoding(data)
    data = data[len(mark) :]
    return data.decode(LEGACY if name == "utf-8" and _whole_looks_legacy(data) else name, "replace")


def decode(data: bytes, legacy: bool = False) -> tuple[str, str]:
    """The text and its encoding. Bytes that are no text stay, as UNDECODABLE characters."""
    if not legacy:
        try:
            return data.decode(), "utf-8"
        except UnicodeDecodeError:
            legacy = _whole_looks_legacy(data)
    name = LEGACY if legacy else "utf-8"
    return data.decode(name, "surrogateescape"), name
