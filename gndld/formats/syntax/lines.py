"""The framing of every syntax that has a field a line, as people type, paste and download them."""

import re
from abc import abstractmethod
from collections.abc import Iterator

from gndld.common.errors import BadRecordError, excerpt
from gndld.formats.fields import Field, tidy_fields
from gndld.formats.syntax.base import Span, Syntax

_BREAKS = "\v\x85\u2028\u2029"  # line ends of word processors
# A line, a run of empty ones, or a page break.
_LINE = re.compile(rf"[^\r\n\f{_BREAKS}]+|\n[\r\n]*\n|\r\r+|[{_BREAKS}]{{2,}}|\f")
_NO_BREAK = re.compile(rf"[\n\t\f{_BREAKS}]")
_SPACES = "\t\xa0\u202f\u2007\u2009\x0c\x1d\x1e\x1f"
_INVISIBLE = str.maketrans(_SPACES, " " * len(_SPACES), "\u200b\ufeff\xad")
_DOWNLOAD_HEAD = "SET:"
# Lines that say nothing about a record: comments, the rule texts' captions, fields shown as "039 ...".
_IGNORED = re.compile(r"#|Eingabe:|Warnung:|(PICA ?[3+]|Aleph( IDS)?|Alma)\b[^$]{0,40}$|\d{3} +(\.\.\.|…)$|[-=_*]{3,}$")
_WRAPPED_WIDTHS = range(60, 130)


def visible(line: str) -> str:
    """A line without what pasting adds to it."""
    return (line if line.isprintable() else line.translate(_INVISIBLE)).strip()


class LineSyntax(Syntax):
    between_records = "\n"
    tag_pattern: re.Pattern[str]  # matches at the start of a field's line; group 1 is the tag
    heading_tags = frozenset(("100", "110", "111", "130", "150", "151"))
    opening_tags = frozenset(("LDR", "FMT", "005", "001"))  # a record has at most one of each
    first_body_tag = "100"

    @abstractmethod
    def parse_lines(self, lines: list[str]) -> list[Field]:
        """A field for each line. Every line matches `tag_pattern`."""

    def cut(self, block: bytes) -> int:
        end = max(block.rfind(b"\n"), block.rfind(b"\r")) + 1
        end += 50 * (len(block) - end > 50)  # enough of an unfinished line to see its tag
        for window in (1 << 15, len(block)):
            # Start at a line, and trust only a record that follows a whole one.
            offset = block.find(b"\n", len(block) - window) + 1 if window < len(block) else 0
            text = block[offset:end].decode(errors="surrogateescape")
            starts = [start for start, _ in self.record_spans(text, at_start=False)]
            if len(starts) > (3 if offset else 1):
                return offset + len(text[: starts[-1]].encode(errors="surrogateescape"))
        return 0

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        start, end, block_size = -1, 0, 0
        tags: list[str] = []
        blocks = list(self._blocks(text))
        if at_start and not any(tag for block in blocks for _, _, tag in block):
            at_start = False
        for block in blocks:
            if at_start:  # a title above the first record
                titles = next(
                    (index for index, line in enumerate(block) if line[2] or _looks_like_field(text, line)), len(block)
                )
                block = block[titles:]
                at_start = not block
            for position, (line_start, line_end, tag) in enumerate(block):
                if tag == _DOWNLOAD_HEAD or (tag in self.opening_tags and tag in tags):
                    is_new = True
                else:
                    is_new = position == 0 and self._opens_record(block, tags, block_size, text[start:end])
                if is_new and start >= 0:
                    yield start, end
                    start, tags = -1, []
                start, end = line_start if start < 0 else start, line_end
                tags += [tag] if tag else []
            block_size = len(block)
        if start >= 0:
            yield start, end

    def _blocks(self, text: str) -> Iterator[list[tuple[int, int, str]]]:
        """Runs of lines between empty ones; for each line its span and its tag, if it has one."""
        block: list[tuple[int, int, str]] = []
        for match in _LINE.finditer(text):
            line = visible(match[0])
            if not line:
                if block:
                    yield block
                block = []
            elif line.startswith(_DOWNLOAD_HEAD):
                block.append((*match.span(), _DOWNLOAD_HEAD))
            elif not _IGNORED.match(line):
                tag = self.tag_pattern.match(line)
                block.append((*match.span(), tag[1] if tag else ""))
        if block:
            yield block

    def _opens_record(self, block: list[tuple[int, int, str]], tags: list[str], last_size: int, record: str) -> bool:
        """Whether an empty line parts two records. A PDF or a mail puts one between fields as well."""
        if tags == [_DOWNLOAD_HEAD]:
            return False
        new_tags = [tag for _, _, tag in block if tag]
        if not tags or not new_tags:
            return not (tags and last_size == 1 and _may_wrap(record.rpartition("\n")[2]))
        has_heading = not self.heading_tags.isdisjoint(new_tags)
        if (has_heading and not self.heading_tags.isdisjoint(tags)) or self.opening_tags & set(new_tags) & set(tags):
            return True
        steps_back = new_tags[0] < tags[-1] and tags[-1][0].isdigit()
        return steps_back and (last_size > 1 or has_heading or new_tags[0] < self.first_body_tag <= tags[-1])

    def _field_lines(self, text: str) -> Iterator[tuple[Span, str]]:
        """Each field's span and text, with a wrapped field joined again."""
        span, field, last = (0, 0), "", ""
        for match in _LINE.finditer(text):
            line = visible(match[0])
            if not line or line.startswith(_DOWNLOAD_HEAD) or _IGNORED.match(line):
                continue
            if self.tag_pattern.match(line):
                if field:
                    yield span, field
                span, field = match.span(), line
            elif field and (_may_wrap(field[:4] + last) or (match[0][0] in " \t" and text[0] not in " \t")):
                span, field = (span[0], match.end()), f"{field} {line}"
            else:
                raise BadRecordError(
                    f"this line is no {self.name} field: {excerpt(line)}", text.count("\n", 0, match.start())
                )
            last = line
        if field:
            yield span, field

    def parse(self, text: str) -> list[Field]:
        lines = list(self._field_lines(text))
        if not lines:
            raise BadRecordError("the record has no fields")
        try:
            fields = self.parse_lines([line for _, line in lines])
        except BadRecordError as error:
            error.line_offset = text.count("\n", 0, lines[error.line_offset][0][0])
            raise
        contents = tidy_fields("\x1e".join(field[2] for field in fields))
        return [(tag, indicators, content) for (tag, indicators, _), content in zip(fields, contents, strict=True)]

    def field_spans(self, text: str) -> list[Span]:
        return [span for span, _ in self._field_lines(text)]


def _may_wrap(line: str) -> bool:
    """Only a note that fills its line runs on into the next."""
    return len(line) in _WRAPPED_WIDTHS and line.lstrip()[:1] == "6"


def _looks_like_field(text: str, line: tuple[int, int, str]) -> bool:
    return re.search(r"[$ƒ]\w", text[line[0] : line[1]]) is not None


def one_line(text: str) -> str:
    return _NO_BREAK.sub(" ", text)
