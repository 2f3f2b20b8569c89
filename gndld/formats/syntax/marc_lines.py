"""The MARC family with a field a line: Aleph, Aleph IDS, Alma, Aleph sequential and the mnemonic form."""

import re
from collections.abc import Iterator

from gndld.common.errors import BadRecordError
from gndld.formats.dialects.base import Dialect
from gndld.formats.dialects.marc import ALEPH, ALEPH_IDS, ALMA, MARC
from gndld.formats.fields import MARK, NOTICE, Field, is_control, subfields
from gndld.formats.syntax import mnemonics, stray_marks
from gndld.formats.syntax.base import Span, Syntax
from gndld.formats.syntax.lines import LineSyntax
from gndld.formats.syntax.raw_marc8 import RawMarc8
from gndld.formats.syntax.text_lines import one_line, visible

# The indicators, the subfield mark, and the space after the code if there is one.
_FIRST_MARK = re.compile(r"([0-9_#\\ -]*?) *(\$\$|[$ƒ‡ǂ|])[0-9A-Za-z]( ?)")
_BLANKS = str.maketrans("_#\\-", "    ")
_UNDERSCORE_MARK = re.compile(r" ([\d ]{2}) (_)[0-9a-z]()")  # as MARC::Record prints a field
_WORD_WITH_DOLLAR = r" \$[hikmoy][a-z]{2}"  # Ty Dolla $ign: no space follows, and no usual code of a name
_OCLC_MARK = re.compile(r" ǂ[0-9a-z] ")
_OCLC_OPENING = re.compile(r"(?: [\d_ ]{2}(?= )| [\d_](?= ))? *")
_BARE_LEADER = r"[0-9]{5}[a-z]{2}[ a-z#_\\^-]{0,3}22[0-9]{5}.{0,4}45[0 ]{0,2}$"
_LEADER_WORD = r"(?:LEADER|Leader):? +(?=[0-9#_\\^*-]{5}[a-z]|[a-z]{2} .*45)"
LEADER_LINE = f"(?:{_LEADER_WORD}|{_BARE_LEADER})"
# A line of Aleph sequential: "000000001 1001  L $$a…"
_SYSTEM_NUMBER = slice(0, 9)
_SEQUENTIAL_TAG = slice(10, 13)
_SEQUENTIAL_INDICATORS = slice(13, 15)
# Aleph goes on with a long field in a further line: after "$$9^" with the next subfield, after "$$9^^" within one.
_CONTINUATION = re.compile(r" L +\$\$9\^(?:\^\$\$(?P<code>\w)|(?=\$\$))")
_SEQUENTIAL_LINE_BYTES = 1900  # Aleph takes 2,000


def _field(tag: str, rest: str, index: int) -> Field:
    """Read what follows the tag: indicators and subfields, or the text of a control field."""
    match = _FIRST_MARK.match(rest) or _UNDERSCORE_MARK.match(rest)
    if not match:
        if tag.isdigit() and tag >= "010":
            raise BadRecordError(f"field {tag} does not begin with a subfield code", index)
        return tag, "", mnemonics.decode(rest.strip().replace("\\", " ").replace("^", " "))
    indicators, mark, spaced = match.groups()
    if len(indicators) > 2 and sum(map(str.isdigit, indicators)) > 2:  # a year, say
        raise BadRecordError(f"field {tag} does not begin with a subfield code", index)
    # Where spaces set the marks apart, a dollar sign inside a word or before a sum is text.
    if spaced and mark == "$":
        marker = r"(?:^| )\$(?=[A-Za-z]|[0-9](?: |$|[a-z(]))|\$(?=[0-9A-Za-z] )"
        if tag[1:] == "00":
            marker = f"(?!{_WORD_WITH_DOLLAR})(?:{marker})"
    elif spaced and mark == "ǂ":  # also a letter
        marker = "ǂ(?=[0-9A-Za-z](?: |$))"
    elif mark == "_":
        marker = "(?:^| )_(?=[0-9a-z])"
    else:
        marker = re.escape(mark) + "(?=[0-9A-Za-z])"
    content = re.sub(marker, MARK, rest[match.start(2) :])
    if mark in content and mark not in "ǂ_" and stray_marks.holds_names(tag):
        if mark == "$":
            content = re.sub(stray_marks.DOLLAR_BEFORE_CODE, MARK, content)
        if mark != "|" or re.search(r"\| [a-z0-9] ", content):  # a bar may also be punctuation
            stray_marks.refuse_mark_without_code(tag, content, mark, index)
    content = mnemonics.decode(content)
    if content[0] != MARK:
        content = MARK + content[len(mark) :]
    if rest[:2] == "  " and rest[2:4].endswith(" ") and rest[2].isdigit() and match.start(2) == len(" 12 "):
        return tag, rest[1:3], content  # in columns, with a blank first indicator
    return tag, indicators.replace(" ", "").translate(_BLANKS).ljust(2)[:2], content


