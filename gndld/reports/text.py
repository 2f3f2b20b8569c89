"""The report for a terminal: by record, closing with counts by rule."""

from collections.abc import Iterable, Iterator
from functools import partial

import click

from gndld.common.errors import Place
from gndld.common.translations import translate
from gndld.model.finding import Finding
from gndld.reports.context import Context, by_record, printable, short_id

_COLOURS = {"error": "red", "warning": "yellow", "info": "cyan"}
_VALUES_SHOWN = 3


def text_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    say = partial(translate, context.language)

    def styled(text: str, colour: str | None = None, bold: bool = False, dim: bool = False) -> str:
        return click.style(text, fg=colour, bold=bold, dim=dim) if context.colour else text

    for entries in by_record(findings):
        first = entries[0][0]
        lines = [f"{styled(printable(first.heading or say('(no name)')), bold=True)}  [{short_id(first.record)}]"]
        for entry in entries:
            finding = entry[0]
            place = printable(str(Place(finding.file, finding.line)))
            times = f" ({len(entry)}×)" if len(entry) > 1 else ""
            severity = styled(say(finding.severity), _COLOURS[finding.severity])
            lines.append(f"  {severity} {finding.rule}{times}  {styled(place, dim=True)}")
            lines.append(f"    {printable(finding.message)}")
            values = [printable(item.value) for item in entry if item.value]
            more = (
                f" | {say('and {count} more', count=len(values) - _VALUES_SHOWN)}"
                if len(values) > _VALUES_SHOWN
                else ""
            )
            lines += [f"    {say('Found')}: {' | '.join(values[:_VALUES_SHOWN])}{more}"] if values else []
            lines += [
                f"    {say('Repair')}: {styled(printable(line), 'green')}"
                for line in (finding.suggestion or "").splitlines()
            ]
        yield "\n".join(lines) + "\n\n"
    width = max((len(say(severity)) for severity, _ in context.counts), default=0)
    for severity, rule, count in context.by_rule():
        yield f"{count:>7}  {styled(say(severity).ljust(width), _COLOURS[severity])}  {rule}\n"
    if not context.counts:
        yield say("No findings." if context.records_checked() else "No record was checked.") + "\n"
