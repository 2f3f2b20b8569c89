"""The framing of every syntax that has a field a line, as people type, paste and download them."""

import re
from abc import abstractmethod
from collections.abc import Iterator

from gndld.common.errors import BadRecordError, excerpt
from gndld.formats.fields import CONTENT, END_OF_FIELD, Field, tidy_fields
from gndld.formats.syntax.base import CUT_WINDOW, Span, Syntax

_BREAKS = "\v\x85\u2028\u2029"  # line ends of word processors
# A line, a run of empty ones, or a page break.
_LINE = re.compile(rf"[^\r\n\f{_BREAKS}]+|\n[\r\n]*\n|\r\r+|[{_BREAKS}]{{2,}}|\f")
_NO_BREAK = re.compile(rf"[\n\t\f{_BREAKS}]")
_SPACES = "\t\xa0\u202f\u2007\u2009\x0c\x1d\x1e\x1f"
_INVISIBLE = str.maketrans(_SPACES, " " * len(_SPACES), "\u200b\ufeff\xad")
_DOWNLOAD_HEAD = "SET:"
# Lines that say nothing about a record.
_IGNORED = re.compile(
    r"#|Eingabe:|Warnung:"  # comments, and WinIBW's notes
    r"|(PICA ?[3+]|Aleph( IDS)?|Alma)\b[^$]{0,40}$"  # the rule texts' captions
    r"|\d{3} +(\.\.\.|…)$"  # fields shown as "039 ..."
    r"|[-=_*]{3,}$"  # rules
)
_WRAPPED_WIDTHS = range(60, 130)
_ENOUGH_FOR_A_TAG = 50  # bytes of an unfinished line

# Start, end and tag, which is empty if the line has none. Hot path, so a plain tuple.
_Line = tuple[int, int, str]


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
        start: int | None = None  # of the record that is open
        end = 0
        tags: list[str] = []
        last_block_size = 0
        blocks = list(self._blocks(text))
        in_title = at_start and any(tag for block in blocks for _, _, tag in block)
        for block in blocks:
            if in_title:
                block = _without_title(text, block)
                in_title = not block
            for position, (line_start, line_end, tag) in enumerate(block):
                if tag == _DOWNLOAD_HEAD or (tag in self.opening_tags and tag in tags):
                    is_new = True
                else:
                    is_new = position == 0 and self._opens_record(block, tags, last_block_size, text[start:end])
                if start is None:
                    start = line_start
                elif is_new:
                    yield start, end
                    start = line_start
                    tags = []
                end = line_end
                if tag:
                    tags.append(tag)
            last_block_size = len(block)
        if start is not None:
            yield start, end

    def _blocks(self, text: str) -> Iterator[list[_Line]]:
        """Runs of lines between empty ones; for each line its span and its tag, if it has one."""
        block: list[_Line] = []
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

    def _opens_record(self, block: list[_Line], tags: list[str], last_size: int, record: str) -> bool:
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
        span = (0, 0)
        field = last_line = ""
        record_is_indented = text.startswith((" ", "\t"))
        for match in _LINE.finditer(text):
            line = visible(match[0])
            if not line or line.startswith(_DOWNLOAD_HEAD) or _IGNORED.match(line):
                continue
            if self.tag_pattern.match(line):
                if field:
                    yield span, field
                span, field = match.span(), line
            elif field and (_may_wrap(field[:4] + last_line) or (match[0][0] in " \t" and not record_is_indented)):
                span = (span[0], match.end())
                field = f"{field} {line}"
            else:
                raise BadRecordError(
                    f"this line is no {self.name} field: {excerpt(line)}", text.count("\n", 0, match.start())
                )
            last_line = line
        if field:
            yield span, field

    def parse(self, text: str) -> list[Field]:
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

    def field_spans(self, text: str) -> list[Span]:
        return [span for span, _ in self._field_lines(text)]


def _may_wrap(line: str) -> bool:
    """Only a note that fills its line runs on into the next."""
    return len(line) in _WRAPPED_WIDTHS and line.lstrip()[:1] == "6"


def _without_title(text: str, block: list[_Line]) -> list[_Line]:
    """The block from its first line that looks like a field. A title may stand above the first record."""
    for index, (start, end, tag) in enumerate(block):
        if tag or re.search(r"[$ƒ]\w", text[start:end]):
            return block[index:]
    return []


def one_line(text: str) -> str:
    return _NO_BREAK.sub(" ", text)
