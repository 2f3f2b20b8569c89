"""Tells UTF-8, MARC-8 and Windows-1252 apart in one ISO 2709 record. Leaders often name the wrong one."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from gndld.common.encoding import LEGACY
from gndld.common.errors import BadRecordError, excerpt
from gndld.formats.syntax import marc8
from gndld.formats.syntax.oddness import IMPOSSIBLE, ODD, RARE, oddness

UTF8 = "UTF-8"
MARC8 = "MARC-8"
WINDOWS = "Windows-1252"
# Latin-1 has MARC's non-sorting marks where Windows-1252 has these two characters.
_NON_SORTING = re.compile("˜([^œ\x1e\x1f]*)œ")
_MARKS_AS_WINDOWS = str.maketrans("\x98\x9c", "˜œ")
_WORD = re.compile("\x1f.|([^\x1e\x1f\\s,]+)", re.ASCII)
_MOST_VOTERS = 24
_OVERWHELMING = 5  # times as many votes outweigh one rare spelling

Votes = Counter[str]  # how many records are clearly in each legacy encoding


class Reading(NamedTuple):
    text: str
    encoding: str
    notice: str = ""
    is_doubtful: bool = False


class _Decoding(NamedTuple):
    oddness: int
    encoding: str
    text: str


def votes_of(records: list[bytes]) -> Votes:
    """From an even sample of the records' data. What their leaders say does not count."""
    legacy = [data for data in records if marc8.has_escape(data) or not _is_utf8(data)]
    votes = Votes()
    for data in legacy[:: len(legacy) // _MOST_VOTERS + 1]:
        if marc8.has_escape(data):
            votes[MARC8] += 1
        elif decodings := _decodings(data):
            best, *rivals = sorted(decodings)
            if best.oddness < ODD * _high_bytes(data) and all(best.oddness < rival.oddness for rival in rivals):
                votes[best.encoding] += 1
    return votes


def read(data: bytes, says_unicode: bool, around: Callable[[], Votes] = Votes) -> Reading:
    """The data of a record as text, or BadRecordError. The records `around` one are asked only in doubt."""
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
    if reading := _likeliest(data, stated, around):
        return reading
    if says_unicode:
        raise BadRecordError(f"{byte} is not UTF-8, which the leader promises")
    raise BadRecordError(f"{byte} is not UTF-8, and the record makes no sense as MARC-8 or Windows-1252")


def windows_unless_marc8(data: bytes, around: Callable[[], Votes]) -> Reading | None:
    """For a text file, where Windows-1252 is the rule. None if MARC-8 is likelier."""
    reading = _likeliest(data, WINDOWS, around) or Reading(data.decode(LEGACY, "replace"), WINDOWS)
    return reading if reading.encoding == WINDOWS else None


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


def _high_bytes(data: bytes) -> int:
    return len(data) - len(data.decode("ascii", "ignore"))


def _decodings(data: bytes) -> list[_Decoding]:
    holds_utf8 = not data.decode(errors="ignore").isascii()
    decodings = []
    for encoding, decode in ((MARC8, marc8.decode), (WINDOWS, _as_windows)):
        try:
            text = decode(data)
        except (BadRecordError, UnicodeDecodeError):
            continue
        score = oddness(text)
        if not (holds_utf8 and score):
            decodings.append(_Decoding(score, encoding, text))
    return decodings


def _likeliest(data: bytes, stated: str, around: Callable[[], Votes]) -> Reading | None:
    """The less odd of the two legacy readings. None if neither is plausible, as with damaged UTF-8."""
    high_bytes = _high_bytes(data)
    # Of two that are equally good, the leader's wins; and Windows-1252 if one names neither.
    ranked = sorted(_decodings(data), key=lambda one: (one.oddness, one.encoding != stated, one.encoding != WINDOWS))
    best = next((one for one in ranked if one.oddness < high_bytes * _tolerance(one.encoding, stated)), None)
    if not best:
        return None
    rival = next((one for one in ranked if one is not best), None)
    if rival and rival.oddness <= best.oddness + RARE:
        return _settled(best, rival, stated, around())
    if best.encoding == stated and best.oddness >= high_bytes * ODD:
        return _doubtful(best, rival)
    return _reading(best.text, best.encoding, stated)


def _settled(best: _Decoding, rival: _Decoding, stated: str, votes: Votes) -> Reading:
    """Where the spelling says little or nothing, the clear records decide."""
    for_best, for_rival = votes[best.encoding], votes[rival.encoding]
    if best.oddness < rival.oddness:
        if for_rival >= _OVERWHELMING * max(for_best, 1):
            return _doubtful(rival, best)
        return _doubtful(best, rival) if for_rival > for_best else _reading(best.text, best.encoding, stated)
    if for_rival > for_best:
        best, rival = rival, best
    is_unanimous = votes[best.encoding] and not votes[rival.encoding]
    return _reading(best.text, best.encoding, stated) if is_unanimous else _doubtful(best, rival)


def _doubtful(chosen: _Decoding, rival: _Decoding | None) -> Reading:
    other = f"{rival.encoding} ({_sample(rival)})" if rival else "in another encoding"
    notice = f"the record is read as {chosen.encoding} ({_sample(chosen)}), but could be {other}; check its accents"
    return Reading(chosen.text, chosen.encoding, notice, is_doubtful=True)


def _sample(decoding: _Decoding) -> str:
    words = _WORD.findall(unicodedata.normalize("NFC", decoding.text))
    return excerpt(next((word for word in words if not word.isascii()), ""))


def _tolerance(encoding: str, stated: str) -> int:
    """How odd a reading may be for each byte. It takes more to contradict the leader than to follow one."""
    if encoding == stated:
        return IMPOSSIBLE
    return RARE if stated == UTF8 else 2 * RARE
