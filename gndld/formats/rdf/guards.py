"""Checks JSON-LD and RDF/XML for what would exhaust the parser, before it sees them."""

import re
from itertools import accumulate

from gndld.common import limits
from gndld.common.errors import FILE_IS_CUT_OFF, CutOffError, InputError
from gndld.formats.stream import Stream

_XML_BLOCK_BYTES = 1 << 16
# Any entity but a short text that refers to no other.
_UNSAFE_ENTITY = re.compile(rb"""<!ENTITY(?!\s+[\w.-]+\s+(?:"[^"&%]{0,200}"|'[^'&%]{0,200}')\s*>)""")
_JSON_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"')


def checked_json(stream: Stream) -> bytes:
    """JSON-LD cannot be expanded before its end is known, so it is read whole."""
    data = b"".join(stream.blocks())
    brackets = re.sub(rb"[^\[\]{}]+", b"", _JSON_STRING.sub(b"", data))
    if any(depth > limits.NESTING for depth in accumulate(1 if bracket in b"[{" else -1 for bracket in brackets)):
        raise InputError(f"the JSON is nested deeper than the limit of {limits.NESTING}")
    return data


def _change_of_depth(xml: bytes) -> int:
    if b"<!" in xml:
        xml = re.sub(rb"(?s)<!--.*?-->|<!\[CDATA\[.*?\]\]>", b"", xml)
    end_tags = xml.count(b"</")
    start_tags = xml.count(b"<") - end_tags - xml.count(b"<!") - xml.count(b"<?")
    return start_tags - end_tags - xml.count(b"/>")


class CheckedXml:
    """Ends the document at an entity that is more than an abbreviation, or where it nests too deeply."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._ready = b""  # checked, and not yet read
        self._ahead = b""  # from the last "<" on, since that tag may be unfinished
        self._refusal = ""
        self._depth = 0
        self._started = False

    def read(self, size: int) -> bytes:
        while not self._ready and not self._refusal and self._next_block():
            continue
        data, self._ready = self._ready[:size], self._ready[size:]
        return data

    def _next_block(self) -> bool:
        new = self._stream.read(_XML_BLOCK_BYTES)
        block = self._ahead + new
        if not self._started:  # the stream is UTF-8 by now, whatever it declares
            block = re.sub(rb"^\s*<\?xml[^>]*>", b"", block)
            self._started = True
        end = max(block.rfind(b"<"), 0) if new else len(block)
        block, self._ahead = block[:end], block[end:]
        if _UNSAFE_ENTITY.search(block):
            self._refusal = "XML entities that are external, nested or long are not read"
        elif len(self._ahead) > limits.RECORD_BYTES:
            self._refusal = "a text is larger than the limit for a record; the rest of the file is not read"
        self._depth += _change_of_depth(block)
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
