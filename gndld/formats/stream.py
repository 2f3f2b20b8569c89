"""A byte stream whose start can be looked at, and which ends instead of failing."""

import codecs
import zipfile
import zlib
from collections.abc import Callable, Iterator
from typing import IO

from gndld.common import encoding
from gndld.common.errors import FILE_IS_CUT_OFF, CutOffStreamError, UnreadError
from gndld.formats.compression import Compression, compression_of

HEAD_BYTES = 1 << 16
_PIECE_BYTES = 1 << 16
_BLOCK_BYTES = 1 << 20
_COMPRESSION_DEPTH = 3
READ_ERRORS = (OSError, EOFError, zlib.error, zipfile.BadZipFile, UnicodeError)


class Stream:
    """Reads through compression, and from UTF-16 or a declared encoding into UTF-8.

    After a failure it gives what came before, then ends; `failure` says why.
    """

    def __init__(self, source: IO[bytes]) -> None:
        self.failure: UnreadError | None = None
        self.compression: Compression | None = None  # the outermost
        self.bytes_read = 0  # of the file as stored
        self._source = source
        self._next: Callable[[int], bytes] = self._counted
        self._buffer = b""
        self._fill(HEAD_BYTES)
        for _ in range(_COMPRESSION_DEPTH):
            if compression := compression_of(self._buffer):
                self.compression = self.compression or compression
                self._pipe_through(compression.reader)
        self.encoding, self.byte_order_mark = encoding.marked_encoding(self._buffer)
        self._buffer = self._buffer[len(self.byte_order_mark) :]
        if self.encoding != "utf-8":
            self.transcode(self.encoding)
        self.head = self._buffer

    def transcode(self, name: str) -> None:
        decoder = codecs.getincrementaldecoder(name)()

        def as_utf8(inner: _Rest) -> Callable[[int], bytes]:
            def read(size: int) -> bytes:
                while data := inner.read(size):
                    if text := decoder.decode(data):  # empty if the bytes end inside a character
                        return text.encode()
                return decoder.decode(b"", final=True).encode()

            return read

        self.encoding = name
        self._pipe_through(as_utf8)

    def _counted(self, size: int) -> bytes:
        data = self._source.read(size)
        self.bytes_read += len(data)
        return data

    def _pipe_through(self, layer: Callable[["_Rest"], Callable[[int], bytes]]) -> None:
        self._next = layer(_Rest(self._buffer, self._next))
        self._buffer = b""
        self._fill(HEAD_BYTES)

    def _fill(self, size: int) -> None:
        pieces = [self._buffer]
        held = len(self._buffer)
        try:
            while held < size and (piece := self._next(_PIECE_BYTES)):
                pieces.append(piece)
                held += len(piece)
        except (*READ_ERRORS, UnreadError) as error:
            self.failure = self.failure or _as_failure(error)  # a later one only follows from the first
            self._next = lambda size: b""
        self._buffer = b"".join(pieces)

    def read(self, size: int) -> bytes:
        if len(self._buffer) < size:
            self._fill(size)
        data, self._buffer = self._buffer[:size], self._buffer[size:]
        return data

    def blocks(self) -> Iterator[bytes]:
        return iter(lambda: self.read(_BLOCK_BYTES), b"")


def _as_failure(error: BaseException) -> UnreadError:
    if isinstance(error, UnreadError):  # of the archive that holds the file
        return error
    if isinstance(error, EOFError):
        return CutOffStreamError(FILE_IS_CUT_OFF)
    return UnreadError(f"the file is damaged: {error}")


class _Rest:
    """What was read ahead, followed by the rest of its stream."""

    def __init__(self, ahead: bytes, read: Callable[[int], bytes]) -> None:
        self._ahead = ahead
        self._read = read

    def read(self, size: int) -> bytes:
        if not self._ahead:
            return self._read(size)
        data, self._ahead = self._ahead[:size], self._ahead[size:]
        return data
