"""Reads the subfields of one MARC field as a name, a link or a date."""

import re

from gndld.formats.dialects import base
from gndld.formats.dialects.unread import Codes, is_language, unread_subfields
from gndld.formats.fields import CONTENT, MARK, TAG, Field
from gndld.model import gnd_id
from gndld.model.record import Link, Name, Record, Unread
from gndld.model.record_types import BY_TAG_END

_NON_SORTING = re.compile("(?:\x98|<<|¬)([^\x98\x9c¬<>]*)(?:\x9c|>>|¬)( ?)")
_LOCAL_SUBFIELD = re.compile(r"\x1f9(?![CST]:)(\w):")  # $9v: is $v, and $94: is $4
_PLACEHOLDER = re.compile(r"(?:\(DE-(?:101|588)\))?[.…X ]*")
_FORENAME, _SURNAME, FAMILY_NAME = "0", "1", "3"  # first indicator of a person
_FURTHER_PARTS = frozenset("bcdefghklmnoprstxz")
_EXTRA_CODES = "5XYZv"
_LINK_EXTRA_CODES = "5XYv"
_NON_FILING = tuple("123456789")  # the second indicator of a title counts the characters that do not sort
# Besides its text, any name, link or date may have: relator, link, source, remark, script, and MARC's housekeeping.
_COMMON_CODES = "0124568wiejvTXYZ9"
_PERSON_CODES = Codes.of(single="apPbndghUL", repeatable="c" + _COMMON_CODES)
_NAME_CODES = {
    tag_end: Codes.of(single="aUL", repeatable=f"{row.part_codes}{row.aleph_code}h{_COMMON_CODES}")
    for tag_end, row in BY_TAG_END.items()
} | {"00": _PERSON_CODES}
_OTHER_LINK_CODES = Codes.of(single="aksUL", repeatable="bcdghnxtz" + _COMMON_CODES)
_WORK_LINK_CODES = Codes.of(single="", repeatable="abcdfghklmnopPrstuxUL" + _COMMON_CODES)
_DATE_CODES = Codes.of(single="a", repeatable=_COMMON_CODES)
_LINK_CODES = {"500": _PERSON_CODES, "530": _WORK_LINK_CODES}


def split_field(content: str) -> tuple[list[str], dict[str, str]]:
    """The subfields in order, and the first value of each code."""
    if "\x1f9" in content:
        content = with_own_codes(content)
    parts = content.split(MARK)
    return parts, {part[0]: part[1:] for part in reversed(parts) if part}


def with_own_codes(content: str) -> str:
    """DNB's local subfields as subfields of their own."""
    content = content.replace("\x1f9v:", "\x1fv").replace("\x1f9g:", "\x1fg")  # the usual ones, which is quicker
    return _LOCAL_SUBFIELD.sub(_as_own_subfield, content) if "\x1f9" in content else content


def _as_own_subfield(match: re.Match[str]) -> str:
    return MARK + match[1]


def _further_codes(parts: list[str], code: str) -> str:
    """A field can have one relator code only."""
    return "".join(f"${part}" for part in parts if part[:1] == "4" and part[1:] != code and "://" not in part)


def relator_code(parts: list[str], by_code: dict[str, str]) -> str:
    code = by_code.get("4", "")
    if code.startswith("http"):
        return next((part[1:] for part in parts if part[:1] == "4" and not part.startswith("4http")), "")
    return code


def _unmarked(text: str, name: Name, has_prefix: bool = False) -> str:
    """Take the non-sorting marks out of a text. They enclose an article before it, or a prefix after it."""
    if match := _NON_SORTING.match(text):
        if not name.parts:
            name.non_sorting = match[1] + match[2]
    elif has_prefix and (match := _NON_SORTING.search(text)) and match.end() == len(text):
        name.prefix = match[1].strip()
        text = text[: match.start()].rstrip(", ")
    return base.without_sorting_marks(_NON_SORTING.sub(r"\1\2", text))


def _person(indicators: str, parts: list[str], by_code: dict[str, str], index: int | None) -> Name:
    get = by_code.get
    name = Name(dates=get("d", ""), source=index)
    text = get("a") or get("p") or get("P") or ""
    if "<<" in text or (not text.isascii() and ("\x98" in text or "\x9c" in text or "¬" in text)):
        text = _unmarked(text, name, has_prefix=True)
    form = indicators[:1]
    says_surname = form == _SURNAME or "p" in by_code
    if says_surname or (form != _FORENAME and form != FAMILY_NAME and "P" not in by_code and ", " in text):
        surname, _, forename = text.partition(",")
        name.surname, name.forename = surname.rstrip(), forename.lstrip()
        name.personal = get("P", "")
    else:
        name.personal = text
    if len(by_code) > (2 if "d" in by_code else 1):  # more than the name and its dates
        name.numbering = get("b") or get("n", "")
        if "c" in by_code:
            name.addition = ", ".join([part[1:].rstrip(",") for part in parts if part[:1] == "c" and part[1:]])
        name.qualifier = get("g") or get("h", "")
        if "\x98" in name.addition or "<<" in name.addition:
            name.addition = _unmarked(name.addition, Name())
        _add_remark_and_script(name, by_code)
    return name


