"""Bad input names its place and cause, costs only its own record, and is refused quickly past a limit."""

import gzip
import io
import re
import sys

import openpyxl
import pytest

from gndld.common import limits
from tests.formats.samples import HEADINGS, samples
from tests.support import cli, many_records, read_leniently, stand_in, zipped

WITHOUT_SECOND = [HEADINGS[0], HEADINGS[2]]


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("pica3", b"400 Entenfu", b"Entenfu", r"input:11: this line is no pica3 field"),
        ("pica3", b"Entenfu", b"Ent\xffnfu", r"input:11: byte 0xFF is not UTF-8"),
        ("aleph", b"400 $p Entenfu", b"400 Entenfu", r"input:\d+: field 400 does not begin with a subfield"),
        ("pica", b"028@ \x1fdJohann\x1f", b"02!@ \x1fdJohann\x1f", r"input:2: no PICA\+ field"),
        ("marc", b"Entenfu", b"Ent\xffnfu", r"input: record 2: byte 0xFF is not UTF-8"),
        ("marc", b"Entenfu", b"Entenfuu", r"input: record 2: the leader gives a length"),
        ("marcxml", b"Entenfu", b"Enten&fu", r"input:\d+: the XML is broken"),
        ("marc-json", b'"Entenfu', b"Entenfu", r"input:\d+: the JSON is broken"),
        ("pica-json", b'"a", "Entenfu', b'"Entenfu', r"input:2: this JSON is no record"),
        ("turtle", b'gndo:surname "Entenfu', b'gndo:surname ?? "Entenfu', r"input:\d+: "),
        ("ntriples", b'surname> "Entenfu', b"surname> Entenfu", r"input:\d+: "),
    ],
)
def test_a_broken_record_costs_no_other(name, old, new, cause):
    assert old in samples()[name]
    found, errors = read_leniently(samples()[name].replace(old, new))
    assert found == WITHOUT_SECOND
    assert len(errors) == 1
    assert re.match(cause, errors[0]), errors


def test_a_bad_leader_or_a_lost_end_costs_one_record():
    first, second, third, _ = samples()["marc"].split(b"\x1d")
    for broken in (b"xx" + second[2:] + b"\x1d", second[:-40]):
        found, errors = read_leniently(first + b"\x1d" + broken + third + b"\x1d")
        assert (found, len(errors)) == (WITHOUT_SECOND, 1)


@pytest.mark.parametrize(
    "name", ["marc", "marcxml", "pica", "pica-xml", "pica-json", "marc-json", "turtle", "ntriples", "rdfxml"]
)
def test_a_file_cut_off_gives_its_whole_records(name):
    data = samples()[name]
    found, errors = read_leniently(data[: data.rindex(b"Federal")])
    assert (found, len(errors)) == (HEADINGS[:2], 1)


@pytest.mark.parametrize(
    ("name", "end"), [("marcxml", b"</collection>"), ("rdfxml", b"</rdf:RDF>"), ("marc-json", b"]")]
)
def test_a_file_cut_off_between_records_is_told(name, end):
    assert read_leniently(samples()[name].rpartition(end)[0]) == (HEADINGS, ["input: the file is cut off"])


def test_a_quotation_mark_that_stays_open_hides_no_rows():
    table = 'name,born\nIda,1899\n"Anna,1900\nBerta,1901\n"Galen, Clemens",1878\n'
    cause = "input: from row 3 on, the table cannot be read: a quotation mark is not closed"
    assert read_leniently(table) == (["Ida, 1899-"], [cause])
    assert read_leniently('name,born\n"Anna" Meier,1900\n') == (["Meier, Anna, 1900-"], [])


