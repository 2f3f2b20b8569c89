"""ISO 2709. Splitting the bytes is faster than pymarc's reader, and one broken record costs no other."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import lru_cache
from operator import itemgetter

from gndld.common.errors import BadRecordError, CutOffRecordError, excerpt
from gndld.formats.dialects.marc import MARC
from gndld.formats.dialects.patching import Changes
from gndld.formats.fields import (
    CONTENT,
    END_OF_FIELD,
    INDICATORS,
    MARK,
    NOTICE,
    TAG,
    Field,
    is_control,
    notice_field,
    refuse_loose_text,
    tidy_fields,
)
from gndld.formats.syntax import record_encoding
from gndld.formats.syntax.base import Span, Syntax, arranged
from gndld.formats.syntax.neighbours import Neighbours
from gndld.formats.syntax.record_encoding import Reading, Votes

END_OF_RECORD = "\x1d"
_ESCAPE = "\x1b"  # switches the character set in MARC-8
_LONGEST_FIELD = 9999
_LONGEST_RECORD = 99999

_LEADER_SIZE = 24
_RECORD_LENGTH = slice(0, 5)
_CODING = 9
_UNICODE = "a"
_BASE_ADDRESS = slice(12, 17)  # where the data begin

# An entry of the directory is a tag of three characters, a length of four and an offset of five.
_TAG_SIZE = 3
_OFFSET_START = 7
_ENTRY_SIZE = 12

LEADER = re.compile(r"[0-9]{5}[ -~]{5}22[0-9]{5}[ -~]{3}4[ -~]{3}")
_STALE = "a length in the leader or the directory is wrong, as after recoding; the fields are whole, and are read"
_BETWEEN_RECORDS = "\r\n \x00\x1a"


class Iso2709(Syntax):
    name = "marc"
    dialect = MARC
    is_binary = True

    def __init__(self, around: Callable[[], Votes] = Votes) -> None:
        self._around = around

    def for_chunk(self, data: bytes, head: bytes) -> Syntax:
        return Iso2709(Neighbours(data, head, _data_of_records))

    def cut(self, block: bytes) -> int:
        return block.rfind(b"\x1d") + 1

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        start = 0
        size = len(text)
        while True:
            while start < size and text[start] in _BETWEEN_RECORDS:
                start += 1
            if start == size:
                return
            end = text.find(END_OF_RECORD, start) + 1 or size
            # Where a record has lost its end, the next one is still found by its leader.
            has_stated_length = text.startswith(str(end - start).zfill(5), start) and end - start <= _LONGEST_RECORD
            if not has_stated_length:
                leader = LEADER.search(text, start + 1, end)
                if leader and int(leader[0][_RECORD_LENGTH]) == end - leader.start():
                    end = leader.start()
            yield start, end
            start = end

    def parse(self, text: str) -> list[Field]:
        tags, data, is_stale = _directory_and_data(text)
        decoded, notice = _decoded(data, text[_CODING], self._around)
        contents = tidy_fields(decoded)
        # Hot path: the usual field, two indicators and then a subfield, costs no call.
        fields = [
            (tag, content[:2], content[2:]) if content[2:3] == MARK else _unusual_field(tag, content)
            for tag, content in zip(tags, contents, strict=False)
        ]
        fields.append(("LDR", "", text[:_LEADER_SIZE]))
        if notice:
            fields.append(notice)
        if is_stale:
            fields.append((NOTICE, "", _STALE))
        return fields

    def field_spans(self, text: str) -> list[Span]:
        return []

    def render(self, field: Field, like: str = "") -> str:
        data = field[CONTENT] if is_control(field) else field[INDICATORS] + field[CONTENT]
        encoded = record_encoding.encode(data, self._reading_of(like).encoding) if like else data.encode()
        return encoded.decode("latin-1")

    def show(self, field: Field, like: str = "") -> str:
        tag, indicators, content = field
        content = content.replace("\x98", "<<").replace("\x9c", ">>").replace(MARK, "$")
        return f"{tag} {content}" if is_control(field) else f"{tag} {indicators.replace(' ', '_')} {content}"

    def listing(self, text: str) -> list[str]:
        return [self.show(field) for field in self.parse(text) if field[TAG] not in ("LDR", NOTICE)]

    def write(self, fields: list[Field]) -> str:
        (_, _, leader), *rest = fields
        return _assembled(leader, [(field[TAG], self.render(field)) for field in rest])

    def edit(self, text: str, fields: list[Field], changes: Changes) -> str:
        tags, data, _ = _directory_and_data(text)
        old = data.split(END_OF_FIELD)
        rendered = [
            (slot.tag, self.render(slot.new, text)) if slot.new else (tags[slot.old_index], old[slot.old_index])
            for slot in arranged(fields[:-1], changes)  # the last is the leader
        ]
        edited = _assembled(text[:_LEADER_SIZE], rendered)
        before, after = self._reading_of(text), self._reading_of(edited)
        if after.encoding != before.encoding and not after.text.isascii():
            raise BadRecordError(f"the repaired record would no longer be recognised as {before.encoding}")
        return edited

    def _reading_of(self, text: str) -> Reading:
        data = text[text.find(END_OF_FIELD) + 1 : -1]
        return record_encoding.read(data.encode("latin-1"), text[_CODING] == _UNICODE, self._around)


def _data_of_records(block: bytes) -> list[bytes]:
    return [record.partition(END_OF_FIELD.encode())[2] for record in block.split(END_OF_RECORD.encode())]


def _unusual_field(tag: str, content: str) -> Field:
    """A control field, or a data field whose blank indicators were trimmed."""
    if tag < "010" and MARK not in content:
        return tag, "", content
    indicators, mark, rest = content.partition(MARK)
    if len(indicators.rstrip()) > 2:
        refuse_loose_text(tag, indicators)
    return (tag, indicators.ljust(2)[:2], mark + rest) if mark else (tag, "", content)


@lru_cache(maxsize=256)
def _directory_cutter(base: int) -> Callable[[str], tuple[str, ...]]:
    """Gives the tag and the offset of each entry in one call, which is far quicker than a loop."""
    slices = []
    for entry in range(_LEADER_SIZE, base - 1, _ENTRY_SIZE):
        slices += [slice(entry, entry + _TAG_SIZE), slice(entry + _OFFSET_START, entry + _ENTRY_SIZE)]
    return itemgetter(*slices)


def _directory_and_data(text: str) -> tuple[tuple[str, ...], str, bool]:
    """The tags, the fields' data in the same order, and whether a stated length is stale."""
    if text[-1] != END_OF_RECORD:
        raise CutOffRecordError
    base = text.find(END_OF_FIELD) + 1
    stated_length, stated_base = text[_RECORD_LENGTH], text[_BASE_ADDRESS]
    if not (stated_length + stated_base).isdecimal() or base <= _LEADER_SIZE:
        raise BadRecordError(f"the leader is broken: {excerpt(text[:_LEADER_SIZE])}")
    numbers_fit = len(text) <= _LONGEST_RECORD
    length_is_wrong = numbers_fit and int(stated_length) not in (len(text), 0)
    data = text[base:-1]
    if length_is_wrong and not _was_recoded(text, base):
        raise BadRecordError(f"the leader gives a length of {int(stated_length)} bytes, but the record has {len(text)}")
    if base == _LEADER_SIZE + len(END_OF_FIELD):
        raise BadRecordError("the record has no fields")
    tags_and_offsets = _directory_cutter(base)(text)
    tags, offsets = tags_and_offsets[::2], list(tags_and_offsets[1::2])
    base_is_right = int(stated_base) == base == _LEADER_SIZE + _ENTRY_SIZE * len(tags) + 1
    if not base_is_right or len(tags) != data.count(END_OF_FIELD) or not "".join(offsets).isdecimal():
        raise BadRecordError("the directory does not match the fields")
    if numbers_fit and offsets != sorted(offsets):  # legal, and rare
        data = _in_directory_order(data, [int(offset) for offset in offsets])
        return tags, data, length_is_wrong
    # Hot path: a stale length anywhere in the directory shows in where the last field is said to end.
    last_length = text[base - 1 - _ENTRY_SIZE + _TAG_SIZE : base - 1 - _ENTRY_SIZE + _OFFSET_START]
    directory_fits = last_length.isdecimal() and int(offsets[-1]) + int(last_length) == len(data)
    return tags, data, length_is_wrong or (numbers_fit and not directory_fits)


