"""Reads MARC 21 as DNB exports it, and its relatives Alma, Aleph IDS and Aleph. Their codes do not clash."""

import re

from gndld.formats.dialects import base, isbd
from gndld.formats.dialects.unread import Codes, is_language, unread_subfields
from gndld.formats.fields import CONTENT, INDICATORS, MARK, TAG, Field, code_list, first, values
from gndld.model import dates, gnd_id
from gndld.model.record import (
    BODY,
    DELETED,
    FAMILY_CODE,
    REDIRECTED,
    EntityCode,
    Link,
    Name,
    Record,
    Unread,
    plain_name,
)

_NON_SORTING = re.compile("(?:\x98|<<|¬)([^\x98\x9c¬<>]*)(?:\x9c|>>|¬)( ?)")
_LOCAL_SUBFIELD = re.compile(r"\x1f9(?![CST]:)(\w):")  # $9v: is $v, and $94: is $4
_SHORTEST_LEADER = 20  # of 24 characters; in a shorter one the positions cannot be trusted
_AUTHORITY = "z"
_LEADER_STATUS = {"d": DELETED, "x": REDIRECTED}
_CHANGES = {
    **dict.fromkeys(("Umlenkung", "u", "zu"), REDIRECTED),
    **dict.fromkeys(("Loeschung", "Löschung", "d", "zd"), DELETED),
}
_FORENAME, _SURNAME, _FAMILY_NAME = "0", "1", "3"  # first indicator of a person
_ANY_MARK = "\x1f<\x98\x9c¬"  # of a subfield, or of non-sorting text
# Most names are "Surname, Forename" and nothing else, and are read in one step.
_SURNAME_FORM = re.compile(
    f"\x1fa([^,{_ANY_MARK}]*[^, {_ANY_MARK}])"  # surname
    f", ([^ {_ANY_MARK}][^{_ANY_MARK}]*)"  # forename
    "(?:\x1fd([^\x1f]*))?"  # dates
)
_FURTHER_PARTS = frozenset("bghnxtdc")
# Aleph opens a name with a code of its own for each kind of entity.
_ALEPH_MAIN = {"510": "k", "511": "e", "530": "t", "550": "s", "551": "g"}
# Besides its text, any name, link or date may have: relator, link, source, remark, script, and MARC's housekeeping.
_COMMON_CODES = "0124568wiejvTXYZ9"
_PERSON_CODES = Codes.of(single="apPbndghUL", repeatable="c" + _COMMON_CODES)
_BODY_CODES = Codes.of(single="akUL", repeatable="bghnxt" + _COMMON_CODES)
_OTHER_LINK_CODES = Codes.of(single="aksUL", repeatable="bcdghnxtz" + _COMMON_CODES)
_WORK_LINK_CODES = Codes.of(single="", repeatable="abcdfghklmnopPrstuxUL" + _COMMON_CODES)
_DATE_CODES = Codes.of(single="a", repeatable=_COMMON_CODES)
_LINK_CODES = {"500": _PERSON_CODES, "530": _WORK_LINK_CODES}


def read(fields: list[Field]) -> Record:
    record = Record()
    readers = _READERS
    for index, field in enumerate(fields):
        if field[TAG] in readers:
            readers[field[TAG]](record, field, index)
        else:
            record.left_out.append(field[TAG])
    if not record.level and not record.entity_codes:  # so it is no export of the GND, which has no such punctuation
        isbd.remove_punctuation(record)
    base.settle_kind(record)
    return record


def _split(content: str) -> tuple[list[str], dict[str, str]]:
    """The subfields in order, and the first value of each code."""
    if "\x1f9" in content:
        content = _LOCAL_SUBFIELD.sub(_as_own_subfield, content)
    parts = content.split(MARK)
    return parts, {part[0]: part[1:] for part in reversed(parts) if part}


def _as_own_subfield(match: re.Match[str]) -> str:
    return MARK + match[1]


def _relator_code(parts: list[str], by_code: dict[str, str]) -> str:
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
    if says_surname or (form != _FORENAME and form != _FAMILY_NAME and "P" not in by_code and ", " in text):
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
    name = Name(source=index)
    text = by_code.get("a")
    if text and _FURTHER_PARTS.isdisjoint(by_code) and "\x98" not in text and "<<" not in text and "¬" not in text:
        name.parts = (("a", text),)
    else:
        _add_parts(name, tag, parts, "a" if "a" in by_code else _ALEPH_MAIN.get(tag, "k"))
    if len(by_code) > 1:
        _add_remark_and_script(name, by_code)
    return name


