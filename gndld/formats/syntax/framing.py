"""Finds where records begin and end in text with a field a line."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from gndld.formats.syntax import prose
from gndld.formats.syntax.base import Span, rank
from gndld.formats.syntax.text_lines import DIVIDER, DOWNLOAD_HEAD, PAGE, QUOTING, Line, paragraphs, visible, words_of

START: Final = 0
END: Final = 1
TEXT: Final = 2
TAG: Final = 3
FOLLOWS_GAP: Final = 4

# PICA's code for a record that is deleted or merged. With a "z", only a stub without a heading is left of it.
RETIRING_FIELD = re.compile(r"(?:010\s+(?:\S?a)?|008@\s+\Sa)\s*(?P<is_stub>z?)[du]\s*$")
_ONCE_IN_PICA = frozenset(("006", "010", "035", "797", "003U", "007K", "008@"))


class Landmarks(NamedTuple):
    """The tags by which the start of a record is known."""

    headings: frozenset[str]
    openings: frozenset[str]  # a record has at most one of each
    first_of_body: str


@dataclass
class _Frame:
    """The lines that are taken for one record."""

    positions: list[int] = field(default_factory=list)  # of its fields among the lines
    tags: list[str] = field(default_factory=list)
    seen: set[str] = field(default_factory=set)  # the same tags, quick to look up


def is_field(line: Line) -> bool:
    return line[TAG] not in ("", PAGE)


def is_double_spaced(fields: list[Line]) -> bool:
    """A PDF or a mail may put an empty line after every line. A lone field shows that only if it may wrap."""
    last = fields[-1]
    return last[FOLLOWS_GAP] and (len(fields) > 1 or prose.may_wrap(last[TEXT]))


class Framer:
    """Text around a record goes into its span, where the parser passes over it or refuses it."""

    def __init__(self, text: str, lines: Iterable[Line], landmarks: Landmarks) -> None:
        self._text = text
        self._lines = list(lines)
        self._landmarks = landmarks

    def spans(self, at_start: bool) -> Iterator[Span]:
        lines = self._lines
        starts = []
        previous = None
        for record in self._records():
            first = record.positions[0]
            if previous:
                starts += self._starts_between(previous, first)
            else:
                starts += self._starts_before(first, at_start)
            previous = record
        if previous:
            starts += self._starts_between(previous, len(lines))
        elif lines:
            starts = [0]
        starts = [start for start in starts if start < len(lines)]
        for start, next_start in zip(starts, [*starts[1:], len(lines)], strict=False):
            yield lines[start][START], lines[next_start - 1][END]

    def _records(self) -> Iterator[_Frame]:
        record = _Frame()
        headings, openings, _ = self._landmarks
        for position, (_, _, _, tag, follows_gap) in enumerate(self._lines):
            if not tag or tag == PAGE:
                continue
            # Hot path: most fields just follow the one before.
            if record.tags and (
                follows_gap
                or tag in headings
                or tag in openings
                or tag == DOWNLOAD_HEAD
                or position != record.positions[-1] + 1
                or (tag in _ONCE_IN_PICA and tag in record.seen)
            ):
                kept = self._fields_kept(record, position)
                if kept is not None:
                    yield _Frame(record.positions[:kept], record.tags[:kept])
                    record = _Frame(record.positions[kept:], record.tags[kept:], set(record.tags[kept:]))
            record.positions.append(position)
            record.tags.append(tag)
            record.seen.add(tag)
        if record.tags:
            yield record

    def _fields_kept(self, record: _Frame, position: int) -> int | None:
        """If the field at `position` shows that a new record has begun: how many fields stay in the old one."""
        line, tags = self._lines[position], record.tags
        tag = line[TAG]
        between = self._lines[record.positions[-1] + 1 : position]
        if tag == DOWNLOAD_HEAD:
            return len(tags)
        if tags == [DOWNLOAD_HEAD]:
            return None
        has_gap = line[FOLLOWS_GAP] or any(other[FOLLOWS_GAP] for other in between)
        has_page = any(other[TAG] == PAGE for other in between)
        if has_gap and not has_page and self._gap_parts_records(record, position):
            return len(tags)
        if self._ends_stub(record, position, has_gap):
            return len(tags)
        if has_gap and self._has_caption(record.positions[-1], position, has_page):
            return len(tags)
        headings, openings, first_of_body = self._landmarks
        is_second_heading = tag in headings and not headings.isdisjoint(record.seen)
        if is_second_heading or (tag in openings and tag in record.seen):
            restart = self._restart(record, tag)
            if restart is not None and not any(map(prose.is_like_a_field, words_of(between))):
                return restart
            if not is_second_heading or has_page or self._is_set_off(record, position):
                return len(tags)
        elif has_page and tag == tags[0] < first_of_body <= tags[-1]:
            return len(tags)
        return None

    def _ends_stub(self, record: _Frame, position: int, has_gap: bool) -> bool:
        """Whether a deletion or merge with no heading ends here. Else it would delete the record that follows it."""
        headings = self._landmarks.headings
        if not headings.isdisjoint(record.seen):
            return False
        retiring = next(filter(None, (RETIRING_FIELD.match(self._lines[at][TEXT]) for at in record.positions)), None)
        if not retiring:
            return False
        new_tags = set(self._tags_up_to_gap(position)) if has_gap else {self._lines[position][TAG]}
        if _ONCE_IN_PICA & new_tags & record.seen:
            return True
        return has_gap and bool(retiring["is_stub"]) and not headings.isdisjoint(new_tags)

    def _has_caption(self, above: int, below: int, has_page: bool) -> bool:
        """Whether a caption or a writer's words stand between two fields."""
        last = self._lines[above]
        for _, _, text, tag, follows_gap in self._lines[above + 1 : below]:
            if not tag and (prose.is_talk(text, last[TEXT]) or (follows_gap and prose.is_aside(text, last[TEXT]))):
                return True
        between = self._text[last[END] : self._lines[below][START]].splitlines()
        return not has_page and any(DIVIDER.match(visible(line)) for line in between)  # a page may end in a rule

    def _gap_parts_records(self, record: _Frame, position: int) -> bool:
        """Whether an empty line parts two records. A PDF or a mail puts one between fields as well."""
        headings, openings, first_of_body = self._landmarks
        tags = record.tags
        new_tags = self._tags_up_to_gap(position)
        has_heading = not headings.isdisjoint(new_tags)
        if (has_heading and not headings.isdisjoint(record.seen)) or openings & set(new_tags) & record.seen:
            return True
        steps_back = new_tags[0] < tags[-1] and tags[-1][0].isdigit()
        last_stands_alone = self._lines[record.positions[-1]][FOLLOWS_GAP]
        return steps_back and (not last_stands_alone or has_heading or new_tags[0] < first_of_body <= tags[-1])

    def _tags_up_to_gap(self, position: int) -> list[str]:
        tags = [self._lines[position][TAG]]
        for index in range(position + 1, len(self._lines)):
            line = self._lines[index]
            if line[FOLLOWS_GAP]:
                break
            if is_field(line):
                tags.append(line[TAG])
        return tags

    def _restart(self, record: _Frame, tag: str) -> int | None:
        """Where the tags start again on their way up to `tag`, which the record has already.

        A record that merely has a second heading shows no such start.
        """
        headings, _, first_of_body = self._landmarks
        tags = record.tags
        if headings.isdisjoint(record.seen):
            return None
        start, opening = len(tags), tag
        while rank(tags[start - 1]) <= rank(opening):
            if tags[start - 1] in headings:
                return None
            start -= 1
            opening = tags[start]
        if opening in headings:
            opens_alike = tags[0] in headings and tags[start - 1] not in headings
        else:
            was_at_the_top = opening < first_of_body and opening in tags[:start]
            opens_alike = was_at_the_top or rank(opening) <= rank(tags[0])
        return start if opens_alike else None

    def _is_set_off(self, record: _Frame, position: int) -> bool:
        """Whether a caption, or another depth of quoting, parts a field from the one above."""
        last, line = self._lines[record.positions[-1]], self._lines[position]
        between = words_of(self._lines[record.positions[-1] + 1 : position])
        return any(map(prose.is_talk, between)) or self._depth(last) != self._depth(line)

    def _depth(self, line: Line) -> int:
        quoting = QUOTING.match(self._text, line[START])
        return quoting[0].count(">") if quoting else 0

    def _head(self, after: int, first: int) -> int:
        """Where the lines begin that stand directly above the field `first`, with an empty line above them."""
        if first < len(self._lines):
            for position in range(first, after, -1):
                if self._lines[position][FOLLOWS_GAP]:
                    return position
        return first

    def _starts_before(self, first: int, at_start: bool) -> list[int]:
        """A title may stand above the first record of a file."""
        head = self._head(-1, first)
        above = words_of(self._lines[:head])
        if not above or (at_start and not any(map(prose.is_like_a_field, above))):
            return [0]
        return [0, head]

    def _starts_between(self, record: _Frame, first: int) -> list[int]:
        """The start of the next record; and before it, of any paragraph that may be the remains of one."""
        last = record.positions[-1]
        if first == last + 1:
            return [first]
        head = self._head(last, first)
        fields = [self._lines[position] for position in record.positions]
        last_field, double_spaced = fields[-1][TEXT], is_double_spaced(fields)
        position = last + 1
        for paragraph in paragraphs(self._lines[position:head]):
            words = words_of(paragraph)
            if words and paragraph[0][FOLLOWS_GAP]:
                if prose.stands_alone(words, last_field, double_spaced):
                    last_field, double_spaced = "", False
                elif not (double_spaced and prose.may_wrap(last_field)):
                    return [position, head]
            position += len(paragraph)
        return [head]
