"""The text of a name that is no person's, with the punctuation that DNB's RDF gives its parts."""

from typing import NamedTuple

Parts = tuple[tuple[str, str], ...]  # each with its PICA subfield code


class _Punctuation(NamedTuple):
    separators: dict[str, str]  # what stands before a part; before any other it is a full stop
    enclosed: dict[str, str]  # parts in brackets, with what stands between two of one group
    brackets: str = "()"


_USUAL = _Punctuation({"n": ", ", "x": " / ", "d": ", ", "c": ", "}, enclosed={"g": ", "})
_BY_TAG_END = {
    "11": _Punctuation({"x": " / "}, enclosed={"g": ", ", "n": " : ", "d": " : ", "c": " : "}),
    "30": _Punctuation({"n": ", ", "m": ", ", "r": ", ", "o": " ; ", "x": " / "}, enclosed={"g": ", ", "f": ", "}),
    "50": _Punctuation({"x": " / "}, enclosed={"g": ", "}, brackets="<>"),
    "51": _Punctuation({"x": " / "}, enclosed={"g": ", ", "z": ", "}),
}


def single_part(text: str) -> Parts:
    return (("a", text),) if text else ()


def joined(parts: Parts, tag_end: str) -> str:
    separators, enclosed, brackets = _BY_TAG_END.get(tag_end, _USUAL)
    opening, closing = brackets[0], brackets[1]
    text = previous = ""
    for code, value in parts:
        if code not in enclosed:
            text += separators.get(code, ". ") + value if text else value
        elif enclosed[code] == enclosed.get(previous):  # they share their brackets
            text = f"{text.removesuffix(closing)}{enclosed[code]}{value}{closing}"
        else:
            text += f"{' ' if text else ''}{opening}{value}{closing}"
        previous = code
    return text
