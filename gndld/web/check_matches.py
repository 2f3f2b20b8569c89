"""The matches of a table in the store, for the check page."""

from collections import Counter
from contextlib import closing
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from gndld.common.messages import translate_if_known
from gndld.formats.inputs import from_bytes
from gndld.jobs.check import Download, Submission
from gndld.jobs.match import matches_in
from gndld.mapping.headings import Heading
from gndld.matching.candidates import NONE, POSSIBLE, SURE
from gndld.matching.results import Match
from gndld.pipeline.originals import original_sheets
from gndld.pipeline.running import Run
from gndld.reports.matches import as_csv, as_xlsx, result_tables
from gndld.store.reading import StoreReader

_SHOWN_CANDIDATES = {SURE: 1, POSSIBLE: 3, NONE: 0}


class ShownCandidate(NamedTuple):
    heading: str
    path: str
    reasons: list[str]


class MatchRow(NamedTuple):
    heading: Heading
    verdict: str
    candidates: list[ShownCandidate]


class TableMatches(NamedTuple):
    rows: list[MatchRow]
    verdicts: Counter[str]
    downloads: dict[str, Download]  # by the name of the format


def table_matches(submission: Submission, headings: dict[str, Heading], store: Path) -> TableMatches:
    """`headings` are those of the table's records, by IRI."""
    settings = replace(submission.settings, jobs=1, input_format=None)
    # The review has told the messages already.
    run = Run([from_bytes(submission.data, submission.name)], settings, on_message=lambda message: None)
    matched = list(matches_in(store, run))
    with closing(StoreReader(store)) as reader:
        rows = [
            MatchRow(headings[match.id], match.verdict, _candidates(match, reader, submission.language))
            for match in (item.match for item in matched)
        ]
    tables = result_tables(matched, original_sheets(run.sources, settings), run.first_errors)
    stem = PurePosixPath(submission.name).stem
    downloads = {
        "XLSX": Download(f"{stem}-matches.xlsx", as_xlsx(tables)),
        "CSV": Download(f"{stem}-matches.csv", "".join(as_csv(tables)).encode(errors="replace")),
    }
    return TableMatches(rows, Counter(row.verdict for row in rows), downloads)


def _candidates(match: Match, reader: StoreReader, language: str) -> list[ShownCandidate]:
    shown = []
    for candidate in match.candidates[: _SHOWN_CANDIDATES[match.verdict]]:
        if found := reader.find(f"<{candidate.id}>"):
            reasons = [translate_if_known(language, reason) for reason in candidate.reasons]
            shown.append(ShownCandidate(candidate.heading, found.path, reasons))
    return shown