def _add_parts(name: Name, tag: str, parts: list[str], main: str) -> None:
    wanted = "abgnxtdc" if tag == "511" else "abgnxt"
    for part in parts:
        code, text = part[:1], part[1:]
        if code == main and not name.parts:
            code = "a"
        elif code == "h":  # Aleph's $g
            code = "g"
        if text and code in wanted:
            if "<<" in text or not text.isascii():
                text = _unmarked(text, name)
            name.parts += ((code, text),)


def _add_remark_and_script(name: Name, by_code: dict[str, str]) -> None:
    if "v" in by_code:
        name.remark = base.without_sorting_marks(by_code["v"])
    if "U" in by_code or "L" in by_code:
        name.script, name.language = by_code.get("U", ""), by_code.get("L", "")


def _name(record: Record, field: Field, index: int) -> tuple[Name, dict[str, str]]:
    tag, indicators, content = field
    parts, by_code = _split(content)
    is_person = tag[1] == "0"
    name = _person(indicators, parts, by_code, index) if is_person else _name_in_parts(tag, parts, by_code, index)
    if "4" in by_code:
        name.code = _relator_code(parts, by_code)
    is_of_other_file = "2" in by_code and tag[0] == "7"
    unread = unread_subfields(tag, parts, by_code, _PERSON_CODES if is_person else _BODY_CODES)
    if unread and not is_of_other_file:
        record.unread.append(Unread(tag, unread, index))
        if not is_language(by_code, tag):
            name.language = ""
    return name, by_code


def _read_name(record: Record, field: Field, index: int) -> None:
    tag, indicators, content = field
    names = record.names if tag[0] == "1" else record.variants
    is_person = tag[1] == "0"
    if is_person and indicators == "1 " and (match := _SURNAME_FORM.fullmatch(content)):
        surname, forename, years = match.groups("")
        names.append(Name("", surname, forename, dates=years, source=index))  # hot path: keywords are slower
        return
    name, by_code = _name(record, field, index)
    if tag[0] == "1" and "t" in by_code:
        record.kind = record.kind or base.WORK
    if tag == "100" and indicators[:1] == _FAMILY_NAME and not record.is_family:
        record.entity_codes.append(EntityCode(FAMILY_CODE))
    if name.parts or name.text():
        names.append(name)
    elif tag == "110":
        record.kind = record.kind or BODY


def _read_original(record: Record, field: Field, index: int) -> None:
    name, by_code = _name(record, field, index)
    name.code = ""
    if name.script and "2" not in by_code and name.text():
        record.original_names.append(name)
    elif by_code.get("2") == "naf":
        number = next((value for value in values(field[CONTENT], "0") if value.startswith("(DLC)")), "")
        if number:
            record.identifiers.append(("lccn", number.removeprefix("(DLC)")))
    else:
        record.left_out.append(field[TAG])


def _read_linked_script(record: Record, field: Field, index: int) -> None:
    """K10plus keeps names in other scripts in 880, whose $6 names the real tag and the script."""
    if match := re.match(r"([47][01]0)-\d+/(\w{4})", first(field[CONTENT], "6")):
        tag, script = match.groups()
        reader = _read_name if tag[0] == "4" else _read_original
        reader(record, (tag, field[INDICATORS], f"{field[CONTENT]}{MARK}U{script}"), index)
    else:
        record.left_out.append(field[TAG])


def _read_target(link: Link, parts: list[str]) -> None:
    for part in [part for part in parts if part.startswith(("0", "1", "9("))]:
        link.linked = True
        value = part[1:]
        if value.startswith("(DE-101)"):
            ppn = value.removeprefix("(DE-101)")
            link.ppn = ppn if ppn[:1].isdigit() else ""
        elif not link.target and value[:1] in "(h":  # (DE-588)… or http…
            link.target = gnd_id.parse(value)


def _link(field: Field) -> tuple[Link, str]:
    tag, indicators, content = field
    parts, by_code = _split(content)
    if "t" in by_code and tag != "530":  # a work, entered under its creator
        tag = "530"
        name = _name_in_parts("530", [part for part in parts if part[:1] != "b"], by_code, None)
    elif tag == "500":
        name = _person(indicators, parts, by_code, None)
    else:
        name = _name_in_parts(tag, parts, by_code, None)
    link = Link(tag, _relator_code(parts, by_code), name, validity=by_code.get("Z", ""))
    _read_target(link, parts)
    if tag == "500" and not link.target:
        link.target = gnd_id.parse(link.ppn)
    return link, unread_subfields(tag, parts, by_code, _LINK_CODES.get(tag, _OTHER_LINK_CODES))


