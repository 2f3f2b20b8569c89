"""The line with which a command closes, such as "12 records: 11 converted, 1 unreadable"."""

from collections import Counter
from typing import NamedTuple

from gndld.common.errors import printable_text
from gndld.pipeline.entries import Tally


class Action(NamedTuple):
    """What a command does to records."""

    verb: str
    covers_retired: bool = False  # it does so to redirected and deleted records too
    foreign: str = "about other things"  # what is said of RDF that is no record
    reports_unread: bool = False  # it has findings for the subfields that are not read
    carries_fields: bool = True  # its result stands for the whole record, so a field that is not in it is a loss


CHECKED = Action("checked", reports_unread=True, carries_fields=False)
LISTED = Action("listed", carries_fields=False)
LOOKED_UP = Action("looked up", carries_fields=False)
CONVERTED = Action("converted", covers_retired=True)
CONVERTED_TO_RDF = Action("converted", covers_retired=True, foreign="passed through (RDF about other things)")
FETCHED_INTO_STORE = Action("loaded", covers_retired=True)
LOADED = Action("loaded", covers_retired=True, foreign="loaded too (RDF about other things)")
PUBLISHED = Action("published", covers_retired=True, foreign="published too (RDF about other things)")


def plural(count: int, noun: str) -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count} {noun[:-1]}ies" if noun.endswith("y") else f"{count} {noun}s"


def left_out_count(tally: Tally, action: Action) -> str:
    """Such as "left out: 100 $q (2), 667 (14)", or nothing."""
    counts: Counter[str] = Counter()
    if not action.reports_unread:
        counts += tally.unread
    if action.carries_fields:
        counts += tally.left_out
    listed = ", ".join(f"{printable_text(field)} ({count})" for field, count in sorted(counts.items()))
    return f"left out: {listed}" if listed else ""


def closing_count(tally: Tally, action: Action) -> str:
    retired = f"{tally.retired} redirected or deleted"
    if not tally.retired:
        parts = [f"{tally.live} {action.verb}"]
    elif action.covers_retired:
        parts = [f"{tally.live + tally.retired} {action.verb} ({retired})"]
    else:
        parts = [f"{tally.live} {action.verb}", retired]
    if tally.skipped:
        kinds = ", ".join(plural(count, kind) for kind, count in sorted(tally.skipped.items()))
        parts.append(f"{tally.skipped.total()} skipped ({kinds})")
    if tally.foreign:
        parts.append(f"{tally.foreign} {action.foreign}")
    if tally.unwritten:
        parts.append(f"{tally.unwritten} not written")
    if tally.unreadable:
        parts.append(f"{tally.unreadable} unreadable")
    return f"{plural(tally.total, 'record')}: {', '.join(parts)}"
