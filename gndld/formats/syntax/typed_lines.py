"""Tells PICA3, Aleph, Aleph IDS and Alma apart, record by record: pasted text may mix them."""

import re

from gndld.formats.fields import Field
from gndld.formats.syntax.lines import LineSyntax
from gndld.formats.syntax.marc_lines import ALEPH_IDS_LINES, ALEPH_LINES, ALMA_LINES, LEADER_LINE, SpacedLines
from gndld.formats.syntax.pica_lines import PICA3_LINES
from gndld.formats.syntax.text_lines import visible

_MARK = r"(?:\$\$?|[ƒ‡|]|ǂ(?=[0-9a-z]))"
# Line openings that only one of them has.
_SIGNS = {
    "marc": (
        rf"(?!548)\d{{3}} ?(?:[0-9_#\\]{{2}} *|[0-3] +){_MARK}\w",  # indicators
        rf"07[59] +{_MARK}",
        "LDR ",
        LEADER_LINE,
    ),
    "aleph": (
        "FMT ",
        rf"09[2-8] +{_MARK}",
        rf"[1457][01]0 +(?:{_MARK}[UL] ?\w+ *)*{_MARK}[pk]",  # a name in $p or $k, perhaps after its script
        rf"550 +{_MARK}s",
        rf"[14]00 +{_MARK}P.*(?:{_MARK}[cd] |{_MARK}d[-\d])",  # $P with MARC's addition or dates
        rf"[14][01]0 +{_MARK}.* {_MARK}h ",
    ),
    "pica3": (
        "SET:",
        "005 +T",
        r"[5-7]\d\d *!",  # a link
        rf"[14]00 .*{_MARK}[lI]",
        rf"(?!00)\d{{3}} +(?![0-9_#\\ ]{{0,5}}{_MARK}|\.\.\.|…)",  # text without a subfield mark
        r"548 +[\dv]",
        rf"548 +{_MARK}[bcd]",
    ),
}
_PATTERNS = {name: re.compile(f"^(?:{'|'.join(signs)})", re.MULTILINE) for name, signs in _SIGNS.items()}
# MARC::Record's subfield mark, and OCLC's. Their lines would otherwise pass for PICA3's, which need no mark.
_ONLY_MARC = re.compile(r"^\d{3} [\d ]{2} _[0-9a-z]|^\d{3} .* ǂ[0-9a-z] ", re.MULTILINE)
_CONTROL_NUMBER = re.compile(
    rf"\(DE-(?:588|101)\)|^\d{{3}} +{_MARK}\w .*(?:\{{(?:dollar|lcub)\}}|@)|^548 +{_MARK}a ", re.MULTILINE
)


def guess(text: str) -> LineSyntax | None:
    """The syntax that most lines speak for. None if they fit several, as "100 $PMantovani" does."""
    text = "\n".join(visible(line) for line in text.splitlines())
    votes = {name: len(pattern.findall(text)) for name, pattern in _PATTERNS.items()}
    winner = max(votes, key=lambda name: votes[name])
    if winner != "aleph" and ("_" in text or "ǂ" in text) and _ONLY_MARC.search(text):
        return ALEPH_IDS_LINES
    if not votes[winner]:
        return ALEPH_LINES if _CONTROL_NUMBER.search(text) else None
    if winner == "marc":
        return ALMA_LINES if "$$" in text else ALEPH_IDS_LINES
    return ALEPH_LINES if winner == "aleph" else PICA3_LINES


class TypedLines(LineSyntax):
    """Frames records of any of the four, and hands each to its own syntax."""

    tag_pattern = SpacedLines.tag_pattern

    def __init__(self, usual: LineSyntax) -> None:
        self.usual = usual
        self.name = usual.name
        self.dialect = usual.dialect

    def variant_for(self, text: str) -> LineSyntax:
        return guess(text) or self.usual

    def parse_lines(self, lines: list[str]) -> list[Field]:
        return self.usual.parse_lines(lines)

    def render(self, field: Field, like: str = "") -> str:
        return self.usual.render(field, like)
