"""MARC-8, on pymarc's tables."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from gndld.common.errors import BadRecordError

_ESCAPE = 0x1B
_SPACE = 0x20
_HIGH_BIT = 0x80
_END_OF_FIELD = 0x1E
_MARK = 0x1F
_CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}  # the same in every set
# A set is known by the last byte of the escape sequence that chooses it.
_ASCII = ord("B")
_ANSEL = ord("E")
_EAST_ASIAN = ord("1")  # three bytes a character
_SEQUENCE = re.compile(rb"\x1b(?:(?P<short>[bgps])|(?:(?P<high>\$?[)-])|\$?[(,]|\$)!?(?P<set>[1234BENQSbgp]))")
_REFERENCE = re.compile(rb"&#x([0-9A-Fa-f]{4,5});")
_SURROGATES = range(0xD800, 0xE000)
_GETA_MARK = 0x3013  # pymarc's tables have it for a few letters that they lack
_GETA_CODE = 0x212A46


def has_escape(data: bytes) -> bool:
    return _ESCAPE in data and bool(_SEQUENCE.search(data))


def has_escape_for_high_bytes(data: bytes) -> bool:
    return any(match["high"] for match in _SEQUENCE.finditer(data))


def decode(data: bytes) -> str:
    """Every byte counts, or BadRecordError; pymarc's own decoder drops what it does not know."""
    pieces: list[str] = []
    accents: list[str] = []  # they stand before their letter, and in Unicode after it
    for character, is_accent in _characters(data):
        if is_accent:
            accents.append(character)
        elif accents and character < " ":
            break
        else:
            pieces += [character, *accents]
            accents = []
    if accents:
        raise BadRecordError("an accent of MARC-8 has no letter")
    return "".join(pieces)


def _characters(data: bytes) -> Iterator[tuple[str, bool]]:
    """Each character, and whether it is an accent. A chosen set holds to the end of its field."""
    low_set, high_set = _ASCII, _ANSEL  # G0 and G1
    position = 0
    while position < len(data):
        byte = data[position]
        size = 1
        if byte == _ESCAPE:
            sequence = _SEQUENCE.match(data, position)
            if not sequence:
                raise BadRecordError("a MARC-8 escape sequence is broken")
            size = len(sequence[0])
            if sequence["high"]:
                high_set = ord(sequence["set"])
            else:
                low_set = _ASCII if sequence["short"] == b"s" else ord(sequence["short"] or sequence["set"])
        elif byte == _MARK:
            size = 1 if data[position + 1 : position + 2] < b" " else 2  # a subfield's code is in no set
            yield data[position : position + size].decode("latin-1"), False
        elif byte <= _SPACE or byte in _CONTROLS:
            if byte == _END_OF_FIELD:
                low_set, high_set = _ASCII, _ANSEL
            yield _CONTROLS.get(byte, chr(byte)), False
        elif byte == ord("&") and low_set != _EAST_ASIAN and (reference := _reference_at(data, position)):
            size = len(reference[0])
            yield chr(int(reference[1], 16)), False
        else:
            chosen = high_set if byte & _HIGH_BIT else low_set
            size = 3 if chosen == _EAST_ASIAN else 1
            yield _looked_up(data[position : position + size], chosen)
        position += size


def _reference_at(data: bytes, position: int) -> re.Match[bytes] | None:
    match = _REFERENCE.match(data, position)
    point = int(match[1], 16) if match else 0
    return None if point < _SPACE or point in _SURROGATES else match


def _looked_up(code: bytes, chosen: int) -> tuple[str, bool]:
    found = _table(chosen).get(int.from_bytes(code) & 0x7F7F7F)
    if not found or len({byte & _HIGH_BIT for byte in code}) > 1:
        raise BadRecordError(f"0x{code.hex().upper()} is no character in its set of MARC-8")
    return found


@cache
def _table(chosen: int) -> dict[int, tuple[str, bool]]:
    """Without the high bits, since any set may be given in low bytes or in high ones."""
    from pymarc.marc8_mapping import CODESETS, ODD_MAP

    table = {
        code & 0x7F7F7F: (chr(point), bool(is_accent))
        for code, (point, is_accent) in CODESETS[chosen].items()
        if code & 0x7F7F7F > _SPACE and (point != _GETA_MARK or code == _GETA_CODE)
    }
    if chosen == _EAST_ASIAN:
        table |= {code: (chr(point), False) for code, point in ODD_MAP.items()}
    return table


@cache
def _ansel_bytes() -> dict[str, int]:
    from pymarc.marc8_mapping import CODESETS

    return {chr(point): byte for byte, (point, _) in CODESETS[_ANSEL].items()}


def encode(text: str) -> bytes:
    """Latin text in ANSEL, where an accent comes before its letter; other scripts as character references."""
    table = _ansel_bytes()
    encoded = bytearray()
    for character in unicodedata.normalize("NFC", text):
        letter, *accents = list(character if character in table else unicodedata.normalize("NFD", character))
        is_lone_accent = unicodedata.combining(letter)
        if not is_lone_accent and (letter.isascii() or letter in table) and all(accent in table for accent in accents):
            encoded += bytes([*(table[accent] for accent in accents), table.get(letter, ord(letter))])
        else:
            encoded += f"&#x{ord(character):04X};".encode()
    return bytes(encoded)
