"""Normalized PICA+: a record a line, with control characters between fields and subfields."""

import re
from collections.abc import Iterator

from gndld.common.errors import BadRecordError, CutOffRecordError, excerpt
from gndld.formats.dialects.pica import PICA_PLUS
from gndld.formats.fields import END_OF_FIELD, MARK, Field, tidy
from gndld.formats.syntax.base import Span, Syntax

_RECORD = re.compile(r"\S[^\n\r\x1d]*")  # binary PICA ends a record with \x1d
_FIELD = re.compile(r"([0-2][0-9]{2}[A-Z@])(?:/([0-9]{2,3}))? ?(\x1f[^\x1e]*)\x1e")  # tag, occurrence, content


class PicaNormalized(Syntax):
    name = "pica"
    dialect = PICA_PLUS
    separator = ""

    def cut(self, block: bytes) -> int:
        return max(block.rfind(b"\n"), block.rfind(b"\r"), block.rfind(b"\x1d")) + 1

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        return (match.span() for match in _RECORD.finditer(text))

    def parse(self, text: str) -> list[Field]:
        text = text.rstrip(" \t")
        if text[-1] != END_OF_FIELD:
            if MARK in text:
                raise CutOffRecordError
            raise BadRecordError(f"no PICA+ record: {excerpt(text)}")
        fields: list[Field] = _FIELD.findall(tidy(text.replace(f" {MARK}", MARK)))
        if len(fields) != text.count(END_OF_FIELD):
            broken = next((piece for piece in text.split(END_OF_FIELD) if not _FIELD.match(piece + END_OF_FIELD)), "")
            raise BadRecordError(f"no PICA+ field: {excerpt(broken.replace(MARK, '$'))}")
        return fields

    def field_spans(self, text: str) -> list[Span]:
        return [match.span() for match in re.finditer("[^\x1e]*\x1e", text)]

    def render(self, field: Field, like: str = "") -> str:
        tag, occurrence, content = field
        content = content.replace("\n", " ")
        return f"{tag}/{occurrence} {content}\x1e" if occurrence else f"{tag} {content}\x1e"

    def show(self, field: Field, like: str = "") -> str:
        return self.render(field).strip(END_OF_FIELD).replace("$", "$$").replace(MARK, "$")

    def write(self, fields: list[Field]) -> str:
        return "".join(map(self.render, fields)) + "\n"


PICA_NORMALIZED = PicaNormalized()
