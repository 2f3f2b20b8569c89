"""Reads PICA. A PICA+ tag is looked up as its PICA3 number, and then both are read alike."""

import re

from gndld.formats.dialects import base, kept_fields
from gndld.formats.dialects.kept_fields import FORMER_FILES
from gndld.formats.dialects.unread import Codes, is_language, unread_subfields
from gndld.formats.fields import CONTENT, MARK, TAG, Field, code_list, first, values
from gndld.model import dates, gnd_id
from gndld.model.record import DELETED, REDIRECTED, Date, KeptField, Link, Name, Record, Unread, plain_name
from gndld.model.record_types import BY_TAG_END, PERSON, UNDIFFERENTIATED, tags

NUMBERS = {
    "001B": "002", "002@": "005", "003U": "006", "004B": "008", "008@": "010", "008A": "011", "008B": "012",
    "007K": "035", "007N": "039", "042B": "043", "042A": "065", "028A": "100", "029A": "110", "030A": "111",
    "022A": "130", "041A": "150", "065A": "151", "032T": "375", "042C": "377", "028@": "400", "029@": "410",
    "030@": "411", "022@": "430", "041@": "450", "065@": "451", "028R": "500", "029R": "510", "030R": "511",
    "022R": "530", "060R": "548", "041R": "550", "065R": "551", "039I": "682", "003@": "797", "021A": "title",
    **{plus_tag: number for number, plus_tag in kept_fields.PLUS_TAGS.items()},
    "047A": "903",  # and 901, by its occurrence
}  # fmt: skip

# Most names are a forename and a surname and nothing else, and are read in one step.
_SURNAME_FORM = re.compile("\x1fd([^\x1f]+)\x1fa([^\x1f@{\x98\x9c]+)")
_FURTHER_PARTS = frozenset("bcdfghklmnoprsxz")
_CHANGES = {"d": DELETED, "zd": DELETED, "u": REDIRECTED, "zu": REDIRECTED}
_ARTICLE = re.compile(r"([^@]{0,20}[ '’\"„-])@(?=\S)")  # "Die @Zeit"
_SKIP_MARK = re.compile(r"(?<= )\{(?=\w)(?![^{]*\})")  # a brace that is never closed marks a word to skip in sorting
_DISPLAYED_ID = re.compile(r"(?: \*[^*]*\*)? ; ID: gnd/([0-9X-]+)")  # as K10plus ends a link's text
_FILE_AND_NUMBER = re.compile(r"(?:\x1fa([^\x1f/]*)|(?=\x1f0))(?:(?:/|\x1f0)([^\x1f]*))?")  # gnd/118… or $agnd$0118…
_WORK_LINK_PARTS = "aPtgnfmoprsx"  # the creator comes first
_EXTRA_CODES = "5XYZv"
_LINK_EXTRA_CODES = "5XYv"
# Besides its text, any name, link or date may have: relator, source, remark, script and validity.
_COMMON_CODES = "5vTXYZC"
_LINKING_CODES = "023456789uwABDEGMSVW"
_PERSON_CODES = Codes.of(single="PadcngUL4", repeatable="lI" + _COMMON_CODES)
_NAME_CODES = {
    tag_end: Codes.of(single="aUL4", repeatable=row.part_codes + _COMMON_CODES) for tag_end, row in BY_TAG_END.items()
} | {"00": _PERSON_CODES}
_PERSON_LINK_CODES = Codes.of(single="Padcng49", repeatable="lIUL" + _COMMON_CODES + _LINKING_CODES)
_OTHER_LINK_CODES = Codes.of(single="a49", repeatable="bcdgnxzUL" + _COMMON_CODES + _LINKING_CODES)
# The system has put in the name of the linked record, and for a work that of its creator too.
_EXPANDED_LINK_CODES = Codes.of(single="4", repeatable="PIULabcdfghlmnoprstxz" + _COMMON_CODES + _LINKING_CODES)
_DATE_CODES = Codes.of(single="abcd4", repeatable=_COMMON_CODES)
_LAST_YEAR_AFTER_2000 = "69"
# After the agency: dd-mm-yy hh:mm:ss
_MODIFIED = re.compile(r":(\d\d)-(\d\d)-(\d\d)(?:\x1ft| )(\d\d):(\d\d):(\d\d)")


