"""Looks each record of the input up in a store."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from gndld.common.errors import GndldError, Notice, Place
from gndld.mapping.headings import heading_of
from gndld.matching.candidates import Matcher
from gndld.matching.profiles import add_personal_forms, profile_of_record
from gndld.matching.results import Candidate, Match
from gndld.model.vocabulary import Vocabulary
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.store import layout
from gndld.store.opening import store_for
from gndld.store.reading import StoreReader

MOST_CANDIDATES = 5


class Matched(NamedTuple):
    match: Match
    is_from_table: bool
    table_rows: Sequence[Place]


@contextmanager
def searched_store(store: str | os.PathLike[str] | None, against: Run) -> Iterator[Path]:
    """The user's store, or a temporary one. Matching needs no graph, so that of the user's is left as it is."""
    with ExitStack() as stack:
        folder = Path(store) if store else stack.enter_context(store_for(against, None, with_graph=False))
        # Against half of the records, "none" and "sure" would both mislead.
        if against.has_lost_input or (against.errors and not against.tally.live):
            raise GndldError("nothing is matched, since the records to match against could not be read to their end")
        with layout.naming_damage(folder), closing(StoreReader(folder)) as reader:
            if not reader.has_word_index():
                text = "until its next load, this store finds no other spellings, and no ids but the GND's"
                against.report(Notice(text, Place(str(folder))))
        yield folder


def matches_in(folder: Path, run: Run) -> Iterator[Matched]:
    return chain.from_iterable(run.results(partial(_matches, folder, run.settings)))


def _matches(folder: Path, settings: Settings, entries: Iterator[Entry], tally: Tally) -> list[Matched]:
    with layout.naming_damage(folder), closing(StoreReader(folder)) as reader:
        matcher = Matcher(reader, settings.vocabulary)
        return [_matched(entry, matcher, settings.vocabulary) for entry in entries if entry.state is State.LIVE]


def _matched(entry: Entry, matcher: Matcher, vocabulary: Vocabulary) -> Matched:
    description = entry.description
    wanted = profile_of_record(description, vocabulary)
    add_personal_forms(wanted)
    verdict, weighed = matcher.match(wanted, MOST_CANDIDATES)
    candidates = [Candidate(summary.iri, summary.heading, weight.score, weight.reasons) for summary, weight in weighed]
    match = Match(description.iri, heading_of(description, vocabulary), verdict, candidates)
    return Matched(match, entry.is_from_table, entry.table_rows)
