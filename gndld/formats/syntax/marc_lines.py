"""The MARC family with a field a line: Aleph, Aleph IDS, Alma, Aleph sequential and the mnemonic form."""

import re
from collections.abc import Iterator
from itertools import groupby

from gndld.common.errors import BadRecordError
from gndld.formats.dialects.base import Dialect
from gndld.formats.dialects.marc import ALEPH, ALEPH_IDS, ALMA, MARC
from gndld.formats.fields import MARK, Field, is_control, subfields
from gndld.formats.syntax.base import Span, Syntax
from gndld.formats.syntax.lines import LineSyntax, one_line, visible

# The indicators, the subfield mark, and the space after the code if there is one.
_FIRST_MARK = re.compile(r"([0-9_#\\ -]*?) *(\$\$|[$ƒ‡|])[0-9A-Za-z]( ?)")
_BLANKS = str.maketrans("_#\\-", "    ")
_MNEMONICS = {
    "dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "szlig": "ß", "aelig": "æ", "AElig": "Æ", "oelig": "œ",
    "OElig": "Œ", "ostrok": "ø", "Ostrok": "Ø", "lstrok": "ł", "Lstrok": "Ł", "dstrok": "đ", "Dstrok": "Đ",
}  # fmt: skip
# As in MARC-8, these stand before their letter.
_ACCENTS = {
    "grave": "\u0300", "acute": "\u0301", "circ": "\u0302", "tilde": "\u0303", "macr": "\u0304", "breve": "\u0306",
    "dot": "\u0307", "uml": "\u0308", "ring": "\u030a", "dblac": "\u030b", "caron": "\u030c", "dotb": "\u0323",
    "cedil": "\u0327", "ogon": "\u0328",
}  # fmt: skip
_ANY_CHARACTER = "|".join(_MNEMONICS)
_ANY_ACCENT = "|".join(_ACCENTS)
_MNEMONIC = re.compile(
    rf"\{{(?P<name>{_ANY_CHARACTER})\}}"  # {szlig}
    rf"|(?P<accents>(?:\{{(?:{_ANY_ACCENT})\}}){{1,3}})(?P<letter>\w)"  # {uml}a
)
# A line of Aleph sequential: "000000001 1001  L $$a…"
_SYSTEM_NUMBER = slice(0, 9)
_SEQUENTIAL_TAG = slice(10, 13)
_SEQUENTIAL_INDICATORS = slice(13, 15)


def _unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        if match["name"]:
            return _MNEMONICS[match["name"]]
        accents = match["accents"].strip("{}").split("}{")
        return match["letter"] + "".join(_ACCENTS[name] for name in accents)

    return _MNEMONIC.sub(character, text) if "{" in text else text


def _field(tag: str, rest: str, index: int) -> Field:
    """Read what follows the tag: indicators and subfields, or the text of a control field."""
    match = _FIRST_MARK.match(rest)
    if not match:
        if tag.isdigit() and tag >= "010":
            raise BadRecordError(f"field {tag} does not begin with a subfield code", index)
        return tag, "", _unescaped(rest.strip().replace("\\", " ").replace("^", " "))
    indicators, mark, spaced = match.groups()
    # Where spaces set the marks apart, a dollar sign inside a word or before a sum is text.
    if spaced and mark == "$":
        marker = r"(?:^| )\$(?=[A-Za-z]|[0-9](?: |$|[a-z(]))|\$(?=[0-9A-Za-z] )"
    else:
        marker = re.escape(mark) + "(?=[0-9A-Za-z])"
    content = _unescaped(re.sub(marker, MARK, rest[match.start(2) :]))
    if content[0] != MARK:
        content = MARK + content[len(mark) :]
    return tag, indicators.replace(" ", "").translate(_BLANKS).ljust(2)[:2], content


def _escaped(value: str, mark: str) -> str:
    value = _MNEMONIC.sub(lambda match: match[0].replace("{", "{lcub}"), value)
    if mark == "$" or "$$" in value or value.endswith("$"):
        value = value.replace("$", "{dollar}")
    return one_line(value)


def _system_number(record: str) -> str:
    opening = record[:20]  # leaves room for what pasting puts before the number
    return visible(opening)[_SYSTEM_NUMBER]


