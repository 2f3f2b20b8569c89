"""The report for a terminal: by record, closing with counts by rule."""

from collections.abc import Iterable, Iterator
from functools import partial

import click

from gndld.common.errors import Place
from gndld.common.translations import translate
from gndld.mapping.to_graph import is_made_up
from gndld.model.finding import UNSAFE, Finding
from gndld.reports.context import Context, FindingGroup, by_record
from gndld.reports.lines import catalogue_number, printable, short_id
from gndld.reports.spooling import spooled_text

_COLOURS = {"error": "red", "warning": "yellow", "info": "cyan"}
_VALUES_SHOWN = 3


def text_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    say = partial(translate, context.language)
    with spooled_text(_record_text(groups, context) for groups in by_record(findings)) as records:
        yield from _unreadable_lines(context)
        yield from records
    width = max((len(say(severity)) for severity, _ in context.counts), default=0)
    for severity, rule, count in context.by_rule():
        yield f"{count:>7}  {_styled(context, say(severity).ljust(width), _COLOURS[severity])}  {rule}\n"
    if not context.counts:
        yield say(context.without_findings()) + "\n"


def _unreadable_lines(context: Context) -> Iterator[str]:
    say = partial(translate, context.language)
    if not context.run.errors:
        return
    yield _styled(context, f"{say('Not read, and so not checked')}: {context.run.errors}", "red", bold=True) + "\n"
    for error in context.listed_errors():
        yield f"  {printable(error)}\n"
    if unlisted := context.unlisted_errors():
        yield f"  {say('and {count} more', count=unlisted)}\n"
    yield "\n"


def _record_text(groups: list[FindingGroup], context: Context) -> str:
    first = groups[0][0]
    heading = _styled(context, printable(first.heading or translate(context.language, "(no name)")), bold=True)
    own_id = short_id(first.record)
    has_no_id = is_made_up(own_id) and not catalogue_number(own_id)
    lines = [heading if has_no_id else f"{heading}  [{own_id}]"]
    for group in groups:
        lines += _group_lines(group, context)
    return "\n".join(lines) + "\n\n"


def _group_lines(group: FindingGroup, context: Context) -> Iterator[str]:
    say = partial(translate, context.language)
    first = group[0]
    severity = _styled(context, say(first.severity), _COLOURS[first.severity])
    times = f" ({len(group)}×)" if len(group) > 1 else ""
    place = _styled(context, printable(str(Place(first.file, first.line))), dim=True)
    yield f"  {severity} {first.rule}{times}  {place}"
    yield f"    {printable(first.message)}"
    if values := [printable(finding.value) for finding in group if finding.value]:
        shown = values[:_VALUES_SHOWN]
        if len(values) > _VALUES_SHOWN:
            shown.append(say("and {count} more", count=len(values) - _VALUES_SHOWN))
        yield f"    {say('Found')}: {' | '.join(shown)}"
    repairable = next((finding for finding in group if finding.suggestion), first)
    title, colour = ("Unsafe repair", "yellow") if repairable.repair == UNSAFE else ("Safe repair", "green")
    for line in (repairable.suggestion or "").splitlines():
        yield f"    {say(title)}: {_styled(context, printable(line), colour)}"


def _styled(context: Context, text: str, colour: str | None = None, bold: bool = False, dim: bool = False) -> str:
    return click.style(text, fg=colour, bold=bold, dim=dim) if context.colour else text
