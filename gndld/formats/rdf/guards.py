"""Stands between a stream and the parser: to keep from it what would exhaust it, and to see how the file ends."""

import re
from itertools import accumulate

from gndld.common import limits
from gndld.common.errors import FILE_IS_CUT_OFF, CutOffError, InputError
from gndld.formats.stream import Stream

_XML_BLOCK_BYTES = 1 << 16
# Any entity but a short text that refers to no other.
_UNSAFE_ENTITY = re.compile(rb"""<!ENTITY(?!\s+[\w.-]+\s+(?:"[^"&%]{0,200}"|'[^'&%]{0,200}')\s*>)""")
_LINE_END_BYTES = 200
_TAG_SIGN = re.compile(rb"</|<(?![!?])|/>")
_STEPS = {b"<": 1, b"</": -1, b"/>": -1}


class WatchedLines:
    """Knows the last line that the parser has got."""

    def __init__(self, stream: Stream) -> None:
        self.line = 1
        self.line_end = b""
        self._stream = stream

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        self.line += data.count(b"\n")
        self.line_end = (self.line_end + data[-_LINE_END_BYTES:]).rpartition(b"\n")[2][-_LINE_END_BYTES:]
        return data


def _markup_only(xml: bytes) -> bytes:
    return re.sub(rb"(?s)<!--.*?-->|<!\[CDATA\[.*?\]\]>", b"", xml) if b"<!" in xml else xml


def _passes_limit(xml: bytes, depth: int) -> bool:
    """Whether elements nest too deeply anywhere in a block that begins at this depth."""
    steps = (_STEPS[sign] for sign in _TAG_SIGN.findall(_markup_only(xml)))
    return max(accumulate(steps, initial=depth)) > limits.NESTING


def _change_of_depth(xml: bytes) -> int:
    xml = _markup_only(xml)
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
        self._ends_inside_tag = False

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
        end = max(block.rfind(b"<"), 0) if new else block.rfind(b">") + 1
        block, self._ahead = block[:end], block[end:]
        if not new:  # what follows the last whole tag would only confuse the parser
            self._ends_inside_tag = self._ends_inside_tag or b"<" in self._ahead
            if self._depth + _change_of_depth(block) <= 0 and not self._ends_inside_tag:
                block += self._ahead
            self._ahead = b""
        if _UNSAFE_ENTITY.search(block):
            self._refusal = "XML entities that are external, nested or long are not read"
        elif len(self._ahead) > limits.RECORD_BYTES:
            self._refusal = "a text is larger than the limit for a record; the rest of the file is not read"
        is_too_deep = _passes_limit(block, self._depth)
        self._depth += _change_of_depth(block)
        if is_too_deep:
            self._refusal = f"the XML is nested deeper than the limit of {limits.NESTING}"
        self._ready = b"" if self._refusal else block
        return bool(new)

    def failure(self) -> InputError | None:
        if self._refusal:
            return InputError(self._refusal)
        return CutOffError(FILE_IS_CUT_OFF) if self._depth > 0 or self._ends_inside_tag else None

    def ends_between_records(self) -> bool:
        return self._depth == 1 and not self._refusal
