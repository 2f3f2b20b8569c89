"""Headings as text, JSON Lines or CSV."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict

from gndld.mapping.headings import Heading
from gndld.reports.context import printable
from gndld.reports.data import csv_lines, json_line

HEADING_FORMATS = ("text", "jsonl", "csv")


def heading_lines(
    explained: Iterable[tuple[Heading, list[str]]], form: str, variants: bool, explain: bool
) -> Iterator[str]:
    def rows() -> Iterator[Sequence[str]]:
        yield ["id", "heading"] + ["variants"] * variants + ["explanation"] * explain
        for item, reasons in explained:
            yield ([item.id, item.heading] + [" | ".join(item.variants)] * variants + ["\n".join(reasons)] * explain)

    if form == "csv":
        yield from csv_lines(rows())
        return
    for heading, reasons in explained:
        if form == "jsonl":
            yield json_line(asdict(heading) | ({"explanation": reasons} if explain else {}))
        else:
            below = [f"  {variant}" for variant in heading.variants if variants] + [
                f"  # {reason}" for reason in reasons if explain
            ]
            yield "".join(printable(line) + "\n" for line in (heading.heading or f"(no name: {heading.id})", *below))
