"""Cuts typed, pasted or downloaded text into lines, and finds their tags."""

import re
from collections.abc import Iterator

from gndld.formats.syntax.prose import is_page_number

_BREAKS = "\v\x85\u2028\u2029"  # line ends of word processors
# A line, a run of empty ones, or a page break.
LINE = re.compile(rf"[^\r\n\f{_BREAKS}]+|\n[\r\n]*\n|\r\r+|[{_BREAKS}]{{2,}}|\f")
_NO_BREAK = re.compile(rf"[\n\t\f{_BREAKS}]")
_SPACES = "\t\xa0\u202f\u2007\u2009\x0c\x1d\x1e\x1f"
_INVISIBLE = str.maketrans(_SPACES, " " * len(_SPACES), "\u200b\ufeff\xad")
QUOTING = re.compile(r"(?:[ \t\xa0]*>)+[ \xa0]?")  # of a mail, at the start of a line
DOWNLOAD_HEAD = "SET:"
PAGE = "page"
# The rule texts' captions, and rules.
DIVIDER = re.compile(r"(PICA ?[3+]|Aleph( IDS)?|Alma)\b[^$]{0,40}$|[-=_*]{3,}$")
# Lines that say nothing about a record.
IGNORED = re.compile(
    r"#|Eingabe:|Warnung:"  # comments, and WinIBW's notes
    r"|\d{3} +(\.\.\.|…)$"  # fields shown as "039 ..."
    f"|{DIVIDER.pattern}"
)
_LONGEST_TAG = len("028A")
_LONGEST_PAGE_NUMBER = len("--- Seite 100 von 1000 ---")

# Start, end, visible text, tag, and whether an empty line is above. Hot path, so a plain tuple.
# The tag is DOWNLOAD_HEAD or PAGE for such a line, and empty for any other that is no field.
Line = tuple[int, int, str, str, bool]


def visible(line: str) -> str:
    """A line without what pasting and quoting add to it."""
    line = (line if line.isprintable() else line.translate(_INVISIBLE)).strip()
    return line.lstrip("> ") if line[:1] == ">" else line


def one_line(text: str) -> str:
    return _NO_BREAK.sub(" ", text)


def tagged_lines(text: str, tag_pattern: re.Pattern[str]) -> Iterator[Line]:
    """The lines that say something."""
    above = ""
    for match in LINE.finditer(text):
        line = visible(match[0])
        if not line:
            above = ""
            continue
        if IGNORED.match(line):
            continue
        if found := tag_pattern.match(line):
            tag = found[1] if len(found[1]) <= _LONGEST_TAG else "LDR"  # a leader that is bare, or spelt out
        elif line.startswith(DOWNLOAD_HEAD):
            tag = DOWNLOAD_HEAD
        else:
            tag = PAGE if len(line) <= _LONGEST_PAGE_NUMBER and is_page_number(line, above) else ""
        yield match.start(), match.end(), line, tag, not above
        above = line


def paragraphs(lines: list[Line]) -> list[list[Line]]:
    """The runs between empty lines."""
    found: list[list[Line]] = []
    for line in lines:
        *_, follows_gap = line
        if follows_gap or not found:
            found.append([])
        found[-1].append(line)
    return found


def words_of(lines: list[Line]) -> list[str]:
    """The text of the lines that are neither fields nor page numbers."""
    return [text for _, _, text, tag, _ in lines if not tag]
