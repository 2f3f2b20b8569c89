"""Validates the input: each record in a worker, then the rules that span records."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial

from gndld import gnd_id
from gndld.display import heading_of
from gndld.finding import Finding
from gndld.jobs.cases import Faults, cross_suggestion
from gndld.mapping.graph_names import is_family
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.terms import text_of
from gndld.validation.checker import Hit, RuleChoice, checker_for
from gndld.validation.extract import CrossHit, Extract, Retirement, Row, retirements_in, row_of
from gndld.vocabulary import Vocabulary

# So many findings wait for those that span records, and all are then given by record.
_HELD_BACK = 2000


@dataclass
class Extracted:
    rows: list[Row] = field(default_factory=list)
    retirements: list[Retirement] = field(default_factory=list)


def extracted(entries: list[Entry], vocabulary: Vocabulary) -> Extracted:
    """What the rules that span records need to know of these entries."""
    result = Extracted()
    for position, entry in enumerate(entries):
        description = entry.description
        result.retirements += retirements_in(description)
        if entry.state is State.LIVE and not is_family(description):
            syntax = entry.raw.syntax.name if entry.raw else "rdf" if entry.reasons is None else "table"
            heading = heading_of(description, vocabulary)
            result.rows.append(row_of(description, position, heading, syntax, entry.place, vocabulary))
    return result


def validate(run: Run, choice: RuleChoice, language: str = "en") -> Iterator[Finding]:
    checker = checker_for(choice)
    held: list[tuple[int, int, Finding]] = []
    is_streaming = False
    with closing(Extract()) as extract:
        for batch, (findings, part) in enumerate(run.results(partial(check_entries, choice, language, run.settings))):
            extract.add(batch, part.rows, part.retirements)
            held += [(batch, position, finding) for position, finding in findings]
            if is_streaming := is_streaming or len(held) > _HELD_BACK:
                yield from (finding for _, _, finding in held)
                held = []
        for cross in extract.hits(checker) if checker.spans_records else ():
            held.append((cross.row.batch, cross.row.position, cross_finding(cross, language, run.settings.vocabulary)))
            if len(held) > 2 * _HELD_BACK:
                yield from _in_order(held)
                held = []
    yield from _in_order(held)


def _in_order(held: list[tuple[int, int, Finding]]) -> Iterable[Finding]:
    return [finding for _, _, finding in sorted(held, key=lambda item: item[:2])]


def check_entries(
    choice: RuleChoice, language: str, settings: Settings, batch: Iterable[Entry], tally: Tally
) -> tuple[list[tuple[int, Finding]], Extracted]:
    checker, vocabulary, entries = checker_for(choice), settings.vocabulary, list(batch)
    live = [(position, entry) for position, entry in enumerate(entries) if entry.state is State.LIVE]
    findings = [
        (position, finding)
        for (position, entry), hits in zip(live, checker.check([entry.description for _, entry in live]), strict=True)
        if hits
        for finding in _findings(entry, hits, language, vocabulary)
    ]
    return findings, extracted(entries, vocabulary) if checker.spans_records else Extracted()


def _findings(entry: Entry, hits: list[Hit], language: str, vocabulary: Vocabulary) -> Iterator[Finding]:
    faults, heading = Faults(entry, vocabulary), heading_of(entry.description, vocabulary)
    for hit in faults.distinct(hits):
        value, line = faults.quoted(hit)
        message = _message(hit, language, entry.description.iri, value)
        yield Finding(
            entry.description.iri,
            heading,
            hit.rule.id,
            hit.rule.severity,
            message,
            value,
            entry.place.file,
            line,
            faults.suggestion(hit),
            (hit.shape, hit.component, hit.value),
        )


def _message(hit: Hit, language: str, iri: str, value: str | None) -> str:
    """A local shape may have no message, or one with SHACL's placeholders."""
    constraint = hit.component.removesuffix("ConstraintComponent")
    message = hit.rule.message(language) or " ".join(
        filter(
            None, (f"sh:{constraint[:1].lower()}{constraint[1:]}", "fails", hit.rule.path and f"for {hit.rule.path}")
        )
    )
    for placeholder, text in (("this", iri), ("value", value or "")):
        message = message.replace(f"{{${placeholder}}}", text).replace(f"{{?{placeholder}}}", text)
    return message


def cross_finding(cross: CrossHit, language: str, vocabulary: Vocabulary) -> Finding:
    row, hit = cross.row, cross.hit
    concerned = [text_of(hit.value)] if hit.value else [text_of(other.subject) for other in cross.others]
    value = "; ".join(gnd_id.parse(iri) or iri for iri in concerned)
    suggestion = cross_suggestion(cross, vocabulary)
    return Finding(
        text_of(row.subject),
        row.heading,
        hit.rule.id,
        hit.rule.severity,
        hit.rule.message(language),
        value,
        row.file,
        row.line,
        suggestion,
        (hit.shape, hit.component, hit.value),
    )
