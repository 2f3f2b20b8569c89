"""A result of labels and numbers as bars."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

MOST_BARS = 100
_NUMBER = re.compile(r'"([^"]+)"\^\^<http://www\.w3\.org/2001/XMLSchema#(?:integer|decimal|double|float|int|long)>')


class Bar(NamedTuple):
    row: int
    start: float  # in percent of the width
    length: float


class BarChart(NamedTuple):
    label_column: int
    value_column: int
    bars: list[Bar]


def number_in(node: str) -> float | None:
    match = _NUMBER.fullmatch(node)
    try:
        return float(match[1]) if match and math.isfinite(float(match[1])) else None
    except ValueError:
        return None


def number_columns(rows: Sequence[Sequence[str]]) -> list[int]:
    """Those that hold a number wherever they are bound."""
    return [
        index
        for index, nodes in enumerate(zip(*rows, strict=True))
        if any(nodes) and all(number_in(node) is not None for node in nodes if node)
    ]


def bar_chart(rows: Sequence[Sequence[str]]) -> BarChart | None:
    """The last column of numbers gives the bars, and the first other column their labels."""
    numeric = number_columns(rows)
    if not numeric or len(rows) < 2 or len(rows[0]) < 2:
        return None
    value_column = numeric[-1]
    others = [index for index in range(len(rows[0])) if index != value_column]
    label_column = min(others, key=lambda index: index in numeric)
    values = [number_in(row[value_column]) or 0 for row in rows[:MOST_BARS]]
    scale = max(map(abs, values)) or 1  # first, since the span of two large numbers may overflow
    shares = [value / scale for value in values]
    lowest = min(0, *shares)
    span = max(0, *shares) - lowest or 1
    bars = [
        Bar(row, start=round(100 * (min(share, 0) - lowest) / span, 2), length=round(100 * abs(share) / span, 2))
        for row, share in enumerate(shares)
    ]
    return BarChart(label_column, value_column, bars)
