"""Keeps a store current. It remembers, for each set, the time up to which it has every change."""

from collections.abc import Callable, Iterator

from gndld.common.errors import GndldError, Notice
from gndld.common.http_client import Client
from gndld.fetch.oai import SETS, Harvest
from gndld.fetch.replies import Page
from gndld.fetch.sru import Report
from gndld.store.writing import Writer


def _mark_setting(set_name: str) -> str:
    return f"complete until, {set_name}"


def changes_for(
    writer: Writer, client: Client, since: str | None, report: Report, errors: Callable[[], int]
) -> Iterator[Page]:
    """The pages to load. The store's mark moves only when the last page of a set has been loaded without error."""
    marks = {name: writer.recall(_mark_setting(name)) for name in SETS}
    if not since and not all(marks.values()):
        raise GndldError("the store does not know yet how current it is; give --since with the date of its data")
    for name in SETS:  # first, so that a run that is interrupted is taken up from here
        marks[name] = min(filter(None, (marks[name], since)))
        writer.remember(_mark_setting(name), marks[name])
    for name, mark in marks.items():
        harvest = Harvest(client, name, since or mark)
        errors_before = errors()
        yield from harvest.pages()
        if harvest.since != mark:
            report(
                Notice(f"{name}: the changes from {mark} to {since} are still missing; a run without --since gets them")
            )
        elif errors() == errors_before:
            writer.remember(_mark_setting(name), harvest.complete_until)
