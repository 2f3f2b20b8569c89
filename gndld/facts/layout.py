"""Which column each header of a table stands for, by its words and by --column and --set."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from gndld.common.errors import FactError, GndldError, excerpt
from gndld.facts.columns import (
    COLUMNS,
    MATCH_COLUMNS,
    NAME_COLUMNS,
    OFFICE_COLUMNS,
    column_named,
    key,
    known_value,
    likely_meant,
)
from gndld.model.vocabulary import Vocabulary

Assignments = tuple[tuple[str, str], ...]  # each as the two sides of NAME=VALUE
_SCORED_CELLS = 200
_LISTED_HEADERS = 20


@dataclass(frozen=True)
class TableOptions:
    vocabulary: Vocabulary
    columns: dict[str, str] = field(default_factory=dict)  # by header; an empty column leaves it out
    values: dict[str, str] = field(default_factory=dict)  # by column, for each row that has none

    @classmethod
    def of(cls, vocabulary: Vocabulary, columns: Assignments, values: Assignments) -> "TableOptions":
        def column(flag: str, text: str) -> str:
            try:
                return column_named(text, vocabulary) or known_value("", text, COLUMNS, what="column")
            except FactError as error:
                raise GndldError(f"{flag}: {error.cause}") from None

        return cls(
            vocabulary,
            columns={header: name and column("--column", name) for header, name in columns},
            values={column("--set", name): value for name, value in values},
        )

    def stated(self, header: str) -> str | None:
        """What --column says of this header."""
        return next((column for name, column in self.columns.items() if key(name) == key(header)), None)

    def header_score(self, cells: list[str]) -> int:
        """How much a row looks like the header; 0 if it does not."""
        columns = {self.stated(cell) or column_named(cell, self.vocabulary) for cell in cells[:_SCORED_CELLS] if cell}
        columns -= {"", "saint", "blessed"}  # these are values too
        return len(columns) + bool(columns & NAME_COLUMNS)


class Hint(NamedTuple):
    text: str
    header: str = ""


@dataclass
class Layout:
    """A table may have a column twice, as "Amt 1" and "Amt 2". The second makes a further layer of each row."""

    headers: list[str]
    layers: list[dict[str, int]]  # the position of each column
    hints: list[Hint]

    @property
    def has_name(self) -> bool:
        return not NAME_COLUMNS.isdisjoint(self.layers[0])


def lay_out(headers: list[str], options: TableOptions) -> Layout:
    layout = Layout(headers, layers=[{}], hints=[])
    columns = _columns(headers, options)
    seen: Counter[str] = Counter()
    unknown = []
    for position, (header, column) in enumerate(zip(headers, columns, strict=True)):
        if column:
            if seen[column] == len(layout.layers):
                layout.layers.append({})
            layout.layers[seen[column]][column] = position
            seen[column] += 1
        elif header and options.stated(header) is None:
            unknown.append(header)
    layout.hints += _hints_for_unknown(unknown, set(columns), options.vocabulary)
    for name in options.columns:
        if key(name) not in map(key, headers):
            layout.hints.append(Hint(f"--column names the header {excerpt(name)}, which this table does not have"))
    given = {*columns, *options.values}
    if "see" in given and given.isdisjoint(("titles", "office")):
        layout.hints.append(Hint("no column holds a title; if all have the same, give it as in --set titles=Bischof"))
    return layout


def missing_name(layout: Layout, sample: list[list[str]]) -> str:
    """What to say of a table that has no column with a name."""
    taken = {position for layer in layout.layers for position in layer.values()}

    def likeness_to_names(position: int) -> int:
        cells = {row[position] for row in sample if position < len(row)}
        return sum(cell[:1].isupper() and len(cell) < 80 and not re.search(r"\d", cell) for cell in cells)

    free = [position for position, header in enumerate(layout.headers) if header and position not in taken]
    header = layout.headers[max(free, key=likeness_to_names)][:60] if free else "HEADER"
    return (
        f'the column "name" or "surname" is missing; say which header holds the name, as in --column "{header}=name". '
        f"The headers are {_quoted([header for header in layout.headers if header])}"
    )


def _columns(headers: list[str], options: TableOptions) -> list[str]:
    """The column of each header, or nothing."""
    stated = [options.stated(header) for header in headers]
    columns = []
    for header, column in zip(headers, stated, strict=True):
        if column is None:
            column = column_named(header, options.vocabulary)
            if column in stated and column not in OFFICE_COLUMNS:  # the user has chosen another header for it
                column = ""
        columns.append(column)
    for position, header in enumerate(headers):
        if stated[position] is not None:
            continue
        if header in options.vocabulary.labels("Particle") and "to" not in columns and "surname" in columns:
            columns[position] = "prefix"  # "von" with no "bis"
        elif columns[position] in ("id", "number"):
            is_second = columns[position] in columns[:position] or (columns[position] == "number" and "id" in columns)
            if is_second:
                columns[position] = ""
    return columns


def _hints_for_unknown(headers: list[str], known: set[str], vocabulary: Vocabulary) -> list[Hint]:
    hints = []
    others = []
    if added := [header for header in headers if header in MATCH_COLUMNS]:
        hints.append(Hint(f"columns that gndld match added are left out, unless --column names them: {_quoted(added)}"))
        headers = [header for header in headers if header not in added]
    for index, header in enumerate(headers):
        meant = likely_meant(header, vocabulary) if index < _SCORED_CELLS else ""
        if column_named(header, vocabulary):
            hints.append(Hint("this column is left out, since another has its part", header))
        elif meant and meant not in known:
            advice = f'did you mean "{meant}"? Then give --column "{header}={meant}"'
            hints.append(Hint(f"unknown column, which is left out; {advice}", header))
        else:
            others.append(header)
    if len(others) == 1:
        hints.append(Hint("unknown column, which is left out; --column HEADER=COLUMN reads it", others[0]))
    elif others:
        hints.append(Hint(f"unknown columns, which are left out: {_quoted(others)}; --column HEADER=COLUMN reads one"))
    return hints


def _quoted(headers: list[str]) -> str:
    listed = ", ".join(map(excerpt, headers[:_LISTED_HEADERS]))
    return f"{listed} and {len(headers) - _LISTED_HEADERS} more" if len(headers) > _LISTED_HEADERS else listed
