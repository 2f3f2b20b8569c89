"""RDF/XML inside the replies of SRU and OAI-PMH.

Each payload is found in the text and parsed alone, so a broken one costs no other, and no DTD is ever read.
"""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import pyoxigraph

from gndld.common import encoding, limits
from gndld.common.errors import (
    FILE_IS_CUT_OFF,
    BadRecordError,
    CutOffError,
    InputError,
    Notice,
    Place,
    RecordError,
    UnreadError,
)
from gndld.formats import service_replies
from gndld.formats.chunks import TOO_LARGE
from gndld.formats.rdf import causes
from gndld.formats.rdf.documents import Unreadable, merged, with_own_labels
from gndld.formats.stream import Stream
from gndld.model.ntriples import RDF

if TYPE_CHECKING:
    from lxml import etree

_TAG = re.compile(
    rb"<!--.*?(?:-->|\Z)|<(?P<end>/?)(?P<name>[A-Za-z_][\w.:-]*+)(?P<attributes>(?:[^<>\"']++|\"[^<\"]*\"|'[^<']*')*+)>",
    re.DOTALL,
)
_DECLARATION = re.compile(rb"""\s(xmlns(?::[\w.-]+)?)\s*=\s*("[^"]*"|'[^']*')""")
_IDENTIFIER = re.compile(rb"identifier\s*>([^<]*)")
_PAYLOADS = (b"metadata", b"recordData", b"RDF")
_TAKEN_WHOLE = (*_PAYLOADS, b"header", b"diagnostic", b"error", b"numberOfRecords", b"resumptionToken")


class Deletion(NamedTuple):
    """OAI-PMH names a deleted record by its own number only, which is no GND id."""

    identifier: str
    line: int
    header: bytes


Result = bytes | Unreadable | Deletion | InputError | Notice


class _Open(NamedTuple):
    name: bytes
    attributes: bytes


