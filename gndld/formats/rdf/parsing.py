"""Any RDF syntax as blocks of N-Triples lines, with its syntax errors."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import pyoxigraph

from gndld.common import encoding, limits
from gndld.common.errors import FILE_IS_CUT_OFF, CutOffError, InputError, Notice, Place, RecordError, UnreadError
from gndld.formats.inputs import Input
from gndld.formats.rdf.causes import NOT_READ_FURTHER, cause_of, is_cut_off
from gndld.formats.rdf.documents import Unreadable
from gndld.formats.rdf.guards import CheckedXml, WatchedLines
from gndld.formats.rdf.jsonld import JsonLdReader, LobidMapping
from gndld.formats.rdf.kept_blocks import KeptBlocks
from gndld.formats.rdf.replies import Deletion, ReplyReader, Result
from gndld.formats.rdf.syntaxes import FORMATS, RDF_REPLY, WRAPPED
from gndld.formats.stream import Stream
from gndld.model.ntriples import RDF, RDFS

BLOCK_BYTES = 1 << 20
_BLOCK_TRIPLES = 8000
_MOST_ERRORS_IN_A_LINE = 10_000  # the parser raises one for each word, until a statement ends
_SUBJECT = {
    "turtle": re.compile(rb"^<([^>]*)>"),
    "trig": re.compile(rb"^(?:<([^>]*)>(?!\s*\{)|\s*[{}])"),  # a brace ends the statement before it
    "rdfxml": re.compile(rb"""^\s?<[^<>]*about=["']([^"']*)"""),
}


