"""Puts records into a store. No transaction ends within a record, so a killed load leaves every record whole."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from itertools import chain
from pathlib import Path

from gndld.model.ntriples import GND
from gndld.pipeline.running import Run
from gndld.store import layout
from gndld.store.graph import NewGraph, bring_up_to_date
from gndld.store.layout import LIVE, RETIRED
from gndld.store.packing import united
from gndld.store.preparing import Prepared, prepare, retired

_COMMIT_EVERY = 5000  # records; each commit rewrites pages all over the indexes
_RECORD_COLUMNS = 9  # of Prepared, which are those of the table `record` after its id


class Writer:
    def __init__(self, database: sqlite3.Connection, base: str, first_graph: NewGraph | None) -> None:
        self.database = database
        self._first_graph = first_graph
        # The first base stays the one under which local keys make paths.
        self.base = layout.setting(database, layout.BASE) or base
        self.remember(layout.BASE, self.base)

    def remember(self, name: str, value: str) -> None:
        with self.database:
            layout.put_setting(self.database, name, value)

    def recall(self, name: str) -> str:
        return layout.setting(self.database, name)

    def load(self, run: Run) -> None:
        with self.database:
            records = chain.from_iterable(run.results(partial(prepare, run.settings, self.base)))
            for count, prepared in enumerate(records, 1):
                self._put(self._resolved(prepared))
                for former in prepared.former:
                    self._put(retired(former, prepared.subject, self.base))
                if count % _COMMIT_EVERY == 0:
                    self.database.commit()

    def _resolved(self, prepared: Prepared) -> Prepared:
        """OAI-PMH names a deleted body by its record number alone."""
        if prepared.state != RETIRED or not prepared.number or GND.name_of(prepared.subject):
            return prepared
        rows = self.database.execute(
            "SELECT subject FROM record WHERE number = ? AND number != ''", (prepared.number,)
        ).fetchall()
        if len(rows) != 1:
            return prepared
        (subject,) = rows[0]
        return retired(subject, prepared.successor, self.base)

    def _put(self, prepared: Prepared) -> None:
        # Inserting first spares a look-up for each new record.
        inserted = self.database.execute(
            "INSERT OR IGNORE INTO record VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)", prepared[:_RECORD_COLUMNS]
        )
        if not inserted.rowcount:
            self._replace(prepared)
            return
        self._index(inserted.lastrowid, prepared)
        self._put_triples(inserted.lastrowid, prepared.ntriples, self._first_graph)

    def _replace(self, new: Prepared) -> None:
        execute = self.database.execute
        row_id, *columns = execute(
            "SELECT * FROM record JOIN triples USING (id) WHERE subject = ?", (new.subject,)
        ).fetchone()
        old = Prepared(*columns)
        is_added = new.is_fragment or (old.is_fragment and new.state != RETIRED)
        ntriples = united(old.ntriples, new.ntriples) if is_added else new.ntriples
        if ntriples == old.ntriples and (new.is_fragment or new.state == old.state):
            return
        self._put_triples(row_id, ntriples)
        if not new.is_fragment:
            execute("REPLACE INTO record VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", (row_id, *new[:_RECORD_COLUMNS]))
            for table, column in (("names", "rowid"), ("link", "source"), ("term", "record")):
                execute(f"DELETE FROM {table} WHERE {column} = ?", (row_id,))
            self._index(row_id, new)

    def _put_triples(self, row_id: int | None, ntriples: bytes, graph: NewGraph | None = None) -> None:
        self.database.execute("REPLACE INTO triples VALUES (?, ?)", (row_id, ntriples))
        if graph:
            graph.add(ntriples)
        else:
            self.database.execute("INSERT OR IGNORE INTO pending VALUES (?)", (row_id,))

    def _index(self, row_id: int | None, prepared: Prepared) -> None:
        execute = self.database.execute
        if prepared.state == LIVE:
            execute("INSERT INTO names (rowid, words, keys) VALUES (?, ?, ?)", (row_id, prepared.words, prepared.keys))
            self.database.executemany("INSERT INTO link VALUES (?, ?, ?)", [(row_id, *link) for link in prepared.links])
            for label in prepared.terms:
                execute("INSERT INTO term VALUES (?, ?, ?)", (row_id, label, prepared.heading))

    def count(self) -> None:
        """The start page's counts are made once, not on every visit."""
        classes = self.database.execute("SELECT class, count(*) FROM record WHERE state = 'live' GROUP BY 1").fetchall()
        terms = self.database.execute("SELECT label, count(*) FROM term GROUP BY 1").fetchall()
        self.remember(layout.COUNTS, json.dumps({"classes": dict(classes), "terms": dict(terms)}))


@contextmanager
def writing(folder: Path, base: str, with_graph: bool = True) -> Iterator[Writer]:
    layout.claim(folder)
    with layout.writer_lock(folder), ExitStack() as stack:
        layout.create(folder)
        database = stack.enter_context(closing(layout.connect(folder)))
        database.execute("PRAGMA cache_size = -65536")  # 64 MB
        database.execute("PRAGMA wal_autocheckpoint = 20000")  # pages
        # A store's first graph is filled while the records come in.
        has_graph = bool(layout.setting(database, layout.GRAPH_NAME))
        first_graph = None
        if with_graph and not has_graph and not database.execute("SELECT 1 FROM record").fetchone():
            first_graph = stack.enter_context(closing(NewGraph(folder, database)))
        writer = Writer(database, base, first_graph)
        yield writer
        writer.count()
        if first_graph:
            first_graph.take_over(is_current=False)
        if with_graph:
            bring_up_to_date(folder, database)


def recover(folder: Path) -> None:
    """Finish what a killed load left, unless a writer is at work and will do so."""
    layout.check_format(folder)
    with closing(layout.connect(folder)) as database:
        base = layout.setting(database, layout.BASE)
        has_graph = bool(layout.setting(database, layout.GRAPH_NAME))
        if has_graph and not database.execute("SELECT 1 FROM pending LIMIT 1").fetchone():
            return
    with suppress(layout.BusyError), writing(folder, base):
        pass  # closing a writer brings the graph up to date
