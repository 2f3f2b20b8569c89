"""A record with what a mail or a PDF puts around it: quoting, page numbers, a greeting, a caption or a signature."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise

from gndld.common.errors import excerpt
from gndld.formats.fields import Field, notice_field
from gndld.formats.syntax import prose
from gndld.formats.syntax.base import Span, Syntax
from gndld.formats.syntax.framing import END, FOLLOWS_GAP, RETIRING_FIELD, START, TAG, TEXT, is_double_spaced, is_field
from gndld.formats.syntax.text_lines import LINE, PAGE, QUOTING, Line, paragraphs, tagged_lines, words_of


class Surroundings:
    """What in the text of one record is no part of it. A line that may be one stays, for the parser to refuse."""

    def __init__(self, text: str, tag_pattern: re.Pattern[str], heading_tags: frozenset[str]) -> None:
        lines = list(tagged_lines(text, tag_pattern))
        passed_over = list(_talk(lines, heading_tags))
        pages = [line for line in lines if line[TAG] == PAGE]
        self.notices = [_passed_over(text, run) for run in passed_over]
        if pages:
            self.notices.append(notice_field("a line with only a page number is passed over", _offset(text, pages[0])))
        self.joins = [_joined(text, line) for line in _guessed_joins(lines, heading_tags)]
        whole_lines = {line[START] for run in (*passed_over, pages) for line in run}
        said = {line[START] for line in lines}
        first = next((line[START] for line in lines if line[START] not in whole_lines), 0)
        self._cuts: list[Span] = []
        for match in LINE.finditer(text):
            is_comment_above = match.start() < first and match.start() not in said and not match[0].isspace()
            if match.start() in whole_lines or is_comment_above:
                self._cuts.append(match.span())
            elif quoting := QUOTING.match(text, *match.span()):
                self._cuts.append(quoting.span())
        kept = zip([0, *(end for _, end in self._cuts)], [*(start for start, _ in self._cuts), len(text)], strict=True)
        self.record = "".join(text[start:end] for start, end in kept)  # with all line ends, so that lines count alike

    def in_the_text(self, spans: list[Span]) -> list[Span]:
        """Spans in `record` as spans in the text that it was taken from."""
        removed = [0, *accumulate(end - start for start, end in self._cuts)]
        places = [start - before for (start, _), before in zip(self._cuts, removed, strict=False)]
        return [
            (start + removed[bisect_right(places, start)], end + removed[bisect_left(places, end)])
            for start, end in spans
        ]


def _offset(text: str, line: Line) -> int:
    return text.count("\n", 0, line[START])


def _passed_over(text: str, run: list[Line]) -> Field:
    said = [line for line in run if not line[TAG]]
    count = f"{len(said)} line{'s' if len(said) > 1 else ''}"
    notice = f"text that is no field is passed over ({count}): {excerpt(said[0][TEXT])}"
    return notice_field(notice, _offset(text, said[0]), once_a_file=False)


def _joined(text: str, line: Line) -> Field:
    notice = f"{excerpt(line[TEXT])} follows an empty line, but is read as part of the record above; check that it is"
    return notice_field(notice, _offset(text, line), once_a_file=False)


def _guessed_joins(lines: list[Line], heading_tags: frozenset[str]) -> Iterator[Line]:
    """The fields after an empty line that may as well open another record."""
    fields = [line for line in lines if is_field(line)]
    if len(fields) > 2 and all(line[FOLLOWS_GAP] for line in fields[1:]):  # double spacing
        return
    may_be_whole = False
    for above, line in pairwise(lines):
        may_be_whole = may_be_whole or above[TAG] in heading_tags or bool(RETIRING_FIELD.match(above[TEXT]))
        if may_be_whole and line[FOLLOWS_GAP] and is_field(line) and above[TAG] != PAGE:
            yield line


def _talk(lines: list[Line], heading_tags: frozenset[str]) -> Iterator[list[Line]]:
    """The runs of lines that are surely no part of the record."""
    positions = [position for position, line in enumerate(lines) if is_field(line)]
    if not positions:
        return
    fields = [lines[position] for position in positions]
    has_heading = any(line[TAG] in heading_tags for line in fields)
    yield from _talk_above(lines[: positions[0]], fields[0], has_heading)
    for above, below in pairwise(positions):
        if below > above + 1 and lines[below][FOLLOWS_GAP]:
            for run in paragraphs(lines[above + 1 : below]):
                words = words_of(run)
                if words and run[0][FOLLOWS_GAP] and all(prose.is_talk(text, lines[above][TEXT]) for text in words):
                    yield run
    yield from _talk_below(lines[positions[-1] + 1 :], fields)


def _talk_above(lines: list[Line], first_field: Line, has_heading: bool) -> Iterator[list[Line]]:
    for run in paragraphs(lines):
        words = words_of(run)
        if not words or any(map(prose.is_like_a_field, words)):
            continue
        touches_record = run[-1][END] == lines[-1][END] and not first_field[FOLLOWS_GAP]
        may_be_the_heading = touches_record and not has_heading and not prose.is_talk(words[-1])
        if not may_be_the_heading:
            yield run


def _talk_below(lines: list[Line], fields: list[Line]) -> Iterator[list[Line]]:
    last_field, double_spaced = fields[-1][TEXT], is_double_spaced(fields)
    for run in paragraphs(lines):
        words = words_of(run)
        if not words:
            continue
        if run[0][FOLLOWS_GAP] and prose.stands_alone(words, last_field, double_spaced):
            start: int | None = 0
        else:
            start = _start_of_talk(run, last_field)
        if start is not None:
            yield run[start:]
            last_field, double_spaced = "", False


def _start_of_talk(run: list[Line], above: str) -> int | None:
    """What follows a farewell or a caption belongs to it, as a name and an address do."""
    for position, (_, _, text, tag, _) in enumerate(run):
        if tag:
            continue
        if prose.is_talk(text, above):
            return None if any(map(prose.is_like_a_field, words_of(run[position:]))) else position
        above = above[:4] + text  # the tag tells whether a note runs on
    return None


class Pasted(Syntax):
    """Gives a syntax the record alone, and keeps all around it when the record is edited."""

    def __init__(
        self, syntax: Syntax, tag_pattern: re.Pattern[str], heading_tags: frozenset[str], tells_joins: bool
    ) -> None:
        self._tells_joins = tells_joins
        self.name = syntax.name
        self.dialect = syntax.dialect
        self._syntax = syntax
        self._tag_pattern = tag_pattern
        self._heading_tags = heading_tags

    def _surroundings(self, text: str) -> Surroundings:
        return Surroundings(text, self._tag_pattern, self._heading_tags)

    def cut(self, block: bytes) -> int:
        return self._syntax.cut(block)

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        return self._syntax.record_spans(text, at_start)

    def parse(self, text: str) -> list[Field]:
        surroundings = self._surroundings(text)
        joins = surroundings.joins if self._tells_joins else []
        return self._syntax.parse(surroundings.record) + surroundings.notices + joins

    def field_spans(self, text: str) -> list[Span]:
        surroundings = self._surroundings(text)
        return surroundings.in_the_text(self._syntax.field_spans(surroundings.record))

    def render(self, field: Field, like: str = "") -> str:
        return self._syntax.render(field, self._surroundings(like).record)

    def listing(self, text: str) -> list[str]:
        return self._syntax.listing(text)

    def usual_gap(self, text: str, spans: list[Span], gaps: list[str]) -> str:
        if plain := [gap for gap in gaps if not gap.replace(">", "").strip()]:
            return min(plain, key=len)
        start, _ = spans[0]
        line_start = max(text.rfind("\n", 0, start), text.rfind("\r", 0, start)) + 1
        quoting = QUOTING.match(text, line_start, start)
        return super().usual_gap(text, spans, []) + (quoting[0] if quoting else "")
