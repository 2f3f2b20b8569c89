"""ISO 2709. Splitting the bytes is faster than pymarc's reader, and one broken record costs no other."""

import re
from collections.abc import Iterator

from gndld.common.errors import BadRecordError, CutOffRecordError, excerpt
from gndld.formats.dialects.marc import MARC
from gndld.formats.dialects.patching import Changes
from gndld.formats.fields import MARK, Field, is_control, tidy_fields
from gndld.formats.syntax import marc8
from gndld.formats.syntax.base import Span, Syntax, arranged

END_OF_FIELD, END_OF_RECORD = "\x1e", "\x1d"
LEADER = re.compile(r"[0-9]{5}[ -~]{5}22[0-9]{5}[ -~]{3}4[ -~]{3}")
_BETWEEN_RECORDS = "\r\n \x00\x1a"


class Iso2709(Syntax):
    name = "marc"
    dialect = MARC
    is_binary = True

    def cut(self, block: bytes) -> int:
        return block.rfind(b"\x1d") + 1

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        start, size = 0, len(text)
        while True:
            while start < size and text[start] in _BETWEEN_RECORDS:
                start += 1
            if start == size:
                return
            end = text.find(END_OF_RECORD, start) + 1 or size
            # Where a record has lost its end, the next one is still found by its leader.
            if text[start : start + 5] != f"{end - start:05}" and (following := LEADER.search(text, start + 1, end)):
                stated = following[0][:5]
                end = following.start() if int(stated) == end - following.start() else end
            yield start, end
            start = end

    def parse(self, text: str) -> list[Field]:
        tags, data = _directory_and_data(text)
        contents = tidy_fields(_decoded(data, text[9]))
        fields = [
            (tag, content[:2], content[2:]) if content[2:3] == MARK else _unusual_field(tag, content)
            for tag, content in zip(tags, contents, strict=False)
        ]
        fields.append(("LDR", "", text[:24]))
        return fields

    def field_spans(self, text: str) -> list[Span]:
        return []

    def render(self, field: Field, like: str = "") -> str:
        data = field[2] if is_control(field) else field[1] + field[2]
        return (marc8.encode(data) if like and _is_marc8(like) else data.encode()).decode("latin-1")

    def show(self, field: Field, like: str = "") -> str:
        tag, indicators, content = field
        content = content.replace("\x98", "<<").replace("\x9c", ">>").replace(MARK, "$")
        return f"{tag} {content}" if is_control(field) else f"{tag} {indicators.replace(' ', '_')} {content}"

    def listing(self, text: str) -> list[str]:
        return [self.show(field) for field in self.parse(text)[:-1]]

    def write(self, fields: list[Field]) -> str:
        (_, _, leader), *rest = fields
        return _assembled(leader, [(field[0], self.render(field)) for field in rest])

    def edit(self, text: str, fields: list[Field], changes: Changes) -> str:
        tags, data = _directory_and_data(text)
        old = data.split(END_OF_FIELD)
        return _assembled(
            text[:24],
            [
                (field[0], self.render(field, text)) if field else (tags[index], old[index])
                for index, field in arranged(fields[:-1], changes)
            ],
        )


def _unusual_field(tag: str, content: str) -> Field:
    """A control field, or a data field whose blank indicators were trimmed."""
    indicators, mark, rest = content.partition(MARK)
    return (tag, indicators.ljust(2)[:2], mark + rest) if mark else (tag, "", content)


def _directory_and_data(text: str) -> tuple[list[str], str]:
    """The tags, and the fields' data in the same order."""
    if text[-1] != END_OF_RECORD:
        raise CutOffRecordError
    base = text.find(END_OF_FIELD) + 1
    if not (text[:5] + text[12:17]).isdecimal() or base < 25:
        raise BadRecordError(f"the leader is broken: {excerpt(text[:24])}")
    if int(text[:5]) not in (len(text), 0) and len(text) <= 99999:
        raise BadRecordError(f"the leader gives a length of {int(text[:5])} bytes, but the record has {len(text)}")
    data = text[base:-1]
    positions = range(24, base - 1, 12)
    tags, offsets = [text[at : at + 3] for at in positions], [text[at + 7 : at + 12] for at in positions]
    if not tags:
        raise BadRecordError("the record has no fields")
    is_whole = int(text[12:17]) == base == 25 + 12 * len(tags) and len(tags) == data.count(END_OF_FIELD)
    if not is_whole or not "".join(offsets).isdecimal():
        raise BadRecordError("the directory does not match the fields")
    if offsets != sorted(offsets) and len(text) <= 99999:  # legal, and rare
        starts = [int(offset) for offset in offsets]
        if any(start >= len(data) or (start and data[start - 1] != END_OF_FIELD) for start in starts):
            raise BadRecordError("the directory does not match the fields")
        data = "".join(data[start : data.find(END_OF_FIELD, start) + 1] for start in starts)
    return tags, data


def _is_marc8(text: str) -> bool:
    """Many exports write UTF-8 and still leave leader/09 blank."""
    if text[9] == "a":
        return False
    try:
        return text.encode("latin-1").decode().isascii()
    except UnicodeDecodeError:
        return True


def _decoded(data: str, coding: str) -> str:
    raw = data.encode("latin-1")
    try:
        text = raw.decode()
    except UnicodeDecodeError as error:
        if coding == "a":
            raise BadRecordError(f"byte 0x{raw[error.start]:02X} is not UTF-8, which the leader promises") from None
        return marc8.decode(raw)
    return marc8.decode(raw) if coding != "a" and text.isascii() and ("\x1b" in text or "&#x" in text) else text


def _assembled(leader: str, fields: list[tuple[str, str]]) -> str:
    directory, offset = "", 0
    for tag, data in fields:
        if len(data) >= 9999:
            raise BadRecordError(f"field {tag} is longer than the 9,999 bytes of ISO 2709; write marcxml")
        directory += f"{tag}{len(data) + 1:04}{offset:05}"
        offset += len(data) + 1
    base = 25 + len(directory)
    if base + offset >= 99999:
        raise BadRecordError("the record is longer than the 99,999 bytes of ISO 2709; write marcxml")
    body = "".join(data + END_OF_FIELD for _, data in fields)
    return f"{base + offset + 1:05}{leader[5:12]}{base:05}{leader[17:24]}{directory}{END_OF_FIELD}{body}{END_OF_RECORD}"


ISO_2709 = Iso2709()
