"""Any RDF syntax as blocks of N-Triples lines, with its syntax errors."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import pyoxigraph

from gndld.common import limits
from gndld.common.errors import InputError, Place
from gndld.formats import encoding
from gndld.formats.inputs import Input
from gndld.formats.rdf.guards import CheckedXml, checked_json
from gndld.formats.stream import Stream

FORMATS = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "ntriples": pyoxigraph.RdfFormat.N_TRIPLES,
    "jsonld": pyoxigraph.RdfFormat.JSON_LD,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
}
BLOCK_BYTES = 1 << 20
_BLOCK_TRIPLES = 8000
_SUBJECT = {"turtle": re.compile(rb"^<([^>]*)>"), "rdfxml": re.compile(rb"""^\s?<[^<>]*about=["']([^"']*)""")}


def cause_of(error: Exception) -> str:
    """The parser's message without the position, which a Place holds."""
    return re.sub(r"^Parser error (?:at|between) [^:]*: ", "", getattr(error, "msg", None) or str(error))


class TripleSource:
    """One RDF file, which can be read more than once."""

    def __init__(self, source: Input, syntax: str, base: str) -> None:
        self.source = source
        self.syntax = syntax
        self.base = base
        self.errors: list[InputError] = []
        self.stream: Stream | None = None
        self._subjects_before_errors: dict[int | None, str] = {}

    def blocks(self) -> Iterator[bytes]:
        """Whole lines. Those of an N-Triples file come as they are, unchecked."""
        self.errors = []
        with self.source.open() as stream:
            self.stream = stream
            if stream.encoding == "utf-8" and encoding.looks_legacy(stream.head):
                stream.transcode(encoding.LEGACY)
            try:
                yield from self._lines(stream) if self.syntax == "ntriples" else self._parsed(stream)
            except InputError as error:
                self.errors.append(error.at(Place(self.source.name)))
            if stream.failure:
                self.errors.append(stream.failure.at(Place(self.source.name)))

    def _lines(self, stream: Stream) -> Iterator[bytes]:
        rest = b""
        while block := stream.read(BLOCK_BYTES):
            if b"\n" not in block:
                block = block.replace(b"\r", b"\n")
            whole, newline, rest = (rest + block).rpartition(b"\n")
            if len(rest) > limits.RECORD_BYTES:
                raise InputError("a line is larger than the limit for a record; the rest of the file is not read")
            yield whole + newline
        if rest:
            yield rest + b"\n"

    def _parsed(self, stream: Stream) -> Iterator[bytes]:
        triples = self._triples(stream)
        while block := pyoxigraph.serialize(islice(triples, _BLOCK_TRIPLES), format=FORMATS["ntriples"]):
            yield block

    def _triples(self, stream: Stream) -> Iterator[pyoxigraph.Triple]:
        document: Any = stream
        if self.syntax == "jsonld":
            document = checked_json(stream)
        elif self.syntax == "rdfxml":
            document = CheckedXml(stream)
        parser = pyoxigraph.parse(document, FORMATS[self.syntax], base_iri=self.base)
        subject = ""
        last_line = None
        for _ in range(limits.SYNTAX_ERRORS):
            try:
                for quad in parser:
                    if isinstance(quad.subject, pyoxigraph.NamedNode):
                        subject = quad.subject.value
                    yield quad.triple
                break
            except (SyntaxError, OSError, MemoryError) as error:
                line = getattr(error, "lineno", None)
                if not self.errors or line != last_line:
                    self._note(InputError(cause_of(error)), line, subject)
                last_line = line
                if self.syntax != "turtle" or not isinstance(error, SyntaxError):
                    return  # only the Turtle parser finds its way again
        else:
            self._note(InputError("too many syntax errors; the rest of the file is not read"), last_line, subject)
        if isinstance(document, CheckedXml) and (failure := document.failure()):
            self._note(failure, None, "" if document.ends_between_records() else subject)

    def _note(self, error: InputError, line: int | None, subject: str) -> None:
        self.errors.append(error.at(Place(self.source.name, line)))
        self._subjects_before_errors[line] = subject

    def broken_subjects(self) -> frozenset[str]:
        """The subjects whose statements hold an error, so that none is judged on half its triples."""
        subjects = dict(self._subjects_before_errors)
        last = max((line for line in subjects if line), default=0)
        if last and self.syntax in _SUBJECT:
            # The parser's last subject is the record before, if the error opens a statement.
            with self.source.open() as stream:
                lines = (line for block in self._lines(stream) for line in block.split(b"\n")[:-1])
                opened = ""
                for number, line in enumerate(islice(lines, last), 1):
                    if match := _SUBJECT[self.syntax].match(line):
                        opened = match[1].decode(errors="replace")
                    if number in subjects and opened:
                        subjects[number] = opened
        return frozenset(f"<{subject}>" for subject in subjects.values() if subject)
