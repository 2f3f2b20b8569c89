"""Blocks that were costly to make, kept in a temporary file for a second reading."""

import struct
import tempfile
import zlib
from collections.abc import Iterator

from gndld.common import limits

_HEADER = struct.Struct("QQ")


class KeptBlocks:
    def __init__(self) -> None:
        self.is_complete = False
        self._file = tempfile.SpooledTemporaryFile(limits.MEGABYTE)  # noqa: SIM115

    def add(self, block: bytes, bytes_read: int) -> None:
        packed = zlib.compress(block, 1)
        self._file.write(_HEADER.pack(len(packed), bytes_read) + packed)

    def __iter__(self) -> Iterator[tuple[bytes, int]]:
        """Each block, and how much of the input had been read for it."""
        self._file.seek(0)
        while header := self._file.read(_HEADER.size):
            size, bytes_read = _HEADER.unpack(header)
            yield zlib.decompress(self._file.read(size)), bytes_read

    def close(self) -> None:
        self._file.close()