def read(fields: list[Field]) -> Record:
    record = Record()
    readers = _BY_TAG
    for index, (tag, occurrence, content) in enumerate(fields):
        if tag in readers:
            number, reader = readers[tag]
            reader(record, (number, occurrence, content), index)
        else:
            record.left_out.append(tag)
    base.settle_kind(record)
    # Only at DNB is a person's record number the GND id, and there it is so for this record too.
    if not record.number or record.kind != PERSON or record.gnd_id in ("", record.number):
        for link in record.links:
            if link.tag == "500" and not link.target:
                link.target = gnd_id.parse(link.ppn)
    return record


def _split(content: str) -> tuple[list[str], dict[str, str]]:
    """The subfields in order, and the last value of each code: an expansion ends with the target itself."""
    parts = content.split(MARK)
    return parts, {part[0]: part[1:] for part in parts if part}


def looks_marked(text: str) -> bool:
    """Whether an @ in this text would be read as the sorting mark. One more at the start says that it is none."""
    return bool(_ARTICLE.match(text)) or (text.startswith("@") and "@" in text[1:])


def _unmarked(text: str, name: Name) -> str:
    if text.startswith("@") and "@" in text[1:]:
        text = text[1:]
    elif "@" in text and (match := _ARTICLE.match(text)):
        if not name.parts:
            name.non_sorting = match[1]
        text = match[1] + text[match.end() :]
    if "\x98" in text or "\x9c" in text:
        text = base.without_sorting_marks(text)
    return _SKIP_MARK.sub("", text) if "{" in text else text


def _person(parts: list[str], by_code: dict[str, str], index: int | None) -> Name:
    get = by_code.get
    name = Name(surname=get("a", ""), forename=get("d", ""), source=index)
    if "d" not in by_code and "," in name.surname:
        surname, _, forename = name.surname.partition(",")
        name.surname, name.forename = surname.rstrip(), forename.lstrip()
    if "@" in name.surname or not name.surname.isascii():
        name.surname = _unmarked(name.surname, name)
    if len(by_code) > 2 or "d" not in by_code or "a" not in by_code:  # more than forename and surname
        name.personal = _unmarked(get("P", ""), name)
        name.prefix = get("c", "")
        name.numbering = get("n", "")
        name.qualifier = get("g", "")
        if "l" in by_code or "I" in by_code:  # EH-P-18 prints $I for $l
            name.addition = ", ".join([part[1:] for part in parts if part[1:] and part[0] in "lI"])
        name.remark = get("v", "")
        name.script = get("U", "")
        name.language = get("L", "")
    return name


def _name_in_parts(tag: str, parts: list[str], by_code: dict[str, str], index: int | None) -> Name:
    name = Name(remark=by_code.get("v", ""), script=by_code.get("U", ""), language=by_code.get("L", ""), source=index)
    name.other_type = base.other_type_of(tag)
    text = by_code.get("a")
    if text and tag != "530" and _FURTHER_PARTS.isdisjoint(by_code):
        name.parts = (("a", _unmarked(text, name)),)
        return name
    wanted = _WORK_LINK_PARTS if tag == "530" else BY_TAG_END.get(tag[1:], BY_TAG_END["10"]).part_codes
    if tag in ("550", "551"):
        wanted += "bn"
    if tag == "530" and "t" in by_code and "d" in by_code:  # the expansion has the creator in the parts of a name
        creator = Name(surname=by_code.get("a", ""), forename=by_code["d"], prefix=by_code.get("c", ""))
        parts = [f"a{creator.text()}" if part[:1] == "a" else part for part in parts]
    for part in parts:
        if part[1:] and (code := part[0]) in wanted:
            if tag == "530" and code in "aPt":
                code = "t" if name.parts else "a"
            name.parts += ((code, _unmarked(part[1:], name)),)
    return name


def _name(record: Record, field: Field, index: int) -> tuple[Name, dict[str, str]]:
    tag, _, content = field
    parts, by_code = _split(content)
    is_person = tag[1] == "0"
    name = _person(parts, by_code, index) if is_person else _name_in_parts(tag, parts, by_code, index)
    name.code = by_code.get("4", "")
    if not by_code.keys().isdisjoint(_EXTRA_CODES):
        name.extras = base.extras_in(parts, name.remark, _EXTRA_CODES)
    if unread := unread_subfields(tag, parts, by_code, _NAME_CODES[tag[1:]]):
        record.unread.append(Unread(tag, unread, index))
        if not is_language(by_code, tag):
            name.language = ""
    return name, by_code


def _read_name(record: Record, field: Field, index: int) -> None:
    tag, _, content = field
    names = record.names if tag[0] == "1" else record.variants
    is_person = tag[1] == "0"
    if is_person and (match := _SURNAME_FORM.fullmatch(content)):
        forename, surname = match.groups()
        names.append(Name("", surname, forename, source=index))  # hot path: keywords are slower
        return
    name, _ = _name(record, field, index)
    if name.parts or name.text():
        names.append(name)
    elif tag[0] == "1" and not is_person:
        record.kind = record.kind or BY_TAG_END[tag[1:]].kind


