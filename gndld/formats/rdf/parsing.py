"""Any RDF syntax as blocks of N-Triples lines, with its syntax errors."""

import re
from collections.abc import Iterator
from itertools import accumulate, islice
from typing import Any

import pyoxigraph

from gndld.common import limits
from gndld.common.errors import FILE_IS_CUT_OFF, CutOffError, InputError, Place
from gndld.formats import encoding
from gndld.formats.inputs import Input
from gndld.formats.stream import Stream

FORMATS = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "ntriples": pyoxigraph.RdfFormat.N_TRIPLES,
    "jsonld": pyoxigraph.RdfFormat.JSON_LD,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
}
BLOCK_BYTES = 1 << 20
_BLOCK_TRIPLES = 8000
_ENTITY = re.compile(rb"""<!ENTITY(?!\s+[\w.-]+\s+(?:"[^"&%]{0,200}"|'[^'&%]{0,200}')\s*>)""")
_JSON_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"')
_SUBJECT = {"turtle": re.compile(rb"^<([^>]*)>"), "rdfxml": re.compile(rb"""^\s?<[^<>]*about=["']([^"']*)""")}


def cause_of(error: Exception) -> str:
    """The parser's message without the position, which a Place holds."""
    return re.sub(r"^Parser error (?:at|between) [^:]*: ", "", getattr(error, "msg", None) or str(error))


class TripleSource:
    """One RDF file, which can be read more than once."""

    def __init__(self, source: Input, syntax: str, base: str) -> None:
        self.source, self.syntax, self.base = source, syntax, base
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
            whole, newline, rest = (rest + (block if b"\n" in block else block.replace(b"\r", b"\n"))).rpartition(b"\n")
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
        document: Any = {"jsonld": _checked_json, "rdfxml": _CheckedXml}.get(self.syntax, lambda same: same)(stream)
        parser = pyoxigraph.parse(document, FORMATS[self.syntax], base_iri=self.base)
        subject, last_line = "", None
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
        if isinstance(document, _CheckedXml) and (failure := document.failure()):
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


def _checked_json(stream: Stream) -> bytes:
    """JSON-LD cannot be expanded before its end is known, so it is read whole."""
    data = b"".join(stream.blocks())
    brackets = re.sub(rb"[^\[\]{}]+", b"", _JSON_STRING.sub(b"", data))
    if any(depth > limits.NESTING for depth in accumulate(1 if bracket in b"[{" else -1 for bracket in brackets)):
        raise InputError(f"the JSON is nested deeper than the limit of {limits.NESTING}")
    return data


class _CheckedXml:
    """Ends the document at an entity that is more than an abbreviation, or where it nests too deeply."""

    def __init__(self, stream: Stream) -> None:
        self._stream, self._ready, self._ahead = stream, b"", b""
        self._refusal, self._depth, self._started = "", 0, False

    def read(self, size: int) -> bytes:
        while not self._ready and not self._refusal and (self._next_block()):
            continue
        data, self._ready = self._ready[:size], self._ready[size:]
        return data

    def _next_block(self) -> bool:
        new = self._stream.read(1 << 16)
        block = self._ahead + new
        if not self._started:  # the stream is UTF-8 by now, whatever it declares
            block, self._started = re.sub(rb"^\s*<\?xml[^>]*>", b"", block), True
        end = max(block.rfind(b"<"), 0) if new else len(block)
        block, self._ahead = block[:end], block[end:]
        if _ENTITY.search(block):
            self._refusal = "XML entities that are external, nested or long are not read"
        elif len(self._ahead) > limits.RECORD_BYTES:
            self._refusal = "a text is larger than the limit for a record; the rest of the file is not read"
        markup = re.sub(rb"(?s)<!--.*?-->|<!\[CDATA\[.*?\]\]>", b"", block) if b"<!" in block else block
        closed = markup.count(b"</")
        self._depth += markup.count(b"<") - 2 * closed - markup.count(b"<!") - markup.count(b"<?") - markup.count(b"/>")
        if self._depth > limits.NESTING:
            self._refusal = f"the XML is nested deeper than the limit of {limits.NESTING}"
        self._ready = b"" if self._refusal else block
        return bool(new)

    def failure(self) -> InputError | None:
        if self._refusal:
            return InputError(self._refusal)
        return CutOffError(FILE_IS_CUT_OFF) if self._depth > 0 else None

    def ends_between_records(self) -> bool:
        return self._depth == 1 and not self._refusal
