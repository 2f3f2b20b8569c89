"""Reads MARC 21 as DNB exports it, and its relatives Alma, Aleph IDS and Aleph. Their codes do not clash."""

import re
from dataclasses import replace
from functools import lru_cache

from gndld.formats.dialects import base, isbd, kept_fields
from gndld.formats.dialects.marc_names import (
    FAMILY_NAME,
    date_in,
    link_in,
    name_in,
    read_target,
    split_field,
    with_own_codes,
)
from gndld.formats.dialects.marc_plain import plain_date_in, plain_link_in, plain_name_in
from gndld.formats.fields import CONTENT, INDICATORS, MARK, TAG, Field, code_list, first, subfields, values
from gndld.model import dates, gnd_id
from gndld.model.name_parts import Parts
from gndld.model.record import (
    CREATOR_CODES,
    DELETED,
    FAMILY_CODE,
    REDIRECTED,
    EntityCode,
    KeptField,
    Link,
    Name,
    Record,
    plain_name,
)
from gndld.model.record_types import BY_TAG_END, SKIPPED_KINDS, WORK, tags

_SHORTEST_LEADER = 20  # of 24 characters; in a shorter one the positions cannot be trusted
_AUTHORITY = "z"
_GND_CATALOGUES = ("DE-101", "DE-588")  # DNB, and the GND itself
_LEADER_STATUS = {"d": DELETED, "x": REDIRECTED}
_CHANGES = {
    **dict.fromkeys(("Umlenkung", "u", "zu"), REDIRECTED),
    **dict.fromkeys(("Loeschung", "Löschung", "d", "zd"), DELETED),
}
_MARC_AREA = re.compile(r"[a-z][a-z-]{6}")
_REFERENCE_RECORD = "b"  # in 008/09
_KEPT_TAGS = {marc_tag: tag for tag, marc_tag in kept_fields.MARC_TAGS.items()}


def read(fields: list[Field]) -> Record:
    record = Record()
    readers = _READERS
    for index, field in enumerate(fields):
        if reader := readers.get(field[TAG]):
            reader(record, field, index)
        else:
            record.left_out.append(field[TAG])
    if record.kind == WORK or not record.kind:
        _link_creator(record, fields)
        _count_other_creators(record, fields)
    if record.stated_type and record.kind not in SKIPPED_KINDS:
        record.stated_type = f"T{record.kind}{record.level}{'e' if _is_reference(fields) else ''}"
    if not record.level and not record.entity_codes:  # so it is no export of the GND, which has no such punctuation
        isbd.remove_punctuation(record)
    base.settle_kind(record)
    return record


def _is_reference(fields: list[Field]) -> bool:
    for tag, _, content in fields:
        if tag == "008":
            return content[9:10] == _REFERENCE_RECORD
    return False


def _link_creator(record: Record, fields: list[Field]) -> None:
    """MARC enters a work under its creator. DNB has the same as a link, and other files do not."""
    if not record.names or any(link.code in CREATOR_CODES for link in record.links):
        return
    index = record.names[0].source
    if isinstance(index, int) and record.names[0].other_type == "30" and fields[index][TAG] != "130":
        tag, indicators, content = fields[index]
        creator, _, _ = link_in((f"5{tag[1:]}", indicators, content.partition(f"{MARK}t")[0]))
        if creator.name.text():
            record.links.append(replace(creator, code=CREATOR_CODES[0], source=None))


def _count_other_creators(record: Record, fields: list[Field]) -> None:
    """A variant is written under the work's own creator, so one that names another loses that name."""
    headings = [(tag, first(content, "a")) for tag, _, content in fields if tag[0] in "14" and f"{MARK}t" in content]
    own = {creator for tag, creator in headings if tag[0] == "1"}
    record.left_out += [f"{tag} $a" for tag, creator in headings if creator not in own]


def _read_name(record: Record, field: Field, index: int) -> None:
    tag, indicators, _ = field
    names = record.names if tag[0] == "1" else record.variants
    if name := plain_name_in(field, index):
        names.append(name)
        return
    is_person = tag[1] == "0"
    name = name_in(record, field, index)
    if tag == "100" and indicators[:1] == FAMILY_NAME and not name.parts and not record.is_family:
        record.entity_codes.append(EntityCode(FAMILY_CODE))
    if name.parts or name.text():
        names.append(name)
    elif tag[0] == "1" and not is_person:
        record.kind = record.kind or BY_TAG_END[tag[1:]].kind