def _read_date(record: Record, field: Field, index: int) -> None:
    parts, by_code = _split(field[CONTENT])
    code, text = _relator_code(parts, by_code), by_code.get("a", "")
    if unread := unread_subfields("548", parts, by_code, _DATE_CODES):
        record.unread.append(Unread("548", unread, index))
    if not text.strip("- "):
        return
    if code in base.DATE_CODES:
        date = dates.unfold(code, text)
        date.source = index
        record.dates.append(date)
    else:
        record.links.append(Link("548", code, plain_name(text), source=index))


def _read_leader(record: Record, field: Field, index: int) -> None:
    leader = field[CONTENT]
    status, record_type = leader[5:6], leader[6:7]
    if len(leader) >= _SHORTEST_LEADER and record_type.isalpha() and record_type != _AUTHORITY:
        record.kind = "title"
    record.status = _LEADER_STATUS.get(status, record.status)


def _read_number(record: Record, field: Field, index: int) -> None:
    text = first(field[CONTENT], "a") or field[CONTENT]
    if text.startswith("(DE-588)"):
        record.gnd_id = record.gnd_id or base.own_id(text.removeprefix("(DE-588)"))
    elif MARK not in text:
        record.number = text


def _read_system_number(record: Record, field: Field, index: int) -> None:
    record.number = record.number or field[CONTENT]


def _read_modified(record: Record, field: Field, index: int) -> None:
    record.modified = base.timestamp((first(field[CONTENT], "a") or field[CONTENT]).partition(".")[0])


def _read_standard_number(record: Record, field: Field, index: int) -> None:
    content = field[CONTENT]
    number = first(content, "a") or first(content, "0")
    source = first(content, "2")
    if source == "gnd" or "d-nb.info/gnd/" in number:
        record.gnd_id = record.gnd_id or gnd_id.parse(number)
    elif number:
        record.identifiers.append((source, number))


def _read_ids(record: Record, field: Field, index: int) -> None:
    if "\x1fz(" in field[CONTENT]:
        record.former_ids += [value for value in values(field[CONTENT], "z") if value[0] == "("]
    if "\x1fa(DE-588)" in field[CONTENT]:
        record.gnd_id = base.own_id(first(field[CONTENT], "a(DE-588)")) or record.gnd_id


def _read_former_ids(record: Record, field: Field, index: int) -> None:
    record.former_ids += [value for value in values(field[CONTENT], "a") if value[0] == "("]


def _read_agencies(record: Record, field: Field, index: int) -> None:
    content = field[CONTENT]
    record.creator = first(content, "a")
    record.maintainer = first(content, "9r:") or first(content, "r")


def _read_level(record: Record, field: Field, index: int) -> None:
    record.level = first(field[CONTENT], "a").removeprefix("gnd")


def _read_type(record: Record, field: Field, index: int) -> None:
    content = field[CONTENT]
    if "2gndspec" in content:
        record.entity_codes += [EntityCode(code, index) for code in code_list(content, "b")]
    elif "2gndgen" in content or field[TAG] == "097":
        record.kind = first(content, "b") or first(content, "a")


def _read_codes(record: Record, field: Field, index: int) -> None:
    """Field 079, which held type, level and entity codes before 075 and 042 did."""
    content = field[CONTENT]
    if "\x1fb" in content or "\x1fv" in content:
        record.kind = first(content, "b") or record.kind
        record.level = first(content, "c") or record.level
        record.entity_codes += [EntityCode(code, index) for code in code_list(content, "v")]


def _read_change(record: Record, field: Field, index: int) -> None:
    parts, by_code = _split(field[CONTENT])
    record.status = _CHANGES.get(by_code.get("i") or by_code.get("a", ""), record.status)
    link = Link("682", code="", name=Name())
    _read_target(link, parts)
    is_split = by_code.get("i", "").startswith("Aufspaltung")
    if link.target and not is_split:
        record.status = record.status or REDIRECTED
        record.replaced_by = link.target


_READERS: dict[str, base.FieldReader] = {
    **base.SHARED_READERS,
    "LDR": _read_leader,
    "SYS": _read_system_number,
    "001": _read_number,
    "005": _read_modified,
    "024": _read_standard_number,
    "035": _read_ids,
    "039": _read_former_ids,
    "040": _read_agencies,
    "042": _read_level,
    "075": _read_type,
    "079": _read_codes,
    "093": base.read_entity_codes,
    "095": _read_level,
    "097": _read_type,
    "548": _read_date,
    "682": _read_change,
    "880": _read_linked_script,
    **dict.fromkeys(("100", "110", "400", "410"), _read_name),
    **dict.fromkeys(("500", "510", "511", "530", "550", "551"), base.link_reader(_link)),
    **dict.fromkeys(("700", "710"), _read_original),
}
