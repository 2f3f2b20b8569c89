"""What a report knows besides the findings."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby

from gndld.model import gnd_id
from gndld.model.finding import Finding
from gndld.validation.rules import SEVERITIES, RuleSet


@dataclass
class Context:
    rule_set: RuleSet
    language: str = "en"
    colour: bool = False
    records_checked: Callable[[], int] = lambda: 0
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)  # by severity and rule, so far

    def counted(self, findings: Iterable[Finding]) -> Iterator[Finding]:
        for finding in findings:
            self.counts[finding.severity, finding.rule] += 1
            yield finding

    def totals(self) -> dict[str, int]:
        return {
            name: sum(count for (severity, _), count in self.counts.items() if severity == name) for name in SEVERITIES
        }

    def by_rule(self) -> list[tuple[str, str, int]]:
        """Severity, rule and count: the gravest first, then the most frequent."""
        rows = [(severity, rule, count) for (severity, rule), count in self.counts.items()]
        return sorted(rows, key=lambda row: (SEVERITIES.index(row[0]), -row[2], row[1]))


def by_record(findings: Iterable[Finding]) -> Iterator[list[list[Finding]]]:
    """For each record its entries. An entry is all findings of one rule, such as forty bare variants."""
    for _, of_record in groupby(findings, key=lambda finding: (finding.record, finding.file)):
        entries: dict[tuple[str, str], list[Finding]] = {}
        for finding in of_record:
            entries.setdefault((finding.rule, finding.message), []).append(finding)
        yield list(entries.values())


def short_id(iri: str) -> str:
    return gnd_id.parse(iri) or iri


def printable(text: str) -> str:
    """A record's text may not steer the terminal or break a line."""
    return text if text.isprintable() else "".join(" " if c < " " or "\x7f" <= c < "\xa0" else c for c in text)