def _was_recoded(text: str, base: int) -> bool:
    """Whether the stated lengths are those of the whole record in another encoding."""
    entries = [text[entry : entry + _ENTRY_SIZE] for entry in range(_LEADER_SIZE, base - 1, _ENTRY_SIZE)]
    entries.sort(key=lambda entry: entry[_OFFSET_START:])
    stated = [entry[_TAG_SIZE:_OFFSET_START] for entry in entries]
    data = text[base:-1]

    def fits(recoded: str) -> bool:
        *contents, rest = recoded.split(END_OF_FIELD)
        return not rest and stated == [f"{len(content) + 1:04}" for content in contents]

    try:
        decoded, _ = _decoded(data, text[_CODING])
    except BadRecordError:
        return False
    composed, decomposed = unicodedata.normalize("NFC", decoded), unicodedata.normalize("NFD", decoded)
    as_utf8 = [form.encode().decode("latin-1") for form in (composed, decomposed)]
    forms = [decoded, composed, *as_utf8]  # the first two count a byte a character
    stated_size = int(text[_RECORD_LENGTH]) - base - len(END_OF_RECORD)
    if fits(data):  # only the leader is stale, perhaps from MARC-8 with its byte for each accent
        return stated_size in map(len, [*forms, decomposed])
    return any(map(fits, forms))


