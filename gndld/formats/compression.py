"""The compressions that gndld reads and writes."""

import bz2
import gzip
import io
import lzma
import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import IO, NamedTuple, Protocol

Read = Callable[[int], bytes]
_PIECE_BYTES = 1 << 16
_ZSTD_PIECE_BYTES = 1 << 9  # unpacks to 16 MB at most
_XZ_MEMORY = 1 << 30


class Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


class Compression(NamedTuple):
    suffix: str
    signature: re.Pattern[bytes]
    reader: Callable[[Readable], Read]  # raises EOFError if the data are cut off, and OSError if they are damaged
    writer: Callable[[IO[bytes]], AbstractContextManager[IO[bytes] | io.BufferedIOBase]]


class _ZstdDecompressor:
    """Behaves like those of bz2 and lzma. zstandard cannot bound its output, so it gets little input at a time."""

    def __init__(self) -> None:
        import zstandard

        self._frame = zstandard.ZstdDecompressor().decompressobj()
        self._error = zstandard.ZstdError
        self._waiting = b""

    @property
    def eof(self) -> bool:
        return self._frame.eof

    @property
    def needs_input(self) -> bool:
        return not self._waiting

    @property
    def unused_data(self) -> bytes:
        return self._frame.unused_data + self._waiting

    def decompress(self, data: bytes, max_length: int) -> bytes:
        data = self._waiting + data
        self._waiting = data[_ZSTD_PIECE_BYTES:]
        try:
            return self._frame.decompress(data[:_ZSTD_PIECE_BYTES])
        except self._error as error:
            raise OSError(str(error)) from None


_Decompressor = bz2.BZ2Decompressor | lzma.LZMADecompressor | _ZstdDecompressor


class _Frames:
    """Reads one frame after another. The libraries' own readers end in silence where a later frame is broken."""

    def __init__(self, source: Readable, new_decompressor: Callable[[], _Decompressor]) -> None:
        self._source = source
        self._new_decompressor = new_decompressor
        self._frame = new_decompressor()

    def read(self, size: int) -> bytes:
        while True:
            data = b""
            if self._frame.eof:
                if not (data := self._after_padding(self._frame.unused_data)):
                    return b""
                self._frame = self._new_decompressor()
            elif self._frame.needs_input and not (data := self._source.read(_PIECE_BYTES)):
                raise EOFError
            try:
                if unpacked := self._frame.decompress(data, size):
                    return unpacked
            except lzma.LZMAError as error:
                raise OSError(str(error)) from None

    def _after_padding(self, data: bytes) -> bytes:
        while not data.lstrip(b"\0"):
            if not (data := self._source.read(_PIECE_BYTES)):
                break
        return data.lstrip(b"\0")


def _zstd_writer(file: IO[bytes]) -> IO[bytes]:
    import zstandard

    return zstandard.ZstdCompressor(write_checksum=True).stream_writer(file, closefd=False)


COMPRESSIONS = (
    Compression(
        suffix=".gz",
        signature=re.compile(rb"\x1f\x8b"),
        reader=lambda source: gzip.GzipFile(fileobj=source).read1,  # type: ignore[call-overload]
        writer=lambda file: gzip.GzipFile(filename="", mode="wb", compresslevel=6, fileobj=file, mtime=0),
    ),
    Compression(
        suffix=".bz2",
        signature=re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)"),
        reader=lambda source: _Frames(source, bz2.BZ2Decompressor).read,
        writer=lambda file: bz2.BZ2File(file, "wb"),
    ),
    Compression(
        suffix=".xz",
        signature=re.compile(rb"\xfd7zXZ\x00"),
        reader=lambda source: _Frames(source, lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ, _XZ_MEMORY)).read,
        writer=lambda file: lzma.LZMAFile(file, "wb"),  # noqa: SIM115
    ),
    Compression(
        suffix=".zst",
        signature=re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"),  # pzstd opens with a frame to skip
        reader=lambda source: _Frames(source, _ZstdDecompressor).read,
        writer=_zstd_writer,
    ),
)


def compression_of(head: bytes) -> Compression | None:
    return next((compression for compression in COMPRESSIONS if compression.signature.match(head)), None)


def compression_named(name: str) -> Compression | None:
    return next((compression for compression in COMPRESSIONS if name.endswith(compression.suffix)), None)
