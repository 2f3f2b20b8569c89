"""The base of every syntax that has a field a line, as people type, paste and download them."""

import re
from abc import abstractmethod
from collections.abc import Iterator
from itertools import takewhile

from gndld.common.errors import BadRecordError, excerpt
from gndld.formats import mail
from gndld.formats.fields import CONTENT, END_OF_FIELD, Field, tidy_fields
from gndld.formats.syntax.base import CUT_WINDOW, Span, Syntax
from gndld.formats.syntax.framing import START, TAG, TEXT, Framer, Landmarks
from gndld.formats.syntax.pasted import Pasted
from gndld.formats.syntax.prose import is_farewell, is_like_a_field, is_talk, may_wrap
from gndld.formats.syntax.text_lines import DOWNLOAD_HEAD, IGNORED, LINE, paragraphs, tagged_lines, visible

_ENOUGH_FOR_A_TAG = 50  # bytes of an unfinished line


class LineSyntax(Syntax):
    between_records = "\n"
    tag_pattern: re.Pattern[str]  # matches at the start of a field's line; group 1 is the tag
    heading_tags = frozenset(("100", "110", "111", "130", "150", "151"))
    opening_tags = frozenset(("LDR", "FMT", "005", "001"))  # a record has at most one of each
    first_body_tag = "100"
    numbers_its_lines = False  # if so, it is no guess which record a line belongs to

    @abstractmethod
    def parse_lines(self, lines: list[str]) -> list[Field]:
        """A field for each line. Every line matches `tag_pattern`."""

    def cut(self, block: bytes) -> int:
        end = max(block.rfind(b"\n"), block.rfind(b"\r")) + 1
        if len(block) - end > _ENOUGH_FOR_A_TAG:
            end += _ENOUGH_FOR_A_TAG
        for window in (CUT_WINDOW, len(block)):
            # Start at a line, and trust only a record that follows a whole one.
            offset = block.find(b"\n", len(block) - window) + 1 if window < len(block) else 0
            text = block[offset:end].decode(errors="surrogateescape")
            starts = [start for start, _ in self.record_spans(text, at_start=False)]
            if len(starts) > (3 if offset else 1):
                return offset + len(text[: starts[-1]].encode(errors="surrogateescape"))
        return 0

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        landmarks = Landmarks(self.heading_tags, self.opening_tags, self.first_body_tag)
        return Framer(text, tagged_lines(text, self.tag_pattern), landmarks).spans(at_start)

    def for_record(self, text: str) -> Syntax:
        syntax = self.variant_for(text)
        if all(map(syntax.tag_pattern.match, text.splitlines())):
            return syntax
        return Pasted(syntax, self.tag_pattern, self.heading_tags, tells_joins=not self.numbers_its_lines)

    def variant_for(self, text: str) -> "LineSyntax":
        """The syntax of one record's fields, where a file may mix several."""
        return self

    def _field_lines(self, text: str) -> Iterator[tuple[Span, str]]:
        """Each field's span and text, with a wrapped field joined again."""
        span = (0, 0)
        field = last_line = ""
        record_is_indented = False
        for match in LINE.finditer(text):
            line = visible(match[0])
            if not line or line.startswith(DOWNLOAD_HEAD) or IGNORED.match(line):
                continue
            if self.tag_pattern.match(line):
                if field:
                    yield span, field
                else:
                    record_is_indented = match[0][0] in " \t"
                span, field = match.span(), line
            elif field and (may_wrap(field[:4] + last_line) or (match[0][0] in " \t" and not record_is_indented)):
                span = (span[0], match.end())
                field = f"{field} {line}"
            else:
                raise self._no_field(text, match.start())
            last_line = line
        if field:
            yield span, field

    def _no_field(self, text: str, start: int) -> BadRecordError:
        """The error for the lines from `start` on. It names the one that keeps them from being passed over."""
        run = paragraphs(list(tagged_lines(text[start:], self.tag_pattern)))[0]
        words = [(offset, line) for offset, _, line, _, _ in takewhile(lambda line: not line[TAG], run)]
        suspects = [(offset, line) for offset, line in words if is_like_a_field(line)]
        cause = f"this line is no {self.name} field"
        if not suspects and words and len(run) > len(words) and is_farewell(words[0][1]):
            suspects = [(run[len(words)][START], run[len(words)][TEXT])]
            cause = "this line looks like a field, but stands below a farewell"
        suspects += [(offset, line) for offset, line in words if not is_talk(line)]
        offset, line = suspects[0] if suspects else (0, run[0][TEXT])
        return BadRecordError(f"{cause}: {excerpt(line)}", text.count("\n", 0, start + offset))

    def parse(self, text: str) -> list[Field]:
        if cause := mail.cause_for_record(text):
            raise BadRecordError(cause)
        lines = list(self._field_lines(text))
        if not lines:
            raise BadRecordError("the record has no fields")
        try:
            fields = self.parse_lines([line for _, line in lines])
        except BadRecordError as error:
            (start, _), _ = lines[error.line_offset]  # parse_lines counts fields, not lines of the text
            error.line_offset = text.count("\n", 0, start)
            raise
        contents = tidy_fields(END_OF_FIELD.join(field[CONTENT] for field in fields))
        return [(tag, indicators, content) for (tag, indicators, _), content in zip(fields, contents, strict=True)]

    def listing(self, text: str) -> list[str]:
        return text.splitlines()

    def field_spans(self, text: str) -> list[Span]:
        return [span for span, _ in self._field_lines(text)]
