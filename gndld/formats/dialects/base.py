"""What a dialect must do, and the reading that PICA and MARC share."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import lru_cache

from gndld.formats.fields import CONTENT, MARK, TAG, Field, code_list, first, values
from gndld.model import gnd_id
from gndld.model.edits import Role
from gndld.model.record import BODY, PERSON, Date, Element, EntityCode, Link, Name, Note, Record, Unread

FieldReader = Callable[[Record, Field, int], None]

DELETION_NOTICE = "deletion"  # the tag of the one field that stands for a deletion which has no record
NAME_TAGS: dict[Role, str] = {"names": "1", "variants": "4", "original_names": "7"}
DATE_CODES = frozenset(("datl", "datx", "datw", "datz", "datb", "datu", "datv", "dats", "datj", "datf"))
CONFERENCE, WORK, SUBJECT, PLACE = "f", "u", "s", "g"
OTHER_HEADINGS = {"111": CONFERENCE, "130": WORK, "150": SUBJECT, "151": PLACE}
_KINDS_BY_ENTITY_LETTER = {"v": CONFERENCE, "w": WORK, "s": SUBJECT, "g": PLACE}
_BODY_ENTITY_LETTER = "k"
_LONGEST_CACHED_LINK = 1000
_NOTE_TAGS = {"692": "672", "679": "677"}  # the tags of 2013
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
    def entity_field(self, code: str) -> Field: ...

    def field_for(self, role: Role, element: Element, record: Record) -> Field:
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

    def element_fields(self, record: Record) -> Iterator[Field]:
        roles: tuple[Role, ...] = ("names", "variants", "dates", "links", "notes", "original_names")
        for role in roles:
            for element in getattr(record, role):
                yield self.field_for(role, element, record)


def states_type(record: Record) -> bool:
    """A few fields with no id and no type are written as they came, without one."""
    stated = record.gnd_id or record.level or record.entity_codes or not record.names
    return bool(record.kind and (stated or record.kind not in (PERSON, BODY)))


def settle_kind(record: Record) -> None:
    """Give a record that states no type the one that its fields suggest."""
    if record.kind:
        return
    names = record.names or record.variants
    letters = [entity.code[0] for entity in record.entity_codes]
    if letters and letters[0] in _KINDS_BY_ENTITY_LETTER:
        record.kind = _KINDS_BY_ENTITY_LETTER[letters[0]]
    elif names:
        record.kind = BODY if names[0].parts else PERSON
    else:
        record.kind = BODY if _BODY_ENTITY_LETTER in letters else PERSON


def own_id(text: str) -> str:
    """A record's own id is kept even if it is malformed, so that validation can say so."""
    return gnd_id.parse(text) or (text if re.search(r"\w", text) else "")


def timestamp(digits: str) -> str:
    """An xsd:dateTime from YYYYMMDDhhmmss; empty if that is no time."""
    year, month, day = digits[:4], digits[4:6], digits[6:8]
    hour, minute, second = digits[8:10], digits[10:12], digits[12:14]
    text = f"{year}-{month}-{day}T{hour}:{minute}:{second or '00'}"
    try:
        datetime.fromisoformat(text)
    except ValueError:
        return ""
    return f"{text}.000" if len(text) == len("YYYY-MM-DDThh:mm:ss") and digits[:12].isdigit() else ""


def without_sorting_marks(text: str) -> str:
    return text.replace("\x98", "").replace("\x9c", "")


def read_note(record: Record, field: Field, index: int) -> None:
    tag, _, content = field
    tag = _NOTE_TAGS.get(tag, tag)
    if "\x98" in content or "\x9c" in content:
        content = without_sorting_marks(content)
    if tag == "670":
        if "\x1fu" in content and first(content, "a").startswith(("Homepage", "Wikipedia")):
            record.notes += [Note(tag, first(content, "a"), address, index) for address in values(content, "u")]
        else:
            record.left_out.append(tag)
    elif tag == "678":
        record.notes += [Note(tag, text, "", index) for text in values(content, "b")]
    else:
        text = (first(content, "a") or first(content, "t")) if MARK in content else content
        if text:
            record.notes.append(Note(tag, text, "", index))


def read_gender(record: Record, field: Field, index: int) -> None:
    record.genders += [_GENDERS[code] for code in code_list(field[CONTENT].lower()) if code in _GENDERS]


def read_entity_codes(record: Record, field: Field, index: int) -> None:
    record.entity_codes += [EntityCode(code, index) for code in code_list(field[CONTENT])]


def list_reader(attribute: str, codes: str = "a") -> FieldReader:
    def read(record: Record, field: Field, index: int) -> None:
        getattr(record, attribute).extend(code_list(field[CONTENT], codes))

    return read


def link_reader(parse: Callable[[Field], tuple[Link, str]]) -> FieldReader:
    """`parse` gives a link and its unread subfields. The same links stand in record after record, so it is cached."""
    parsed = lru_cache(maxsize=4096)(parse)

    def read(record: Record, field: Field, index: int) -> None:
        link, unread = parsed(field) if len(field[CONTENT]) < _LONGEST_CACHED_LINK else parse(field)
        if unread:
            record.unread.append(Unread(field[TAG], unread, index))
        if link.linked or link.name.text():
            # Hot path: a copy by position is several times faster than dataclasses.replace.
            record.links.append(
                Link(link.tag, link.code, link.name, link.target, link.ppn, link.linked, link.validity, index)
            )

    return read


def read_other_heading(record: Record, field: Field, index: int) -> None:
    record.kind = record.kind or OTHER_HEADINGS[field[TAG]]


def read_deletion_notice(record: Record, field: Field, index: int) -> None:
    record.kind = "notice"


SHARED_READERS: dict[str, FieldReader] = {
    DELETION_NOTICE: read_deletion_notice,
    "043": list_reader("countries", "ac"),
    "065": list_reader("categories"),
    "375": read_gender,
    "377": list_reader("languages"),
    **dict.fromkeys(OTHER_HEADINGS, read_other_heading),
    **dict.fromkeys(("670", "672", "677", "678", "679", "680", "692"), read_note),
}
