"""Cuts a file of records into chunks of whole records, which workers read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from gndld.common import encoding, limits
from gndld.common.errors import BadRecordError, CutOffError, InputError, Notice, Place, UnreadError
from gndld.formats.fields import CONTENT, END_OF_FIELD, Field
from gndld.formats.stream import Stream
from gndld.formats.syntax.base import Span, Syntax

CHUNK_BYTES = 1 << 18
_LONGEST_LINE_END = len("\r\n")
_GIVE_UP_BYTES = 8 * limits.RECORD_BYTES
_CONTENT_OF = itemgetter(CONTENT)
_INVALID_CODE = re.compile("\x1f([^0-9A-Za-z\x1e\x1f])")
TOO_LARGE = f"the record is larger than the limit of {limits.RECORD_BYTES // limits.MEGABYTE} MB"
TOO_LONG = f"a field is longer than the limit of {limits.FIELD_CHARACTERS:,} characters"


@dataclass
class RecordChunk:
    file: str
    syntax: Syntax
    data: bytes
    before: int  # lines before it; in a binary syntax, records
    legacy: bool = False
    at_start: bool = False
    at_end: bool = False
    begins_inside_record: bool = False

    def error_of(self, error: InputError, runs_to_end: bool) -> InputError:
        """A broken record that not even a line end follows is where the file was cut off."""
        if error.cause.endswith(encoding.NOT_UTF8) and self._is_read_as_legacy:  # a record cannot know that
            error = type(error)(error.cause.replace(encoding.NOT_UTF8, encoding.NOT_LEGACY), error.place)
        return CutOffError(error.cause, error.place) if runs_to_end and self.at_end else error

    @cached_property
    def _is_read_as_legacy(self) -> bool:
        return self.decoded()[1] == encoding.LEGACY

    def decoded(self) -> tuple[str, str]:
        """The text and its encoding."""
        if self.syntax.is_binary:
            return self.data.decode("latin-1"), "latin-1"
        return encoding.decode(self.data, self.legacy)

    def records(self, text: str) -> Iterator[tuple[Span, Place]]:
        count = self.before
        position = 0
        for start, end in self.syntax.record_spans(text, self.at_start):
            if self.syntax.is_binary:
                count += 1
            else:
                count += text.count("\n", position, start)
                position = start
            is_remnant = self.begins_inside_record and start <= _LONGEST_LINE_END
            if not is_remnant:
                yield (start, end), _place(self.file, self.syntax, count)


def _place(file: str, syntax: Syntax, count: int) -> Place:
    return Place(file, None, f"record {count}") if syntax.is_binary else Place(file, count + 1)


def parse_record(text: str, syntax: Syntax) -> list[Field]:
    """The fields of one record, within the limits."""
    if len(text) > limits.RECORD_BYTES:
        raise BadRecordError(TOO_LARGE)
    if not syntax.is_binary and (damage := encoding.damage_in(text)):
        raise BadRecordError(damage, encoding.UNDECODABLE.split(text, 1)[0].count("\n"))
    try:
        fields = syntax.parse(text)
    except UnicodeError:
        raise BadRecordError("the text holds half of a surrogate pair") from None
    if len(text) > limits.FIELD_CHARACTERS and any(len(field[CONTENT]) > limits.FIELD_CHARACTERS for field in fields):
        raise BadRecordError(TOO_LONG)
    # A binary record has the marks of its subfields already, which spares the join.
    if _INVALID_CODE.search(text if syntax.is_binary else END_OF_FIELD.join(map(_CONTENT_OF, fields))):
        _reject_invalid_codes(fields)
    return fields


def _reject_invalid_codes(fields: list[Field]) -> None:
    """Such a code is mostly the first letter of a text that has lost its own, so the text is damaged."""
    for tag, _, content in fields:
        is_local = tag.startswith("9") or not tag[:1].isdigit()  # MARC leaves their codes to each library
        if not is_local and (match := _INVALID_CODE.search(content)):
            raise BadRecordError(f'field {tag} has the invalid subfield code "{match[1]}"')


def record_chunks(file: str, stream: Stream, syntax: Syntax) -> Iterator[RecordChunk | InputError | Notice]:
    legacy = not syntax.is_binary and encoding.looks_legacy(stream.head)
    unit = b"\x1d" if syntax.is_binary else b"\n"
    buffer = b""
    before = 0
    at_start = True
    dropped = 0  # bytes of a record that is too large

    def chunk(data: bytes, at_end: bool = False) -> RecordChunk:
        return RecordChunk(
            file,
            syntax.for_chunk(data, stream.head),
            data,
            before=before,
            legacy=legacy,
            at_start=at_start,
            at_end=at_end,
            begins_inside_record=dropped > 0,
        )

    while block := stream.read(max(CHUNK_BYTES, min(len(buffer), limits.MEGABYTE))):
        buffer += block
        if len(block) < CHUNK_BYTES and not stream.failure:
            break
        if end := syntax.cut(buffer):
            yield chunk(buffer[:end])
            dropped = 0
        elif len(buffer) > limits.RECORD_BYTES:
            if not dropped:
                count = before + 1 if syntax.is_binary else before
                yield UnreadError(TOO_LARGE, _place(file, syntax, count))
            end = len(buffer) - CHUNK_BYTES  # the next record may have begun
            dropped += end
            if dropped > _GIVE_UP_BYTES:
                yield UnreadError("no record ends here, so the rest of the file is not read", Place(file))
                return
        before += buffer.count(unit, 0, end)
        buffer = buffer[end:]
        at_start = at_start and not end
    if buffer and not stream.failure:
        yield chunk(buffer, at_end=True)
    if error := stream.failure or syntax.check_ending(stream.head, buffer):
        yield error.at(Place(file))
    if notice := syntax.notice_of_ending(buffer):
        yield notice._replace(place=Place(file))
