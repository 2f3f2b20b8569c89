"""MARCMaker's names for characters, such as {szlig}, {uml}a and {auml}."""

import re
import string
import sys
import unicodedata
from html.entities import html5

# As in MARC-8, these stand before their letter.
_ACCENTS = {
    "hooka": "\u0309", "grave": "\u0300", "acute": "\u0301", "circ": "\u0302", "tilde": "\u0303", "macr": "\u0304",
    "breve": "\u0306", "dot": "\u0307", "diaer": "\u0308", "uml": "\u0308", "caron": "\u030c", "ring": "\u030a",
    "llig": "\ufe20", "rlig": "\ufe21", "rcommaa": "\u0315", "dblac": "\u030b", "candra": "\u0310", "cedil": "\u0327",
    "hookr": "\u0328", "ogon": "\u0328", "dotb": "\u0323", "dbldotb": "\u0324", "ringb": "\u0325",
    "dblunder": "\u0333", "under": "\u0332", "hookl": "\u0326", "commab": "\u0326", "rcedil": "\u031c",
    "breveb": "\u032e", "ldbltil": "\ufe22", "rdbltil": "\ufe23", "commaa": "\u0313", "circb": "\u032d",
    "vlineb": "\u0329",
}  # fmt: skip
_OWN_NAMES = {
    "ostrok": "ø", "Ostrok": "Ø", "softsign": "ʹ", "mlprime": "ʹ", "hardsign": "ʺ", "mlPrime": "ʺ", "mlrhring": "ʼ",
    "mllhring": "ʻ", "Ohorn": "Ơ", "ohorn": "ơ", "Uhorn": "Ư", "uhorn": "ư", "scriptl": "ℓ", "phono": "℗",
    "joiner": "\u200d", "nonjoin": "\u200c", "space": " ", "spcirc": "^", "spgrave": "`", "sptilde": "~",
    "spundscr": "_", "pipe": "|", "hyphen": "-",
}  # fmt: skip
_AS_IN_HTML = (
    "dollar bsol lcub rcub szlig aelig AElig oelig OElig lstrok Lstrok dstrok Dstrok thorn THORN eth ETH inodot "
    "ijlig IJlig middot flat sharp reg copy trade plusmn pound euro yen cent curren deg iquest iexcl laquo raquo "
    "ldquo rdquo lsquo rsquo ndash mdash hellip bull dagger Dagger para sect times divide ordf ordm sup1 sup2 sup3 "
    "frac12 frac14 frac34 fnof amp apos ast colon comma commat equals excl gt lt lpar rpar lsqb rsqb num percnt "
    "period plus quest quot semi sol verbar"
)
_PRECOMPOSED = {
    letter + name: composed
    for letter in string.ascii_letters
    for name, accent in _ACCENTS.items()
    if len(composed := unicodedata.normalize("NFC", letter + accent)) == 1
}
_CHARACTERS = _PRECOMPOSED | {name: html5[f"{name};"] for name in _AS_IN_HTML.split()} | _OWN_NAMES
_NAME = re.compile(r"\{((?:U\+)?\w{1,10})\}")
_CODE_POINT = re.compile(r"U\+([0-9A-Fa-f]{2,6})")
_REFERENCE = re.compile(r"&#(?:[xX]([0-9A-Fa-f]{2,6})|([0-9]{2,7}));")
_ANY_ACCENT = "|".join(_ACCENTS)
_MNEMONIC = re.compile(
    rf"(?P<accents>(?:\{{(?:{_ANY_ACCENT})\}}){{0,3}})(?:\{{(?P<name>(?:U\+)?\w+)\}}|(?P<letter>\w))"
)
_HEXADECIMAL = re.compile(r"\{([A-F][0-9A-F])\}")
# For writing: the first name of each accent, and of each character that has no accent.
_NAME_OF = {
    character: name
    for name, character in reversed((_ACCENTS | _CHARACTERS).items())
    if name not in _PRECOMPOSED and not character.isascii()
}


def decode(text: str) -> str:
    """What is no known mnemonic stays as it is."""
    return _MNEMONIC.sub(_character, text) if "{" in text else text


def _named(name: str) -> str:
    if not (match := _CODE_POINT.fullmatch(name)):
        return _CHARACTERS.get(name, "")
    point = int(match[1], 16)
    return chr(point) if point <= sys.maxunicode and unicodedata.category(chr(point)) not in ("Cc", "Cs") else ""


def _character(match: re.Match[str]) -> str:
    letter = match["letter"] or _named(match["name"])
    if not letter:
        return match[0]
    return letter + "".join(_ACCENTS[name] for name in _NAME.findall(match["accents"]))


def with_bytes_named(text: str) -> str:
    """MARCBreaker may give a byte of MARC-8 by its number: {E2} is {acute}. What MARC-8 lacks is written &#x0416;."""

    def named(match: re.Match[str]) -> str:
        from pymarc.marc8_mapping import CHARSET_45

        point, _ = CHARSET_45.get(int(match[1], 16), (0, 0))
        name = _NAME_OF.get(chr(point))
        return f"{{{name}}}" if name else match[0]

    text = _REFERENCE.sub(lambda match: f"{{U+{match[1] or format(int(match[2]), '04X')}}}", text)
    return _HEXADECIMAL.sub(named, text)


def with_references_protected(text: str) -> str:
    return _REFERENCE.sub(lambda match: "{amp}" + match[0][1:], text)


def unknown_in(text: str) -> list[str]:
    """The mnemonics that `decode` leaves as text."""
    if "{" not in text:
        return []
    return [match[0] for match in _NAME.finditer(decode(text.replace("{lcub}", "(")))]


def protected(text: str) -> str:
    """Text that only looks like a mnemonic, written so that it is read as text again."""
    return _NAME.sub(lambda match: "{lcub}" + match[0][1:] if _is_known(match[1]) else match[0], text)


def _is_known(name: str) -> bool:
    return bool(_named(name)) or name in _ACCENTS


def is_used_for_letters(record: str) -> bool:
    return record.isascii() and not decode(with_bytes_named(record)).isascii()


def encode(text: str) -> str:
    """With mnemonics for all characters that have one."""
    encoded = ""
    for character in unicodedata.normalize("NFC", text):
        letter, *accents = list(character if character in _NAME_OF else unicodedata.normalize("NFD", character))
        parts = [*accents, letter]
        if not unicodedata.combining(letter) and all(part.isascii() or part in _NAME_OF for part in parts):
            encoded += "".join(part if part.isascii() else f"{{{_NAME_OF[part]}}}" for part in parts)
        else:
            encoded += character
    return encoded
