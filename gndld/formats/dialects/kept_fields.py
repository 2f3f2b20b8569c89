"""The fields that a record keeps as they are: sources, notes, notations and the headings of other files.

They are held under their PICA3 tag and their PICA+ subfields, and this module translates MARC to that and back.
"""

import re
from collections.abc import Callable

from gndld.formats.dialects.base import without_sorting_marks
from gndld.formats.fields import Subfields, subfields
from gndld.model import gnd_id
from gndld.model.name_parts import Parts
from gndld.model.record import KeptField
from gndld.model.record_types import BY_TAG_END, tags

PLUS_TAGS = {
    "024": "006Y", "034": "037H", "040": "010E", "083": "037G", "089": "037I", "260": "041O", "380": "032W",
    "382": "032X", "383": "032Y", "384": "032Z", "667": "050C", "670": "050E", "672": "046G", "675": "050F",
    "677": "050H", "678": "050G", "680": "050D", "700": "028P", "710": "029P", "711": "030P", "730": "022P",
    "750": "041P", "751": "065P", "901": "047A", "913": "047C",
}  # fmt: skip
MARC_TAGS = {"901": "912"}
MARC_INDICATORS = {"024": "7 ", "083": "04", "089": "04", "384": "0 ", "672": " 0"}
FORMER_FILES = {"gnd": "DE-588", "pnd": "DE-588a", "gkd": "DE-588b", "swd": "DE-588c", "dma": "DE-101c"}

_LINKING = ("260", "380", "382")
_DDC = ("083", "089")
_OF_OTHER_FILES = frozenset(tags("7"))
_EXPANSION = "7VAW36w"  # what a catalogue adds to a link for display
_RELATOR_LABELS = "iwj"
_TYPED_LINK = re.compile(r"!([^!]{0,30})!(.*)", re.DOTALL)
_PREFIXED_NUMBER = re.compile(r"\(([^()]+)\)(.+)", re.DOTALL)
_DDC_TABLE = re.compile(r"T(\d[A-C]?)--(.+)")
_HEADING_DATES = "D"  # MARC's $d of a person, for which PICA has no subfield
_PERSON_CODES = {"b": "n", "c": "l", "d": _HEADING_DATES, "p": "a"}
_MARC_PERSON_CODES = {"n": "b", "l": "c", _HEADING_DATES: "d"}
# The subfields that MARC 21 lacks, and that DNB writes as $9v: and the like.
_LOCAL_CODES = {"034": "Av", "083": "dtgv", "089": "dtgv", "382": "", "913": ""}
_USUAL_LOCAL_CODES = "vULZXY"

Local = Callable[[str, str], Subfields]


def from_pica(tag: str, content: str) -> Parts:
    pairs = subfields(content)
    if tag in _DDC:
        pairs = [("c" if code == "a" else code, value) for code, value in pairs]  # unmarked in PICA3
    elif tag in _LINKING:
        if pairs and (link := _TYPED_LINK.fullmatch(pairs[0][1])):
            pairs[:1] = [("9", link[1]), ("a", link[2])]
        pairs = [("a" if code == "8" else code, value) for code, value in pairs if code not in _EXPANSION]
    elif tag == "675":  # PICA3 repeats $a by a semicolon
        pairs = [(code, source) for code, value in pairs for source in re.split(r";(?! )", value)]
    elif tag == "700":
        pairs = [pair for code, value in pairs if code != "T" for pair in _split_at_comma(code, value, pairs)]
    elif tag in _OF_OTHER_FILES:
        pairs = [pair for pair in pairs if pair[0] != "T"]
    return _without_marks(pairs)


def to_pica(field: KeptField) -> Subfields:
    pairs = list(field.subfields)
    if field.tag in _DDC or field.tag in _LINKING:
        return [pair for pair in pairs if pair[0] != "2"]
    if field.tag in _OF_OTHER_FILES:
        script = [pair for code in "UL" for pair in pairs if pair[0] == code]
        rest = [("v" if code == _HEADING_DATES else code, value) for code, value in pairs if code not in "UL"]
        return [("T", "01" if field.value("U") else ""), *script, *rest]
    return pairs


def from_marc(tag: str, indicators: str, pairs: Subfields) -> Parts:
    """In `pairs`, $9v: is $v already."""
    if tag == "024":
        pairs = sorted((({"2": "S", "a": "0"}.get(code, code), value) for code, value in pairs), key=_is_not_source)
    elif tag in _DDC:
        table = next((f"T{value}--" for code, value in pairs if code == "z"), "")
        pairs = [("c", table + value) if code == "a" else (code, value) for code, value in pairs if code != "z"]
    elif tag == "913":
        pairs = [(code, value.rpartition(")")[2] if code == "0" else value) for code, value in pairs]
    elif tag in _LINKING or tag in _OF_OTHER_FILES or tag == "034":
        pairs = [pair for code, value in pairs for pair in _reference(tag, code, value)]
    if tag in _OF_OTHER_FILES:
        pairs = _name_from_marc(tag, indicators, pairs)
    return _without_marks(pairs)


