"""What is guessed or not read is told, with its place."""

import json

import pytest

from gndld.common.errors import GndldError
from gndld.formats import chunks
from gndld.formats.syntax import marc8
from gndld.jobs.convert import converted
from gndld.pipeline.running import Run
from tests.formats.test_record_encoding import record
from tests.support import fixed, headings, read_leniently, zipped

GNDO = "https://d-nb.info/standards/elementset/gnd#"


def told(source):
    messages = []
    run = Run([source.encode() if isinstance(source, str) else source], on_message=messages.append)
    list(converted(run, "ntriples"))
    return [str(message).removeprefix("input:").strip() for message in messages]


def windows(*names):
    return b"".join(record(name.encode("cp1252")) for name in names)


def test_portuguese_and_vietnamese_names_are_plausible():
    for name in ("Guimarães, Ana", "Magalhães, Ana", "Silva, Sebastião"):
        assert headings(windows(name)) == [name]
    for name in ("Nguyễn, V", "Silva, Inês", "Silva, Antônio"):
        assert headings(record(marc8.encode(name), coding=b"a")) == [name]


@pytest.mark.parametrize("size", [chunks.CHUNK_BYTES, 60])
def test_clear_records_settle_a_doubtful_one(size, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", size)
    assert headings(windows("Müller, Jörg", "Brandão, Ana"))[1] == "Brandão, Ana"
    assert headings(record(marc8.encode("Müller, Jörg")) + windows("Brandão, Ana"))[1] == "Brandô, Ana"


def test_fix_decodes_as_the_other_commands_do():
    data = windows("Müller, Jörg", "Brandão\x1fcGandersheim, Abbess", "E.W. Brandão")
    assert headings(fixed(data))[2] == "E. W. Brandão"


def test_every_doubtful_record_is_named():
    first, second = told(windows("Brandão, Ana", "Brandão, Eva"))
    assert first.startswith('record 1: the record is read as MARC-8 ("Brandô"), but could be Windows-1252 ("Brandão")')
    assert second.startswith("record 2")


def test_marcmaker_gives_no_wrong_letters():
    assert headings("=100  1\\$aDvo&#x159;ak, {U+0158}eho&#345;") == ["Dvořak, Řehoř"]
    assert headings("=100  1\\$aMüller, Jörg".encode("cp1252")) == headings("=100  1\\$aMüller, Jörg")
    assert "MARC-8" in read_leniently(b"=100  1\\$aM\xe8uller, J\xe8org")[1][0]
    assert headings(fixed("=100  0\\$aE.W. {amp}#x159; {lcub}U+0159}")) == ["E. W. &#x159; {U+0159}"]


def test_a_join_is_told_where_it_is_a_guess():
    (notice,) = told("100 $PAnna\n\n400 $PKlara\n550 !...!Heilige$4obin")
    assert notice.startswith('3: "400 $PKlara" follows an empty line')
    assert told("005 Tp1\n\n100 $PAnna\n400 $PKlara") == told("100 $PAnna\n\n400 $PKlara\n\n548 1901$4datl") == []


@pytest.mark.parametrize("caption", ["Beispiel 2\n\n", "Beispiel 2\n", "und hier noch einer:\n\n", "PICA3\n", "---\n"])
def test_no_join_crosses_a_caption(caption):
    assert headings(f"100 Probe, Pia\n\n{caption}548 1902$4datl")[0] == "Probe, Pia"


def test_prose_is_told_with_its_lines():
    assert told("100 $PA\n\nund hier noch einer:\n\n100 $PB\n\nViele Grüße\nAnna") == [
        '3: text that is no field is passed over (1 line): "und hier noch einer:"',
        '7: text that is no field is passed over (2 lines): "Viele Grüße"',
    ]


@pytest.mark.parametrize(
    "line", ["- 100 Anna, B", "100: Dritt, Eva", "1. 100 Anna, B", "Satz 1: 100 Anna, B", "Anna\n069 1525 0"]
)
def test_a_line_like_a_field_is_the_error(line):
    found, (error,) = read_leniently(f"100 $PA\n\nDanke\n{line}")
    *above, last = line.split("\n")
    assert (found, error.startswith(f"input:{4 + len(above)}:"), last in error) == (["A"], True, True)


def test_hidden_files_and_links_are_named(tmp_path):
    for name in (".export/a", ".export/b", ".git/a", ".DS_Store", ".a.txt.12.tmp", "a.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("100 $PA")
    (tmp_path / "link").symlink_to(tmp_path / ".export")
    assert told(tmp_path) == [f"{tmp_path}: hidden or linked, and so not read: .export, link"]
    archive = zipped(**dict.fromkeys(("a", "b/.c/d", "__MACOSX/._a"), "100 $PA"))
    assert told(archive) == ["hidden or linked, and so not read: b/.c"]


def test_an_undefined_key_is_told_once():
    context = {"g": GNDO, "ignored": None, "names": {"@id": "g:variantNameForThePerson", "@container": "@language"}}
    person = {"@type": "g:DifferentiatedPerson", "names": {"de": "A"}, "ignored": {"x": 1}, "dateOfBirth": "1901"}
    graph = [{"@id": f"https://example.org/{number}", **person} for number in range(2)]
    assert told(json.dumps({"@context": context, "@graph": graph})) == [
        '1: the context does not define the key "dateOfBirth", so its values are not read'
    ]


@pytest.mark.parametrize("header", ["", "From: a@example.org\nContent-Transfer-Encoding: quoted-printable\n\n"])
def test_an_encoded_mail_is_refused(header):
    found, (error,) = read_leniently(f"{header}100 M=C3=BCller, Hans")
    assert (found, "quoted-printable" in error) == ([], True)
    if header:
        with pytest.raises(GndldError, match="nothing is written"):
            fixed(f"{header}100 Probe, Pia")


@pytest.mark.parametrize("schema", ["MARC21-xml", "RDFxml"])
def test_what_a_reply_says_of_itself(schema):
    def sru(inner):
        echo = f"<echoedSearchRetrieveRequest><recordSchema>{schema}</recordSchema></echoedSearchRetrieveRequest>"
        return told(f'<searchRetrieveResponse xmlns="urn:x">{inner}{echo}</searchRetrieveResponse>')

    def oai(token):
        return told(f'<OAI-PMH><request metadataPrefix="{schema}"/><ListRecords>{token}</ListRecords></OAI-PMH>')

    assert "numberOfRecords 25, but holds no record" in sru("<numberOfRecords>25</numberOfRecords>")[0]
    assert sru("<numberOfRecords>0</numberOfRecords>") == oai('<resumptionToken cursor="9"/>')
    assert "one page of several" in oai('<resumptionToken cursor="0">a</resumptionToken>')[0]
    (error,) = sru('<diagnostic xmlns="urn:d"><uri>info:67</uri><message>Not here</message></diagnostic>')
    assert error.endswith("with an error: info:67 Not here")


def test_a_late_graph_name_is_read_and_kept():
    person = f"<https://example.org/a> <{GNDO}preferredNameForThePerson>"
    kind = f"<https://example.org/a> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <{GNDO}DifferentiatedPerson> .\n"
    text = kind * 600 + f'{person} "E.W." <urn:graph> .\n'
    assert headings(text) == ["E.W."]
    assert b'"E. W." <urn:graph> .' in fixed(text)


def test_a_bad_byte_is_told_with_the_encoding_in_use():
    assert "0x81 is no letter of Windows-1252" in told("100 Müller, Jörg".encode("cp850"))[-1]


@pytest.mark.parametrize(
    "fields",
    [
        "005 Tp1\n035 gnd/118540238\n035 gnd/118641190\n100 Meier, Anna\n",
        "005 Tp1\n006 http://d-nb.info/gnd/118540238\n035 gnd/118641190\n100 Meier, Anna\n",
        "035 __ $a (DE-588)118540238\n035 __ $a (DE-588)118641190\n100 1_ $a Meier, Anna\n",
        "024 7_ $a 118540238 $2 gnd\n035 __ $a (DE-588)118641190\n100 1_ $a Meier, Anna\n",
    ],
)
def test_a_second_gnd_id_is_told(fields):
    assert told(fields) == ["1: the record states two GND ids; it is read as 118641190, not as 118540238"]
    assert told(fields.replace("118540238", "118641190")) == []
