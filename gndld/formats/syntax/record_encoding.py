"""Tells UTF-8, MARC-8 and Windows-1252 apart in one ISO 2709 record. Leaders often name the wrong one."""

import re
import unicodedata
from typing import NamedTuple

from gndld.common.errors import BadRecordError
from gndld.formats.encoding import LEGACY
from gndld.formats.syntax import marc8
from gndld.formats.syntax.oddness import IMPOSSIBLE, ODD, RARE, oddness

UTF8 = "UTF-8"
MARC8 = "MARC-8"
WINDOWS = "Windows-1252"
# Latin-1 has MARC's non-sorting marks where Windows-1252 has these two characters.
_NON_SORTING = re.compile("˜([^œ\x1e\x1f]*)œ")
_MARKS_AS_WINDOWS = str.maketrans("\x98\x9c", "˜œ")


class Reading(NamedTuple):
    text: str
    encoding: str
    notice: str = ""


def read(data: bytes, says_unicode: bool) -> Reading:
    """The data of a record as text, or BadRecordError."""
    stated = UTF8 if says_unicode else MARC8
    if data.isascii():
        if says_unicode and not marc8.has_escape(data):
            return Reading(data.decode(), UTF8)
        is_plain = b"\x1b" not in data and b"&#x" not in data
        return _reading(data.decode() if is_plain else marc8.decode(data), MARC8, stated)
    if marc8.has_escape(data):
        if _is_utf8(data) and not marc8.has_escape_for_high_bytes(data):
            raise BadRecordError("the record mixes UTF-8 with the escape sequences of MARC-8")
        return _reading(marc8.decode(data), MARC8, stated)
    try:
        return _reading(data.decode(), UTF8, stated)
    except UnicodeDecodeError as error:
        byte = f"byte 0x{data[error.start]:02X}"
    if reading := _likeliest(data, stated):
        return reading
    if says_unicode:
        raise BadRecordError(f"{byte} is not UTF-8, which the leader promises")
    raise BadRecordError(f"{byte} is not UTF-8, and the record makes no sense as MARC-8 or Windows-1252")


def encode(text: str, encoding: str) -> bytes:
    if encoding == UTF8:
        return text.encode()
    if encoding == MARC8:
        return marc8.encode(text)
    try:
        return unicodedata.normalize("NFC", text).translate(_MARKS_AS_WINDOWS).encode(LEGACY)
    except UnicodeEncodeError as error:
        raise BadRecordError(f"{WINDOWS} has no {error.object[error.start]}") from None


def _reading(text: str, encoding: str, stated: str) -> Reading:
    if encoding == stated:
        return Reading(text, encoding)
    return Reading(text, encoding, f"the leader says {stated}, but the record is read as {encoding}")


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def _as_windows(data: bytes) -> str:
    return _NON_SORTING.sub("\x98\\1\x9c", data.decode(LEGACY))


def _likeliest(data: bytes, stated: str) -> Reading | None:
    """The less odd of the two legacy readings. None if neither is plausible, as with damaged UTF-8."""
    high_bytes = len(data) - len(data.decode("ascii", "ignore"))
    holds_utf8 = not data.decode(errors="ignore").isascii()
    scored = []
    for encoding, decode in ((MARC8, marc8.decode), (WINDOWS, _as_windows)):
        try:
            text = decode(data)
        except (BadRecordError, UnicodeDecodeError):
            continue
        score = oddness(text)
        if score < high_bytes * _tolerance(encoding, stated) and not (holds_utf8 and score):
            scored.append((score, encoding, text))
    if not scored:
        return None
    # Of two that are equally good, the leader's wins; and Windows-1252 if it names neither.
    scored.sort(key=lambda item: (item[0], item[1] != stated, item[1] != WINDOWS))
    score, encoding, text = scored[0]
    is_tie = len(scored) > 1 and scored[1][0] == score
    if is_tie or (encoding == stated and score >= high_bytes * ODD):
        other = WINDOWS if encoding == MARC8 else MARC8
        return Reading(text, encoding, f"the record is read as {encoding}, but could be {other}; check its accents")
    return _reading(text, encoding, stated)


def _tolerance(encoding: str, stated: str) -> int:
    """How odd a reading may be for each byte. It takes more to contradict the leader than to follow it."""
    if encoding == stated:
        return IMPOSSIBLE
    return RARE if stated == UTF8 else 2 * RARE
