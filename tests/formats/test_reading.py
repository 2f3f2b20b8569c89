"""Every format, clean and as people really save it."""

import gzip
import re
import unicodedata

import pymarc
import pytest

from gndld.formats import chunks
from gndld.formats.syntax import marc8
from gndld.formats.syntax.iso2709 import ISO_2709
from tests.formats.samples import ALL, HEADINGS, NAMES, RDF, TEXT, TYPED, samples
from tests.support import CASES, converted, headings, many_records, names, read_leniently, zipped

SAVED = {
    "as it is": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("\x98", "").replace("\x9c", "").encode("cp1252"),
    "NFD": lambda text: unicodedata.normalize("NFD", text).encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line feed": lambda text: text.rstrip("\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "zip": lambda text: zipped(records=text.encode(), **{"__MACOSX/._records": b"\0\5"}),
    "gzip in zip in gzip": lambda text: gzip.compress(zipped(records=gzip.compress(text.encode()))),
}
PASTED = {
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "tabs": lambda text: re.sub(r"(?m)^(\S+) +", "\\1\t", text),
    "indented": lambda text: re.sub(r"(?m)^", "    ", text),
    "a title": lambda text: f"Meine Datensätze, Stand Mai\n{text}",
    "a title and a gap": lambda text: f"\n\nBeispiele:\n\nPICA3\n\n{text}",
    "an empty line after every line": lambda text: text.replace("\n", "\n\n"),
    "florins": lambda text: re.sub(r"\$+", "ƒ", text),
    "double dollars": lambda text: re.sub(r"\$+", "$$", text),
}


@pytest.mark.parametrize("name", TEXT)
@pytest.mark.parametrize("way", SAVED)
def test_a_saved_file_reads_like_a_clean_one(name, way):
    assert names(SAVED[way](samples()[name].decode())) == NAMES


@pytest.mark.parametrize("name", TYPED)
@pytest.mark.parametrize("way", PASTED)
def test_pasted_records_read_like_clean_ones(name, way):
    assert names(PASTED[way](samples()[name].decode())) == NAMES


@pytest.mark.parametrize("family", ["bishops", "biblical"])
def test_the_rule_texts_give_the_same_names_in_every_dialect(family):
    results = [names(path) for path in CASES.glob(f"{family}.*.txt")]
    assert len(results) >= 3
    assert all(result == names(CASES / f"{family}.pica3.txt") for result in results)


def test_dialects_may_be_mixed():
    assert names(b"\n".join(samples()[name] for name in ("pica3", "aleph", "aleph-ids", "alma"))) == NAMES * 4


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("100 $PKe$ha$lMusikerin", "Ke$ha, Musikerin"),
        ("100 $PKe$$ha", "Ke$ha"),
        ("100 $PA$AP Rocky", "A$AP Rocky"),
        ("100 ƒPTy Dolla $ign", "Ty Dolla $ign"),
        ("100 $$PKe$ha$$lMusikerin", "Ke$ha, Musikerin"),
        ("100 0_ $a Ke$ha $c Musikerin", "Ke$ha, Musikerin"),
        ("100 0  $$a Ty Dolla $ign", "Ty Dolla $ign"),
        ("110 2_ $a The $100 Club", "The $100 Club"),
        ("028A $PKe$$ha", "Ke$ha"),
        ("=100  0\\$aKe{dollar}ha", "Ke$ha"),
        ("=100  1\\$aGr{uml}un, Ren{acute}e", "Grün, René"),
        ("100 $P Jesaja $I Prophet", "Jesaja, Prophet"),
        ("100 0   $$a Pius $$n X. $$c Papst", "Pius X., Papst"),
        ("100 $p Goethe, Johann <<von>>", "Goethe, Johann von"),
        ("100 0_ $a \x98Der\x9c Stricker", "Der Stricker"),
        ("100 $PDer @Stricker", "Der Stricker"),
        ("110 Rock @ Ring", "Rock @ Ring"),
        ("110 $b Bundeskanzlerin $h Deutschland", "Bundeskanzlerin (Deutschland)"),
        ("110 Universität$gBern$bInstitut$n2", "Universität (Bern). Institut, 2"),
        ("100 1_ $a Ali, A.\n548 $a ca. 20.-21. Jh. $4 datl", "Ali, A., 20.-21. Jh."),
        ("100 Ali, A.\n548 $d1500$4datl", "Ali, A., ca. 1500"),
        ("100 Ali, A.\n548 $dum 1500$4datl", "Ali, A., ca. 1500"),
        ("100 Ali, A.\n548 1500–1560$4datl", "Ali, A., 1500-1560"),
    ],
)
def test_one_field(text, heading):
    assert headings(text) == [heading]


