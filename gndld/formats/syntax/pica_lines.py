"""PICA with a field a line: PICA3, and PICA+ as PICA Plain or a WinIBW download."""

import re
from functools import cache, lru_cache

from gndld.common.errors import BadRecordError
from gndld.formats.dialects.pica import PICA3, PICA_PLUS
from gndld.formats.fields import MARK, Field, subfields
from gndld.formats.syntax import stray_marks
from gndld.formats.syntax.lines import LineSyntax
from gndld.formats.syntax.text_lines import DOWNLOAD_HEAD, one_line

_FLORIN = re.compile(r"ƒ[0-9A-Za-z]")
_SINGLE_DOLLAR = re.compile(r"(?<!\$)\$(?:\$\$)*([0-9A-Za-z])")
_LONE_DOLLAR = re.compile(r"(?<!\$)(?:\$\$)*+(\$)(?![0-9A-Za-z])")
_NOTES = ("046", "047", "050")  # of PICA+
_LINK = re.compile(r"!([^!\x1f]{0,30})!")
_SCRIPT_CODES = "TUL"  # "%%" ends them
# Codes that a name field has besides the usual ones: by the end of its tag, and by the first digit.
_CODES_BY_KIND = {"30": "fhmoprs", "51": "z"}
_CODES_BY_BLOCK = {"5": "90", "7": "S0u29"}


@lru_cache(maxsize=1)  # it is asked for each field that is written into a record
def _mark_of(text: str) -> str:
    """The subfield mark of a PICA3 record. "$$" is one only where no single dollar sign is."""
    if _FLORIN.search(text):
        return "ƒ"
    if "$$" not in text:
        return "$"
    single = doubled = False
    for line in text.splitlines():
        codes = _codes(line.strip()[:3])
        single = single or any(match[1] in codes for match in _SINGLE_DOLLAR.finditer(line))
        doubled = doubled or any(code in codes for code in re.findall(r"\$\$(\w)", line))
    return "$$" if doubled and not single else "$"


@cache
def _codes(tag: str) -> str:
    """The subfield codes that a PICA3 field can have. After any other, a dollar sign is text (Ke$ha)."""
    if tag[1:] == "00":
        codes = "PadcnlIgx"
    elif tag[1:] in ("10", "11", "30", "50", "51"):
        codes = "abgnxtdclP" + _CODES_BY_KIND.get(tag[1:], "")
    elif tag == "548":
        codes = "abcd"
    elif tag[:2] in ("67", "68", "66"):
        return "abuvf5Cw0"
    else:
        return "abcdefghijklmnopqrstuvwxyzACS0123456789"
    return codes + "v45ZXYTULC" + _CODES_BY_BLOCK.get(tag[0], "")


@cache
def _marker(mark: str, codes: str, takes_strays: bool) -> re.Pattern[str]:
    """Matches a subfield mark or, as group 1, an escaped dollar sign. A stray has a code that the field cannot have."""
    if mark != "$":
        return re.compile(f"(){re.escape(mark)}(?=[{'0-9A-Za-z' if takes_strays else codes}])")
    return re.compile(rf"(\$\$)|\$(?=[{codes}])" + (f"|{stray_marks.DOLLAR_BEFORE_CODE}" if takes_strays else ""))


def _marked(text: str, mark: str, codes: str, takes_strays: bool = False) -> str:
    if mark not in text:
        return text
    return _marker(mark, codes, takes_strays).sub(lambda match: "$" if match[1] else MARK, text)


def _refuse_lone_mark(tag: str, text: str, mark: str, index: int) -> None:
    """PICA Plain doubles a dollar sign that is text. Only a sum in a note is let through."""
    if mark == "$":
        for lone in _LONE_DOLLAR.finditer(text):
            if not (tag.startswith(_NOTES) and re.match(r" \d[\d.,]*(?!\w)", text[lone.end() :])):
                raise stray_marks.mark_without_code(tag, text[lone.start(1) :], index)
    elif not tag.startswith(_NOTES):
        stray_marks.refuse_mark_without_code(tag, text, mark, index)


