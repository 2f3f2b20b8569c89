"""What a dialect must do, and the reading that PICA and MARC share."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from datetime import datetime

from gndld.formats.fields import CONTENT, MARK, TAG, Field, code_list, first, values
from gndld.model import gnd_id
from gndld.model.edits import Code, CodeRole, Role
from gndld.model.name_parts import Parts
from gndld.model.record import Date, Element, EntityCode, KeptField, Link, Name, Note, Record, Unread
from gndld.model.record_types import BY_ENTITY_LETTER, BY_KIND, BY_TAG_END, PERSON, SKIPPED_KINDS, UNDIFFERENTIATED

FieldReader = Callable[[Record, Field, int], None]
ParsedLink = tuple[Link, str, tuple[str, ...]]  # with its unread subfields, and those that are left out

DELETION_NOTICE = "deletion"  # the tag of the one field that stands for a deletion which has no record
NAME_TAGS: dict[Role | CodeRole, str] = {"names": "1", "variants": "4", "original_names": "7"}
NOTE_TAGS = ("670", "672", "677", "678", "679", "680", "692")
DATE_CODES = frozenset(("datl", "datx", "datw", "datz", "datb", "datu", "datv", "dats", "datj", "datf"))
_TIMESTAMP_SIZE = len("YYYY-MM-DDThh:mm:ss")
_TODAYS_TAGS = {"692": "672", "679": "677"}  # the tags of 2013
_GENDERS = {"m": "m", "1": "m", "f": "f", "2": "f", "w": "f", "0": "u", "9": "u", "u": "u"}


class Dialect(ABC):
    constant: str  # the name of its one instance
    # The subfields that hold a field's text, its link, and its relator code.
    text_codes: str
    target_codes: str
    relator_codes: str

    def __reduce__(self) -> str:
        return self.constant  # so that a worker gets the module's own instance

    @abstractmethod
    def read(self, fields: list[Field]) -> Record: ...

    @abstractmethod
    def write(self, record: Record) -> list[Field]: ...

    @abstractmethod
    def name_field(self, prefix: str, name: Name, record: Record) -> Field: ...

    @abstractmethod
    def link_field(self, link: Link, record: Record) -> Field: ...

    @abstractmethod
    def date_field(self, date: Date) -> Field: ...

    @abstractmethod
    def note_field(self, note: Note) -> Field: ...

    @abstractmethod
    def kept_field(self, kept: KeptField) -> Field: ...

    @abstractmethod
    def entity_field(self, code: str) -> Field: ...

    def field_for(self, role: Role | CodeRole, element: Element | Code, record: Record) -> Field:
        match element:
            case Name():
                return self.name_field(NAME_TAGS[role], element, record)
            case Link():
                return self.link_field(element, record)
            case Date():
                return self.date_field(element)
            case Note():
                return self.note_field(element)
            case EntityCode():
                return self.entity_field(element.code)
            case Code():
                raise TypeError("a code of a list has no field of its own")

    def element_fields(self, record: Record) -> Iterator[Field]:
        roles: tuple[Role, ...] = ("names", "variants", "dates", "links", "notes", "original_names")
        for role in roles:
            for element in getattr(record, role):
                yield self.field_for(role, element, record)
        yield from (self.kept_field(kept) for kept in record.kept if kept.tag != "039")

    @abstractmethod
    def unwritten(self, record: Record) -> list[str]:
        """What this record has and this dialect does not write."""


def states_type(record: Record) -> bool:
    """A few fields with no id and no type are written as they came, without one."""
    stated = record.gnd_id or record.stated_type or record.level or record.entity_codes or not record.names
    return bool(record.kind and (stated or record.kind == UNDIFFERENTIATED))


def administrative_values(record: Record, writes_number: bool) -> list[str]:
    """Those that a record has, of the values that only MARC 21 gives back."""
    has_lost_number = record.number not in ("", record.gnd_id) and not writes_number
    values = {"date of change": record.modified, "catalogue": record.catalogue, "record number": has_lost_number}
    return [name for name, value in values.items() if value]


def settle_kind(record: Record) -> None:
    """Give a record that states no known type the one that its fields suggest."""
    if record.kind in BY_KIND or record.kind in SKIPPED_KINDS:
        return
    names = record.names or record.variants
    coded = [BY_ENTITY_LETTER[entity.code[0]] for entity in record.entity_codes if entity.code[0] in BY_ENTITY_LETTER]
    record.kind = (BY_TAG_END[names[0].tag_end] if names else coded[0] if coded else BY_KIND[PERSON]).kind


def other_type_of(tag: str) -> str:
    """The `other_type` of a name in this field. A link to a subject shows its qualifier in parentheses."""
    return "" if tag[1:] in ("00", "10") or tag == "550" else tag[1:]


def extras_in(parts: list[str], remark: str, codes: str) -> Parts:
    """The subfields with these codes, and each $v but the one that is the remark."""
    wanted = (part for part in parts if part[1:] and part[0] in codes)
    return tuple((part[0], part[1:]) for part in wanted if part[0] != "v" or without_sorting_marks(part[1:]) != remark)


def own_id(text: str) -> str:
    """A record's own id is kept even if it is malformed, so that validation can say so."""
    return gnd_id.parse(text) or (text if re.search(r"\w", text) else "")