class TripleSource:
    """One RDF file, which can be read more than once. The caller closes it."""

    def __init__(self, source: Input, input_format: str, base: str, lobid: LobidMapping) -> None:
        self.source = source
        self.format = input_format
        self.syntax = WRAPPED.get(input_format, input_format)
        self.base = base
        self.errors: list[InputError] = []
        self.notices: list[Notice] = []
        self.deletions: list[Deletion] = []
        self.unreadable = 0  # records that gave no triples
        self.open_line: int | None = None  # of N-Triples: the last line, if no line end follows it
        self.stream: Stream | None = None
        self._lobid = lobid
        self._subjects_before_errors: dict[int | None, str] = {}
        self._broken_nodes: set[str] = set()
        self._kept = KeptBlocks()

    def close(self) -> None:
        self._kept.close()

    def blocks(self) -> Iterator[bytes]:
        """Whole lines. Those of N-Triples and N-Quads come as they are, unchecked."""
        if self.stream and self._kept.is_complete:
            for block, bytes_read in self._kept:
                self.stream.bytes_read = bytes_read  # for the progress bar
                yield block
            return
        self.errors = []
        with self.source.open() as stream:
            self.stream = stream
            if stream.encoding == "utf-8" and encoding.looks_legacy(stream.head):
                stream.transcode(encoding.LEGACY)
            try:
                yield from self._blocks_of(stream)
            except InputError as error:
                self.errors.append(error.at(Place(self.source.name)))
            if stream.failure:  # the true reason why the text ends early
                self.errors = [error for error in self.errors if not isinstance(error, CutOffError)]
                self.errors.append(stream.failure.at(Place(self.source.name)))

    def _blocks_of(self, stream: Stream) -> Iterator[bytes]:
        if self.syntax == "ntriples":
            return self._lines(stream)
        if self.format == RDF_REPLY:
            return self._keeping(self._gathered(ReplyReader(stream, self.base)), stream)
        if self.format == "jsonld":
            return self._keeping(self._gathered(self._of_jsonld(stream)), stream)
        return self._parsed(stream)

    def _of_jsonld(self, stream: Stream) -> Iterator[Result]:
        reader = JsonLdReader(stream, self.base, self._lobid)
        yield from reader
        yield from reader.notices.values()

    def _keeping(self, blocks: Iterator[bytes], stream: Stream) -> Iterator[bytes]:
        for block in blocks:
            self._kept.add(block, stream.bytes_read)
            yield block
        self._kept.is_complete = True

    def _gathered(self, results: Iterable[Result]) -> Iterator[bytes]:
        block = bytearray()
        for result in results:
            if isinstance(result, bytes):
                block += result
            elif isinstance(result, Deletion):
                self.deletions.append(result)
            elif isinstance(result, Notice):
                self.notices.append(result._replace(place=Place(self.source.name, result.place.line)))
            elif isinstance(result, Unreadable):
                block += self._count(result)
            else:
                self._add(result)
            if len(block) > BLOCK_BYTES // 4:
                yield bytes(block)
                block.clear()
        if block:
            yield bytes(block)

    def _count(self, unreadable: Unreadable) -> bytes:
        """A broken blank node gets a triple, so that it is dropped and counted with the record that has it."""
        if unreadable.error:
            self._add(unreadable.error)
        if unreadable.node:
            self._broken_nodes.add(unreadable.node)
            return f"{unreadable.node} {RDF.type} {RDFS.Resource} .\n".encode()
        self.unreadable += 1
        return b""

    def _add(self, error: InputError) -> None:
        self.errors.append(error.at(Place(self.source.name, error.place.line)))

    def _lines(self, stream: Stream) -> Iterator[bytes]:
        rest = b""
        count = 0
        while block := stream.read(BLOCK_BYTES):
            if b"\n" not in block:
                block = block.replace(b"\r", b"\n")
            whole, newline, rest = (rest + block).rpartition(b"\n")
            if len(rest) > limits.RECORD_BYTES:
                raise InputError("a line is larger than the limit for a record; the rest of the file is not read")
            count += block.count(b"\n")
            yield whole + newline
        if rest:
            self.open_line = count + 1
            yield rest + b"\n"

    def _parsed(self, stream: Stream) -> Iterator[bytes]:
        triples = self._triples(stream)
        while block := pyoxigraph.serialize(islice(triples, _BLOCK_TRIPLES), format=FORMATS["ntriples"]):
            yield block

    def _triples(self, stream: Stream) -> Iterator[pyoxigraph.Triple]:
        document: Any = CheckedXml(stream) if self.syntax == "rdfxml" else WatchedLines(stream)
        parser = pyoxigraph.parse(document, FORMATS[self.format], base_iri=self.base)
        subject = ""
        last_line = None
        last_error = None
        errors_in_line = 0
        while len(self.errors) < limits.SYNTAX_ERRORS and errors_in_line < _MOST_ERRORS_IN_A_LINE:
            try:
                for quad in parser:
                    if isinstance(quad.subject, pyoxigraph.NamedNode):
                        subject = quad.subject.value
                    yield quad.triple
                break
            except (SyntaxError, OSError, MemoryError) as error:
                line = getattr(error, "lineno", None)
                if not self.errors or line != last_line:
                    self._note(RecordError(cause_of(error, self.format)), line, subject)
                    errors_in_line = 0
                errors_in_line += 1
                last_line, last_error = line, error
                if self.syntax != "turtle" or not isinstance(error, SyntaxError):
                    self._add(UnreadError(NOT_READ_FURTHER))
                    return  # only the Turtle parser finds its way again
        else:
            self._note(InputError(f"too many syntax errors; {NOT_READ_FURTHER}"), last_line, subject)
            return
        if isinstance(document, CheckedXml):
            if failure := document.failure():
                self._note(failure, None, "" if document.ends_between_records() else subject)
        elif last_error and is_cut_off(last_error, document.line_end if last_line == document.line else None):
            self.errors[-1] = CutOffError(FILE_IS_CUT_OFF, self.errors[-1].place)
            self._subjects_before_errors[last_line] = subject  # the last triple comes after its error

    def _note(self, error: InputError, line: int | None, subject: str) -> None:
        self.errors.append(error.at(Place(self.source.name, line)))
        self._subjects_before_errors[line] = subject

    def broken_subjects(self) -> frozenset[str]:
        """The subjects whose statements hold an error, so that none is judged on half its triples."""
        subjects = dict(self._subjects_before_errors)
        last = max((line for line in subjects if line), default=0)
        if last and self.format in _SUBJECT:
            # The parser's last subject is the record before, if the error opens a statement.
            with self.source.open() as stream:
                lines = (line for block in self._lines(stream) for line in block.split(b"\n")[:-1])
                opened = ""
                for number, line in enumerate(islice(lines, last), 1):
                    if match := _SUBJECT[self.format].match(line):
                        opened = (match[1] or b"").decode(errors="replace")
                    if number in subjects and opened:
                        subjects[number] = opened
        return frozenset(f"<{subject}>" for subject in subjects.values() if subject) | self._broken_nodes
