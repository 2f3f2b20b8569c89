"""A byte stream whose start can be looked at, and which ends instead of failing."""

import codecs
import gzip
import zipfile
import zlib
from collections.abc import Callable, Iterator
from typing import IO

from gndld.common.errors import FILE_IS_CUT_OFF, CutOffStreamError, UnreadError
from gndld.formats import encoding

HEAD_BYTES = 1 << 16
_PIECE_BYTES = 1 << 16
_BLOCK_BYTES = 1 << 20
_GZIP = b"\x1f\x8b"
_GZIP_DEPTH = 3
READ_ERRORS = (OSError, EOFError, zlib.error, zipfile.BadZipFile, UnicodeError)


class Stream:
    """Reads through gzip, and from UTF-16 or a declared encoding into UTF-8.

    After a failure it gives what came before, then ends; `failure` says why.
    """

    def __init__(self, source: IO[bytes]) -> None:
        self.failure: UnreadError | None = None
        self.gzipped = False
        self.bytes_read = 0  # of the file as stored
        self._source = source
        self._next: Callable[[int], bytes] = self._counted
        self._buffer = b""
        self._fill(HEAD_BYTES)
        for _ in range(_GZIP_DEPTH):
            if self._buffer.startswith(_GZIP):
                self.gzipped = True
                self._pipe_through(lambda inner: gzip.GzipFile(fileobj=inner).read1)  # type: ignore[call-overload]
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
        except READ_ERRORS as error:
            if isinstance(error, EOFError):
                self.failure = CutOffStreamError(FILE_IS_CUT_OFF)
            else:
                self.failure = UnreadError(f"the file is damaged: {error}")
            self._next = lambda size: b""
        self._buffer = b"".join(pieces)

    def read(self, size: int) -> bytes:
        if len(self._buffer) < size:
            self._fill(size)
        data, self._buffer = self._buffer[:size], self._buffer[size:]
        return data

    def blocks(self) -> Iterator[bytes]:
        return iter(lambda: self.read(_BLOCK_BYTES), b"")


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