def take_own_id(record: Record, stated: str, overrides: bool = False) -> None:
    """Field 035 overrides the others that can state the id, and a later 035 an earlier one."""
    if not record.gnd_id:
        record.gnd_id = stated
    elif stated and stated != record.gnd_id:
        record.gnd_id, record.other_gnd_id = (stated, record.gnd_id) if overrides else (record.gnd_id, stated)


def timestamp(digits: str) -> str:
    """An xsd:dateTime from YYYYMMDDhhmmss; empty if that is no time."""
    seconds = digits[12:14] or "00"
    text = f"{digits[:4]}-{digits[4:6]}-{digits[6:8]}T{digits[8:10]}:{digits[10:12]}:{seconds}"
    try:
        datetime.fromisoformat(text)
    except ValueError:
        return ""
    return f"{text}.000" if len(text) == _TIMESTAMP_SIZE and digits[:12].isdigit() else ""


def without_sorting_marks(text: str) -> str:
    return text.replace("\x98", "").replace("\x9c", "")


def note_reader(keep: FieldReader) -> FieldReader:
    """A note gives the record its text. If it says more than that, `keep` keeps the whole field too."""

    def read(record: Record, field: Field, index: int) -> None:
        tag, indicators, content = field
        tag = _TODAYS_TAGS.get(tag, tag)
        if "\x98" in content or "\x9c" in content:
            content = without_sorting_marks(content)
        if tag == "670":
            if "\x1fu" in content:
                record.notes += [Note(tag, first(content, "a"), address, index) for address in values(content, "u")]
            texts = []
        elif tag == "678":
            texts = values(content, "b")
        else:
            text = (first(content, "a") or first(content, "t")) if MARK in content else content
            texts = [text] if text else []
        for text in texts:
            record.notes.append(Note(tag, text, "", index))
        if content.count(MARK) > (1 if texts else 0):
            keep(record, (tag, indicators, content), index)

    return read


def gender_reader(usual: tuple[str, ...]) -> FieldReader:
    def read(record: Record, field: Field, index: int) -> None:
        for code in code_list(field[CONTENT]):
            if code.lower() in _GENDERS:
                record.genders.append(_GENDERS[code.lower()])
            if code not in usual:
                record.odd_genders.append(code)

    return read


def add_former_id(record: Record, former_id: str, remark: str) -> None:
    record.former_ids.append(former_id)
    if remark:
        record.kept.append(KeptField("039", (("z", former_id), ("v", remark))))


def read_entity_codes(record: Record, field: Field, index: int) -> None:
    record.entity_codes += [EntityCode(code, index) for code in code_list(field[CONTENT])]


def list_reader(attribute: str, codes: str = "a") -> FieldReader:
    def read(record: Record, field: Field, index: int) -> None:
        getattr(record, attribute).extend(code_list(field[CONTENT], codes))

    return read


def link_reader(parse: Callable[[Field], ParsedLink]) -> FieldReader:
    def read(record: Record, field: Field, index: int) -> None:
        link, unread, left_out = parse(field)
        if unread:
            record.unread.append(Unread(field[TAG], unread, index))
        record.left_out += left_out
        if link.linked or link.name.text():
            link.source = index
            record.links.append(link)

    return read


def read_deletion_notice(record: Record, field: Field, index: int) -> None:
    record.kind = "notice"


SHARED_READERS: dict[str, FieldReader] = {
    DELETION_NOTICE: read_deletion_notice,
    "043": list_reader("countries", "ac"),
    "065": list_reader("categories"),
    "377": list_reader("languages"),
}