def _keep(record: Record, field: Field, index: int) -> None:
    record.kept.append(KeptField(field[TAG], kept_fields.from_pica(field[TAG], field[CONTENT]), index))


def _read_original(record: Record, field: Field, index: int) -> None:
    """A 7XX holds the name in its original script, or the heading of another file."""
    _, by_code = _split(field[CONTENT])
    if "U" in by_code and "2" not in by_code:
        name, _ = _name(record, field, index)
        name.code = ""
        if name.text():
            record.original_names.append(name)
        return
    if by_code.get("2") == "naf" and by_code.get("0"):
        record.identifiers.append(("lccn", by_code["0"]))
    _keep(record, field, index)


def _expanded(content: str) -> str:
    """Bring a link's display text ($8) and K10plus's expansion into the subfields of DNB's."""
    if "\x1f8" in content and (display := first(content, "8")):
        shown = re.sub(r"\$(?=\w)", MARK, display)
        content = content.replace(f"{MARK}8{display}", shown if shown[0] == MARK else f"{MARK}a{shown}")
    if "\x1f6gnd/" in content:
        for theirs, ours in (("6gnd/", "0"), ("A", "a"), ("D", "d"), ("M", "G")):
            content = content.replace(MARK + theirs, MARK + ours)
    if " ; ID: " in content and (match := _DISPLAYED_ID.search(content)):
        content = f"{content[: match.start()]}{content[match.end() :]}{MARK}0{match[1]}"
    return content


def _link(field: Field) -> base.ParsedLink:
    tag = field[TAG]
    parts, by_code = _split(_expanded(field[CONTENT]))
    number = by_code.get("9", "")
    if tag == "500":
        name = _person(parts, by_code, None)
        if number and not (name.forename or name.prefix or name.personal):  # display text has no $P
            name.personal, name.surname = name.surname, ""
        if "E" in by_code or "G" in by_code:
            name.dates = f"{by_code.get('E', '')}-{by_code.get('G', '')}"
    else:
        name = _name_in_parts(tag, parts, by_code, None)
    link = Link(tag, by_code.get("4", ""), name, linked="9" in by_code or "0" in by_code, validity=by_code.get("Z", ""))
    if not by_code.keys().isdisjoint(_LINK_EXTRA_CODES):
        name.extras = base.extras_in(parts, name.remark, _LINK_EXTRA_CODES)
    link.target_kind = by_code.get("7", "")[1:2]
    # A PPN has no hyphen and no prefix: anything that does is a GND id.
    if number.isalnum():
        link.ppn = number if number[0].isdigit() else ""
    else:
        link.target = gnd_id.parse(number)
    if "0" in by_code:
        link.target = gnd_id.parse(by_code["0"])
    if tag == "530" or "7" in by_code or f"{MARK}8" in field[CONTENT]:
        codes = _EXPANDED_LINK_CODES
    else:
        codes = _PERSON_LINK_CODES if tag == "500" else _OTHER_LINK_CODES
    return link, unread_subfields(tag, parts, by_code, codes), ()


def _read_date(record: Record, field: Field, index: int) -> None:
    parts, by_code = _split(field[CONTENT])
    if unread := unread_subfields("548", parts, by_code, _DATE_CODES):
        record.unread.append(Unread("548", unread, index))
    get = by_code.get
    date = Date(get("4", ""), get("a", ""), get("b", ""), get("c", ""), get("d", ""))
    is_span_as_in_marc = ("-" in date.start or "–" in date.start) and not dates.ISO_DAY.fullmatch(date.start)
    if is_span_as_in_marc and not date.end:
        date = dates.unfold(date.code, date.start)
    if not by_code.keys().isdisjoint("5XYZ"):
        record.left_out += [f"548 ${extra}" for extra in "5XYZ" if extra in by_code]
    date.source = index
    date.remark = "; ".join(values(field[CONTENT], "v")) if "v" in by_code else ""
    if not (text := dates.fold(date)):
        return
    if date.code in base.DATE_CODES:
        record.dates.append(date)
    else:
        record.links.append(Link("548", date.code, plain_name(text), source=index))


def _text(field: Field) -> str:
    """The one value of a field, which is $0 in PICA+ and unmarked in PICA3."""
    return first(field[CONTENT], "0") or first(field[CONTENT], "a")


