"""Reads a tar archive in one pass, so that a large dump needs no temporary copy."""

import io
import tarfile
from collections.abc import Callable, Iterator
from typing import IO, cast

from gndld.common.errors import FILE_IS_CUT_OFF, CutOffStreamError, UnreadError
from gndld.formats.stream import Stream

_PIECE_BYTES = 1 << 20


def is_tar(head: bytes) -> bool:
    """Only the checksum of the first header tells: the oldest kind has no signature."""
    try:
        tarfile.TarInfo.frombuf(head[: tarfile.BLOCKSIZE], "utf-8", "replace")
    except tarfile.HeaderError:
        return False
    return True


class _Forward:
    """A stream as the file that tarfile wants. It fails at its end, where tarfile would stop in silence."""

    def __init__(self, stream: Stream) -> None:
        self.stream = stream
        self.last_read = b""
        self._position = 0

    def read_some(self, size: int) -> bytes:
        self.last_read = self.stream.read(size)
        self._position += len(self.last_read)
        if size and not self.last_read:
            raise self._failure()
        return self.last_read

    def read(self, size: int) -> bytes:
        if not 0 <= size <= _PIECE_BYTES:
            raise tarfile.ReadError("a header is too large")
        if len(self.read_some(size)) < size:
            raise self._failure()
        return self.last_read

    def tell(self) -> int:
        return self._position

    def seek(self, position: int) -> None:
        if position < self._position:
            raise tarfile.ReadError("a header gives a wrong size")
        while self._position < position:
            self.read_some(min(position - self._position, _PIECE_BYTES))

    def _failure(self) -> UnreadError:
        return self.stream.failure or CutOffStreamError(FILE_IS_CUT_OFF)


class _Member(io.RawIOBase):
    def __init__(self, archive: _Forward, size: int) -> None:
        self.has_failed = False
        self._archive = archive
        self._left = size

    def read(self, size: int = -1) -> bytes:
        try:
            data = self._archive.read_some(self._left if size < 0 else min(size, self._left))
        except UnreadError:
            self.has_failed = True
            raise
        self._left -= len(data)
        return data


def tar_members(stream: Stream, on_link: Callable[[str], None]) -> Iterator[tuple[str, IO[bytes]]]:
    """Each file's name and content, which can be read until the next is asked for. Raises UnreadError."""
    file = _Forward(stream)
    try:
        with tarfile.TarFile(fileobj=cast(IO[bytes], file), encoding="utf-8", errors="replace") as archive:
            for header in archive:
                if header.issparse():
                    raise UnreadError(f"{header.name} is stored as a sparse file; unpack the archive first")
                if header.issym() or header.islnk():
                    on_link(header.name)
                elif header.isfile():
                    member = _Member(file, header.size)
                    yield header.name, cast(IO[bytes], member)
                    if member.has_failed:  # its reader has told why
                        return
    except (tarfile.TarError, ValueError, RecursionError) as error:
        raise UnreadError(f"the file is damaged: {error}") from None
    # tarfile takes a broken header for the end. Reading on also checks the sum of a compressed archive.
    if file.last_read.strip(b"\0") or any(block.strip(b"\0") for block in stream.blocks()):
        raise UnreadError("the file is damaged: a part of the archive has no valid header")
    if stream.failure:
        raise stream.failure
