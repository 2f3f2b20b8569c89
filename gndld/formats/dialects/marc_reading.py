"""Reads MARC 21 as DNB exports it, and its relatives Alma, Aleph IDS and Aleph. Their codes do not clash."""

import re

from gndld.formats.dialects import base
from gndld.formats.fields import MARK, Field, code_list, first, values
from gndld.model import dates, gnd_id
from gndld.model.record import DELETED, FAMILY_CODE, REDIRECTED, EntityCode, Link, Name, Record, plain_name

_NON_SORTING = re.compile("(?:\x98|<<|¬)([^\x98\x9c¬<>]*)(?:\x9c|>>|¬)( ?)")
_LOCAL_SUBFIELD = re.compile(r"\x1f9(\w):")  # $9v: is $v, and $94: is $4
_LEADER_STATUS = {"d": DELETED, "x": REDIRECTED}
_CHANGES = dict.fromkeys(("Umlenkung", "u", "zu"), REDIRECTED) | dict.fromkeys(
    ("Loeschung", "Löschung", "d", "zd"), DELETED
)
# Most names are "Surname, Forename" and nothing else, and are read in one step.
_SURNAME_FORM = re.compile(
    "\x1fa([^,\x1f<\x98\x9c¬]*[^, \x1f<\x98\x9c¬]), ([^ \x1f<\x98\x9c¬][^\x1f<\x98\x9c¬]*)(?:\x1fd([^\x1f]*))?"
)
_FURTHER_PARTS = frozenset("bghnxtdc")
# Aleph opens a name with a code of its own for each kind of entity.
_ALEPH_MAIN = {"510": "k", "511": "e", "530": "t", "550": "s", "551": "g"}


def read(fields: list[Field]) -> Record:
    record = Record()
    readers = _READERS
    for index, field in enumerate(fields):
        if field[0] in readers:
            readers[field[0]](record, field, index)
    base.settle_kind(record)
    return record


def _split(content: str) -> tuple[list[str], dict[str, str]]:
    """The subfields in order, and the first value of each code."""
    if "\x1f9" in content:
        content = _LOCAL_SUBFIELD.sub(_lifted, content)
    parts = content.split(MARK)
    return parts, {part[0]: part[1:] for part in reversed(parts) if part}


def _lifted(match: re.Match[str]) -> str:
    return MARK + match[1]


def _relator_code(parts: list[str], sub: dict[str, str]) -> str:
    code = sub.get("4", "")
    if code.startswith("http"):
        return next((part[1:] for part in parts if part[:1] == "4" and not part.startswith("4http")), "")
    return code


def _unmarked(text: str, name: Name, has_prefix: bool = False) -> str:
    """Take the non-sorting marks out of a text. They enclose an article before it, or a prefix after it."""
    if match := _NON_SORTING.match(text):
        if not name.parts:
            name.non_sorting = match[1] + match[2]
    elif has_prefix and (match := _NON_SORTING.search(text)) and match.end() == len(text):
        name.prefix, text = match[1].strip(), text[: match.start()].rstrip(", ")
    return _NON_SORTING.sub(r"\1\2", text).replace("\x98", "").replace("\x9c", "")


def _person(indicators: str, parts: list[str], sub: dict[str, str], index: int | None) -> Name:
    get = sub.get
    name = Name(dates=get("d", ""), source=index)
    text = get("a") or get("p") or get("P") or ""
    if "<<" in text or (not text.isascii() and ("\x98" in text or "\x9c" in text or "¬" in text)):
        text = _unmarked(text, name, has_prefix=True)
    kind = indicators[:1]
    if kind == "1" or "p" in sub or (kind != "0" and kind != "3" and "P" not in sub and ", " in text):
        surname, _, forename = text.partition(",")
        name.surname, name.forename = surname.rstrip(), forename.lstrip()
        name.personal = get("P", "")
    else:
        name.personal = text
    if len(sub) > 1 + ("d" in sub):
        name.numbering = get("b") or get("n", "")
        if "c" in sub:
            name.addition = ", ".join([part[1:].rstrip(",") for part in parts if part[:1] == "c" and part[1:]])
        name.qualifier = get("g") or get("h", "")
        if "\x98" in name.addition or "<<" in name.addition:
            name.addition = _unmarked(name.addition, Name())
        _add_notes(name, sub)
    return name


