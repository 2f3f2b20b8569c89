"""All input is read, or reported as not read."""

import json
import random

import pytest
from rdflib import SH, Graph, Literal

import gndld
from gndld.common.errors import CutOffError, UnreadError
from gndld.pipeline.running import Run
from tests.formats.fuzzing import PIECES, mutated
from tests.formats.samples import ALL, samples
from tests.support import cli, converted, fixed, headings, read_leniently, rules_broken

RECORD = '<record><datafield tag="100" ind1="1"><subfield code="a">Probe, Pia</subfield></datafield></record>'
HALF_READABLE = "100 Probe, Pia\n\n100 Probe, Udo\nno field\n"
DUBLIN_CORE = '<oai_dc:dc xmlns:oai_dc="urn:dc"><title>Ein Buch</title></oai_dc:dc>'


def oai(body):
    return f'<OAI-PMH><responseDate>2020</responseDate><request verb="x">u</request>{body}</OAI-PMH>'


def sru(body):
    return f"<searchRetrieveResponse><version>1.1</version><records>{body}</records></searchRetrieveResponse>"


def unread(data):
    return [finding.value for finding in gndld.validate(data.encode(), select="field-unread")]


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (oai(f"<ListRecords><record><header/><metadata>{DUBLIN_CORE}</metadata></record></ListRecords>"), "oai_dc:dc"),
        (oai("<ListIdentifiers><header><identifier>1</identifier></header></ListIdentifiers>"), "ListIdentifiers"),
        (sru(f"<record><recordSchema>dc</recordSchema><recordData>{DUBLIN_CORE}</recordData></record>"), "oai_dc:dc"),
        ('<collection xmlns="urn:x"><datensatz><feld nr="100">Probe</feld></datensatz></collection>', "datensatz"),
        ('<collection xmlns="urn:x"><record><feld nr="100">Probe</feld></record></collection>', "feld"),
    ],
)
def test_content_that_is_not_understood_is_named(data, named):
    found, (error,) = read_leniently(data)
    assert not found
    assert f"<{named}>" in error


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        ("<record/>", "no fields"),
        ("<record><title>x</title></record>", "<title>"),
        (RECORD.replace("<record>", "<recrd>"), "outside of any <record>"),
        (RECORD.replace('code="a"', 'code="ab"'), "invalid subfield code"),
        (RECORD.replace(' code="a"', ""), "invalid subfield code"),
        ('<record><datafield tag="100">Probe</datafield></record>', "no subfield"),
    ],
)
def test_what_stands_in_the_place_of_a_record_is_counted(broken, cause):
    found, (error,) = read_leniently(f"<collection>{RECORD}{broken}{RECORD}</collection>")
    assert len(found) == 2
    assert cause in error


@pytest.mark.parametrize(
    "data", [oai('<error code="noRecordsMatch"/>'), oai("<ListRecords/>"), sru(""), "<collection/>", ""]
)
def test_an_empty_reply_gets_a_notice_and_is_no_error(data):
    messages = []
    list(Run([data.encode()], on_message=messages.append).results(lambda entries, tally: list(entries)))
    assert not any(isinstance(message, gndld.InputError) for message in messages)
    assert str(messages[-1]) == "the input holds no record"


@pytest.mark.parametrize("command", ["validate", "convert", "fix"])
def test_require_records_fails_on_none(command):
    result = cli(command, "--require-records", "-", stdin=sru(""))
    assert result.returncode == 2
    assert "holds no record" in result.err


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("400 Probe, P.$qPia Maria", ["400 $qPia Maria"]),
        ("400 $PPia$nI.$nII.", ["400 $nI."]),
        ("548 1900$b1980$b1981$4datl", ["548 $b1980"]),
        ("551 !...!Mainz$4ortg$4orts", ["551 $4ortg"]),
        ("500 !...!Probe, Udo$fBruder$4bezf", ["500 $fBruder"]),
        ("400 $T01$UCyrl$Lrus%%Проба, Пиа", []),
        ("400 $Leng%%Sample, Pia", []),
        ("400 Ke$ha", []),
        ("400 A$AP Rocky", []),
    ],
)
def test_a_subfield_that_cannot_be_placed_is_reported(field, expected):
    data = f"100 Probe, Pia\n{field}\n"
    assert unread(data) == expected
    assert unread(converted(data).decode()) == expected


def test_other_fields_are_repaired_beside_one_that_is_not_read_whole():
    data = "100 $PProba$lHeilige\n400 $PProbe$qZweite\n400 $PProbia\n550 !...!Heilige$4obin\n"
    assert fixed(data).decode() == data.replace("$PProbia", "$PProbia$lHeilige")


def test_convert_counts_what_it_leaves_out():
    result = cli("convert", "-", stdin="100 Probe, Pia$qPia Maria\n999 lokal\n999 lokal\n")
    assert result.err.splitlines()[-2:] == ["left out: 100 $q (1), 999 (2)", "1 record: 1 converted"]