def test_a_wrapped_note_is_joined():
    text = (
        "110 USA$bPräsident\n680 Die Sacherschließung verwendet für Sekundärliteratur über eine Person den\n"
        "Personennormdatensatz."
    )
    assert "Person den Personennormdatensatz." in converted(text).decode()


def test_marc8_with_sharp_s_and_non_sorting_marks():
    records = [ISO_2709.parse(record + "\x1d") for record in samples()["marc"].decode("latin-1").split("\x1d")[:-1]]
    data = b""
    for fields in records:
        record = pymarc.Record(to_unicode=False, leader="00000nz   2200000n  4500")
        for tag, indicators, content in (field for field in fields if field[1]):
            parts = [pymarc.Subfield(part[0], marc8.encode(part[1:])) for part in content.split("\x1f")[1:]]
            record.add_field(pymarc.RawField(tag, pymarc.Indicators(*indicators), parts))
        data += record.as_marc()
    assert b"Entenfu\xc7" in data
    assert b"W\xe8urzburg" in data
    assert names(data) == NAMES


def test_line_feeds_between_iso_2709_records():
    assert names(samples()["marc"].replace(b"\x1d", b"\x1d\r\n")) == NAMES


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: xml.replace(' xmlns="http://www.loc.gov/MARC21/slim"', ""),
        lambda xml: re.sub(r"<(/?)(?=[a-z])", r"<\1marc:", xml).replace("xmlns=", "xmlns:marc="),
        lambda xml: xml.replace("<record", "<!-- <record><leader/></record> --><record"),
        lambda xml: (
            xml.replace("collection", "searchRetrieveResponse")
            .replace("<record", "<record><recordData><record")
            .replace("</record>", "</record></recordData></record>")
        ),
        lambda xml: (
            xml.replace("collection", "OAI-PMH")
            .replace("<record", "<record><header/><metadata><record")
            .replace("</record>", "</record></metadata></record>")
        ),
    ],
    ids=["no namespace", "prefix", "comments", "SRU", "OAI-PMH"],
)
def test_marcxml_in_any_wrapping(change):
    assert names(change(samples()["marcxml"].decode())) == NAMES


@pytest.mark.parametrize("name", RDF)
def test_the_old_namespace_is_read_as_the_new(name):
    old = samples()[name].replace(b"https://d-nb.info", b"http://d-nb.info")
    assert converted(old) == converted(samples()[name])


@pytest.mark.parametrize("name", [name for name in ALL if name not in RDF])
def test_chunks_split_no_record(name, monkeypatch):
    data = samples()[name]
    if name in ("marcxml", "pica-xml"):
        head, start, rest = data.partition(b"<record")
        body, end, tail = (start + rest).rpartition(b"</collection>")
        data = head + body * 40 + end + tail
    elif name == "aleph-seq":
        data = data * 40
    else:
        data = (data + b"\n") * 40
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 1500)
    assert read_leniently(data) == (HEADINGS * 40, [])


def test_a_file_of_several_chunks_keeps_its_line_numbers():
    text = many_records(3000)
    assert read_leniently(text + "kein Feld\n")[1][0].startswith(f"input:{text.count(chr(10)) + 1}: ")


@pytest.mark.parametrize("title", ["Name, Titel und Daten", "Liste, Stand", "Beispiel: Name; Beiname"])
def test_a_title_with_the_name_of_a_column_makes_no_table(title):
    assert headings(f"{title}\n100 Müller, Hans\n548 1347$b1380$4datl\n") == ["Müller, Hans, 1347-1380"]


@pytest.mark.parametrize("end", ["\v", "\u2028", "\x85"])
def test_the_line_and_page_breaks_of_word_processors(end):
    text = f"100 $PLeo{end}548 1347$b1380$4datl{end}{end}100 Müller, Hans\n\f100 Meier, Otto"
    assert headings(text) == ["Leo, 1347-1380", "Müller, Hans", "Meier, Otto"]