def _read_modified(record: Record, field: Field, index: int) -> None:
    if match := _MODIFIED.search(field[CONTENT]):
        day, month, year, *time = match.groups()
        century = "19" if year > _LAST_YEAR_AFTER_2000 else "20"
        record.modified = base.timestamp(f"{century}{year}{month}{day}{''.join(time)}")


def _read_type(record: Record, field: Field, index: int) -> None:
    text = _text(field)  # as "Tp1": T for an authority record, the kind, the level
    if text:
        record.kind = text[1:2] if text[0] == "T" else "title"
        record.level = text[2:].removeprefix("v")[:1]
        record.stated_type = text


def _read_title(record: Record, field: Field, index: int) -> None:
    record.kind = record.kind or "title"


def _read_addresses(record: Record, field: Field, index: int) -> None:
    base.take_own_id(record, gnd_id.parse(first(field[CONTENT], "a")))
    if "\x1fz" in field[CONTENT]:
        formers = filter(None, map(gnd_id.parse, values(field[CONTENT], "z")))
        record.former_ids += [f"(DE-588){former}" for former in formers]


def _file_and_number(content: str) -> tuple[str, str]:
    match = _FILE_AND_NUMBER.search(content)
    return (match[1] or "", match[2] or "") if match else ("", "")


def _read_id(record: Record, field: Field, index: int) -> None:
    source, number = _file_and_number(field[CONTENT])
    found = base.own_id(number) if source in ("gnd", "") else gnd_id.parse(source)
    base.take_own_id(record, found, overrides=True)


def _read_former_id(record: Record, field: Field, index: int) -> None:
    source, number = _file_and_number(field[CONTENT])
    if source in FORMER_FILES and number:
        base.add_former_id(record, f"({FORMER_FILES[source]}){number}", remark=first(field[CONTENT], "v"))


def _read_identifier(record: Record, field: Field, index: int) -> None:
    source, colon, number = first(field[CONTENT], "a").partition(":")
    if not colon:
        source, number = "", source
    source = first(field[CONTENT], "S") or source
    number = first(field[CONTENT], "0") or number.strip()
    if number:
        record.identifiers.append((source, number))
        remarks = [("v", remark) for remark in values(field[CONTENT], "v")]
        record.kept.append(
            KeptField("024", tuple(pair for pair in [("S", source), ("0", number), *remarks] if pair[1]), index)
        )


def _read_number(record: Record, field: Field, index: int) -> None:
    record.number = _text(field)


def _read_agencies(record: Record, field: Field, index: int) -> None:
    if first(field[CONTENT], "z") or first(field[CONTENT], "a"):  # PICA+ has the mailbox under the same tag
        _keep(record, ("901", "", field[CONTENT]), index)
        return
    record.creator = first(field[CONTENT], "e") or record.creator
    record.maintainer = first(field[CONTENT], "r") or record.maintainer


def _read_change(record: Record, field: Field, index: int) -> None:
    for code in code_list(field[CONTENT]):
        record.status = _CHANGES.get(code, record.status)


def _read_redirect(record: Record, field: Field, index: int) -> None:
    link, _, _ = _link(field)
    record.status = record.status or REDIRECTED
    record.replaced_by, record.replacing_number = link.target, link.ppn
    if not link.target and record.kind in (PERSON, UNDIFFERENTIATED, ""):
        record.replaced_by = gnd_id.parse(link.ppn)


_READERS: dict[str, base.FieldReader] = {
    **base.SHARED_READERS,
    **dict.fromkeys(kept_fields.PLUS_TAGS, _keep),
    **dict.fromkeys(base.NOTE_TAGS, base.note_reader(_keep)),
    "002": _read_modified,
    "005": _read_type,
    "006": _read_addresses,
    "008": base.read_entity_codes,
    "010": _read_change,
    "011": base.list_reader("subsets"),
    "012": base.list_reader("usages"),
    "024": _read_identifier,
    "035": _read_id,
    "039": _read_former_id,
    "375": base.gender_reader(usual=("m", "f")),
    "548": _read_date,
    "682": _read_redirect,
    "797": _read_number,
    "903": _read_agencies,
    "title": _read_title,
    **dict.fromkeys(tags("1") + tags("4"), _read_name),
    **dict.fromkeys(tags("5"), base.link_reader(_link)),
    **dict.fromkeys(tags("7"), _read_original),
}
_BY_TAG = {number: (number, reader) for number, reader in _READERS.items()}
_BY_TAG |= {tag: _BY_TAG[number] for tag, number in NUMBERS.items()}
