"""Rewrites a file with its repairs, in passes.

The first pass repairs each record alone. If rules that span records then find something to repair,
the next pass starts from the input again, and makes those repairs too.
"""

import tempfile
from collections import Counter
from contextlib import closing
from functools import partial

from gndld.formats.inputs import Input
from gndld.formats.rdf.writing import RdfWriter
from gndld.pipeline.entries import Tally
from gndld.pipeline.pool import ordered_map
from gndld.pipeline.running import Run
from gndld.pipeline.splitting import Splitter
from gndld.repairs.across_records import PendingRepair, pending_repairs
from gndld.repairs.chunks import Plan, RepairedChunk, RepairOptions, repair_part
from gndld.validation.across_records import cross_breaches
from gndld.validation.checker import checker_for
from gndld.validation.extract import Extract, Row

_MOST_PASSES = 4


class RewrittenFile:
    """The result of one pass, in temporary files."""

    def __init__(self, name: str, rdf_writer: RdfWriter | None) -> None:
        self.data = tempfile.TemporaryFile()  # noqa: SIM115
        self.diff = tempfile.TemporaryFile()  # noqa: SIM115
        self.tally = Tally()
        self.made: Counter[str] = Counter()
        self.left_as_unsafe = 0
        self._name = name
        self._rdf_writer = rdf_writer
        self._has_records = False
        if rdf_writer:
            self.data.write(rdf_writer.header.encode())

    def add(self, chunk: RepairedChunk) -> None:
        if chunk.data:
            if self._rdf_writer and self._has_records:
                self.data.write(self._rdf_writer.separator.encode())
            self.data.write(chunk.data)
            self._has_records = True
        if chunk.diff:
            if self.diff.tell() == 0:
                self.diff.write(f"--- {self._name}\n+++ {self._name} (repaired)\n".encode(errors="replace"))
            self.diff.write(chunk.diff.encode(errors="replace"))
        self.tally.add(chunk.tally)
        self.tally.messages += chunk.tally.messages
        self.made += chunk.made
        self.left_as_unsafe += chunk.left_as_unsafe

    def finish(self) -> None:
        if self._rdf_writer:
            self.data.write(self._rdf_writer.footer.encode())

    def close(self) -> None:
        self.data.close()
        self.diff.close()


def rewrite(source: Input, rdf_writer: RdfWriter | None, run: Run, options: RepairOptions) -> RewrittenFile:
    """The caller closes the result."""
    plans: dict[int, Plan] = {}  # by chunk
    passes = 0
    while True:
        rewritten = RewrittenFile(source.name, rdf_writer)
        pending = _make_pass(source, plans, rewritten, run, options)
        passes += 1
        if not _add_to_plans(plans, pending) or passes == _MOST_PASSES:
            return rewritten
        rewritten.close()


def _make_pass(
    source: Input, plans: dict[int, Plan], rewritten: RewrittenFile, run: Run, options: RepairOptions
) -> list[tuple[Row, PendingRepair]]:
    """Fill `rewritten`, and give the repairs across records that it still needs."""
    settings = run.settings
    with source.open() as stream, closing(Extract()) as extract:
        parts = Splitter(settings).file_parts(source, stream)
        work = ((part, plans.get(index, {})) for index, part in enumerate(parts))
        for index, chunk in enumerate(ordered_map(partial(repair_part, options, settings), work, settings.jobs)):
            rewritten.add(chunk)
            extract.add(index, chunk.extract)
            run.on_progress(rewritten.tally.total, stream.bytes_read)
        rewritten.finish()
        return pending_repairs(cross_breaches(extract, checker_for(options.choice)), settings.vocabulary)


def _add_to_plans(plans: dict[int, Plan], pending: list[tuple[Row, PendingRepair]]) -> bool:
    """Tell whether any repair was new."""
    is_any_new = False
    for row, repair in pending:
        planned = plans.setdefault(row.batch, {}).setdefault(row.position, [])
        if repair not in planned:
            planned.append(repair)
            is_any_new = True
    return is_any_new
