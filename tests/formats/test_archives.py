"""Every compression and archive is read under any name, and a broken one is told."""

import bz2
import gzip
import io
import lzma
import tarfile

import pytest
import zstandard

import gndld
from gndld.common.errors import CutOffStreamError, UnreadError
from gndld.formats.inputs import from_bytes
from tests.formats.samples import HEADINGS, samples
from tests.support import cli, headings, zipped

COMPRESS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zst": zstandard.ZstdCompressor(write_checksum=True).compress,
}
RECORDS = samples()["pica3"] + b"\n"


def tarred(*members):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        for name, data in [("./._hidden", b"\0\5"), *((f"./ä/{n}", data) for n, data in enumerate(members))]:
            header = tarfile.TarInfo(name)
            header.size = len(data)
            archive.addfile(header, io.BytesIO(data))
    return file.getvalue()


def error_types(data):
    errors = []
    list(gndld.headings(data, on_error=errors.append))
    return [type(error) for error in errors]


@pytest.mark.parametrize("compress", COMPRESS.values(), ids=COMPRESS)
def test_frames_and_nesting(compress):
    assert headings(compress(RECORDS) + compress(RECORDS)) == HEADINGS * 2
    assert headings(compress(tarred(samples()["turtle"], compress(RECORDS), zipped(a=RECORDS)))) == HEADINGS * 3
    assert headings(zipped(a=compress(tarred(RECORDS)))) == HEADINGS


@pytest.mark.parametrize("compress", COMPRESS.values(), ids=COMPRESS)
def test_a_broken_compression_is_told(compress):
    data = compress(RECORDS)
    assert error_types(data[:-3]) == [CutOffStreamError]
    assert error_types(data + b"xx" + data[2:]) == [UnreadError]
    assert error_types(compress(tarred(RECORDS))[:-3]) == [CutOffStreamError]


def test_a_broken_tar_is_told_once():
    data = tarred(RECORDS, RECORDS)
    start = data.rindex(RECORDS)
    for end in (start + 100, start, start - 100, start - 3 * 512):
        assert error_types(data[:end]) == [CutOffStreamError]
    header = start - 3 * 512
    assert error_types(data[:header] + b"x" + data[header + 1 :]) == [UnreadError]


def test_a_tar_on_standard_input():
    assert cli("headings", "-", stdin=lzma.compress(tarred(RECORDS))).out.splitlines() == HEADINGS


@pytest.mark.parametrize(("suffix", "other"), [("bz2", "zst"), ("zst", "xz")])
def test_fix_keeps_a_compression_or_takes_it_from_the_name(suffix, other, tmp_path):
    path, copy = tmp_path / "records", tmp_path / f"copy.{other}"
    path.write_bytes(COMPRESS[suffix](b"100 $PE.W.\n400 W., E.\n"))
    for output, expected in ((copy, other), (path, suffix)):
        cli("fix", path, "-o", output)
        with from_bytes(output.read_bytes()).open() as stream:
            assert (stream.compression.suffix, stream.head) == (f".{expected}", b"100 $PE. W.\n400 W., E.\n")
            assert not stream.failure
