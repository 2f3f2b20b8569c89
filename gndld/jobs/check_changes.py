"""What the repairs change in each record, line by line, for the check page."""

import difflib
from collections.abc import Iterator
from typing import NamedTuple

from gndld.common import encoding
from gndld.common.errors import Place
from gndld.formats.rdf.writing import WRITERS
from gndld.mapping.headings import Heading, heading_with_variants
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run


class ListedRecord(NamedTuple):
    heading: Heading
    place: Place
    lines: list[str]


class Line(NamedTuple):
    text: str
    is_changed: bool


class Correction(NamedTuple):
    lines: list[Line]
    replaced: list[str]  # the lines that are no longer there


def listed_records(run: Run) -> list[ListedRecord]:
    def listed(entries: Iterator[Entry], tally: Tally) -> list[ListedRecord]:
        return [
            ListedRecord(heading_with_variants(entry.description, vocabulary), entry.place, _lines(entry))
            for entry in entries
            if entry.state is State.LIVE
        ]

    vocabulary = run.settings.vocabulary
    return [record for batch in run.results(listed) for record in batch]


def _lines(entry: Entry) -> list[str]:
    """A catalogue record as it stands in its file, and RDF as Turtle."""
    if entry.is_from_table:
        return []
    if entry.raw:
        lines = entry.raw.syntax.listing(entry.raw.text.strip("\r\n"))
        return [encoding.with_damage_shown(line) for line in lines]
    turtle = WRITERS["turtle"]
    text = turtle.write([entry.description]).decode()
    prefixes = [line for line in turtle.header.splitlines() if line.split()[1] in text]
    return prefixes + text.splitlines()


def in_order_of(originals: list[ListedRecord], repaired: list[ListedRecord]) -> list[ListedRecord]:
    """RDF is written anew, perhaps in another order. Elsewhere a repair may change the IRI, but not the order."""
    if len(repaired) != len(originals):
        return originals
    by_id = {record.heading.id: record for record in repaired}
    if len(by_id) == len(originals) and by_id.keys() == {record.heading.id for record in originals}:
        return [by_id[record.heading.id] for record in originals]
    return repaired


def correction(before: list[str], after: list[str]) -> Correction | None:
    old, new = list(map(_statement, before)), list(map(_statement, after))
    if sorted(old) == sorted(new):
        return None
    result = Correction(lines=[], replaced=[])
    for kind, old_start, old_end, new_start, new_end in difflib.SequenceMatcher(None, old, new).get_opcodes():
        result.lines.extend(Line(text, is_changed=kind != "equal") for text in after[new_start:new_end])
        if kind != "equal":
            result.replaced.extend(before[old_start:old_end])
    return result


def _statement(line: str) -> str:
    """A line of Turtle does not change by becoming the last of its record."""
    return line.removesuffix(" ;").removesuffix(" .") if line.startswith("    ") else line
