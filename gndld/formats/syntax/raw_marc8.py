"""Finds MARC-8 that a MARCMaker file holds as bytes, where it should have mnemonics. It would pass for Windows-1252."""

import re
from functools import cached_property

from gndld.common import encoding
from gndld.common.errors import BadRecordError
from gndld.formats.fields import MARK, Field, notice_field
from gndld.formats.syntax import marc8, record_encoding
from gndld.formats.syntax.neighbours import Neighbours

_CAUSE = "the record holds raw bytes of MARC-8; convert it to UTF-8, or give the ISO 2709 file that it was made from"


def _records(block: bytes) -> list[bytes]:
    return re.split(rb"\n\s*\n|\n(?==LDR)", block.replace(b"$", MARK.encode()))


class RawMarc8:
    def __init__(self, data: bytes, head: bytes) -> None:
        self._data = data
        self._head = head
        self._around = Neighbours(data, head, _records)

    @cached_property
    def _is_legacy(self) -> bool:
        return encoding.decode(self._data, encoding.looks_legacy(self._head))[1] == encoding.LEGACY

    def check(self, text: str) -> list[Field]:
        """Raises BadRecordError, or gives a notice if the record is in doubt."""
        if "\x1b" in text and marc8.has_escape(text.encode()):
            raise BadRecordError(_CAUSE)
        if text.isascii() or not self._is_legacy:
            return []
        data = text.replace("$", MARK).encode(encoding.LEGACY, "replace")
        windows = record_encoding.windows_unless_marc8(data, self._around)
        if not windows:
            raise BadRecordError(_CAUSE)
        return [notice_field(windows.notice, once_a_file=False)] if windows.is_doubtful else []
