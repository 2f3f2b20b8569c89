"""Headings as text, JSON Lines or CSV."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict

from gndld.mapping.headings import Heading
from gndld.reports.lines import csv_lines, json_line, printable

HEADING_FORMATS = ("text", "jsonl", "csv")


def heading_lines(
    explained: Iterable[tuple[Heading, list[str]]], form: str, variants: bool, explain: bool
) -> Iterator[str]:
    if form == "csv":
        yield from csv_lines(_rows(explained, variants, explain))
        return
    for heading, reasons in explained:
        if form == "jsonl":
            fields = asdict(heading)
            if explain:
                fields["explanation"] = reasons
            yield json_line(fields)
        else:
            lines = [heading.heading or f"(no name: {heading.id})"]
            if variants:
                lines += [f"  {variant}" for variant in heading.variants]
            if explain:
                lines += [f"  # {reason}" for reason in reasons]
            yield "".join(printable(line) + "\n" for line in lines)


def _rows(explained: Iterable[tuple[Heading, list[str]]], variants: bool, explain: bool) -> Iterator[Sequence[str]]:
    columns = ["id", "heading"]
    if variants:
        columns.append("variants")
    if explain:
        columns.append("explanation")
    yield columns
    for heading, reasons in explained:
        row = [heading.id, heading.heading]
        if variants:
            row.append(" | ".join(heading.variants))
        if explain:
            row.append("\n".join(reasons))
        yield row
