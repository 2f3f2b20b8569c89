"""ISO 2709 is read by its bytes, whatever its leader says, and no letter is dropped or invented."""

import pytest

from gndld.common.errors import BadRecordError
from gndld.formats.fields import NOTICE
from gndld.formats.syntax import marc8
from gndld.formats.syntax.iso2709 import ISO_2709
from tests.support import fixed, headings, read_leniently

WESTERN = [
    "Pérez, José", "Pérez, Juan", "Händel, Georg", "Molière", "Bäcker, Jörg", "Müller, Hans", "García, Ana",
    "Muñoz, Luis", "Sánchez, Eva", "Gómez, Pedro", "Petit, François", "Gérard, Paul", "Valéry, Paul", "Weiß, Otto",
    "Franck, César", "Roy, Frédéric", "Roy, Hélène", "Roy, Renée", "Silva, João", "Lund, Bjørn", "Lund, Håkon",
    "Öttinger, Émile", "Cortés, Hernán", "Söhne, Käthe", "Châtelet, Anne", "Åberg, Nils", "Bräuer, Kurt", "Roy, Noël",
    "Ménard, Luc", "Thérèse", "Kožená, Eva", "O’Brien, Pat",
]  # fmt: skip
OTHERS = [
    "Dvořák, Antonín", "Přemysl", "Beneš, Edvard", "Němec, Jan", "Čapek, Karel", "Wałęsa, Lech", "Łukasz", "Muḥammad",
    "ʻAbd al-Raḥmān", "Nguyễn, Văn", "T︠S︡vetaeva, Marina", "Ilʹin, Ivan", "Erdős, Pál", "Yılmaz, Ayşe", "Satō, Ken",
]  # fmt: skip


def record(*contents, coding=b" ", measure=len):
    """The first content is field 100, and the others are 400."""
    fields = [b"0 \x1fa" + content + b"\x1e" for content in contents]
    directory, offset = b"", 0
    for field in fields:
        directory += b"%s%04d%05d" % (b"400" if directory else b"100", measure(field), offset)
        offset += measure(field)
    base = 25 + len(directory)
    leader = b"%05dnz  %s22%05dnc 4500" % (base + offset + 1, coding, base)
    return leader + directory + b"\x1e" + b"".join(fields) + b"\x1d"


def read(data):
    fields = ISO_2709.parse(data.decode("latin-1"))
    return fields[0][2][2:], " ".join(text for tag, _, text in fields if tag == NOTICE)


@pytest.mark.parametrize("coding", [b" ", b"a"])
def test_windows_1252_is_read_with_a_notice(coding):
    results = [read(record(name.encode("cp1252"), coding=coding)) for name in WESTERN]
    assert [name for name, _ in results] == WESTERN
    assert all("read as Windows-1252" in notice for _, notice in results)


def test_marc8_is_read_as_the_leader_says():
    results = [read(record(marc8.encode(name))) for name in WESTERN + OTHERS]
    assert [name for name, _ in results] == WESTERN + OTHERS
    assert [name for name, notice in results if notice] == ["Přemysl"]  # or Péremysl


@pytest.mark.parametrize("name", ["Mühle, Jörg", "Pérez, José", "Dvořák, Antonín", "Wałęsa, Lech", "Weiß, Otto"])
def test_a_wrong_leader_is_told(name):
    as_marc8, as_utf8 = record(marc8.encode(name), coding=b"a"), record(name.encode())
    assert read(as_marc8) == (name, "the leader says UTF-8, but the record is read as MARC-8")
    assert read(as_utf8) == (name, "the leader says MARC-8, but the record is read as UTF-8")


@pytest.mark.parametrize(
    "data",
    [b"M\xc3hle", b"M\xbchle", b"Jos\xc3", b"Pro\xffbe", b"M\xc3\xbchle, J\xf6rg", b"Mu\xcchle", b"a \xe2\x80 b"],
)
def test_damaged_utf8_is_an_error(data):
    with pytest.raises(BadRecordError, match="is not UTF-8"):
        read(record(data, coding=b"a"))


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"\x1b(Q`\x1b(NETE\x1b(B", "Ґете"),
        (b"\x1b)Q\xe0\x1b)N\xc5\xd4\xc5\x1b)!E \xe8a", "Ґете ä"),
        (b"\x1b(NiWAN\x1fbiWAN\x1b(B x", "Иван\x1fbИван x"),
        (b"\x1b(4^\x1b(3hJg\x1b(B &#x06cc;", "گوته ی"),
        (b"H\x1bb2\x1bsO \x1bga\x1bs m\x1bp2\x1bs", "H₂O α m²"),
        (b"\x1b$1!0! !0!\x1b(B", "一 一"),
        (b"\x1b$)1\xa1\xb0\xa1", "一"),
        (b"\x1b,2`a\x1b-S\xe1", "אבα"),
        (b"\x88Der\x89 Stricker", "\x98Der\x9c Stricker"),
    ],
)
def test_the_sets_of_marc8(data, text):
    assert read(record(data)) == (text, "")


def test_a_set_ends_with_its_field():
    assert marc8.decode(b"\x1b(NiWAN\x1eiWAN") == "Иван\x1eiWAN"


@pytest.mark.parametrize("data", [b"\x1b(Q!", b"\x1b(Zx", b"\x1b$1!0", b"\x1b(Ba\xe8", b"\x1bgx", b"a\x81b"])
def test_what_marc8_lacks_is_an_error(data):
    with pytest.raises(BadRecordError):
        read(record(data))


def test_a_length_from_before_recoding_is_told():
    data = record("Mühle, Jörg".encode(), b"Muehle", coding=b"a", measure=lambda field: len(field.decode()))
    recoded = record("Mühle, Jörg".encode(), b"Muehle", coding=b"a")
    for stale in (data, b"%05d" % len(data) + data[5:], data[:5] + recoded[5:]):
        name, notice = read(stale)
        assert (name, "length" in notice) == ("Mühle, Jörg", True)


def test_a_record_that_lost_bytes_or_its_end_is_an_error():
    data = record("Mühle, Jörg".encode(), b"Muehle", coding=b"a")
    for broken in (data.replace(b"Muehle", b"Mule"), data.replace(b"hle, J", b""), data[:-5] + data[30:]):
        found, errors = read_leniently(broken)
        assert (found, len(errors)) == ([], 1)


@pytest.mark.parametrize("coding", [b" ", b"a"])
@pytest.mark.parametrize("encode", [str.encode, marc8.encode, lambda text: text.encode("cp1252")])
def test_a_repair_keeps_the_encoding(encode, coding):
    once = fixed(record(encode("Mechthild\x1fcGandersheim, Fürstäbtissin"), coding=coding))
    assert encode("Gandersheim, Äbtissin") in once
    assert (once[9:10], headings(once)) == (coding, ["Mechthild, Gandersheim, Äbtissin"])
