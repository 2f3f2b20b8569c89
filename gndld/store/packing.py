"""A record's N-Triples as the store keeps them. Zstandard packs them as small as zlib does, four times as fast."""

import io
import threading

import zstandard

from gndld.model.description import Description


class _Codec(threading.local):
    def __init__(self) -> None:
        self.compressor = zstandard.ZstdCompressor(level=1, write_checksum=True)  # SQLite has no checksums
        self.decompressor = zstandard.ZstdDecompressor()


_codec = _Codec()


def packed(description: Description) -> bytes:
    return _codec.compressor.compress(description.ntriples().encode())


def unpacked(*records: bytes) -> bytes:
    return _codec.decompressor.stream_reader(b"".join(records), read_across_frames=True).readall()


def united(*records: bytes) -> bytes:
    """The triples of all these records, each once."""
    lines = io.BytesIO(unpacked(*records))
    return _codec.compressor.compress(b"".join(dict.fromkeys(lines)))