def _name_in_parts(tag: str, parts: list[str], by_code: dict[str, str], index: int | None) -> Name:
    name = Name(other_type=base.other_type_of(tag), source=index)
    text = by_code.get("a")
    if text and _FURTHER_PARTS.isdisjoint(by_code) and "\x98" not in text and "<<" not in text and "¬" not in text:
        name.parts = (("a", text),)
    else:
        _add_parts(name, tag, parts, "a" if "a" in by_code else BY_TAG_END[tag[1:]].aleph_code)
    if len(by_code) > 1:
        _add_remark_and_script(name, by_code)
    return name


def _add_parts(name: Name, tag: str, parts: list[str], main: str) -> None:
    wanted = BY_TAG_END[tag[1:]].part_codes + {"530": "t", "550": "bn", "551": "bn"}.get(tag, "")
    for part in parts:
        code, text = part[:1], part[1:]
        if code == main and not name.parts:
            code = "a"
        elif code == "h" and tag[1:] != "30":  # Aleph's $g
            code = "g"
        elif code == "e" and tag[1:] == "11":  # the unit of a conference
            code = "b"
        if text and code in wanted:
            if "<<" in text or not text.isascii():
                text = _unmarked(text, name)
            name.parts += ((code, text),)


def _add_remark_and_script(name: Name, by_code: dict[str, str]) -> None:
    if "v" in by_code:
        name.remark = base.without_sorting_marks(by_code["v"])
    if "U" in by_code or "L" in by_code:
        name.script, name.language = by_code.get("U", ""), by_code.get("L", "")


def name_in(record: Record, field: Field, index: int) -> Name:
    tag, indicators, content = field
    if f"{MARK}t" in content and tag[1:] in ("00", "10", "11"):  # a work; its creator is a link
        content = f"{MARK}a{content.partition(MARK + 't')[2]}"
        tag = f"{tag[0]}30"
    parts, by_code = split_field(content)
    is_person = tag[1] == "0"
    name = _person(indicators, parts, by_code, index) if is_person else _name_in_parts(tag, parts, by_code, index)
    if "4" in by_code:
        name.code = relator_code(parts, by_code)
    if tag[1:] == "30" and name.parts and indicators[1:] in _NON_FILING and field[TAG] == tag:
        name.non_sorting = name.non_sorting or name.parts[0][1][: int(indicators[1])]
    if not by_code.keys().isdisjoint(_EXTRA_CODES):
        name.extras = base.extras_in(parts, name.remark, _EXTRA_CODES)
    if unread := unread_subfields(tag, parts, by_code, _NAME_CODES[tag[1:]]):
        record.unread.append(Unread(field[TAG], unread, index))
        if not is_language(by_code, tag):
            name.language = ""
    return name


def read_target(link: Link, parts: list[str]) -> None:
    for part in [part for part in parts if part.startswith(("0", "1", "9("))]:
        link.linked = True
        value = part[1:]
        if value.startswith("(DE-101)"):
            ppn = value.removeprefix("(DE-101)")
            link.ppn = ppn if ppn[:1].isdigit() else ""
        elif not link.target and value[:1] in "(h":  # (DE-588)… or http…
            link.target = gnd_id.parse(value)


def _loses_target(link: Link, parts: list[str]) -> bool:
    """Whether a $0 has a GND id that is not the link's, or the link's only target is in another file."""
    stated = [part[1:] for part in parts if part[:1] == "0" and not _PLACEHOLDER.fullmatch(part, 1)]
    if not (link.target or link.ppn):
        return bool(stated)
    ids = {gnd_id.parse(value) for value in stated if value.startswith("(DE-588)")}  # "" for one that is malformed
    return len(ids) > 1 or "" in ids


def _without_details_of_creator(parts: list[str]) -> list[str]:
    title = next(index for index, part in enumerate(parts) if part[:1] == "t")
    return [part for part in parts[:title] if part[:1] in ("a", "g")] + parts[title:]


def link_in(field: Field) -> base.ParsedLink:
    tag, indicators, content = field
    parts, by_code = split_field(content)
    if "t" in by_code and tag != "530":  # a work, entered under its creator
        tag = "530"
        name = _name_in_parts("530", _without_details_of_creator(parts), by_code, None)
    elif tag == "500":
        name = _person(indicators, parts, by_code, None)
    else:
        name = _name_in_parts(tag, parts, by_code, None)
    link = Link(tag, relator_code(parts, by_code), name, validity=by_code.get("Z", ""))
    if not by_code.keys().isdisjoint(_LINK_EXTRA_CODES):
        name.extras = base.extras_in(parts, name.remark, _LINK_EXTRA_CODES)
    read_target(link, parts)
    if tag == "500" and not link.target:
        link.target = gnd_id.parse(link.ppn)
    unread = unread_subfields(tag, parts, by_code, _LINK_CODES.get(tag, _OTHER_LINK_CODES))
    left_out = [f"{field[TAG]} $0"] if _loses_target(link, parts) else []
    if not link.code and by_code.get("4", "").startswith("http"):  # an address without its code
        left_out.append(f"{field[TAG]} $4")
    return link, unread + _further_codes(parts, link.code), tuple(left_out)


def date_in(record: Record, field: Field, index: int) -> tuple[str, str, str]:
    """The text, the code and the remark."""
    parts, by_code = split_field(field[CONTENT])
    if unread := unread_subfields("548", parts, by_code, _DATE_CODES):
        record.unread.append(Unread("548", unread, index))
    record.left_out += [f"548 ${extra}" for extra in "5XYZ" if extra in by_code]
    return by_code.get("a", ""), relator_code(parts, by_code), by_code.get("v", "")