def _with_first_code(line: str) -> str:
    """OCLC leaves out the $a that opens a field."""
    tag, rest = line[:3], line[3:]
    opening = _OCLC_OPENING.match(rest)
    if not opening or not tag.isdigit() or tag < "010" or _FIRST_MARK.match(rest):
        return line
    return f"{tag}{opening[0]}ǂa {rest[opening.end() :]}"


def _with_leader_tag(line: str) -> str:
    if re.match(_BARE_LEADER, line):
        return f"LDR {line}"
    return re.sub(f"^{_LEADER_WORD}", "LDR ", line)


def _escaped(value: str, mark: str) -> str:
    value = mnemonics.protected(value)
    if mark == "$" or "$$" in value or value.endswith("$"):
        value = value.replace("$", "{dollar}")
    return one_line(value)


def _system_number(record: str) -> str:
    opening = record.lstrip()[:20]  # leaves room for what pasting puts before the number
    return visible(opening)[_SYSTEM_NUMBER]


class SpacedLines(LineSyntax):
    """As the rule texts print them, and as yaz-marcdump, MARC::Record and OCLC do."""

    tag_pattern = re.compile(
        rf"({LEADER_LINE}|"
        r"(?:[0-9]{3}(?! (?:/|von|of) [0-9]+$)"  # "123 von 400" is a page number
        r"|(?:LDR|FMT|SYS|CAT)(?= )|[A-Z]{3}(?= +[$ƒǂ]))"  # a tag of other letters needs a subfield
        r"(?= |[0-9_ ]{0,3}[$ƒǂ]))"  # then a space, or indicators and a subfield
    )

    def __init__(self, name: str, dialect: Dialect, mark: str) -> None:
        self.name = name
        self.dialect = dialect
        self.mark = mark

    def parse_lines(self, lines: list[str]) -> list[Field]:
        lines = [line if line[3] == " " else _with_leader_tag(line) for line in lines]
        if _OCLC_MARK.search("\n".join(lines)):
            lines = [_with_first_code(line) for line in lines]
        return [_field(line[:3], line[3:], index) for index, line in enumerate(lines)]

    def render(self, field: Field, like: str = "") -> str:
        tag, indicators, content = field
        if is_control(field):
            return f"{tag} {one_line(content)}"
        if re.search(r"^\s*\d{3} [\d ]{2} _[0-9a-z]", like, re.MULTILINE):
            parts = [f"_{code}{_escaped(value, '_')}" for code, value in subfields(content)]
            return f"{tag} {indicators:2} " + " ".join(parts)
        if _OCLC_MARK.search(like) or re.match(rf"\s*{LEADER_LINE}", like, re.MULTILINE):
            return f"{tag} {indicators:2} {self._subfields(content, like)}"
        body = self._subfields(content, like)
        if self.dialect is ALEPH:
            return f"{tag} {body}"
        if not indicators.strip():
            return f"{tag}      {body}"
        if self.dialect is ALMA and indicators[0] != " ":
            return f"{tag} {indicators}  {body}"
        return f"{tag} {indicators.replace(' ', '_')} {body}"

    def _subfields(self, content: str, like: str) -> str:
        sample = re.search(r"^\s*1\d\d[\d_#\\\s]*(\$\$|[$ƒ‡ǂ|])\w(\s?)", like, re.MULTILINE)
        usual_mark = "ǂ" if _OCLC_MARK.search(like) else self.mark
        mark = sample[1] if sample else usual_mark
        space = "" if sample and not sample[2] else " "
        return space.join(f"{mark}{code}{space}{_escaped(value, mark)}" for code, value in subfields(content))


