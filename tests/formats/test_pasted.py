"""Records in a mail or from a PDF. Text around them costs none, and no part of one is dropped."""

import re

import pytest

import gndld
from gndld.formats import chunks
from tests.formats.samples import HEADINGS, NAMES, TYPED, samples
from tests.support import fixed, headings, names, read_leniently

LINE_FORMATS = [*TYPED, "mrk", "aleph-seq"]
WAYS = {
    "a mail": lambda text: f"Liebe Kollegin,\nhier die Sätze\n{text.rstrip()}\nViele Grüße\nAnna Muster\nTel. 0123",
    "a question": lambda text: f"{text.rstrip()}\nIst das so richtig?\n\nAnna\n",
    "captions above": lambda text: text.replace("\n\n", "\n\nBeispiel 2\n"),
    "captions alone": lambda text: text.replace("\n\n", "\nDer nächste Satz:\n"),
    "paragraphs": lambda text: text.replace("\n\n", "\n\nBeispiel:\nEin anderer Fall.\n\n"),
    "page numbers": lambda text: text.replace("\n", "\n12\n"),
    "page breaks": lambda text: re.sub(r"(?<=.)\n", "\n\n- 123 -\n\f", text),
    "quoted": lambda text: "Am 1. Mai schrieb Anna:\n" + re.sub(r"(?m)^", "> ", text),
    "quoted twice": lambda text: re.sub(r"(?m)^", ">> ", text),
    "no empty lines": lambda text: re.sub(r"\n+", "\n", text),
}


@pytest.mark.parametrize("name", LINE_FORMATS)
@pytest.mark.parametrize("way", WAYS)
def test_text_around_records_costs_none(name, way):
    assert names(WAYS[way](samples()[name].decode())) == NAMES


@pytest.mark.parametrize("way", WAYS)
def test_chunks_split_no_pasted_record(way, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 1500)
    assert read_leniently(WAYS[way]((samples()["pica3"].decode() + "\n") * 20)) == (HEADINGS * 20, [])


@pytest.mark.parametrize("way", ["a mail", "quoted"])
def test_a_download_keeps_its_record_numbers(way):
    text = samples()["pica3 download"].decode()
    ids = [[item.id for item in gndld.headings(data.encode())] for data in (text, WAYS[way](text))]
    assert ids[0] == ids[1]


def test_what_is_passed_over_is_told():
    messages = []
    text = "Hallo,\n100 Probe, Pia\nSeite 2\n400 Probe, P.\nDanke!\n"
    assert fixed(text, messages).decode() == text
    assert [str(message).partition(": ")[2] for message in messages] == [
        'text that is no field is passed over (1 line): "Hallo,"',
        'text that is no field is passed over (1 line): "Danke!"',
        "a line with only a page number is passed over",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "100 $PKatharina$lvon\nSiena",
        "100 Probe, Pia\nBest, Werner",
        "100 Probe, Pia\n4OO Probe, P.",
        "100 Probe, Pia\n400\n548 1901$4datl",
        "100 Probe, Pia\n548 1901-\n1980",
        "100 Probe, Pia\n670 Lexikon, S.\n12",
        "100 Probe, Pia\n678 $bMalerin.\nSie lebte in Bonn.",
        "100 Probe, Pia\nViele Grüße\n40 Probe, P.",
        "Probe, Pia\n548 1901$4datl",
        "05 Tp1\n100 Probe, Pia",
    ],
)
def test_what_may_be_part_of_a_field_makes_its_record_unreadable(text):
    found, errors = read_leniently(f"100 $PA\n670 Quelle\n\n{text}\n\n100 $PB\n")
    assert (found, len(errors)) == (["A", "B"], 1)


@pytest.mark.parametrize("text", ["Hallo,\n\nViele Grüße\n", "12\n", "> Hallo\n"])
@pytest.mark.parametrize("name", [None, "pica3", "aleph-seq"])
def test_text_with_no_record_is_an_error(text, name):
    assert read_leniently(text, format=name)[1]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("100 $PA\n400 $PC\n100 $PB\n400 $PD", 2),
        ("008 piz\n100 $PA\n008 piz\n100 $PB", 2),
        ("> 100 $PA\n100 $PB", 2),
        ("100 $PA\n100 $PB\n400 $PC", 1),
        ("005 Tp1\n100 $PA\n400 $PC\n100 $PB", 1),
    ],
)
def test_two_headings_are_two_records_only_where_the_tags_start_again(text, count):
    assert len(headings(text)) == count


def test_a_repair_keeps_the_quoting_and_all_around_the_record():
    def mail(*lines):
        return "Hallo,\r\n" + "".join(f"> > {line}\r\n" for line in lines) + "Gruß\r\nAnna\r\n"

    before = mail("100 0_ $a Mechthild $c Gandersheim, Fürstäbtissin")
    assert fixed(before).decode() == mail(*fixed(before.splitlines()[1][4:]).decode().splitlines())
    assert fixed(before).decode().count("> > ") == 3
    assert {finding.line for finding in gndld.validate(before.encode()) if finding.suggestion} == {2}