def _entity(tag: str, parts: list[str], sub: dict[str, str], index: int | None) -> Name:
    name = Name(source=index)
    text = sub.get("a")
    if text and _FURTHER_PARTS.isdisjoint(sub) and "\x98" not in text and "<<" not in text and "¬" not in text:
        name.parts = (("a", text),)
    else:
        _add_parts(name, tag, parts, "a" if "a" in sub else _ALEPH_MAIN.get(tag, "k"))
    if len(sub) > 1:
        _add_notes(name, sub)
    return name


def _add_parts(name: Name, tag: str, parts: list[str], main: str) -> None:
    wanted = "abgnxtdc" if tag == "511" else "abgnxt"
    for part in parts:
        code, text = part[:1], part[1:]
        code = "a" if code == main and not name.parts else "g" if code == "h" else code
        if text and code in wanted:
            name.parts += ((code, _unmarked(text, name) if "<<" in text or not text.isascii() else text),)


def _add_notes(name: Name, sub: dict[str, str]) -> None:
    if "v" in sub:
        name.remark = sub["v"]
    if "U" in sub or "L" in sub:
        name.script, name.language = sub.get("U", ""), sub.get("L", "")


def _name(field: Field, index: int) -> tuple[Name, dict[str, str]]:
    tag, indicators, content = field
    parts, sub = _split(content)
    name = _person(indicators, parts, sub, index) if tag[1] == "0" else _entity(tag, parts, sub, index)
    if "4" in sub:
        name.code = _relator_code(parts, sub)
    return name, sub


def _read_name(record: Record, field: Field, index: int) -> None:
    tag, indicators, content = field
    names = record.names if tag[0] == "1" else record.variants
    if tag[1] == "0" and indicators == "1 " and (match := _SURNAME_FORM.fullmatch(content)):
        names.append(Name("", match[1], match[2], dates=match[3] or "", source=index))
        return
    name, sub = _name(field, index)
    if tag[0] == "1" and "t" in sub:
        record.kind = record.kind or "u"
    if tag == "100" and indicators[:1] == "3" and not record.is_family:
        record.entity_codes.append(EntityCode(FAMILY_CODE))
    if name.parts or name.text():
        names.append(name)
    elif tag == "110":
        record.kind = record.kind or "b"


def _read_original(record: Record, field: Field, index: int) -> None:
    name, sub = _name(field, index)
    name.code = ""
    if name.script and "2" not in sub and name.text():
        record.original_names.append(name)
    elif sub.get("2") == "naf":
        number = next((value for value in values(field[2], "0") if value.startswith("(DLC)")), "")
        record.identifiers += [("lccn", number[5:])] if number else []


def _read_linked_script(record: Record, field: Field, index: int) -> None:
    """K10plus keeps names in other scripts in 880, whose $6 names the real tag and the script."""
    if match := re.match(r"([47][01]0)-\d+/(\w{4})", first(field[2], "6")):
        reader = _read_name if match[1][0] == "4" else _read_original
        reader(record, (match[1], field[1], f"{field[2]}{MARK}U{match[2]}"), index)


def _read_target(link: Link, parts: list[str]) -> None:
    for part in [part for part in parts if part.startswith(("0", "1", "9("))]:
        link.linked = True
        if part.startswith("(DE-101)", 1):
            link.ppn = part[9:] if part[9:10].isdigit() else ""
        elif not link.target and part[1:2] in "(h":
            link.target = gnd_id.parse(part[1:])


