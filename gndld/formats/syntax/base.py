"""What a syntax must do, and how any text syntax is edited in place."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from gndld.common.errors import InputError, Notice
from gndld.formats.dialects.base import Dialect
from gndld.formats.dialects.patching import Changes
from gndld.formats.fields import TAG, Field

Span = tuple[int, int]
CUT_WINDOW = 1 << 15  # `cut` tries this many bytes at the end before it searches a whole block
NEW = -1  # the index of a field that is added


class Syntax(ABC):
    name: str
    dialect: Dialect
    is_binary = False  # its text is bytes, one character each
    separator = "\n"  # between two fields
    header = footer = ""
    between_records = ""

    @abstractmethod
    def cut(self, block: bytes) -> int:
        """The offset in `block` up to which it holds whole records only; 0 if there is none."""

    @abstractmethod
    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        """Where the records are, broken ones included. `at_start` says that the text opens its file."""

    @abstractmethod
    def parse(self, text: str) -> list[Field]:
        """The fields of one record, or BadRecordError. Any that have no span come last."""

    @abstractmethod
    def field_spans(self, text: str) -> list[Span]: ...

    @abstractmethod
    def render(self, field: Field, like: str = "") -> str:
        """One field, in the manner of the record `like`."""

    def for_chunk(self, data: bytes, head: bytes) -> "Syntax":
        """The syntax of a chunk, where a record is read in the light of those around it. `head` opens the file."""
        return self

    def for_record(self, text: str) -> "Syntax":
        """The syntax of one record, where a file may mix several."""
        return self

    def check_ending(self, head: bytes, tail: bytes) -> InputError | None:
        """Why a file with this start and end is not whole, if it is not."""
        return None

    def notice_of_ending(self, tail: bytes) -> Notice | None:
        """What the end of a file says about records that are not in it."""
        return None

    def show(self, field: Field, like: str = "") -> str:
        """One field for a person to read."""
        return self.render(field, like)

    def listing(self, text: str) -> list[str]:
        """One record as lines for a person to read."""
        return [self.show(field) for field in self.parse(text)]

    def write(self, fields: list[Field]) -> str:
        return "".join(self.render(field) + "\n" for field in fields)

    def usual_gap(self, text: str, spans: list[Span], gaps: list[str]) -> str:
        """What goes before a field that is added."""
        line_end = "\r\n" if "\r" in text else "\n"
        return min(gaps, key=len, default=self.separator.replace("\n", line_end))

    def edit(self, text: str, fields: list[Field], changes: Changes) -> str:
        """Rewrite the changed fields. Every other character stays."""
        spans = self.field_spans(text)
        gaps = [text[end:start] for (_, end), (start, _) in pairwise(spans)]
        usual_gap = self.usual_gap(text, spans, gaps)
        gap_before = [usual_gap, *gaps]
        pieces = []
        for slot in arranged(fields[: len(spans)], changes):
            pieces.append(usual_gap if slot.old_index == NEW else gap_before[slot.old_index])
            pieces.append(self.render(slot.new, text) if slot.new else text[slice(*spans[slot.old_index])])
        del pieces[0]  # no gap before the first field
        (start, _), (_, end) = spans[0], spans[-1]
        return text[:start] + "".join(pieces) + text[end:]


class Slot(NamedTuple):
    """A field of an edited record."""

    tag: str
    old_index: int
    new: Field | None  # None if it stays as it is


def arranged(fields: list[Field], changes: Changes) -> list[Slot]:
    """The fields after the changes, in their order."""
    removed = {index for index, new in changes.replaced.items() if new is None}
    slots = [
        Slot(field[TAG], index, changes.replaced.get(index))
        for index, field in enumerate(fields)
        if index not in removed
    ]
    for field in changes.added:
        slots.insert(_position_for(field[TAG], slots), Slot(field[TAG], NEW, field))
    return slots


def _position_for(tag: str, slots: list[Slot]) -> int:
    """After the nearest tag that is not higher: local fields at the end may have low ones."""
    ranked = [(rank(slot.tag), position) for position, slot in enumerate(slots, start=1)]
    _, position = max(((order, position) for order, position in ranked if order <= tag), default=("", 0))
    return position


def rank(tag: str) -> str:
    """LDR and FMT sort before all numbers, and other tags of letters after them."""
    if tag[0].isdigit():
        return tag
    return "" if tag in ("LDR", "FMT") else "~"
