"""What a syntax must do, and how any text syntax is edited in place."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import pairwise

from gndld.common.errors import InputError
from gndld.formats.dialects.base import Dialect
from gndld.formats.dialects.patching import Changes
from gndld.formats.fields import Field

Span = tuple[int, int]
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

    def for_record(self, text: str) -> "Syntax":
        """The syntax of one record, where a file may mix several."""
        return self

    def check_ending(self, head: bytes, tail: bytes) -> InputError | None:
        """Why a file with this start and end is not whole, if it is not."""
        return None

    def show(self, field: Field, like: str = "") -> str:
        """One field for a person to read."""
        return self.render(field, like)

    def listing(self, text: str) -> list[str]:
        """One record as lines for a person to read."""
        return text.splitlines()

    def write(self, fields: list[Field]) -> str:
        return "".join(self.render(field) + "\n" for field in fields)

    def edit(self, text: str, fields: list[Field], changes: Changes) -> str:
        """Rewrite the changed fields. Every other character stays."""
        spans = self.field_spans(text)
        gaps = [text[left[1] : right[0]] for left, right in pairwise(spans)]
        usual = min(gaps, key=len) if gaps else self.separator.replace("\n", "\r\n" if "\r" in text else "\n")
        gaps.insert(0, usual)
        pieces = []
        for index, field in arranged(fields[: len(spans)], changes):
            piece = self.render(field, text) if field else text[slice(*spans[index])]
            pieces.append((usual if index == NEW else gaps[index], piece))
        body = "".join(gap + piece for gap, piece in pieces)[len(pieces[0][0]) :]
        return text[: spans[0][0]] + body + text[spans[-1][1] :]


def arranged(fields: list[Field], changes: Changes) -> list[tuple[int, Field | None]]:
    """The fields after the changes, each as its old index and, if it changed, its new content."""
    slots: list[tuple[int, Field | None, str]] = [
        (index, changes.replaced.get(index), field[0])
        for index, field in enumerate(fields)
        if changes.replaced.get(index, field)
    ]
    for field in changes.added:
        # After the nearest tag that is not higher: local fields at the end may have low ones.
        tags = [(tag if tag[0].isdigit() else "" if tag in ("LDR", "FMT") else "~") for _, _, tag in slots]
        lower = [(tag, position) for position, tag in enumerate(tags) if tag <= field[0]]
        slots.insert(max(lower)[1] + 1 if lower else 0, (NEW, field, field[0]))
    return [(index, new) for index, new, _ in slots]
