"""gndld fetch"""

import os
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import chain
from pathlib import Path

import click

from gndld.cli import options
from gndld.cli.session import Session, plural, started, write_output
from gndld.common.errors import Notice, Place
from gndld.formats import encoding
from gndld.formats.inputs import STANDARD_INPUT, expand, from_bytes
from gndld.formats.syntax.lines import visible
from gndld.formats.syntax.xml_records import MARCXML
from gndld.pipeline.settings import Settings


@click.command()
@click.argument("ids", metavar="[ID...]", nargs=-1)
@click.option(
    "--file",
    "id_files",
    metavar="FILE",
    multiple=True,
    help="Ids, one a line. A file may also stand in place of an ID.",
)
@click.option("--query", metavar="CQL", help='An SRU query, such as \'woe="Hildegard" and mat="persons"\'.')
@click.option("--since", metavar="DATE", help="Persons and bodies changed since then, over OAI-PMH.")
@options.output
@click.option("--store", metavar="DIR", help="Load into this store. With nothing else, bring it up to date.")
@click.option("--endpoint", metavar="URL", help="Another service than DNB's.")
def fetch(
    ids: tuple[str, ...],
    id_files: tuple[str, ...],
    query: str | None,
    since: str | None,
    output: str | None,
    store: str | None,
    endpoint: str | None,
) -> None:
    """Get records from the national library, as MARCXML."""
    from gndld.common.http_client import Client
    from gndld.fetch import oai, replies, sru, updating
    from gndld.store.layout import check_format
    from gndld.store.writing import writing

    ways = sum(map(bool, (ids or id_files, query, since)))
    if ways > 1 or not (ways or store) or (output and store):
        raise click.UsageError("give ids, --query or --since, and either -o or --store")
    since = since and oai.moment(since)
    if since and since > str(date.today() + timedelta(days=1)):
        raise click.UsageError(f"--since {since} is in the future")
    if store and not ways:
        check_format(Path(store))
    over_sru = bool(ids or id_files or query)
    with started((), Settings()) as session:
        run, say = session.run, session.run.report
        client = Client(
            endpoint or (sru.ENDPOINT if over_sru else oai.ENDPOINT), replies.PAUSE, lambda text: say(Notice(text))
        )
        pages: Iterable[replies.Page]
        if over_sru:
            pages = (
                sru.by_query(client, query, say)
                if query
                else sru.by_id(client, sru.checked_ids(_id_texts(ids, id_files), say), say)
            )
        else:
            pages = chain.from_iterable(oai.Harvest(client, name, since or "").pages() for name in oai.SETS)
        counter = _Counter(session)
        if store:
            with writing(Path(store), run.settings.base) as writer:
                pages = pages if over_sru else updating.changes_for(writer, client, since, say, lambda: run.errors)
                for records in counter.counted(pages):
                    run.sources = [from_bytes(replies.collection(records), client.name)]
                    writer.load(run)
            session.finish("loaded")
        write_output(
            _document(counter.counted(pages)), output, session.progress, lambda: bool(counter.records or not run.errors)
        )
        session.progress.say(f"{plural(counter.records, 'record')} fetched")
        click.get_current_context().exit(2 if run.errors else 0)


class _Counter:
    def __init__(self, session: Session) -> None:
        self.records, self._progress = 0, session.progress
        session.run.on_progress = lambda records, bytes_read: None

    def counted(self, pages: Iterable[tuple[list[bytes], int | None]]) -> Iterator[list[bytes]]:
        for records, expected in pages:
            self.records += len(records)
            self._progress.update(self.records, self.records, expected and max(expected, self.records))
            yield records


def _document(pages: Iterator[list[bytes]]) -> Iterator[bytes]:
    first = next(pages, [])  # so that a request that fails writes nothing
    yield MARCXML.header.encode()
    yield from map(b"".join, chain([first], pages))
    yield MARCXML.footer.encode()


def _id_texts(arguments: tuple[str, ...], files: tuple[str, ...]) -> Iterator[tuple[str, Place]]:
    named = [argument for argument in arguments if argument == STANDARD_INPUT or os.path.isfile(argument)]
    yield from ((argument, Place()) for argument in arguments if argument not in named)
    for source in expand([*named, *files]):
        with source.open() as stream:
            text = encoding.decode(b"".join(iter(lambda: stream.read(1 << 20), b"")))[0]
            if stream.failure:
                raise stream.failure.at(Place(source.name))
        for number, line in enumerate(map(visible, text.splitlines()), 1):
            if line and line[0] != "#":
                yield line.strip('",;'), Place(source.name, number)
