"""The line with which a command closes, such as "12 records: 11 converted, 1 unreadable"."""

from typing import NamedTuple

from gndld.pipeline.entries import Tally


class Action(NamedTuple):
    """What a command does to records."""

    verb: str
    covers_retired: bool = False  # it does so to redirected and deleted records too
    foreign: str = "about other things"  # what is said of RDF that is no record


CHECKED = Action("checked")
LISTED = Action("listed")
CONVERTED = Action("converted", covers_retired=True)
CONVERTED_TO_RDF = Action("converted", covers_retired=True, foreign="passed through (RDF about other things)")
FETCHED_INTO_STORE = Action("loaded", covers_retired=True)
LOADED = Action("loaded", covers_retired=True, foreign="loaded too (RDF about other things)")
PUBLISHED = Action("published", covers_retired=True, foreign="published too (RDF about other things)")


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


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
    if tally.unreadable:
        parts.append(f"{tally.unreadable} unreadable")
    return f"{plural(tally.total, 'record')}: {', '.join(parts)}"
