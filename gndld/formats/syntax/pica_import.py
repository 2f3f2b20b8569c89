"""The import format of PICA+: a line with \\x1d opens a record, and each field is a line that opens with \\x1e."""

import re
from collections.abc import Iterator

from gndld.common.errors import BadRecordError, excerpt
from gndld.formats.fields import END_OF_FIELD, MARK, Field
from gndld.formats.syntax.base import Span
from gndld.formats.syntax.pica_normalized import PicaNormalized

OPENING = r"(?:\A|[\r\n\x1d])\x1e[0-2]\d\d[A-Z@](?:/\d+)? ?\x1f"
_RECORD = re.compile(r"[^\x1d]+")
_LINE = re.compile(r"(?<![^\r\n])(?!#) *[^\r\n ][^\r\n]*")  # neither a comment nor empty


class PicaImport(PicaNormalized):
    name = "pica-import"
    separator = "\n"

    def cut(self, block: bytes) -> int:
        return max(block.rfind(b"\x1d"), 0)

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        for record in _RECORD.finditer(text):
            if lines := self.field_spans(record[0]):
                yield record.start() + lines[0][0], record.start() + lines[-1][1]

    def parse(self, text: str) -> list[Field]:
        fields = []
        for start, end in self.field_spans(text):
            line = text[start:end]
            try:
                if not line.startswith(END_OF_FIELD):
                    raise BadRecordError(f"no PICA+ field: {excerpt(line.replace(MARK, '$'))}")
                fields += super().parse(line[1:] + END_OF_FIELD)
            except BadRecordError as error:
                error.line_offset = text.count("\n", 0, start)
                raise
        return fields

    def field_spans(self, text: str) -> list[Span]:
        return [match.span() for match in _LINE.finditer(text)]

    def render(self, field: Field, like: str = "") -> str:
        return END_OF_FIELD + super().render(field).removesuffix(END_OF_FIELD)


PICA_IMPORT = PicaImport()
