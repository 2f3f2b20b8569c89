"""The name of a body in its parts, and the qualifier of an office holder."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from gndld.model.record import Name
from gndld.model.vocabulary import Vocabulary
from gndld.names import numbering
from gndld.names.date_words import whole_year, year_text
from gndld.names.lexicon import lexicon_of
from gndld.names.reading import is_initial

# A full stop parts two units unless it closes an initial, a number or a short word such as "St.".
_UNIT_BREAK = re.compile(r"(?:(?<=[^\W\d]{4})|(?<=\))|(?<=[A-Z]{3})|(?<=Ulm)|(?<=Rom))\. (?![^(]*\))")
_QUALIFIED = re.compile(r"(.+) \(([^()]+)\)", re.DOTALL)
_YEARS = re.compile(
    r"(?P<since>(?:seit|ab) )?(?P<start>v\d{1,4}|\d{3,4}|\d{1,2}(?= ?-| v\.))(?P<start_era> v\. ?Chr\.)?"
    r"(?: ?(?P<dash>[-‐-―/]|bis\b) ?(?P<end>v?\d{1,4})?(?P<end_era> v\. ?Chr\.)?)?"
)


class OfficeQualifier(NamedTuple):
    start: int  # below zero before Christ
    end: int | None
    is_span: bool  # "2005-" is one, "1978" is not
    name: str

    def text(self) -> str:
        """In the form of EH-K-13."""
        years = year_text(self.start)
        if self.is_span:
            years += "-" if self.end is None else f"-{year_text(self.end)}"
        return f"{years} : {self.name}"


def body_parts(text: str) -> tuple[tuple[str, str], ...]:
    """Main body (a), units (b) and qualifiers (g), told by the punctuation."""
    parts: list[tuple[str, str]] = []
    for unit in _UNIT_BREAK.split(text):
        qualified = _QUALIFIED.fullmatch(unit)
        parts.append(("b" if parts else "a", qualified[1] if qualified else unit))
        if qualified:
            parts.append(("g", qualified[2]))
    return tuple(parts)


def split_qualifier(name: Name) -> tuple[list[tuple[str, str]], str]:
    """The parts before the closing qualifier, and its text. It may have been typed in parentheses."""
    parts = list(name.parts)
    if parts and parts[-1][0] != "g" and (qualified := _QUALIFIED.fullmatch(parts[-1][1])):
        parts[-1:] = [(parts[-1][0], qualified[1]), ("g", qualified[2])]
    texts: list[str] = []
    while parts and parts[-1][0] == "g":
        texts.insert(0, parts.pop()[1])
    return parts, ", ".join(texts)


def title_of(name: Name, titles: Iterable[str]) -> str:
    """The longest of these titles that opens the last unit, as in "Präsidentin des Senats"."""
    parts, _ = split_qualifier(name)
    unit = parts[-1][1].rpartition(". ")[2] if parts else ""
    return max((title for title in titles if f"{unit} ".startswith(f"{title} ")), key=len, default="")


def with_title(name: Name, old: str, new: str) -> Name:
    """The name with another title at the start of its last unit."""
    parts = list(name.parts)
    index = max(index for index, (code, _) in enumerate(parts) if code != "g")
    code, text = parts[index]
    parts[index] = (code, re.sub(rf"(?:^|(?<=\. )){re.escape(old)}(?= |$)", lambda match: new, text))
    return replace(name, parts=tuple(parts))


def read_qualifier(text: str) -> OfficeQualifier | None:
    """One span of years and one name, in either order and however they are written."""
    years = _YEARS.search(text)
    if not years:
        return None
    around = [rest.strip(" :;,") for rest in (text[: years.start()], text[years.end() :])]
    names = [rest for rest in around if rest]
    if len(names) != 1 or re.search(r"\d|:|\b(bis|seit|ab|um)$", names[0]):
        return None
    start, end = years["start"], years["end"]
    if end and start.isdigit() and end.isdigit() and 1 < len(end) < len(start) and not years["end_era"]:
        end = whole_year(end, after=start)
    return OfficeQualifier(
        start=_year(start, is_bce=bool(years["start_era"] or years["end_era"])),
        end=_year(end, is_bce=bool(years["end_era"])) if end else None,
        is_span=bool(years["dash"] or years["since"]),
        name=names[0].lstrip(". "),
    )


def telling_words(name: str, vocabulary: Vocabulary) -> set[str]:
    """The words by which a short name and a full one can be compared: no particle, initial or "Jr."."""
    lexicon = lexicon_of(vocabulary)
    words = set()
    for word in re.findall(r"[^\s,()/-]+", name):
        if numbering.is_numbering(word):
            words.add(numbering.normalise(word))
        elif not (is_initial(word) or lexicon.is_particle(word.lower()) or word.capitalize() in ("Jr.", "Sr.")):
            words.add(word.casefold())
    return words - {""}


def _year(text: str, is_bce: bool) -> int:
    number = int(text.removeprefix("v"))
    return -number if is_bce or text.startswith("v") else number
