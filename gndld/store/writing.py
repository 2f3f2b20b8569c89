"""Puts records into a store. No transaction ends within a record, so a killed load leaves every record whole."""

import json
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from enum import Enum, auto
from functools import partial
from itertools import chain
from pathlib import Path

from gndld.common.errors import GndldError, Notice, Place
from gndld.model.ntriples import GND, path_segment, text_of
from gndld.pipeline.running import Run
from gndld.store import facet_index, layout, locks, word_index
from gndld.store.graph import NewGraph, bring_up_to_date, is_wanted, rebuild, set_wanted
from gndld.store.layout import LIVE, RETIRED
from gndld.store.packing import united
from gndld.store.preparing import Prepared, moved, prepare, retired
from gndld.store.replacing import doubt_about, is_someone_else
from gndld.store.waiting_rows import WaitingRows

_COMMIT_EVERY = 5000  # records; each commit rewrites pages all over the indexes
_RECORD_COLUMNS = 9  # of Prepared, which are those of the table `record` after its id
_MOST_NOTICES = 20  # in one load; a wrong file would give one for each record


class _Graph(Enum):
    WANTED = auto()
    UNWANTED = auto()
    AS_IT_IS = auto()


class Writer:
    def __init__(self, folder: Path, database: sqlite3.Connection, base: str, first_graph: NewGraph | None) -> None:
        self._folder = folder
        self.database = database
        self._first_graph = first_graph
        self._has_graph = is_wanted(database)
        # The first base stays the one under which local keys make paths.
        self.base = layout.setting(database, layout.BASE) or base
        self.remember(layout.BASE, self.base)
        if not self.recall(layout.LAST_WITHOUT_CATALOGUE):
            (last,) = database.execute("SELECT coalesce(max(id), 0) FROM record").fetchone()
            self.remember(layout.LAST_WITHOUT_CATALOGUE, str(last))
        self._last_without_catalogue = int(self.recall(layout.LAST_WITHOUT_CATALOGUE))
        self._waiting = WaitingRows(database)
        self._word_index = word_index.WordIndexWriter(database)
        self._facet_index = facet_index.FacetIndexWriter(database, self._waiting)
        self.replaced = 0  # live records that gave way to a live one
        self.report: Callable[[Notice], None] = lambda notice: None
        self.known_damage = ""  # to the graph, where its checksums do not show it
        self._notices = 0

    def remember(self, name: str, value: str) -> None:
        with self.database:
            layout.put_setting(self.database, name, value)

    def recall(self, name: str) -> str:
        return layout.setting(self.database, name)

    def load(self, run: Run) -> None:
        self.report = run.report
        self._notices = 0
        if layout.migrate(self._folder):
            self.report(Notice(f"the store is migrated to format {layout.FORMAT}, which an earlier gndld cannot open"))
        with self.database:
            batches = run.results(partial(prepare, run.settings, self.base))
            records = chain.from_iterable(batch.records() for batch in batches)
            for count, prepared in enumerate(records, 1):
                if not prepared.is_selected and not self._has_changed_class(prepared):
                    continue
                if prepared.state == RETIRED:
                    self._retire(prepared)
                else:
                    self._put(prepared)
                for former in prepared.former:
                    self._put(retired(former, prepared.subject, self.base))
                if count % _COMMIT_EVERY == 0:
                    self._flush()
                    self.database.commit()
            if self._first_graph:
                self._first_graph.start_loading()  # beside the rest of the writing
            self._flush()
        if self._notices > _MOST_NOTICES:
            self.report(Notice(f"{self._notices - _MOST_NOTICES} more such notices are not shown"))

    def _flush(self) -> None:
        self._waiting.flush()
        self._word_index.flush()

    def _tell(self, text: str, record: Prepared) -> None:
        self._notices += 1
        if self._notices <= _MOST_NOTICES:
            self.report(Notice(text, Place(*record.place)))

    def _stored(self, subject: str) -> tuple[int, Prepared]:
        self._waiting.flush()
        row_id, *columns, ntriples, words = self.database.execute(
            "SELECT record.*, ntriples, coalesce(words, '') FROM record JOIN triples USING (id)"
            " LEFT JOIN names ON names.rowid = id WHERE subject = ?",
            (subject,),
        ).fetchone()
        return row_id, Prepared(*columns)._replace(ntriples=ntriples, words=words)

    def _has_changed_class(self, new: Prepared) -> bool:
        query = "SELECT 1 FROM record WHERE subject = ? AND state = 'live' AND class != ?"
        return bool(self.database.execute(query, (new.subject, new.class_name)).fetchone())

    def _retire(self, stub: Prepared) -> None:
        if not GND.name_of(stub.subject):
            subject = self._gnd_record_meant_by(stub)
            self._put(moved(stub, subject, self.base) if subject else stub)
        elif stub.catalogue and not stub.successor:
            self._tell(f"{text_of(stub.subject)} is not deleted: {stub.catalogue} has only deleted its own copy", stub)
        else:
            if stub.catalogue:
                self._tell(f"{text_of(stub.subject)} is redirected on the word of {stub.catalogue}", stub)
            self._put(stub)

    def _gnd_record_meant_by(self, stub: Prepared) -> str:
        """OAI-PMH names a deleted body by DNB's record number alone."""
        if stub.catalogue or not stub.number:
            return ""
        rows = self.database.execute("SELECT subject FROM record WHERE number = ? AND number != ''", (stub.number,))
        subjects: list[str] = [subject for (subject,) in rows]
        if len(subjects) != 1 or not GND.name_of(subjects[0]):
            return ""
        _, stored = self._stored(subjects[0])
        return "" if is_someone_else(stored, stub) else stored.subject

    def _is_of_another_catalogue(self, row_id: int, old: Prepared, new: Prepared) -> bool:
        """Whether the two only happen to have the same number."""
        if old.catalogue == new.catalogue or GND.name_of(new.subject) or not new.subject.startswith("<"):
            return False
        is_unknown = not old.catalogue and row_id <= self._last_without_catalogue
        return not is_unknown and bool(new.bare_number) and old.bare_number == new.bare_number

    def _put(self, prepared: Prepared) -> None:
        self._word_index.add(prepared.subject, prepared.words, prepared.identifiers)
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
        row_id, old = self._stored(new.subject)
        if self._is_of_another_catalogue(row_id, old, new):
            # The first to come keeps the plain IRI, since others may link to it.
            subject = f"<{text_of(new.subject)}_{path_segment(new.catalogue or 'local')}>"
            if new.state == LIVE and not execute("SELECT 1 FROM record WHERE subject = ?", (subject,)).fetchone():
                self._tell(f"another catalogue has {text_of(new.subject)}, so this record is {text_of(subject)}", new)
            self._put(moved(new, subject, self.base))
            return
        if old.state == LIVE and new.state == LIVE:
            self.replaced += 1
        is_added = new.is_fragment or (old.is_fragment and new.state != RETIRED)
        ntriples = united(old.ntriples, new.ntriples) if is_added else new.ntriples
        if ntriples == old.ntriples and (new.is_fragment or new.state == old.state):
            return
        if doubt := doubt_about(old, new):
            self._tell(doubt, new)
        self._put_triples(row_id, ntriples)
        if not new.is_fragment:
            execute("REPLACE INTO record VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", (row_id, *new[:_RECORD_COLUMNS]))
            for table, column in (("names", "rowid"), ("link", "source"), ("term", "record")):
                execute(f"DELETE FROM {table} WHERE {column} = ?", (row_id,))
            self._facet_index.remove(row_id)
            self._index(row_id, new)

    def _put_triples(self, row_id: int | None, ntriples: bytes, graph: NewGraph | None = None) -> None:
        self._waiting.add("REPLACE INTO triples VALUES (?, ?)", [(row_id, ntriples)])
        if graph:
            graph.add(ntriples)
        elif self._has_graph:
            self.database.execute("INSERT OR IGNORE INTO pending VALUES (?)", (row_id,))

    def _index(self, row_id: int | None, prepared: Prepared) -> None:
        if prepared.state != LIVE:
            return
        add = self._waiting.add
        add("INSERT INTO names (rowid, words, keys) VALUES (?, ?, ?)", [(row_id, prepared.words, prepared.keys)])
        if prepared.links:
            add("INSERT INTO link VALUES (?, ?, ?)", [(row_id, target, code) for target, code in prepared.links])
        if prepared.terms:
            add("INSERT INTO term VALUES (?, ?, ?)", [(row_id, label, prepared.heading) for label in prepared.terms])
        self._facet_index.add(row_id, prepared.facets)

    def count(self) -> None:
        """The start page's counts are made once, not on every visit."""
        terms = self.database.execute("SELECT label, count(*) FROM term GROUP BY 1").fetchall()
        self._facet_index.count()
        self.remember(layout.COUNTS, json.dumps({"classes": self._facet_index.classes(), "terms": dict(terms)}))


