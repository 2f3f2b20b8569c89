"""Repairs a file, and gives it back in its own format and encoding."""

import codecs
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from typing import IO

from gndld.common.errors import GndldError, InputError, Notice, UnreadError
from gndld.formats.detection import TABLE
from gndld.formats.inputs import Input, spooled
from gndld.formats.rdf.syntaxes import WRAPPED
from gndld.formats.rdf.writing import WRITERS
from gndld.formats.stream import Stream
from gndld.pipeline.entries import Tally
from gndld.pipeline.running import Run
from gndld.pipeline.splitting import format_of
from gndld.repairs.chunks import RepairOptions
from gndld.repairs.rdf_files import in_form_of_file
from gndld.repairs.rewriting import rewrite
from gndld.validation.checker import RuleChoice


@dataclass
class Fixer:
    run: Run
    choice: RuleChoice
    unsafe: bool = False  # also make the repairs that rest on a guess
    made: Counter[str] = field(default_factory=Counter)  # repairs by rule
    left_as_unsafe: int = 0

    def fix(self, source: Input, stream: Stream, as_diff: bool) -> Iterator[bytes]:
        """The repaired file, or its changes as a unified diff."""
        input_format = format_of(stream, self.run.settings)
        if input_format == TABLE:
            self.run.on_message(Notice("a table of facts has nothing to repair: its records are built by the rules"))
            return
        is_rdf = isinstance(input_format, str)
        rdf_writer = WRITERS[WRAPPED.get(input_format, input_format)] if isinstance(input_format, str) else None
        with ExitStack() as stack:
            if not source.is_repeatable:
                source = stack.enter_context(spooled(source.name, stream))
            options = RepairOptions(self.choice, unsafe=self.unsafe, with_diff=as_diff)
            rewritten = stack.enter_context(closing(rewrite(source, rdf_writer, self.run, options)))
            self.made = rewritten.made
            self.left_as_unsafe = rewritten.left_as_unsafe
            if stream.failure:
                rewritten.tally.messages.append(stream.failure)
            self.run.add_tally(rewritten.tally)
            self.run.report_if_empty()
            if as_diff:
                yield from _contents(rewritten.diff)
            elif _loses_input(rewritten.tally, is_copied=not (is_rdf and self.made)):
                raise GndldError("nothing is written, since a part of the input could not be read and would be lost")
            elif not isinstance(input_format, str):
                yield from _encoded_like(stream, _contents(rewritten.data))
            elif self.made:
                settings = self.run.settings
                yield from _contents(in_form_of_file(rewritten.data, source, input_format, settings, self.run.report))
            else:
                with source.open() as unchanged:
                    yield from _encoded_like(stream, unchanged.blocks())


def _loses_input(tally: Tally, is_copied: bool) -> bool:
    """An unreadable record is copied as it is, unless its file is written anew. A file's unread rest never is."""
    losing = UnreadError if is_copied else InputError
    return any(isinstance(message, losing) for message in tally.messages)


def _contents(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    while block := file.read(1 << 20):
        yield block


def _encoded_like(stream: Stream, blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Undo what the stream did to its file's encoding."""
    yield stream.byte_order_mark
    if stream.encoding == "utf-8":
        yield from blocks
        return
    for text in codecs.iterdecode(blocks, "utf-8"):
        yield text.encode(stream.encoding, "xmlcharrefreplace")
