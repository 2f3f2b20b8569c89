"""What a report knows besides the findings."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from gndld.common.errors import Notice
from gndld.common.messages import translate_message
from gndld.model.finding import Finding
from gndld.pipeline.running import Run
from gndld.validation.baseline import Baseline
from gndld.validation.rules import SEVERITIES, RuleSet

FindingGroup = list[Finding]  # all findings of one rule on one record, such as forty bare variants


class RuleCount(NamedTuple):
    severity: str
    rule: str
    times: int


@dataclass
class Context:
    rule_set: RuleSet
    language: str = "en"
    colour: bool = False
    run: Run = field(default_factory=lambda: Run([]))  # it goes on while the findings come
    baseline: Baseline = field(default_factory=lambda: Baseline(None))
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)  # by severity and rule, so far
    unapplied: list[Notice] = field(default_factory=list)  # of local shapes that checked nothing

    def records_checked(self) -> int:
        return self.run.tally.live

    def listed_errors(self) -> list[str]:
        return [translate_message(self.language, error.cause, error.place) for error in self.run.first_errors]

    def unlisted_errors(self) -> int:
        return self.run.errors - len(self.run.first_errors)

    def without_findings(self) -> str:
        """What a report says, in English, if it has no findings."""
        if not self.records_checked():
            return "No record was checked."
        if self.unapplied and not self.baseline.known:
            return "At least one of your shapes was not applied. The other rules are not broken."
        if self.baseline.known:
            return "The records that were checked have only findings that the baseline knows."
        return "The records that could be read break no rule." if self.run.errors else "No findings."

    def counted(self, findings: Iterable[Finding], with_known: bool = False) -> Iterator[Finding]:
        """Only the new findings are counted."""
        for finding in findings:
            is_new = not self.baseline.is_known(finding)
            if is_new:
                self.counts[finding.severity, finding.rule] += 1
            if is_new or with_known:
                yield finding

    def totals(self) -> dict[str, int]:
        totals = dict.fromkeys(SEVERITIES, 0)
        for (severity, _), count in self.counts.items():
            totals[severity] += count
        return totals

    def by_rule(self) -> list[RuleCount]:
        """The gravest first, then the most frequent."""
        rows = [RuleCount(severity, rule, times) for (severity, rule), times in self.counts.items()]
        return sorted(rows, key=lambda row: (SEVERITIES.index(row.severity), -row.times, row.rule))


def by_record(findings: Iterable[Finding]) -> Iterator[list[FindingGroup]]:
    for _, of_record in groupby(findings, key=lambda finding: (finding.record, finding.file)):
        groups: dict[tuple[str, str], FindingGroup] = {}
        for finding in of_record:
            groups.setdefault((finding.rule, finding.message), []).append(finding)
        yield list(groups.values())