@contextmanager
def writing(folder: Path, base: str, with_graph: bool = True) -> Iterator[Writer]:
    """A store that has given up its graph stays without one."""
    _claim(folder)
    with locks.writer_lock(folder), _writer(folder, base, _Graph.AS_IT_IS if with_graph else _Graph.UNWANTED) as writer:
        yield writer


@contextmanager
def writing_or_no_store(folder: Path, base: str, with_graph: bool = True) -> Iterator[Writer]:
    """As `writing`, but a store that is new goes again if anything fails, and so do the folders made for it."""
    new_folders = [path for path in (folder, *folder.parents) if not path.exists()]
    is_removed = False
    try:
        _claim(folder)
        with locks.writer_lock(folder):
            is_new = not layout.has_store(folder)
            try:
                with _writer(folder, base, _Graph.WANTED if with_graph else _Graph.UNWANTED) as writer:
                    yield writer
            except BaseException:
                if is_new:
                    layout.remove(folder)
                    is_removed = True
                raise
    except BaseException:
        if is_removed:
            (folder / locks.WRITER_LOCK).unlink(missing_ok=True)
        for path in new_folders:
            with suppress(OSError):  # someone else has put something there
                path.rmdir()
        raise


def _claim(folder: Path) -> None:
    layout.claim(folder)
    if (folder / layout.RECORDS).exists() and not layout.is_writable(folder):
        raise GndldError(f"the store {folder} is read-only; it can be queried and served, but takes no records")