class SpacedLines(LineSyntax):
    """As the rule texts print them."""

    tag_pattern = re.compile(
        r"([0-9]{3}|(?:LDR|FMT|SYS|CAT)(?= )|[A-Z]{3}(?= +[$ƒ]))"  # a tag of other letters needs a subfield
        r"(?: |(?=[0-9_ ]{0,3}[$ƒ]))"  # then a space, or indicators and a subfield
    )

    def __init__(self, name: str, dialect: Dialect, mark: str) -> None:
        self.name = name
        self.dialect = dialect
        self.mark = mark

    def parse_lines(self, lines: list[str]) -> list[Field]:
        return [_field(line[:3], line[3:], index) for index, line in enumerate(lines)]

    def render(self, field: Field, like: str = "") -> str:
        tag, indicators, content = field
        if is_control(field):
            return f"{tag} {one_line(content)}"
        sample = re.search(r"^\s*1\d\d[\d_#\\\s]*(\$\$|[$ƒ‡|])\w(\s?)", like, re.MULTILINE)
        mark = sample[1] if sample else self.mark
        space = "" if sample and not sample[2] else " "
        body = space.join(f"{mark}{code}{space}{_escaped(value, mark)}" for code, value in subfields(content))
        if self.dialect is ALEPH:
            return f"{tag} {body}"
        if not indicators.strip():
            return f"{tag}      {body}"
        if self.dialect is ALMA and indicators[0] != " ":
            return f"{tag} {indicators}  {body}"
        return f"{tag} {indicators.replace(' ', '_')} {body}"


class Mnemonic(LineSyntax):
    name = "mrk"
    dialect = MARC
    tag_pattern = re.compile(r"=([0-9A-Z]{3})(?: |$)")

    def parse_lines(self, lines: list[str]) -> list[Field]:
        return [_field(line[1:4], line[4:], index) for index, line in enumerate(lines)]

    def render(self, field: Field, like: str = "") -> str:
        tag, indicators, content = field
        return f"={tag}  " + indicators.replace(" ", "\\") + _escaped(content, "$").replace(MARK, "$")


class AlephSequential(LineSyntax):
    """Every line opens with its record's system number."""

    name = "aleph-seq"
    tag_pattern = re.compile(r"[0-9]{9} ([0-9A-Z]{3})(.{0,3}?) +L(?: |$)")

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect

    def for_record(self, text: str) -> Syntax:
        return _SEQUENTIAL_WITH_ALEPH_CODES if re.search(r" 1[01]0 +L \$\$[Ppk]", text) else ALEPH_SEQUENTIAL

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        number = ""
        lines = []
        for match in re.finditer(r"[^\r\n]+", text):
            line = visible(match[0])
            if line[_SYSTEM_NUMBER].isdigit():
                number = line[_SYSTEM_NUMBER]
            if line and (number or not at_start):
                lines.append((number, match.span()))
        for _, group in groupby(lines, key=lambda line: line[0]):
            spans = [span for _, span in group]
            yield spans[0][0], spans[-1][1]

    def parse(self, text: str) -> list[Field]:
        return [*super().parse(text), ("SYS", "", _system_number(text))]

    def parse_lines(self, lines: list[str]) -> list[Field]:
        fields = []
        for index, line in enumerate(lines):
            _, _, rest = line[_SEQUENTIAL_TAG.stop :].partition("L")
            tag, _, content = _field(line[_SEQUENTIAL_TAG], rest, index)
            indicators = line[_SEQUENTIAL_INDICATORS].translate(_BLANKS).replace("L", " ")
            fields.append((tag, indicators, content))
        return fields

    def render(self, field: Field, like: str = "") -> str:
        tag, indicators, content = field
        body = "".join(f"$${code}{_escaped(value, '$$')}" for code, value in subfields(content))
        return f"{_system_number(like) or '000000001'} {tag}{indicators:2} L {body}"


ALEPH_LINES = SpacedLines("aleph", ALEPH, "$")
ALEPH_IDS_LINES = SpacedLines("aleph-ids", ALEPH_IDS, "$")
ALMA_LINES = SpacedLines("alma", ALMA, "$$")
MNEMONIC = Mnemonic()
ALEPH_SEQUENTIAL = AlephSequential(ALMA)
_SEQUENTIAL_WITH_ALEPH_CODES = AlephSequential(ALEPH)
