"""Validates the input: each record in a worker, then the rules that span records."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import NamedTuple

from gndld.model.finding import Finding
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.repairs.findings import cross_finding, findings_of
from gndld.validation.across_records import cross_breaches
from gndld.validation.checker import RuleChoice, checker_for
from gndld.validation.extract import Extract, ExtractPart, extract_part

# So many findings wait for those that span records, and all are then given by record.
_HELD_BACK = 2000


class _Held(NamedTuple):
    batch: int
    position: int
    finding: Finding


class _CheckedBatch(NamedTuple):
    findings: list[tuple[int, Finding]]  # each with its record's position in the batch
    extract: ExtractPart


def find_all(run: Run, choice: RuleChoice, language: str = "en") -> Iterator[Finding]:
    held: list[_Held] = []
    is_streaming = False
    with closing(Extract()) as extract:
        for batch, checked in enumerate(run.results(partial(_check_batch, choice, language, run.settings))):
            extract.add(batch, checked.extract)
            held += [_Held(batch, position, finding) for position, finding in checked.findings]
            is_streaming = is_streaming or len(held) > _HELD_BACK
            if is_streaming:
                yield from _in_order(held)
                held = []
        for cross in cross_breaches(extract, checker_for(choice)):
            finding = cross_finding(cross, language, run.settings.vocabulary)
            held.append(_Held(cross.row.batch, cross.row.position, finding))
            if len(held) > 2 * _HELD_BACK:
                yield from _in_order(held)
                held = []
    yield from _in_order(held)


def findings_among(entry: Entry, neighbours: list[Entry], settings: Settings, language: str) -> list[Finding]:
    """The findings of one entry: its own, and those that it has with its neighbours."""
    choice = RuleChoice(vocabulary_files=settings.vocabulary_files)
    checked = _check_batch(choice, language, settings, [entry], Tally())
    findings = [finding for _, finding in checked.findings]
    if not neighbours:
        return findings
    with closing(Extract()) as extract:
        extract.add(0, ExtractPart(checked.extract.rows, retirements=[]))
        extract.add(1, extract_part(neighbours, settings.vocabulary))
        for cross in cross_breaches(extract, checker_for(choice)):
            if cross.row.subject == entry.description.subject:
                findings.append(cross_finding(cross, language, settings.vocabulary))
    return findings


def _in_order(held: list[_Held]) -> list[Finding]:
    return [item.finding for item in sorted(held, key=lambda item: (item.batch, item.position))]


def _check_batch(
    choice: RuleChoice, language: str, settings: Settings, batch: Iterable[Entry], tally: Tally
) -> _CheckedBatch:
    checker = checker_for(choice)
    entries = list(batch)
    live = [position for position, entry in enumerate(entries) if entry.state is State.LIVE]
    all_breaches = checker.check([entries[position].description for position in live])
    findings = []
    for position, breaches in zip(live, all_breaches, strict=True):
        for finding in findings_of(entries[position], breaches, language, settings.vocabulary):
            findings.append((position, finding))
    extract = extract_part(entries, settings.vocabulary) if checker.spans_records else ExtractPart([], [])
    return _CheckedBatch(findings, extract)
