"""MARC-8, on pymarc's tables."""

import re
import unicodedata
from functools import cache

from gndld.common.errors import BadRecordError

# pymarc drops the control characters, so the text between them is decoded piece by piece.
_CONTROLS = {b"\x1e": "\x1e", b"\x88": "\x98", b"\x89": "\x9c", b"\x8d": "\u200d", b"\x8e": "\u200c"}
_PIECES = re.compile(rb"(\x1f.|[\x1e\x88\x89\x8d\x8e])", re.DOTALL)
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});")
_ANSEL = 0x45  # pymarc's key for the extended Latin set
_CONTROL_POINTS = range(0x20)
_SURROGATES = range(0xD800, 0xE000)


def decode(data: bytes) -> str:
    from pymarc.marc8 import marc8_to_unicode

    known = set(_ansel_bytes().values())
    text = ""
    for index, piece in enumerate(_PIECES.split(data)):
        if index % 2:  # split puts the separators at the odd places
            text += _CONTROLS.get(piece) or piece.decode("latin-1")
            continue
        if b"\x1b" not in piece and (unknown := [byte for byte in piece if byte > 0x7F and byte not in known]):
            raise BadRecordError(f"byte 0x{unknown[0]:02X} is neither UTF-8 nor MARC-8")
        try:
            text += marc8_to_unicode(piece, hide_utf8_warnings=True)
        except UnicodeDecodeError:
            raise BadRecordError("a MARC-8 escape sequence is broken") from None
    return _REFERENCE.sub(_referenced, text)


def _referenced(match: re.Match[str]) -> str:
    point = int(match[1], 16)
    return match[0] if point in _CONTROL_POINTS or point in _SURROGATES else chr(point)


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
