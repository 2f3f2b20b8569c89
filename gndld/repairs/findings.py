"""Makes a breach a finding: with the offending value, its line, and the suggested repair."""

from gndld.mapping.headings import heading_of
from gndld.model import gnd_id
from gndld.model.finding import SAFE, UNSAFE, Finding, ValidationResult
from gndld.model.ntriples import SH, text_of
from gndld.model.vocabulary import Vocabulary
from gndld.pipeline.entries import Entry
from gndld.repairs.across_records import cross_suggestion
from gndld.repairs.context import AmbiguousError
from gndld.repairs.locating import Locator
from gndld.repairs.registry import repair_for
from gndld.repairs.suggesting import Suggestion, field_suggestion, triple_suggestion
from gndld.validation.across_records import CrossBreach
from gndld.validation.checker import Breach


def findings_of(entry: Entry, breaches: list[Breach], language: str, vocabulary: Vocabulary) -> list[Finding]:
    if not breaches:
        return []
    locator = Locator(entry, vocabulary)
    heading = heading_of(entry.description, vocabulary)
    findings = []
    for of_cause in locator.by_cause(breaches):
        breach = of_cause[-1]
        value, line = locator.quoted(breach)
        suggestion = _suggestion(breach, locator)
        finding = Finding(
            record=entry.description.iri,
            heading=heading,
            rule=breach.rule.id,
            severity=breach.rule.severity,
            message=breach.rule.message(language),
            value=value,
            file=entry.place.file,
            line=line,
            suggestion=suggestion.text if suggestion else None,
            repair=_safety(suggestion),
            _results=tuple(map(_result, of_cause)),
        )
        findings.append(finding)
    return findings


def cross_finding(cross: CrossBreach, language: str, vocabulary: Vocabulary) -> Finding:
    row, breach = cross.row, cross.breach
    concerned = [breach.value] if breach.value else [other.subject for other in cross.others]
    suggestion = cross_suggestion(cross, vocabulary)
    return Finding(
        record=text_of(row.subject),
        heading=row.heading,
        rule=breach.rule.id,
        severity=breach.rule.severity,
        message=breach.rule.message(language),
        value="; ".join(gnd_id.parse(iri) or iri for iri in map(text_of, dict.fromkeys(concerned))),
        file=row.file,
        line=row.line,
        suggestion=suggestion.text if suggestion else None,
        repair=_safety(suggestion),
        _results=(_result(breach),),
    )


def _safety(suggestion: Suggestion | None) -> str | None:
    if not suggestion:
        return None
    return SAFE if suggestion.is_safe else UNSAFE


def _suggestion(breach: Breach, locator: Locator) -> Suggestion | None:
    entry = locator.entry
    if not breach.rule.is_repairable or entry.is_from_table:
        return None
    try:
        repair = repair_for(breach.rule.id, locator.context(breach.value))
    except AmbiguousError:
        return None
    if not repair.edits:
        return None
    if entry.raw:
        text = field_suggestion(repair.edits, entry.raw)
    else:
        text = triple_suggestion(repair.edits, locator.record, entry.description, locator.vocabulary)
    return Suggestion(text, repair.is_safe) if text else None


def _result(breach: Breach) -> ValidationResult:
    return ValidationResult(breach.focus, breach.shape, SH[breach.component], breach.stated_value)