def _download_fields(text: str, number_tag: str) -> list[Field]:
    """What a WinIBW download says in the lines above the record."""
    if not text.lstrip().startswith(DOWNLOAD_HEAD):
        return []
    number = re.search(r"PPN: *(\w+)", text)
    changed = re.search(r"^Eingabe:.*?nderung: *(\S+ \S+)", text, re.MULTILINE)
    found = ((number_tag, number), ("002", changed))
    return [(tag, "", f"{MARK}0{match[1]}") for tag, match in found if match]


class Pica3Lines(LineSyntax):
    name = "pica3"
    dialect = PICA3
    tag_pattern = re.compile(r"([0-9]{3})(?: +|(?=[$ƒ]))(?=\S)")

    def parse(self, text: str) -> list[Field]:
        return super().parse(text) + _download_fields(text, "797")

    def parse_lines(self, lines: list[str]) -> list[Field]:
        mark = _mark_of("\n".join(lines))
        fields = []
        for index, line in enumerate(lines):
            tag, rest = line[:3], line[3:].lstrip()
            link = ""
            if tag[0] in "567" and (match := _LINK.match(rest)):
                link = f"{MARK}9{match[1]}"
                rest = rest[match.end() :].lstrip()
            holds_names = stray_marks.holds_names(tag)
            marked = _marked(rest, mark, _codes(tag), takes_strays=holds_names)
            if holds_names and mark in marked:
                stray_marks.refuse_mark_without_code(tag, rest, mark, index)
            rest = marked
            if rest[1:2] in _SCRIPT_CODES and rest[:1] == MARK:
                rest = re.sub("%% *(\x1f)?", lambda match: match[1] or f"{MARK}a", rest, count=1)
            if rest and rest[0] != MARK:
                rest = f"{MARK}a{rest}"
            fields.append((tag, "", link + rest))
        return fields

    def render(self, field: Field, like: str = "") -> str:
        tag, _, content = field
        mark = _mark_of(like)
        line = f"{tag} "
        may_be_unmarked = True
        pairs = subfields(one_line(content))
        for index, (code, value) in enumerate(pairs):
            # An explicit $a keeps a dollar or exclamation mark in the text from being misread.
            unmarked = code == "a" and may_be_unmarked and value[:1] != "!" and "$" not in content
            value = value.replace("$", "$$") if mark == "$" else value
            if code == "9" and index == 0:
                line += f"!{value}!"
            elif code in _SCRIPT_CODES and may_be_unmarked:
                closes = index + 1 < len(pairs) and pairs[index + 1][0] not in _SCRIPT_CODES
                line += f"{mark}{code}{value}{'%%' if closes else ''}"
            else:
                line += value if unmarked else f"{mark}{code}{value}"
                may_be_unmarked = False
        return line


class PicaPlain(LineSyntax):
    name = "pica-plain"
    dialect = PICA_PLUS
    tag_pattern = re.compile(r"([0-2][0-9]{2}[A-Z@])(?:/([0-9]{2,3}))? *(?=[$ƒ])")
    heading_tags = frozenset(("028A", "029A", "030A", "022A", "041A", "065A"))
    opening_tags = frozenset(("001A", "002@", "003@"))
    first_body_tag = "010"

    def parse_lines(self, lines: list[str]) -> list[Field]:
        fields = []
        for index, line in enumerate(lines):
            match = self.tag_pattern.match(line)
            rest = line[match.end() :] if match else ""
            mark = _opening_mark(rest)
            content = _marked(rest, mark, "0-9A-Za-z")
            if not match or content[:1] != MARK:
                raise BadRecordError(f"field {line[:4]} does not begin with a subfield code", index)
            if mark in content:
                _refuse_lone_mark(match[1], rest, mark, index)
            fields.append((match[1], match[2] or "", content))
        return fields

    def render(self, field: Field, like: str = "") -> str:
        tag, occurrence, content = field
        sample = re.search(r"^\s*\d{3}[A-Z@]\S*\s*(ƒ|\$\$?)\w( ?)", like, re.MULTILINE)
        mark, space = sample.groups() if sample else ("$", "")
        pairs = subfields(one_line(content.replace("$", "$$") if mark == "$" else content))
        body = space.join(f"{mark}{code}{space}{value}" for code, value in pairs)
        return f"{tag}/{occurrence} {body}" if occurrence else f"{tag} {body}"


def _opening_mark(text: str) -> str:
    return "$$" if text.startswith("$$") else text[:1] or "$"


PICA3_LINES = Pica3Lines()
PICA_PLAIN = PicaPlain()
