"""Collects the input for an institution's shapes, runs them, and says to which record each result belongs."""

import pickle
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from gndld.common.errors import Notice
from gndld.model.description import Triple
from gndld.model.ntriples import GNDLD, SH
from gndld.pipeline.entries import Entry, State, catalogue_entry
from gndld.pipeline.settings import Settings
from gndld.validation.derived import with_derived_values
from gndld.validation.evaluator import Evaluator, LocalResult
from gndld.validation.input_graph import BACKGROUND, InputGraph
from gndld.validation.local_shapes import LocalShapes

_TABLES = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE part (number INTEGER PRIMARY KEY, batch, position, subject, is_checked, entry, later_triples);
    CREATE INDEX by_subject ON part (subject);
    CREATE TABLE version (subject TEXT PRIMARY KEY, part INTEGER) WITHOUT ROWID;
    CREATE TABLE result (part INTEGER, breach BLOB);
"""
_NO_PART = 1 << 62  # for a focus node that the input does not hold; it sorts last


class InputPart(NamedTuple):
    """What a worker hands over of one entry."""

    subject: str
    state: State
    triples: list[Triple]
    packed_entry: bytes


class LocalBreach(NamedTuple):
    root: str
    result: LocalResult
    is_repeated: bool  # an earlier record holds the focus node too


class BreachesOfEntry(NamedTuple):
    batch: int
    position: int
    entry: Entry | None
    breaches: list[LocalBreach]


def input_parts(entries: Sequence[Entry], shapes: LocalShapes, settings: Settings) -> list[InputPart]:
    asks_for_ours = any(map(GNDLD.name_of, shapes.named)) or "gndld" in shapes.query_text
    parts = []
    for entry in entries:
        description, raw = entry.description, entry.raw
        triples = _seen_triples(entry, shapes, settings, asks_for_ours)
        packed = pickle.dumps((raw.text, raw.syntax, entry.place) if raw else entry)
        parts.append(InputPart(description.subject, entry.state, triples, packed))
    return parts


def _seen_triples(entry: Entry, shapes: LocalShapes, settings: Settings, with_derived: bool) -> list[Triple]:
    """A derived value is there only for shapes that name it, or a closed shape would report it."""
    triples = [triple for triple in entry.description.triples() if shapes.sees_all or triple[1] in shapes.named]
    if with_derived and entry.state is State.LIVE:
        stated = set(triples)
        for triple in with_derived_values(entry.description, settings.vocabulary).triples():
            name = GNDLD.name_of(triple[1])
            if name and triple not in stated and (triple[1] in shapes.named or name in shapes.query_text):
                triples.append(triple)
    return triples


class LocalCheck:
    def __init__(self, shapes: LocalShapes, rule_ids: frozenset[str], settings: Settings) -> None:
        self._shapes = shapes
        self._settings = settings
        chosen = [root for root, rule_id in shapes.roots.items() if rule_id in rule_ids]
        self._roots = [root for root in chosen if not shapes.graph.is_set(root, SH.deactivated)]
        self._graph = InputGraph()
        self._evaluator = Evaluator(shapes, self._graph)
        self._database = sqlite3.connect("")
        self._database.executescript(_TABLES)
        self._count = 0
        self.notices = shapes.notices()  # of the shapes that were not applied

    def close(self) -> None:
        self._graph.close()
        self._database.close()

    def add(self, batch: int, parts: list[InputPart]) -> None:
        """A further version of a record waits for its turn. Merged with the first, it would break an sh:maxCount."""
        execute = self._database.execute
        for position, (subject, state, triples, entry) in enumerate(parts):
            number = self._count = self._count + 1
            is_later = state is not State.FOREIGN and not (
                execute("INSERT OR IGNORE INTO version VALUES (?, ?)", (subject, number)).rowcount
            )
            is_checked = state in (State.LIVE, State.FOREIGN)
            row = (number, batch, position, subject, is_checked, entry, pickle.dumps(triples) if is_later else None)
            execute("INSERT INTO part VALUES (?, ?, ?, ?, ?, ?, ?)", row)
            if not is_later:
                self._graph.add(number, triples)

    def breaches(self, tell: Callable[[Notice], None]) -> Iterator[BreachesOfEntry]:
        """In the order of the input."""
        self._graph.add(BACKGROUND, self._shapes.hierarchy())
        self._graph.finish()
        applied = self._check_first_versions() | self._check_later_versions()
        for root in self._roots:
            if root not in applied:
                self.notices.append(self._shapes.notice(root, "its target matched nothing, so it was not applied"))
        for notice in self.notices:
            tell(notice)
        rows = self._database.execute("SELECT part, breach FROM result ORDER BY part, rowid")
        for part, of_part in groupby(rows, key=lambda row: row[0]):
            yield BreachesOfEntry(*self._entry(part), [pickle.loads(breach) for _, breach in of_part])

    def _check_first_versions(self) -> set[str]:
        applied = set()
        for root in self._roots:
            for focus in self._evaluator.focus_nodes(root):
                results = list(self._evaluator.results(root, focus))
                if results or root not in applied:
                    for index, part in enumerate(self._owners(root, focus)):
                        applied.add(root)
                        self._keep(part, root, results, is_repeated=index > 0)
        return applied

    def _check_later_versions(self) -> set[str]:
        applied = set()
        execute = self._database.execute
        later = "SELECT number, subject, is_checked, later_triples FROM part WHERE later_triples IS NOT NULL"
        for part, subject, is_checked, packed in execute(later):
            (old_part,) = execute("SELECT part FROM version WHERE subject = ?", (subject,)).fetchone()
            execute("UPDATE version SET part = ? WHERE subject = ?", (part, subject))
            old_entry, triples = self._entry(old_part)[2], pickle.loads(packed)
            old = _seen_triples(old_entry, self._shapes, self._settings, with_derived=True) if old_entry else []
            self._graph.replace(old_part, old, part, triples)
            self._evaluator.forget()
            for root in self._roots if is_checked else ():
                for focus in self._evaluator.focus_nodes_in(root, triples):
                    applied.add(root)
                    self._keep(part, root, list(self._evaluator.results(root, focus)), is_repeated=False)
        return applied

    def _keep(self, part: int, root: str, results: list[LocalResult], is_repeated: bool) -> None:
        rows = [(part, pickle.dumps(LocalBreach(root, result, is_repeated))) for result in results]
        self._database.executemany("INSERT INTO result VALUES (?, ?)", rows)

    def _owners(self, root: str, focus: str) -> list[int]:
        """The record that describes a focus node, else those that refer to it. Skipped and retired ones get nothing."""
        query = "SELECT number FROM part WHERE subject = ? AND later_triples IS NULL"
        describing = [part for (part,) in self._database.execute(query, (focus,))]
        describing = describing or self._graph.parts_with(focus, as_subject=True)
        if checked := list(filter(self._is_checked, describing)):
            return checked[:1]
        if focus in self._shapes.graph.values(root, SH.targetNode):
            return describing[:1] or [_NO_PART]
        if describing and not self._shapes.graph.values(root, SH.targetObjectsOf):
            return []
        referring = self._graph.parts_with(focus, as_subject=False)
        return list(filter(self._is_checked, referring)) if referring or describing else [_NO_PART]

    def _is_checked(self, part: int) -> bool:
        return bool(self._database.execute("SELECT is_checked FROM part WHERE number = ?", (part,)).fetchone()[0])

    def _entry(self, part: int) -> tuple[int, int, Entry | None]:
        if part == _NO_PART:
            return _NO_PART, 0, None
        query = "SELECT batch, position, entry FROM part WHERE number = ?"
        batch, position, packed = self._database.execute(query, (part,)).fetchone()
        entry = pickle.loads(packed)
        if not isinstance(entry, Entry):
            text, syntax, place = entry
            entry = catalogue_entry(text, syntax, place, self._settings)
        return batch, position, entry
