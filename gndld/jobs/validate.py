"""Validates the input: each record in a worker, then the rules that span records and the local shapes."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

from gndld.common.errors import Notice
from gndld.model.finding import Finding
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.repairs.findings import cross_finding, findings_of
from gndld.repairs.local_findings import local_findings
from gndld.validation.across_records import cross_breaches
from gndld.validation.checker import Checker, RuleChoice, checker_for
from gndld.validation.extract import Extract, ExtractPart, extract_part
from gndld.validation.local_check import InputPart, LocalCheck, input_parts
from gndld.validation.local_shapes import LocalShapes

# So many findings wait for those that span records, and all are then given by record.
_HELD_BACK = 2000


class _Held(NamedTuple):
    batch: int
    position: int
    finding: Finding


class _CheckedBatch(NamedTuple):
    findings: list[tuple[int, Finding]]  # each with its record's position in the batch
    extract: ExtractPart
    input_parts: list[InputPart]  # for the local shapes


def find_all(
    run: Run, choice: RuleChoice, language: str = "en", unapplied: list[Notice] | None = None
) -> Iterator[Finding]:
    """`unapplied` gets the notice of each local shape that checked nothing."""
    held: list[_Held] = []
    is_streaming = False
    checker = checker_for(choice)
    shapes = checker.local_shapes
    with ExitStack() as stack:
        extract = stack.enter_context(closing(Extract()))
        local = stack.enter_context(closing(LocalCheck(shapes, checker.rule_ids, run.settings))) if shapes else None
        task = partial(_check_batch, choice, language, run.settings)
        for batch, checked in enumerate(run.results(task, checker.wanted_tags())):
            extract.add(batch, checked.extract)
            if local:
                local.add(batch, checked.input_parts)
                run.expects_records = run.expects_records and not run.tally.foreign  # they check any RDF
            held += [_Held(batch, position, finding) for position, finding in checked.findings]
            is_streaming = is_streaming or len(held) > _HELD_BACK
            if is_streaming:
                yield from _in_order(held)
                held = []
        late = _spanning(extract, checker, language)
        if local and shapes:
            late = chain(_local(local, shapes, run, language), late)
        for item in late:
            held.append(item)
            if len(held) > 2 * _HELD_BACK:
                yield from _in_order(held)
                held = []
        if local and unapplied is not None:
            unapplied += local.notices
    yield from _in_order(held)


def _spanning(extract: Extract, checker: Checker, language: str) -> Iterator[_Held]:
    for cross in cross_breaches(extract, checker):
        yield _Held(cross.row.batch, cross.row.position, cross_finding(cross, language, checker.vocabulary))


def _local(check: LocalCheck, shapes: LocalShapes, run: Run, language: str) -> Iterator[_Held]:
    for found in check.breaches(run.report):
        for finding in local_findings(found, shapes, language, run.settings.vocabulary):
            yield _Held(found.batch, found.position, finding)


def findings_among(entry: Entry, neighbours: list[Entry], settings: Settings, language: str) -> list[Finding]:
    """The findings of one entry: its own, and those that it has with its neighbours."""
    choice = RuleChoice(vocabulary_files=settings.vocabulary_files)
    checked = _check_batch(choice, language, settings, [entry], Tally())
    findings = [finding for _, finding in checked.findings]
    if not neighbours:
        return findings
    with closing(Extract()) as extract:
        extract.add(0, replace(checked.extract, retirements=[]))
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
    extract = extract_part(entries, settings.vocabulary) if checker.spans_records else ExtractPart()
    parts = input_parts(entries, checker.local_shapes, settings) if checker.local_shapes else []
    return _CheckedBatch(findings, extract, parts)
