"""Repairs a file, and gives it back in its own format and encoding."""

import codecs
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from typing import IO

from gndld.common.errors import GndldError, InputError, Notice, UnreadError
from gndld.formats import encoding
from gndld.formats.detection import TABLE
from gndld.formats.inputs import Input, spooled
from gndld.formats.rdf.jsonld import JsonLdReader
from gndld.formats.rdf.parsing import RDF_REPLY
from gndld.formats.rdf.writing import WRITERS
from gndld.formats.stream import Stream
from gndld.formats.syntax.base import Syntax
from gndld.mapping.lobid import lobid_triples
from gndld.pipeline.entries import Tally
from gndld.pipeline.running import Run
from gndld.pipeline.splitting import format_of
from gndld.repairs.rewriting import rewrite
from gndld.validation.checker import RuleChoice

_NOT_WRITTEN = {"nquads": "N-Quads", "trig": "TriG", RDF_REPLY: "RDF/XML inside an SRU or OAI-PMH reply"}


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
        rdf_writer = WRITERS.get(input_format) if isinstance(input_format, str) else None
        with ExitStack() as stack:
            if not source.is_repeatable:
                source = stack.enter_context(spooled(source.name, stream))
            if not as_diff and isinstance(input_format, str):
                self._check_form(source, input_format)
            rewritten = stack.enter_context(closing(rewrite(source, rdf_writer, self.run, self.choice, self.unsafe)))
            self.made = rewritten.made
            self.left_as_unsafe = rewritten.left_as_unsafe
            if stream.failure:
                rewritten.tally.messages.append(stream.failure)
            self.run.add_tally(rewritten.tally)
            self.run.report_if_empty()
            if as_diff:
                yield from _contents(rewritten.diff)
            elif _loses_input(rewritten.tally, is_catalogue_file=isinstance(input_format, Syntax)):
                raise GndldError("nothing is written, since a part of the input could not be read and would be lost")
            elif rdf_writer:
                yield from _contents(rewritten.data)
            else:
                yield from _encoded_like(stream, rewritten.data)

    def _check_form(self, source: Input, input_format: str) -> None:
        """Refuse RDF that could only be written back in another form."""
        form = _NOT_WRITTEN.get(input_format, "")
        if input_format == "jsonld":
            settings = self.run.settings
            with source.open() as stream:
                if stream.encoding == "utf-8" and encoding.looks_legacy(stream.head):
                    stream.transcode(encoding.LEGACY)
                reader = JsonLdReader(stream, settings.base, partial(lobid_triples, vocabulary=settings.vocabulary))
                form = next((reader.form for _ in reader if reader.form), "")
            if reader.has_context and not form:
                self.run.on_message(Notice("the JSON-LD is written in expanded form, without its context"))
        if form:
            raise GndldError(
                f"{source.name}: nothing is written, since fix cannot write {form}; "
                "run gndld convert first and fix its output, or see the repairs with --diff"
            )


def _loses_input(tally: Tally, is_catalogue_file: bool) -> bool:
    """An unreadable catalogue record is copied as it is. Unreadable triples, or a file's rest, cannot be."""
    losing = UnreadError if is_catalogue_file else InputError
    return any(isinstance(message, losing) for message in tally.messages)


def _contents(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    while block := file.read(1 << 20):
        yield block


def _encoded_like(stream: Stream, file: IO[bytes]) -> Iterator[bytes]:
    """Undo what the stream did to its file's encoding."""
    yield stream.byte_order_mark
    if stream.encoding == "utf-8":
        yield from _contents(file)
        return
    for text in codecs.iterdecode(_contents(file), "utf-8"):
        yield text.encode(stream.encoding, "xmlcharrefreplace")
