"""gndld fetch"""

import os
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gndld.cli import completion, config, exit_codes, options
from gndld.cli.closing_count import FETCHED_INTO_STORE, plural
from gndld.cli.endings import format_for
from gndld.cli.output import write_output
from gndld.cli.replacing import refuse_if_read
from gndld.cli.session import Session, started
from gndld.common import encoding
from gndld.common.errors import Notice, Place
from gndld.fetch.windows import DAY, OPEN_END, Window, moment, moment_after
from gndld.formats.inputs import STANDARD_INPUT, expand, from_bytes
from gndld.formats.syntax.text_lines import visible
from gndld.formats.syntax.xml_records import MARCXML
from gndld.model.record_types import TYPE_NAMES
from gndld.pipeline.settings import Settings

if TYPE_CHECKING:
    from gndld.fetch.replies import Page


@click.command()
@click.argument("ids", metavar="[ID...]", nargs=-1)
@click.option(
    "--file",
    "id_files",
    metavar="FILE",
    shell_complete=completion.files,
    multiple=True,
    help="Ids, one a line. A file may also stand in place of an ID.",
)
@click.option("--query", metavar="CQL", help='An SRU query, such as \'woe="Hildegard" and mat="persons"\'.')
@click.option("--since", metavar="DATE", help="Records changed since then, over OAI-PMH.")
@click.option("--until", metavar="DATE", help="Only the changes up to and including then.")
@options.types
@options.output
@click.option(
    "--store",
    metavar="DIR",
    shell_complete=completion.folders,
    help="Load into this store. With nothing else, bring it up to date.",
)
@click.option("--endpoint", metavar="URL", help="Another service than DNB's.")
def fetch(
    ids: tuple[str, ...],
    id_files: tuple[str, ...],
    query: str | None,
    since: str | None,
    until: str | None,
    types: tuple[str, ...],
    output: str | None,
    store: str | None,
    endpoint: str | None,
) -> None:
    """Get records from the national library, as MARCXML."""
    from gndld.common.http_client import Client
    from gndld.fetch import oai, replies, sru
    from gndld.fetch.harvest import Harvest
    from gndld.fetch.sets import sets_for
    from gndld.fetch.updating import Update
    from gndld.store.layout import check_format
    from gndld.store.writing import writing

    ways = [way for way in (ids or id_files, query, since) if way]
    if len(ways) > 1 or not (ways or store) or (output and store):
        raise click.UsageError("give ids, --query or --since, and either -o or --store")
    over_sru = bool(ids or id_files or query)
    if (until or types) and over_sru:
        raise click.UsageError("--until and --type go with --since or with --store alone")
    format_for(output, ["marcxml"], default="marcxml")
    refuse_if_read([output], [*ids, *id_files, *config.files_in_use()])
    start, end = _bounds(since, until)
    if store and not ways:
        check_format(Path(store))
    default_endpoint = sru.ENDPOINT if over_sru else oai.ENDPOINT
    with started((), Settings(types=types or TYPE_NAMES)) as session:
        run = session.run
        run.expects_records = False
        client = Client(endpoint or default_endpoint, replies.PAUSE, on_retry=lambda text: run.report(Notice(text)))
        harvest = Harvest(oai.Repository(client), run.report)
        pages: Iterable[replies.Page] = ()
        if query:
            pages = sru.by_query(client, query, run.report)
        elif over_sru:
            pages = sru.by_id(client, sru.checked_ids(_id_texts(ids, id_files), run.report), run.report)
        elif start and not store:
            pages = harvest.changes(sets_for(types), Window(start, end))
        counter = _Counter(session)
        if store:
            with writing(Path(store), run.settings.base) as writer:
                if not over_sru:
                    pages = Update(writer, harvest, run).changes(types, start, end)
                for records in counter.counted(pages):
                    run.sources = [from_bytes(replies.collection(records), client.name)]
                    writer.load(run)
            session.finish(FETCHED_INTO_STORE)
        else:
            _write_fetched(session, counter, pages, output, is_complete=lambda: harvest.is_complete)


def _bounds(since: str | None, until: str | None) -> tuple[datetime | None, datetime]:
    start = moment(since) if since else None
    end = moment_after(until) if until else OPEN_END
    if start and start > datetime.now(UTC) + DAY:
        raise click.UsageError(f"--since {since} is in the future")
    if start and start >= end:
        raise click.UsageError(f"--until {until} is before --since {since}")
    return start, end


class _Counter:
    """Shows the progress by pages fetched, in place of the run's own, which is by bytes read."""

    def __init__(self, session: Session) -> None:
        self.records = 0
        self._progress = session.progress
        session.run.on_progress = lambda records, bytes_read: None

    def counted(self, pages: Iterable["Page"]) -> Iterator[list[bytes]]:
        for records, expected in pages:
            self.records += len(records)
            total = max(expected, self.records) if expected else expected
            self._progress.update(self.records, done=self.records, total=total)
            yield records


def _write_fetched(
    session: Session, counter: _Counter, pages: Iterable["Page"], output: str | None, is_complete: Callable[[], bool]
) -> None:
    run = session.run

    def is_wanted() -> bool:
        if not is_complete() and output and os.path.isfile(output) and os.path.getsize(output):
            session.progress.say(f"{output} is left as it was, since the harvest is incomplete")
            return False
        return counter.records > 0 or not run.errors

    write_output(_document(counter.counted(pages), is_complete), output, session.progress, is_wanted=is_wanted)
    session.progress.inform(f"{plural(counter.records, 'record')} fetched")
    click.get_current_context().exit(exit_codes.FAILED if run.errors else 0)


def _document(pages: Iterator[list[bytes]], is_complete: Callable[[], bool]) -> Iterator[bytes]:
    first = next(filter(None, pages), [])  # so that a request that fails writes nothing
    if not first and not is_complete():
        return
    yield MARCXML.header.encode()
    yield from map(b"".join, chain([first], pages))
    yield MARCXML.footer.encode()


def _id_texts(arguments: tuple[str, ...], files: tuple[str, ...]) -> Iterator[tuple[str, Place]]:
    named = [argument for argument in arguments if argument == STANDARD_INPUT or os.path.isfile(argument)]
    yield from ((argument, Place()) for argument in arguments if argument not in named)
    for source in expand([*named, *files]):
        with source.open() as stream:
            text, _ = encoding.decode(b"".join(stream.blocks()))
            if stream.failure:
                raise stream.failure.at(Place(source.name))
        for number, line in enumerate(map(visible, text.splitlines()), 1):
            if line and not line.startswith("#"):
                yield line.strip('",;'), Place(source.name, number)