@lru_cache(maxsize=1024)  # sources and notes repeat from record to record
def _kept_subfields(field: Field) -> Parts:
    tag, indicators, content = field
    return kept_fields.from_marc(_KEPT_TAGS.get(tag, tag), indicators, subfields(with_own_codes(content)))


def _keep(record: Record, field: Field, index: int) -> None:
    tag = field[TAG]
    record.kept.append(KeptField(_KEPT_TAGS.get(tag, tag), _kept_subfields(field), index))


def _read_original(record: Record, field: Field, index: int) -> None:
    """A 7XX holds the name in its original script, or the heading of another file."""
    _, by_code = split_field(field[CONTENT])
    if "U" in by_code and "2" not in by_code:
        name = name_in(record, field, index)
        name.code = ""
        if name.text():
            record.original_names.append(name)
        return
    if by_code.get("2") == "naf":
        numbers = [value.removeprefix("(DLC)") for value in values(field[CONTENT], "0") if value.startswith("(DLC)")]
        record.identifiers += [("lccn", number) for number in numbers[:1]]
    _keep(record, field, index)


def _read_linked_script(record: Record, field: Field, index: int) -> None:
    """K10plus keeps names in other scripts in 880, whose $6 names the real tag and the script."""
    match = re.match(r"([47](\d\d))-\d+/(\w{4})", linkage := first(field[CONTENT], "6"))
    if match and match[2] in BY_TAG_END:
        tag, _, script = match.groups()
        content = field[CONTENT].replace(f"{MARK}6{linkage}", "", 1)
        reader = _read_name if tag[0] == "4" else _read_original
        reader(record, (tag, field[INDICATORS], f"{content}{MARK}U{script}"), index)
    else:
        record.left_out.append(field[TAG])


def _read_date(record: Record, field: Field, index: int) -> None:
    text, code, remark = plain_date_in(field) or date_in(record, field, index)
    if not text.strip("- "):
        return
    if code in base.DATE_CODES:
        date = dates.unfold(code, text)
        date.source = index
        date.remark = remark
        record.dates.append(date)
    else:
        record.links.append(Link("548", code, plain_name(text), source=index))


def _read_leader(record: Record, field: Field, index: int) -> None:
    leader = field[CONTENT]
    status, record_type = leader[5:6], leader[6:7]
    if len(leader) >= _SHORTEST_LEADER and record_type.isalpha() and record_type != _AUTHORITY:
        record.kind = "title"
    record.status = _LEADER_STATUS.get(status, record.status)


def _control_text(field: Field) -> str:
    """Aleph writes control fields with a subfield."""
    content = field[CONTENT]
    return (MARK in content and first(content, "a")) or content


def _read_number(record: Record, field: Field, index: int) -> None:
    text = _control_text(field)
    if text.startswith("(DE-588)"):
        base.take_own_id(record, base.own_id(text.removeprefix("(DE-588)")))
    elif MARK not in text:
        record.number = text


def _read_catalogue(record: Record, field: Field, index: int) -> None:
    code = _control_text(field).strip()
    if MARK in code:
        record.left_out.append(field[TAG])
    elif code.upper() not in _GND_CATALOGUES:
        record.catalogue = code


def _read_system_number(record: Record, field: Field, index: int) -> None:
    record.number = record.number or field[CONTENT]


def _read_modified(record: Record, field: Field, index: int) -> None:
    record.modified = base.timestamp(_control_text(field).partition(".")[0])


def _read_standard_number(record: Record, field: Field, index: int) -> None:
    content = field[CONTENT]
    number = first(content, "a") or first(content, "0")
    source = first(content, "2")
    if source == "gnd" or "d-nb.info/gnd/" in number:
        base.take_own_id(record, gnd_id.parse(number))
    elif number:
        record.identifiers.append((source, number))
        remarks = [("v", remark) for remark in (first(content, "9v:"), first(content, "v")) if remark]
        pairs = [("S", source), ("0", number), *remarks]
        record.kept.append(KeptField("024", tuple(pair for pair in pairs if pair[1]), index))


def _read_ids(record: Record, field: Field, index: int) -> None:
    content = field[CONTENT]
    if "\x1fz(" in content:
        _add_former_ids(record, content, "z")
    if "\x1fa(DE-588)" in content:
        stated = first(content, "a(DE-588)")
        if stated != record.gnd_id:  # mostly 024 has said the same
            base.take_own_id(record, base.own_id(stated), overrides=True)
    elif "\x1fa" in content and not content.endswith(f"){record.number}"):
        record.left_out.append("035 $a")