def _link(field: Field) -> Link:
    tag, indicators, content = field
    parts, sub = _split(content)
    if "t" in sub and tag != "530":  # a work, entered under its creator
        tag, name = "530", _entity("530", [part for part in parts if part[:1] != "b"], sub, None)
    elif tag == "500":
        name = _person(indicators, parts, sub, None)
    else:
        name = _entity(tag, parts, sub, None)
    link = Link(tag, _relator_code(parts, sub), name, validity=sub.get("Z", ""))
    _read_target(link, parts)
    if tag == "500" and not link.target:
        link.target = gnd_id.parse(link.ppn)
    return link


def _read_date(record: Record, field: Field, index: int) -> None:
    parts, sub = _split(field[2])
    code, text = _relator_code(parts, sub), sub.get("a", "")
    if not text.strip("- "):
        return
    if code in base.DATE_CODES:
        date = dates.unfold(code, text)
        date.source = index
        record.dates.append(date)
    else:
        record.links.append(Link("548", code, plain_name(text), source=index))


def _read_leader(record: Record, field: Field, index: int) -> None:
    leader = field[2]
    if len(leader) >= 20 and leader[6].isalpha() and leader[6] != "z":
        record.kind = "title"
    record.status = _LEADER_STATUS.get(leader[5:6], record.status)


def _read_number(record: Record, field: Field, index: int) -> None:
    text = first(field[2], "a") or field[2]
    if text.startswith("(DE-588)"):
        record.gnd_id = record.gnd_id or base.own_id(text[8:])
    elif MARK not in text:
        record.number = text


def _read_system_number(record: Record, field: Field, index: int) -> None:
    record.number = record.number or field[2]


def _read_modified(record: Record, field: Field, index: int) -> None:
    record.modified = base.timestamp((first(field[2], "a") or field[2]).partition(".")[0])


def _read_standard_number(record: Record, field: Field, index: int) -> None:
    content = field[2]
    number, source = first(content, "a") or first(content, "0"), first(content, "2")
    if source == "gnd" or "d-nb.info/gnd/" in number:
        record.gnd_id = record.gnd_id or gnd_id.parse(number)
    elif number:
        record.identifiers.append((source, number))


def _read_ids(record: Record, field: Field, index: int) -> None:
    if "\x1fz(" in field[2]:
        record.former_ids += [value for value in values(field[2], "z") if value[0] == "("]
    if "\x1fa(DE-588)" in field[2]:
        record.gnd_id = base.own_id(first(field[2], "a(DE-588)")) or record.gnd_id


def _read_former_ids(record: Record, field: Field, index: int) -> None:
    record.former_ids += [value for value in values(field[2], "a") if value[0] == "("]


def _read_agencies(record: Record, field: Field, index: int) -> None:
    content = field[2]
    record.creator, record.maintainer = first(content, "a"), first(content, "9r:") or first(content, "r")


def _read_level(record: Record, field: Field, index: int) -> None:
    record.level = first(field[2], "a").removeprefix("gnd")


def _read_type(record: Record, field: Field, index: int) -> None:
    content = field[2]
    if "2gndspec" in content:
        record.entity_codes += [EntityCode(code, index) for code in code_list(content, "b")]
    elif "2gndgen" in content or field[0] == "097":
        record.kind = first(content, "b") or first(content, "a")


def _read_codes(record: Record, field: Field, index: int) -> None:
    """Field 079, which held type, level and entity codes before 075 and 042 did."""
    content = field[2]
    if "\x1fb" in content or "\x1fv" in content:
        record.kind = first(content, "b") or record.kind
        record.level = first(content, "c") or record.level
        record.entity_codes += [EntityCode(code, index) for code in code_list(content, "v")]


def _read_change(record: Record, field: Field, index: int) -> None:
    parts, sub = _split(field[2])
    record.status = _CHANGES.get(sub.get("i") or sub.get("a", ""), record.status)
    target = Link("682", "", Name())
    _read_target(target, parts)
    if not sub.get("i", "").startswith("Aufspaltung") and target.target:
        record.status, record.replaced_by = record.status or REDIRECTED, target.target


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
