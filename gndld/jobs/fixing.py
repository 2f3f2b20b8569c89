"""Repairs a file, and writes it in its own format and encoding.

The first pass repairs each record alone. If rules that span records then find something to repair,
further passes go over the result.
"""

import codecs
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from typing import IO

from gndld.errors import GndldError, InputError, Notice, UnreadError
from gndld.formats.detection import TABLE
from gndld.formats.inputs import Input, spooled
from gndld.formats.rdf.writing import WRITERS, RdfWriter
from gndld.formats.stream import Stream
from gndld.formats.syntax.base import Syntax
from gndld.jobs.cases import BACKLINK_RULE, wanted_link
from gndld.jobs.mending import Fault
from gndld.jobs.mending_chunks import Plan, mend_part
from gndld.pipeline.entries import Tally
from gndld.pipeline.pool import ordered_map
from gndld.pipeline.running import Run
from gndld.pipeline.splitting import Splitter, format_of
from gndld.validation.checker import RuleChoice, checker_for
from gndld.validation.extract import Extract

_MOST_PASSES = 4


@dataclass
class Fixer:
    run: Run
    choice: RuleChoice
    made: Counter[str] = field(default_factory=Counter)

    def fix(self, source: Input, stream: Stream, as_diff: bool) -> Iterator[bytes]:
        """The repaired file, or its changes as a unified diff."""
        found = format_of(stream, self.run.settings)
        if found == TABLE:
            self.run.on_message(Notice("a table of facts has nothing to repair: its records are built by the rules"))
            return
        writer = WRITERS.get(found) if isinstance(found, str) else None
        with ExitStack() as stack:
            if not source.is_repeatable:
                source = stack.enter_context(spooled(source.name, stream))
            plans: dict[int, Plan] = {}
            for _ in range(_MOST_PASSES):
                result, diff = (stack.enter_context(tempfile.TemporaryFile()) for _ in range(2))
                tally, more = self._pass(source, plans, writer, result, diff)
                if not _merge(plans, more):
                    break
            if stream.failure:
                tally.messages.append(InputError(stream.failure))
            self.run.record(tally)
            if not as_diff and (stream.failure or _loses_input(tally, writer, found)):
                raise GndldError("nothing is written, since a part of the input could not be read and would be lost")
            yield from _contents(diff) if as_diff else _encoded(result, stream if not writer else None)

    def _pass(
        self, source: Input, plans: dict[int, Plan], writer: RdfWriter | None, result: IO[bytes], diff: IO[bytes]
    ) -> tuple[Tally, dict[int, Plan]]:
        settings, tally, self.made = self.run.settings, Tally(), Counter()
        result.write(writer.header.encode() if writer else b"")
        is_first = True
        with source.open() as stream, closing(Extract()) as extract:
            work = (
                (part, plans.get(index, {})) for index, part in enumerate(Splitter(settings).file_parts(source, stream))
            )
            for index, mended in enumerate(ordered_map(partial(mend_part, self.choice, settings), work, settings.jobs)):
                if mended.data:
                    result.write((writer.separator.encode() if writer and not is_first else b"") + mended.data)
                    is_first = False
                if mended.diff:
                    diff.write(
                        (f"--- {source.name}\n+++ {source.name} (repaired)\n" * (not diff.tell()) + mended.diff).encode(
                            errors="replace"
                        )
                    )
                extract.add(index, mended.extract.rows, mended.extract.retirements)
                tally.add(mended.tally)
                tally.messages += mended.tally.messages
                self.made += mended.made
                self.run.on_progress(tally.total, stream.bytes_read)
            result.write(writer.footer.encode() if writer else b"")
            return tally, self._plans(extract)

    def _plans(self, extract: Extract) -> dict[int, Plan]:
        checker = checker_for(self.choice)
        hits = [
            cross for cross in (extract.hits(checker) if checker.spans_records else ()) if cross.hit.rule.is_repairable
        ]
        renamed = {cross.row for cross in hits if not cross.hit.value and cross.hit.rule.id != BACKLINK_RULE}
        plans: dict[int, Plan] = {}
        for cross in hits:
            rows = [cross.row]
            if cross.hit.rule.id == BACKLINK_RULE:  # it quotes the office's name, so it waits until that is right
                is_clear = cross.row not in renamed and len({row.subject for row in cross.others}) == 1
                rows = cross.others if is_clear else []
            fault = Fault(cross.hit.rule.id, cross.hit.value, wanted_link(cross, self.run.settings.vocabulary))
            for row in rows if fault.new_link or not fault.value else ():
                plans.setdefault(row.batch, {}).setdefault(row.position, []).append(fault)
        return plans


def _merge(plans: dict[int, Plan], more: dict[int, Plan]) -> bool:
    """Add the new faults, and tell whether there were any."""
    added = False
    for index, plan in more.items():
        for position, faults in plan.items():
            known = plans.setdefault(index, {}).setdefault(position, [])
            new = [fault for fault in faults if fault not in known]
            known += new
            added = added or bool(new)
    return added


def _loses_input(tally: Tally, writer: RdfWriter | None, found: Syntax | str | None) -> bool:
    """An unreadable catalogue record is copied as it is. Unreadable triples, or a file's rest, cannot be."""
    errors = [message for message in tally.messages if isinstance(message, InputError)]
    return bool(errors) if writer or not found else any(isinstance(error, UnreadError) for error in errors)


def _contents(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(lambda: file.read(1 << 20), b"")


def _encoded(file: IO[bytes], stream: Stream | None) -> Iterator[bytes]:
    """Undo what the stream did to its file's encoding."""
    if stream:
        yield stream.byte_order_mark
    if not stream or stream.encoding == "utf-8":
        yield from _contents(file)
        return
    for text in codecs.iterdecode(_contents(file), "utf-8"):
        yield text.encode(stream.encoding, "xmlcharrefreplace")