def _read_former_ids(record: Record, field: Field, index: int) -> None:
    _add_former_ids(record, field[CONTENT], "a")


def _add_former_ids(record: Record, content: str, code: str) -> None:
    for value in values(content, code):
        if value[0] == "(":
            base.add_former_id(record, value, first(content, "9v:") or first(content, "v"))


@lru_cache(maxsize=1024)
def _agencies(content: str) -> tuple[str, str, Parts, list[str]]:
    """The creator, the maintainer, the cataloguing rules, and what is left out."""
    rules = tuple(pair for pair in subfields(content) if pair[0] in "bef")
    left_out = [f"040 ${code}" for code in "cd" if MARK + code in content]
    return first(content, "a"), first(content, "9r:") or first(content, "r"), rules, left_out


def _read_agencies(record: Record, field: Field, index: int) -> None:
    record.creator, record.maintainer, rules, left_out = _agencies(field[CONTENT])
    record.left_out += left_out
    if rules:
        record.kept.append(KeptField("040", rules, index))


def _read_countries(record: Record, field: Field, index: int) -> None:
    """MARC 21 has the GND's codes in $c, and Aleph in $a. MARC's own, such as e-gx---, have seven characters."""
    for code in code_list(field[CONTENT], "ac"):
        if _MARC_AREA.fullmatch(code):
            record.left_out.append("043 $a")
        else:
            record.countries.append(code)


def _read_categories(record: Record, field: Field, index: int) -> None:
    if first(field[CONTENT], "2") in ("", "sswd"):
        record.categories += code_list(field[CONTENT])
    else:
        record.left_out.append(field[TAG])


def _read_level(record: Record, field: Field, index: int) -> None:
    record.level = first(field[CONTENT], "a").removeprefix("gnd")


def _read_type(record: Record, field: Field, index: int) -> None:
    content = field[CONTENT]
    if "2gndspec" in content:
        for code in code_list(content, "b"):
            record.entity_codes.append(EntityCode(code, index))
    elif "2gndgen" in content or field[TAG] == "097":
        record.kind = record.stated_type = first(content, "b") or first(content, "a")


@lru_cache(maxsize=1024)
def _subsets_and_usages(content: str) -> tuple[list[str], list[str]]:
    return values(content, "q"), values(content, "u")


def _read_codes(record: Record, field: Field, index: int) -> None:
    """Field 079, with subset and usage. It also held type, level and entity codes before 075 and 042 did."""
    content = field[CONTENT]
    subsets, usages = _subsets_and_usages(content)
    record.subsets += subsets
    record.usages += usages
    if "\x1fb" in content or "\x1fv" in content:
        if kind := first(content, "b"):
            record.kind = record.stated_type = kind
        record.level = first(content, "c") or record.level
        for code in code_list(content, "v"):
            record.entity_codes.append(EntityCode(code, index))


def _read_change(record: Record, field: Field, index: int) -> None:
    parts, by_code = split_field(field[CONTENT])
    record.status = _CHANGES.get(by_code.get("i") or by_code.get("a", ""), record.status)
    link = Link("682", code="", name=Name())
    read_target(link, parts)
    is_split = by_code.get("i", "").startswith("Aufspaltung")
    if (link.target or link.ppn) and not is_split:
        record.status = record.status or REDIRECTED
        record.replaced_by, record.replacing_number = link.target, link.ppn


def _parsed_link(field: Field) -> base.ParsedLink:
    link = plain_link_in(field)
    return (link, "", ()) if link else link_in(field)


_READERS: dict[str, base.FieldReader] = {
    **base.SHARED_READERS,
    **{kept_fields.MARC_TAGS.get(tag, tag): _keep for tag in kept_fields.PLUS_TAGS},
    **dict.fromkeys(base.NOTE_TAGS, base.note_reader(_keep)),
    "LDR": _read_leader,
    "SYS": _read_system_number,
    "001": _read_number,
    "003": _read_catalogue,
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
    "096": base.list_reader("usages"),
    "097": _read_type,
    "098": base.list_reader("subsets"),
    "043": _read_countries,
    "065": _read_categories,
    "375": base.gender_reader(usual=("0", "1", "2", "9", "m", "f")),
    "548": _read_date,
    "682": _read_change,
    "880": _read_linked_script,
    **dict.fromkeys(tags("1") + tags("4"), _read_name),
    **dict.fromkeys(tags("5"), base.link_reader(_parsed_link)),
    **dict.fromkeys(tags("7"), _read_original),
}
