"""The name of a conference, place, subject or work in its parts, where RDF has only its literal."""

import re

from gndld.model.name_parts import Parts, joined

_QUALIFIED = {"50": re.compile(r"(.+) <([^<>]+)>")}
_IN_PARENTHESES = re.compile(r"(.+) \(((?:[^()]|\([^()]*\))+)\)")
_YEAR = re.compile(r"\d{4}(?:[-/]\d{0,4})?")
_NUMBER = re.compile(r"\d{1,3}\.?(?:(?:-|; )\d{1,3}\.?)*")


def parts_of(text: str, tag_end: str) -> Parts:
    """The whole text is one part unless the parts give exactly that text again."""
    parts: list[tuple[str, str]] = []
    for piece in text.split(" / ") if tag_end in ("50", "51") else [text]:
        qualified = _QUALIFIED.get(tag_end, _IN_PARENTHESES).fullmatch(piece)
        parts.append(("x" if parts else "a", qualified[1] if qualified else piece))
        if qualified:
            parts += _conference_parts(qualified[2]) if tag_end == "11" else [("g", qualified[2])]
    return tuple(parts) if joined(tuple(parts), tag_end) == text else (("a", text),)


def _conference_parts(text: str) -> list[tuple[str, str]]:
    """Number, year and place, as in "3. : 1963 : Vicenza". Words alone may be a place or a body."""
    pieces = text.split(" : ")
    codes = ["d" if _YEAR.fullmatch(piece) else "n" if _NUMBER.fullmatch(piece) else "c" for piece in pieces]
    return [("g", text)] if set(codes) == {"c"} else list(zip(codes, pieces, strict=True))
