"""Reads a store's records: by id, by name, by term and by link."""

import json
import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from sqlite3 import Connection
from typing import NamedTuple

from gndld.common.errors import GndldError
from gndld.mapping.from_graph import target_node
from gndld.mapping.identifiers import identifier_keys
from gndld.mapping.to_catalogue import name_for_links
from gndld.model import gnd_id
from gndld.model.description import Description
from gndld.model.ntriples import GND, text_of
from gndld.model.record import Link, Name
from gndld.model.vocabulary import Vocabulary
from gndld.store import facet_index, folding, layout, word_index
from gndld.store.facet_reading import FacetReader
from gndld.store.layout import LIVE, RETIRED
from gndld.store.packing import unpacked

MOST_HITS = 300
_MOST_CHARACTERS = 1000  # of a search
_MOST_WORDS = 12
_SHORTEST_BEGINNING = 3  # letters, for a word that stands alone
_MOST_SCANNED = 500  # records that one look-up for matching passes over
_MOST_REDIRECTS = 10
_PREFERRED_NAMES = 2  # a record's names in the index begin with its heading and its preferred name
EXACT_VARIANT = 0.9  # the closeness of a variant that has just the wanted words
_COLUMNS = "record.id, subject, path, state, class, record.heading, successor, born, died"
_BY_WORDS = f"SELECT words, {_COLUMNS} FROM names JOIN record ON id = names.rowid WHERE names MATCH ? LIMIT ?"


class Summary(NamedTuple):
    row_id: int
    subject: str
    path: str
    state: str
    class_name: str
    heading: str
    successor: str
    born: int | None
    died: int | None

    @property
    def iri(self) -> str:
        return text_of(self.subject)

    @property
    def key(self) -> str:
        """The GND id, or the key of a local record."""
        return self.path.partition("/")[2]


class Hit(NamedTuple):
    summary: Summary
    closeness: float  # 1 for the id, the heading or the preferred name; 0.9 for a variant; else less


class Indexed(NamedTuple):
    summary: Summary
    names: list[str]  # as search words; the heading, the preferred name, then the variants