def test_an_abbreviation_keeps_its_full_stop_under_isbd():
    assert b"$a Bach, Joh. Seb. $d 1685-1750\n" in converted("100 1_ $a Bach, Joh. Seb., $d 1685-1750.", "aleph-ids")


@pytest.mark.parametrize("name", ["ppxml", "pica import xml", "pica import"])
def test_fix_keeps_the_form_of_the_pica_formats(name):
    faulty = samples()[name].replace("Würzburg, Fürstbischof".encode(), "Bischof von Würzburg".encode())
    repaired = fixed(faulty)
    assert headings(repaired)[1] == "Johann Philipp Franz, Würzburg, Bischof, 1673-1724"
    assert "title-form" not in rules_broken(repaired)


@pytest.mark.parametrize(("form", "language"), [("text", "en"), ("html", "en"), ("html", "de")])
def test_a_report_for_people_lists_unreadable_input_first(form, language):
    report = cli("validate", "--format", form, "--lang", language, "-", stdin=HALF_READABLE).out
    assert ("Nicht gelesen" if language == "de" else "Not read, and so not checked: 1") in report
    assert ("kein Feld in pica3" if language == "de" else "this line is no pica3 field") in report
    assert "No findings" not in report
    assert "Keine Befunde" not in report


def test_a_shacl_report_does_not_conform_if_input_is_unreadable():
    graph = Graph().parse(data=cli("validate", "--format", "shacl", "-", stdin=HALF_READABLE).out)
    assert list(graph.objects(None, SH.conforms)) == [Literal(False)]
    (message,) = graph.objects(None, SH.resultMessage)
    assert "no pica3 field" in message


def test_a_dvrf_report_is_partial_if_input_is_unreadable():
    data = "100 $PProba$lHeilige\n\n" + HALF_READABLE
    report = json.loads(cli("validate", "--format", "dvrf", "-", stdin=data).out)
    assert (report["partial"], report["totalSkipped"], report["totalErrors"]) == (True, 1, 2)
    assert [error["types"] for error in report["errors"]] == [["unreadable"], ["saint-link-missing"]]


def _run_over(data):
    run = Run([data], on_message=lambda message: None)
    list(run.results(lambda entries, tally: list(entries)))
    return run


@pytest.mark.parametrize("name", ALL)
def test_records_read_and_records_reported_add_up(name):
    """Damage inside the second of three records costs no record in silence."""
    data = samples()[name]
    at = data.index(b"Entenfu")
    for seed in range(15):
        chance = random.Random(seed)
        start = at + chance.randrange(-20, 20)
        run = _run_over(data[:start] + chance.choice(PIECES) + data[start + chance.choice((0, 1, 5)) :])
        reports_the_rest = any(isinstance(error, CutOffError | UnreadError) for error in run.first_errors)
        if run.errors == run.tally.unreadable and not reports_the_rest:
            assert run.tally.total >= 3, seed


@pytest.mark.parametrize("name", ALL)
def test_no_record_and_no_error_comes_only_of_input_with_no_name(name):
    for seed in range(15):
        data = mutated(samples()[name], random.Random(seed))
        run = _run_over(data)
        assert run.tally.total or run.errors or b"Goethe" not in data, seed


@pytest.mark.parametrize(
    ("link", "left_out"),
    [
        ("$0http://www.wikidata.org/entity/Q365$aKöln$4ortw", "551 $0"),
        ("$0(DE-588)kaputt$aKöln$4ortw", "551 $0"),
        ("$0(DE-588)kaputt$0https://d-nb.info/gnd/4031483-2$aKöln$4ortw", "551 $0"),
        ("$0(DE-588)4031483-2$aKöln$4https://d-nb.info/standards/elementset/gnd#placeOfActivity$4", "551 $4"),
        ("$0(DE-588)4031483-2$0(DE-588)4005728-8$aKöln$4ortw", "551 $0"),
        ("$0(DE-588)4031483-2$aKöln$4https://d-nb.info/standards/elementset/gnd#placeOfActivity", "551 $4"),
        ("$0(DE-627)106146548$0(DE-588)4031483-2$0(DE-588)4031483-2$aKöln$4ortw", ""),
        ("$0(DE-101)040314839$aKöln$4ortw$4https://d-nb.info/standards/elementset/gnd#placeOfActivity", ""),
        ("$0(DE-101)…$aKöln$4ortw", ""),
    ],
)
def test_a_target_or_relator_of_a_link_that_is_not_read_is_counted(link, left_out):
    run = Run([f"=LDR  00000nz  a2200000nc 4500\n=100  1\\$aMeier, Anna\n=551  \\\\{link}\n".encode()])
    list(run.results(lambda entries, _: list(entries)))
    assert list(run.tally.left_out) == ([left_out] if left_out else [])