@contextmanager
def _writer(folder: Path, base: str, graph: _Graph) -> Iterator[Writer]:
    with layout.naming_damage(folder), ExitStack() as stack:
        layout.create(folder)
        database = stack.enter_context(closing(layout.connect(folder)))
        database.execute("PRAGMA cache_size = -65536")  # 64 MB
        database.execute("PRAGMA wal_autocheckpoint = 20000")  # pages
        had_graph, was_wanted = bool(layout.setting(database, layout.GRAPH_NAME)), is_wanted(database)
        if graph is not _Graph.AS_IT_IS:
            set_wanted(folder, database, graph is _Graph.WANTED)
        # A store's first graph is filled while the records come in.
        first_graph = None
        if is_wanted(database) and not had_graph and not database.execute("SELECT 1 FROM record").fetchone():
            first_graph = stack.enter_context(closing(NewGraph(folder, database)))
        writer = Writer(folder, database, base, first_graph)
        yield writer
        writer.count()
        if not is_wanted(database):
            if had_graph:
                writer.report(Notice(f"the store's graph is removed; `gndld load --store {folder}` adds it again"))
            return
        if first_graph:
            first_graph.take_over(is_current=False)
        elif not was_wanted:
            rebuild(folder, database)
            writer.report(Notice("the store has a graph now, and takes SPARQL queries"))
        bring_up_to_date(folder, database, writer.report, writer.known_damage)