class ReplyReader:
    def __init__(self, stream: Stream, base: str) -> None:
        self._stream = stream
        self._base = base
        self._buffer = b""
        self._at = 0
        self._line = 1
        self._has_ended = False
        self._open: list[_Open] = []
        self._empty_record: int | None = None  # the line of a record that has given nothing yet
        self._payloads = 0
        self._missing: InputError | None = None  # holds until a record or an error comes

    def __iter__(self) -> Iterator[Result]:
        try:
            while tag := self._next_tag():
                if tag["name"]:
                    for result in self._end(tag) if tag["end"] else self._start(tag):
                        self._missing = None
                        yield result
            if self._open or re.search(rb"<[^?]", self._buffer[self._at :]):
                raise CutOffError(FILE_IS_CUT_OFF)
            if self._missing and not self._payloads:
                yield self._missing
        except InputError as error:
            line = self._empty_record
            yield Unreadable(error.at(Place(line=line))) if line else error

    def _next_tag(self) -> re.Match[bytes] | None:
        """Before it looks, the largest record that there may be lies in the buffer."""
        while not self._has_ended and len(self._buffer) - self._at < limits.RECORD_BYTES:
            block = self._stream.read(limits.MEGABYTE)
            self._buffer, self._at = self._buffer[self._at :] + block, 0
            self._has_ended = not block
        tag = _TAG.search(self._buffer, self._at)
        if tag:
            self._move_to(tag.end())
        elif not self._has_ended:
            raise UnreadError(f"a text is larger than the limit for a record; {causes.NOT_READ_FURTHER}")
        return tag

    def _move_to(self, position: int) -> None:
        self._line += self._buffer.count(b"\n", self._at, position)
        self._at = position

    def _start(self, tag: re.Match[bytes]) -> Iterator[Result]:
        name = _local(tag["name"])
        is_closed = tag["attributes"].endswith(b"/")
        if name in _TAKEN_WHOLE:
            line = self._line
            try:
                yield from self._whole(name, tag[0] if is_closed else tag[0] + self._rest_of(tag["name"]), line)
            except BadRecordError as error:
                self._empty_record = None
                yield Unreadable(error.at(Place(line=line)))
            return
        if name == b"record":
            yield from self._end_of_record()
            self._empty_record = self._line
        elif b":about=" in tag["attributes"]:  # a description outside any payload must not pass unseen
            self._empty_record = self._empty_record or self._line
        elif name == b"ListIdentifiers":
            yield InputError("the reply lists identifiers and no records; ask for ListRecords", Place(line=self._line))
        if is_closed:
            yield from self._end(tag)
        elif len(self._open) == limits.NESTING:
            raise UnreadError(f"the XML is nested deeper than the limit of {limits.NESTING}")
        else:
            self._open.append(_Open(tag["name"], tag["attributes"]))

    def _end(self, tag: re.Match[bytes]) -> Iterator[Result]:
        names = [element.name for element in self._open]
        if tag["end"] and tag["name"] in names:
            del self._open[len(names) - 1 - names[::-1].index(tag["name"]) :]
        if _local(tag["name"]) == b"record" or not self._open:
            yield from self._end_of_record()

    def _end_of_record(self) -> Iterator[Result]:
        if line := self._empty_record:
            yield Unreadable(RecordError("this record of the reply has no payload, or a broken one", Place(line=line)))
        self._empty_record = None

    def _rest_of(self, name: bytes) -> bytes:
        """Up to the end tag of the element that has just begun."""
        start = self._at
        following = re.compile(rb"<(/?)%s(?:\s[^<>]*)?>" % re.escape(name)).search(self._buffer, start)
        if not following:
            if self._has_ended and not self._open_ends_later():
                raise CutOffError(FILE_IS_CUT_OFF)
            if not self._has_ended:
                raise UnreadError(f"{TOO_LARGE}; {causes.NOT_READ_FURTHER}")
            self._move_to(self._buffer.rindex(b"</" + self._open[0].name))
        else:
            self._move_to(following.end() if following[1] else following.start())
        if not following or not following[1]:
            raise BadRecordError(f"the XML is broken: <{name.decode()}> is not closed")
        return self._buffer[start : self._at]

    def _open_ends_later(self) -> bool:
        return bool(self._open) and self._buffer.find(b"</" + self._open[0].name, self._at) >= 0

    def _whole(self, name: bytes, element: bytes, line: int) -> Iterator[Result]:
        start_tag = element[: element.index(b">")]
        if name in _PAYLOADS:
            self._empty_record = None
            self._payloads += 1
            yield with_own_labels(merged(self._quads(element)), self._payloads)
        elif name == b"header":
            if re.search(rb"""status\s*=\s*["']deleted""", start_tag):
                self._empty_record = None
                identifier = _IDENTIFIER.search(element)
                yield Deletion(service_replies.plain_text(identifier[1]) if identifier else "", line, element)
        elif name == b"numberOfRecords":
            self._missing = service_replies.missing_records(element)
        elif name == b"resumptionToken":
            if notice := service_replies.further_pages(element):
                yield notice
        elif b"noRecordsMatch" not in start_tag:  # an empty result is no error
            yield InputError(service_replies.service_error(element), Place(line=line))

    def _quads(self, element: bytes) -> list[pyoxigraph.Quad]:
        from lxml import etree

        declared = dict(pair for outer in self._open for pair in _DECLARATION.findall(outer.attributes))
        declarations = b"".join(b" %s=%s" % pair for pair in declared.items())
        holder = _parsed(b"<x%s>%s</x>" % (declarations, element))[0]
        roots = [holder] if _is_rdf(holder) else list(holder)
        if not roots and (packed := (holder.text or "").strip()).startswith("<"):  # SRU's recordPacking=string
            roots = [_parsed(b"<x>%s</x>" % re.sub(r"^<\?xml[^>]*>", "", packed).encode())[0]]
        quads: list[pyoxigraph.Quad] = []
        for root in roots:
            document = etree.tostring(root, encoding="utf-8", with_tail=False)
            name = str(root.tag).rpartition("}")[2]
            if name in ("diagnostic", "diagnostics"):
                raise BadRecordError(service_replies.service_error(document))
            if not _is_rdf(root):
                raise BadRecordError(f"this record of the reply holds <{name}>, which is no RDF/XML")
            try:
                quads += pyoxigraph.parse(document, pyoxigraph.RdfFormat.RDF_XML, base_iri=self._base)
            except (SyntaxError, OSError) as error:
                raise BadRecordError(causes.cause_of(error, "rdfxml")) from None
        if not quads:
            raise BadRecordError("this record of the reply holds no triple")
        return quads


def _parsed(xml: bytes) -> "etree._Element":
    from lxml import etree

    if damage := encoding.damage_in(xml.decode(errors="surrogateescape")):
        raise BadRecordError(damage)
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(xml, parser)
    except etree.XMLSyntaxError as error:
        prefix = re.search(r"Namespace prefix (\S+)", error.msg)
        cause = f"the prefix {prefix[1]}: is not declared" if prefix else "a tag or an & is not well formed"
        raise BadRecordError(f"the XML is broken: {cause}", (error.lineno or 1) - 1) from None
    if not len(root):
        raise BadRecordError("this record of the reply holds no data")
    return root


def _is_rdf(element: "etree._Element") -> bool:
    """RDF/XML may do without rdf:RDF, and open with the description."""
    return any(str(name).startswith(f"{{{RDF.address}}}") for name in (element.tag, *element.attrib))


def _local(name: bytes) -> bytes:
    return name.rpartition(b":")[2]