def test_a_gzip_file_cut_off_gives_no_half_record():
    data = gzip.compress(many_records(5000).encode())
    found, errors = read_leniently(data[: len(data) // 2])
    assert 2000 < len(found) < 3000
    assert all(heading.endswith("1900-1980") for heading in found)
    assert errors == ["input: the file is cut off"]


@pytest.mark.parametrize(
    "data", [b"Dear colleague,\nhello", b"<html><body>Not found</body></html>", b'{"a": 1}', b"\x89PNG\r\n\x1a\n\0"]
)
def test_an_unknown_format_is_told(data):
    assert "the format is not recognised" in read_leniently(data)[1][0]


def test_a_service_s_error_in_a_saved_reply_is_told():
    reply = '<OAI-PMH xmlns="x:y"><error code="badArgument">no such set</error></OAI-PMH>'
    assert "no such set" in read_leniently(reply)[1][0]


def test_reading_opens_no_other_file_and_no_connection(tmp_path):
    secret = tmp_path / "secret.txt"
    secret.write_text("SECRET")
    with stand_in(lambda request: "SECRET") as (address, requests):
        for name, root in (("marcxml", b"<collection"), ("rdfxml", b"<rdf:RDF")):
            for target in (secret.as_uri(), address):
                doctype = f'<!DOCTYPE x SYSTEM "{address}" [<!ENTITY e SYSTEM "{target}">]>'.encode()
                found, errors = read_leniently(samples()[name].replace(root, doctype + root).replace(b"Goethe", b"&e;"))
                assert errors
                assert "SECRET" not in str((found, errors))
        assert read_leniently(f'{{"@context": "{address}", "@id": "x:a"}}')[1]
        assert requests == []


def _sheet_with_one_far_cell():

    workbook, file = openpyxl.Workbook(), io.BytesIO()
    workbook.active["A1"] = workbook.active["XFD1048576"] = "name"
    workbook.save(file)
    return file.getvalue()


_RDF = b'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="http://x/">'
_LAUGHS = (
    b'<!DOCTYPE x [<!ENTITY a0 "ha">'
    + b"".join(b'<!ENTITY a%d "%s">' % (n + 1, b"&a%d;" % n * 10) for n in range(10))
    + b"]>"
)
_REPEATED = (
    b'<table:table table:name="a"><table:table-row table:number-rows-repeated="1000000">'
    b'<table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>'
)
OVER_THE_LIMIT = {
    "a long field": (lambda: b"100 $P" + b"x" * (limits.FIELD_CHARACTERS + 1), "a field is longer than the limit"),
    "a large record": (lambda: b"100 $PA\n" + (b"400 $P" + b"B" * 200 + b"\n") * 30_000, "larger than the limit"),
    "an endless line": (lambda: gzip.compress(b"100 $P" + b"x" * 50_000_000, 1), "larger than the limit"),
    "an endless literal": (lambda: gzip.compress(b'<x:a> <x:b/c> "' + b"x" * 50_000_000, 1), "limit|buffer"),
    "deep JSON": (lambda: b'[["028A",null,"a",' + b"[" * 100_000, "nested too deeply"),
    "deep JSON-LD": (lambda: b'{"@id":"x:a","x:p":' * 50_000, "nested deeper than the limit"),
    "deep MARCXML": (lambda: b'<record><datafield tag="100">' + b"<a>" * 50_000 + b"</record>", "XML is broken"),
    "deep RDF/XML": (lambda: _RDF + b"<rdf:Description><x:p>" * 100_000, "nested deeper than the limit"),
    "nested entities": (
        lambda: _LAUGHS + _RDF + b"<rdf:Description><x:p>&a10;</x:p></rdf:Description></rdf:RDF>",
        "entities",
    ),
    "nested archives": (lambda: zipped(a=zipped(b=zipped(c=zipped(d=b"100 $PA")))), "nested more than"),
    "a far cell": (_sheet_with_one_far_cell, "more than the limit of 10,000,000 cells"),
    "repeated cells": (lambda: zipped(**{"content.xml": _REPEATED}), "more than the limit of 10,000,000 cells"),
    "an inflated sheet": (
        lambda: zipped(**{"xl/workbook.xml": b" " * (limits.SPREADSHEET_BYTES + 1)}),
        "unpacked, the spreadsheet is larger",
    ),
}


def _capped():
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (600 << 20, 600 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.skipif(sys.platform != "linux", reason="the caps on memory and time need Linux")
@pytest.mark.parametrize("case", OVER_THE_LIMIT)
def test_past_a_limit_comes_a_refusal_under_a_cap_on_memory_and_time(case):
    make, cause = OVER_THE_LIMIT[case]
    result = cli("headings", "-", stdin=make(), preexec_fn=_capped)
    assert result.returncode == 2
    assert re.search(cause, result.err), result.err


def test_the_records_after_an_oversized_one_are_read():
    found, errors = read_leniently(b"100 $PA\n\n100 $P" + b"x" * 6_000_000 + b"\n\n100 $PB\n\n100 $PC\n")
    assert (found, len(errors)) == (["A", "B", "C"], 1)


@pytest.mark.parametrize(
    ("actual", "named"), [("marc", "marcxml"), ("pica3", "marc-json"), ("pica3", "pica-json"), ("marcxml", "pica-xml")]
)
def test_a_wrong_from_is_an_error(actual, named):
    found, errors = read_leniently(samples()[actual], format=named)
    assert (found, f"this is not {named}" in errors[0]) == ([], True)