class Mnemonic(LineSyntax):
    name = "mrk"
    dialect = MARC
    tag_pattern = re.compile(r"=([0-9A-Z]{3})(?: |$)")

    def __init__(self, raw_marc8: RawMarc8 | None = None) -> None:
        self._raw_marc8 = raw_marc8

    def for_chunk(self, data: bytes, head: bytes) -> Syntax:
        return Mnemonic(RawMarc8(data, head))

    def parse(self, text: str) -> list[Field]:
        doubts = self._raw_marc8.check(text) if self._raw_marc8 else []
        unknown = dict.fromkeys(mnemonics.unknown_in(mnemonics.with_bytes_named(text)))
        notices = [(NOTICE, "", f"{name} is no known mnemonic for a letter, and stays as text") for name in unknown]
        return super().parse(text) + notices + doubts

    def parse_lines(self, lines: list[str]) -> list[Field]:
        return [_field(line[1:4], mnemonics.with_bytes_named(line[4:]), index) for index, line in enumerate(lines)]

    def render(self, field: Field, like: str = "") -> str:
        tag, indicators, content = field
        body = mnemonics.with_references_protected(_escaped(content, "$")).replace(MARK, "$")
        if mnemonics.is_used_for_letters(like):
            body = mnemonics.encode(body)
        return f"={tag}  " + indicators.replace(" ", "\\") + body


class AlephSequential(LineSyntax):
    """Every line opens with its record's system number."""

    name = "aleph-seq"
    numbers_its_lines = True
    tag_pattern = re.compile(r"[0-9]{9} ([0-9A-Z]{3})(.{0,3}?) +L(?: |$)")

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect

    def variant_for(self, text: str) -> LineSyntax:
        return _SEQUENTIAL_WITH_ALEPH_CODES if re.search(r" 1[01]0 +L \$\$[Ppk]", text) else ALEPH_SEQUENTIAL

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        """A line without a number goes with the record above it, and a title with the first."""
        number = ""
        spans: list[Span] = []
        for match in re.finditer(r"[^\r\n]+", text):
            line = visible(match[0])
            if not line:
                continue
            own_number = line[_SYSTEM_NUMBER] if re.match(r"[0-9]{9}", line) else number
            if spans and (own_number == number or (at_start and not number)):
                spans[-1] = (spans[-1][0], match.end())
            else:
                spans.append(match.span())
            number = own_number
        return iter(spans)

    def _field_lines(self, text: str) -> Iterator[tuple[Span, str]]:
        joined: list[tuple[Span, str]] = []
        for (start, end), line in super()._field_lines(text):
            continuation = _CONTINUATION.search(line, _SEQUENTIAL_TAG.stop)
            if not continuation:
                joined.append(((start, end), line))
                continue
            if not joined or joined[-1][1][_SEQUENTIAL_TAG] != line[_SEQUENTIAL_TAG]:
                cause = f"this line continues a field {line[_SEQUENTIAL_TAG]} that is not above it"
                raise BadRecordError(cause, text.count("\n", 0, start))
            (start, _), field = joined.pop()
            code = continuation["code"]
            joint = ""
            if code:
                joint = " " if field.rpartition("$$")[2].startswith(code) else f"$${code}"
            joined.append(
                ((start, end), field.removesuffix("^").rstrip() + joint + line[continuation.end() :].lstrip())
            )
        return iter(joined)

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
        opening = f"{_system_number(like) or '000000001'} {tag}{indicators:2} L "
        pairs = [(code, _escaped(value, "$$")) for code, value in subfields(content)]
        if "$$9^" not in like:
            return opening + "".join(f"$${code}{value}" for code, value in pairs)
        return ("\r\n" if "\r" in like else "\n").join(opening + line for line in _continued(pairs))


def _continued(pairs: list[tuple[str, str]]) -> list[str]:
    """Subfields in lines that are short enough for Aleph."""
    lines = [""]
    for code, value in pairs:
        first, *words = value.split(" ")
        if lines[-1] and len(f"{lines[-1]}$${code}{first}".encode()) > _SEQUENTIAL_LINE_BYTES:
            lines.append("$$9^")
        lines[-1] += f"$${code}{first}"
        for word in words:
            if len(f"{lines[-1]} {word}".encode()) > _SEQUENTIAL_LINE_BYTES:
                lines[-1] += "^"
                lines.append(f"$$9^^$${code}{word}")
            else:
                lines[-1] += f" {word}"
    return lines


ALEPH_LINES = SpacedLines("aleph", ALEPH, "$")
ALEPH_IDS_LINES = SpacedLines("aleph-ids", ALEPH_IDS, "$")
ALMA_LINES = SpacedLines("alma", ALMA, "$$")
MNEMONIC = Mnemonic()
ALEPH_SEQUENTIAL = AlephSequential(ALMA)
_SEQUENTIAL_WITH_ALEPH_CODES = AlephSequential(ALEPH)