def _in_directory_order(data: str, starts: list[int]) -> str:
    if any(start >= len(data) or (start and data[start - 1] != END_OF_FIELD) for start in starts):
        raise BadRecordError("the directory does not match the fields")
    return "".join(data[start : data.find(END_OF_FIELD, start) + 1] for start in starts)


def _decoded(data: str, coding: str, around: Callable[[], Votes] = Votes) -> tuple[str, Field | None]:
    """The text, and a notice if its encoding needs one."""
    raw = data.encode("latin-1")
    if coding == _UNICODE and _ESCAPE not in data:  # hot path
        try:
            return raw.decode(), None
        except UnicodeDecodeError:
            pass
    text, _, notice, is_doubtful = record_encoding.read(raw, coding == _UNICODE, around)
    return text, notice_field(notice, once_a_file=not is_doubtful) if notice else None


def _assembled(leader: str, fields: list[tuple[str, str]]) -> str:
    directory = ""
    offset = 0
    for tag, data in fields:
        if len(data) >= _LONGEST_FIELD:
            raise BadRecordError(f"field {tag} is longer than the 9,999 bytes of ISO 2709; write marcxml")
        directory += f"{tag}{len(data) + 1:04}{offset:05}"
        offset += len(data) + 1
    base = _LEADER_SIZE + len(directory) + len(END_OF_FIELD)
    if base + offset >= _LONGEST_RECORD:
        raise BadRecordError("the record is longer than the 99,999 bytes of ISO 2709; write marcxml")
    body = "".join(data + END_OF_FIELD for _, data in fields)
    length = base + len(body) + len(END_OF_RECORD)
    before_base = leader[_RECORD_LENGTH.stop : _BASE_ADDRESS.start]
    after_base = leader[_BASE_ADDRESS.stop : _LEADER_SIZE]
    return f"{length:05}{before_base}{base:05}{after_base}{directory}{END_OF_FIELD}{body}{END_OF_RECORD}"


ISO_2709 = Iso2709()
