"""The picture of a record's relations: a tree that grows downwards, so that names stay readable on a phone."""

import textwrap
import unicodedata
from typing import NamedTuple

# In the units of the picture in picture.html, which is 400 wide.
_LINE_HEIGHT = 18
_PADDING = 12
_GAP = 12
# Letters in a line.
_OWN_WIDTH = 40
_NAME_WIDTH = 26
_EDGE_WIDTH = 18
_MOST_LINES = 4


class Relation(NamedTuple):
    name: str
    meaning: str
    path: str
    is_incoming: bool


class Box(NamedTuple):
    lines: list[str]
    middle: int
    height: int


class Branch(NamedTuple):
    relation: Relation
    box: Box
    edge_lines: list[str]


class Picture(NamedTuple):
    own: Box
    branches: list[Branch]
    height: int


def picture_of(heading: str, relations: list[Relation]) -> Picture:
    own = _box(_wrapped(heading, _OWN_WIDTH), top=_GAP)
    bottom = _GAP + own.height
    branches = []
    for relation in relations:
        edge_lines = _wrapped(relation.meaning, _EDGE_WIDTH)
        box = _box(_wrapped(relation.name, _NAME_WIDTH), top=bottom + _GAP)
        # The label stands on its edge, and may need more room above than the box does.
        box = box._replace(middle=max(box.middle, bottom + len(edge_lines) * _LINE_HEIGHT + _GAP // 2))
        branches.append(Branch(relation, box, edge_lines))
        bottom = box.middle + box.height // 2
    return Picture(own, branches, bottom + _GAP)


def _box(lines: list[str], top: int) -> Box:
    height = max(1, len(lines)) * _LINE_HEIGHT + _PADDING
    return Box(lines, top + height // 2, height)


def _wrapped(text: str, width: int) -> list[str]:
    if any(unicodedata.east_asian_width(letter) == "W" for letter in text):
        width //= 2
    return textwrap.wrap(text, width, max_lines=_MOST_LINES, placeholder=" …")