def to_marc(field: KeptField, local: Local) -> tuple[str, Subfields]:
    """The indicators and subfields."""
    tag, pairs = field.tag, list(field.subfields)
    indicators = MARC_INDICATORS.get(tag, "  ")
    if tag == "024":
        pairs = [({"S": "2", "0": "a"}.get(code, code), value) for code, value in sorted(pairs, key=_is_source)]
        indicators = indicators if field.value("S") else "8 "
    elif tag in _DDC:
        pairs = [pair for code, value in pairs for pair in (_notation(value) if code == "c" else [(code, value)])]
    elif tag == "913" and field.value("S") in FORMER_FILES:
        prefix = f"({FORMER_FILES[field.value('S')]})"
        pairs = [(code, prefix + value if code == "0" else value) for code, value in pairs]
    elif tag in _LINKING or tag in _OF_OTHER_FILES or tag == "034":
        source = "DE-588" if tag in _LINKING else field.value("S")
        prefixes = {"9": "(DE-101)", "u": "", "0": f"({source})" if source else ""}
        pairs = [("0", prefixes[code] + value) if code in prefixes else (code, value) for code, value in pairs]
        pairs = [pair for pair in pairs if pair[0] != "S" or not field.value("0")]
    if tag in _OF_OTHER_FILES:
        first = {"700": "0" if field.value("P") else "1", "710": "2", "711": "2"}.get(tag, " ")
        indicators = first + ("7" if field.value("2") else "4")
        pairs = _name_to_marc(field, pairs)
    local_codes = _LOCAL_CODES.get(tag, _USUAL_LOCAL_CODES)
    return indicators, [pair for code, value in pairs for pair in _marked_as_local(code, value, local_codes, local)]


def _marked_as_local(code: str, value: str, local_codes: str, local: Local) -> Subfields:
    return local(code, value) if code in local_codes else [(code, value)]


def _without_marks(pairs: Subfields) -> Parts:
    return tuple([(code, value if value.isascii() else without_sorting_marks(value)) for code, value in pairs if value])


def _is_source(pair: tuple[str, str]) -> bool:
    return pair[0] == "S"


def _is_not_source(pair: tuple[str, str]) -> bool:
    return not _is_source(pair)


def _notation(text: str) -> Subfields:
    table = _DDC_TABLE.fullmatch(text)
    return [("z", table[1]), ("a", table[2])] if table else [("a", text)]


def _reference(tag: str, code: str, value: str) -> Subfields:
    """MARC's $0 is an address, a record number, or a number with its file."""
    if (tag in _OF_OTHER_FILES and code in _RELATOR_LABELS) or (code == "4" and "://" in value):
        return []
    if code != "0":
        return [(code, value)]
    value = value.removeprefix("(uri)")
    numbered = _PREFIXED_NUMBER.fullmatch(value)
    if numbered and numbered[1] == "DE-101":
        return [("9", numbered[2])]
    if tag in _LINKING:
        return [("0", gnd_id.parse(value))] if value.startswith("(DE-588)") else []
    if numbered:
        return [("S", numbered[1]), ("0", numbered[2])]
    return [("u" if "://" in value else "0", value)]


def _split_at_comma(code: str, value: str, pairs: Subfields) -> Subfields:
    """PICA3 and MARC have surname and forename in one subfield."""
    surname, comma, forename = value.partition(", ")
    has_forename = any(other == "d" for other, _ in pairs)
    return [("d", forename), ("a", surname)] if code == "a" and comma and not has_forename else [(code, value)]


def _name_from_marc(tag: str, indicators: str, pairs: Subfields) -> Subfields:
    if tag != "700":
        has_main = any(code == "a" for code, _ in pairs)
        codes = {"e": "b"} if has_main else {BY_TAG_END[tag[1:]].aleph_code: "a", "h": "g"}
        return [(codes.get(code, code), value) for code, value in pairs]
    codes = _PERSON_CODES | ({"a": "P"} if indicators[:1] in ("0", "3") else {})
    renamed = [(codes.get(code, code), value) for code, value in pairs]
    return [pair for code, value in renamed for pair in _split_at_comma(code, value, renamed)]


def _name_to_marc(field: KeptField, pairs: Subfields) -> Subfields:
    if field.tag != "700":
        return [("e" if (field.tag, code) == ("711", "b") else code, value) for code, value in pairs]
    surname_form = ", ".join(filter(None, (field.value("a"), field.value("d"))))
    entry = " ".join(filter(None, (field.value("P"), surname_form, field.value("c"))))
    return [("a", entry), *((_MARC_PERSON_CODES.get(code, code), value) for code, value in pairs if code not in "Padc")]