class StoreReader:
    def __init__(self, folder: Path) -> None:
        layout.check_format(folder)
        self.folder = folder
        self._local = threading.local()

    @property
    def _database(self) -> Connection:
        # An open connection would go on reading a store that was moved away.
        stamp = layout.records_stamp(self.folder)
        if not hasattr(self._local, "database") or stamp != self._local.stamp:
            layout.check_format(self.folder)
            self._local.database = layout.connect(self.folder)
            self._local.stamp = stamp
            self._local.has_word_index = None
        database: Connection = self._local.database
        return database

    def close(self) -> None:
        """Close this thread's connection."""
        if hasattr(self._local, "database"):
            self._local.database.close()
            del self._local.database

    def _summaries(self, rest: str, *arguments: object) -> list[Summary]:
        return list(map(Summary._make, self._database.execute(f"SELECT {_COLUMNS} FROM {rest}", arguments)))

    def setting(self, name: str) -> str:
        return layout.setting(self._database, name)

    def counts(self, of: str) -> dict[str, int]:
        """Of "classes" or of "terms"."""
        counts: dict[str, int] = json.loads(self.setting(layout.COUNTS) or "{}").get(of, {})
        return counts

    def find(self, subject: str) -> Summary | None:
        return next(iter(self._summaries("record WHERE subject = ?", subject)), None)

    def at_path(self, path: str) -> Summary | None:
        if path.startswith("gnd/"):
            key = path.removeprefix("gnd/")
            return self.find(GND[gnd_id.parse(key) or key])
        return next(iter(self._summaries("record WHERE path = ? AND path NOT LIKE 'gnd/%'", path)), None)

    def with_id(self, text: str) -> Summary | None:
        """The record with this GND id, local key or IRI, or the one that it was merged into."""
        text = text.strip()
        found = self.at_path(f"gnd/{gnd_id.parse(text)}") or self.at_path(f"local/{text}") or self.find(f"<{text}>")
        if found:
            found = self.find(self.current(found))
        return found if found and found.state == LIVE else None

    def target_of(self, link: Link) -> Summary | None:
        """The record that a link means, or the one that it was merged into. PICA links by the record number alone."""
        if link.target:
            found = self.find(target_node(link))
        else:
            numbered = self._summaries("record WHERE number = ? AND number != '' LIMIT 2", link.ppn)
            # Without a hyphen, a GND id is DNB's record number too, and so the store does not hold it twice.
            found = numbered[0] if len(numbered) == 1 else self.find(GND[link.ppn]) if link.ppn.isalnum() else None
        return (self.find(self.current(found)) or found) if found else None

    def name_of_target(self, link: Link, vocabulary: Vocabulary) -> Name | None:
        """The name that a catalogue shows beside the link."""
        target = self.target_of(link)
        return name_for_links(self.description(target), vocabulary) if target and target.heading else None

    def current(self, summary: Summary) -> str:
        """The subject at the end of a chain of redirects; empty if that is a deletion or there is no end."""
        for _ in range(_MOST_REDIRECTS):
            if summary.state != RETIRED:
                return summary.subject
            following = self.find(summary.successor)
            if not following:
                return summary.successor
            summary = following
        return ""

    def description(self, summary: Summary) -> Description:
        # By subject, since in an exchanged store the row is another record's.
        query = "SELECT ntriples FROM record JOIN triples USING (id) WHERE subject = ?"
        row = self._database.execute(query, (summary.subject,)).fetchone()
        if not row:
            raise GndldError(f"{summary.iri} is no longer in the store {self.folder}")
        with layout.naming_damage(self.folder):
            return Description.from_ntriples(summary.subject, unpacked(row[0]).decode())

    def everything(self, first: int = 0, count: int = -1) -> Iterator[Summary]:
        query = f"SELECT {_COLUMNS} FROM record WHERE id >= ? ORDER BY id LIMIT ?"
        return map(Summary._make, self._database.execute(query, (first, count)))

    def size(self) -> int:
        return int(self._database.execute("SELECT coalesce(max(id), 0) FROM record").fetchone()[0])

    def listed(self, term: str, offset: int, count: int) -> list[Summary]:
        """The records with a title or designation, or all, by heading."""
        if term:
            return self._summaries(
                "term JOIN record ON id = record WHERE label = ? ORDER BY term.heading LIMIT ? OFFSET ?",
                term,
                count,
                offset,
            )
        return self._summaries("record WHERE state = 'live' ORDER BY heading LIMIT ? OFFSET ?", count, offset)

    def in_rows(self, rows: list[int]) -> list[Summary]:
        """The live ones, in the given order."""
        rest = "record WHERE id IN (SELECT value FROM json_each(?)) AND +state = 'live'"
        found = {summary.row_id: summary for summary in self._summaries(rest, json.dumps(rows))}
        return [found[row] for row in rows if row in found]

    def search_words(self, summary: Summary) -> list[str]:
        row = self._database.execute("SELECT words FROM names WHERE rowid = ?", (summary.row_id,)).fetchone()
        return str(row[0]).split() if row else []

    def facets(self) -> FacetReader | None:
        """None for a large store of format 1. It is for this thread, and not to be kept."""
        database = self._database
        with layout.naming_damage(self.folder):
            return FacetReader(database) if facet_index.provide(database) else None

    def stored_facets(self) -> FacetReader | None:
        """As `facets`, for a page that is not worth the wait for temporary tables."""
        return self.facets() if facet_index.is_stored(self._database) else None

    def with_heading(self, heading: str) -> list[Summary]:
        return self._summaries("record WHERE state = 'live' AND heading = ? LIMIT 20", heading)

    def linking_to(self, subject: str, count: int) -> list[tuple[str, Summary]]:
        query = f"SELECT code, {_COLUMNS} FROM link JOIN record ON id = source WHERE target = ? LIMIT ?"
        return [(code, Summary(*columns)) for code, *columns in self._database.execute(query, (subject, count))]

    def search(self, text: str) -> list[Hit]:
        """Up to MOST_HITS records whose names hold all words, the closest first. The last word may be a beginning."""
        hits: dict[int, Hit] = {}
        if by_id := self.with_id(text):
            hits[by_id.row_id] = Hit(by_id, closeness=1)
            if gnd_id.parse(text) or ":" in text:  # unlike a local key, these cannot be a name as well
                return list(hits.values())
        wanted = folding.words(text[:_MOST_CHARACTERS])
        if not wanted:
            return list(hits.values())
        quoted = [f'"{word}"' for word in wanted[-_MOST_WORDS:]]
        all_words = " ".join(quoted)
        queries = [folding.name_key(wanted), all_words]
        if len(wanted) > 1 or len(wanted[-1]) >= _SHORTEST_BEGINNING:
            queries.append(all_words + "*")
        for query in queries:
            if len(hits) < MOST_HITS:
                hits = self._matching(query, wanted) | hits
        return sorted(hits.values(), key=lambda hit: (-hit.closeness, hit.summary.heading))[:MOST_HITS]

    def with_words(
        self, groups: list[list[str]], count: int, takes_class: Callable[[str], bool]
    ) -> tuple[list[Indexed], bool]:
        """Up to `count` records whose names hold a word of each group, and whether there may be more."""
        query = " AND ".join("(" + " OR ".join(f'"{word}"' for word in group) + ")" for group in groups)
        rows = self._database.execute(_BY_WORDS, (query, _MOST_SCANNED))
        found: list[Indexed] = []
        scanned = 0
        with closing(rows):
            for names, *columns in rows:
                scanned += 1
                summary = Summary(*columns)
                if takes_class(summary.class_name):
                    if len(found) == count:
                        return found, True
                    found.append(Indexed(summary, names.split("\n")))
        return found, scanned == _MOST_SCANNED

    def has_word_index(self) -> bool:
        """Without it, only words as they are written and GND ids find a record."""
        return self._with_word_index() is not None

    def _with_word_index(self) -> Connection | None:
        database = self._database
        if self._local.has_word_index is None:
            with layout.naming_damage(self.folder):
                self._local.has_word_index = word_index.provide(database)
        return database if self._local.has_word_index else None

    def words_with_stem(self, stem: str) -> list[str]:
        database = self._with_word_index()
        return word_index.words_with_stem(database, stem) if database else []

    def stems_around(self, stem: str) -> list[str]:
        database = self._with_word_index()
        return word_index.stems_around(database, stem) if database else []

    def with_identifier(self, key: str) -> list[Summary]:
        """The live records that have an identifier such as "viaf:24602065"."""
        database = self._with_word_index()
        found = map(self.find, word_index.subjects_with(database, key) if database else [])
        live = [summary for summary in found if summary and summary.state == LIVE]
        return [summary for summary in live if key in identifier_keys(self.description(summary))]

    def _matching(self, query: str, wanted: list[str]) -> dict[int, Hit]:
        rows = self._database.execute(_BY_WORDS, (query, MOST_HITS))
        hits = {}
        for names, *columns in rows:
            summary = Summary(*columns)
            hits[summary.row_id] = Hit(summary, _closeness(set(wanted), names.split("\n")))
        return hits


def _closeness(wanted: set[str], names: list[str]) -> float:
    """That of the closest name. A partial match always stays below an exact one."""
    best = 0.0
    for index, name in enumerate(names):
        held = set(name.split())
        share = len(held & wanted) / len(held | wanted)
        is_preferred = index < _PREFERRED_NAMES
        if share == 1:
            closeness = 1 if is_preferred else EXACT_VARIANT
        else:
            weight = 0.7 if is_preferred else 0.3
            closeness = 0.1 + share * weight
        best = max(best, closeness)
    return best
