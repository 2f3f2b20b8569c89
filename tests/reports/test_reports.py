import csv
import io
import json
import re

import jsonschema
import pytest
from rdflib import SH, Graph, Literal

from tests.support import EXAMPLES, REFERENCE, cli, json_lines, needs_corpus

RECORDS = EXAMPLES / "records.pica3.txt"
SAINT = "035 gnd/118540238\n100 $PAnna$lHeilige\n550 !...!Heilige$4obin\n" + "".join(
    f"400 $PAnna$lvon Ort{number}\n" for number in range(40)
)
HOSTILE = '035 gnd/118607626\n100 $P=cmd|<img src=x onerror="document.title=1">\x1b[2J\n548 1980$b1900$4datl\n'


def test_a_finding_names_record_place_value_and_repair():
    result = cli("validate", "-", "--format", "jsonl", stdin=SAINT)
    first = min(json_lines(result.out), key=lambda finding: finding["line"])
    assert first["record"] == "https://d-nb.info/gnd/118540238"
    assert (first["heading"], first["rule"], first["line"]) == ("Anna, Heilige", "saint-marker-variant", 4)
    assert (first["value"], first["suggestion"]) == ("Anna, von Ort0", "400 $PAnna$lvon Ort0, Heilige")


def test_forty_bare_variants_are_one_entry():
    text = cli("validate", "-", stdin=SAINT).out
    assert "saint-marker-variant (40×)" in text
    assert "and 37 more" in text
    assert len(text.splitlines()) < 10
    assert text.splitlines()[-1].split() == ["40", "warning", "saint-marker-variant"]


def test_a_pipe_gets_no_colour_and_no_escape_from_a_record():
    assert "\x1b" not in cli("validate", "-", stdin=HOSTILE).out


@pytest.mark.parametrize(("language", "delimiter"), [("en", ","), ("de", ";")])
def test_csv_opens_in_excel_and_holds_no_formula(language, delimiter):
    data = cli("validate", "-", "--format", "csv", "--lang", language, stdin=HOSTILE).stdout
    assert data.startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(io.StringIO(data.decode("utf-8-sig")), delimiter=delimiter))
    assert rows[0]["heading"].startswith("'=cmd")


@needs_corpus
@pytest.mark.parametrize(("records", "count"), [(SAINT, 40), ("100 $PAnna", 0)])
def test_dvrf_is_valid(records, count):
    report = json.loads(cli("validate", "-", "--format", "dvrf", stdin=records).out)
    jsonschema.validate(report, json.loads((REFERENCE / "dvrf-1.0.0.schema.json").read_text("utf-8")))
    assert len(report["errors"]) == report["totalErrors"] == count


@pytest.mark.parametrize(("records", "count"), [(SAINT, 40), (HOSTILE, 1), ("100 $PAnna", 0)])
def test_the_shacl_report_has_what_the_standard_requires(records, count):
    graph = Graph().parse(data=cli("validate", "-", "--format", "shacl", stdin=records).out)
    assert list(graph.objects(None, SH.conforms)) == [Literal(count == 0)]
    results = list(graph.objects(None, SH.result))
    assert len(results) == count
    for result in results:
        assert {SH.focusNode, SH.resultSeverity, SH.sourceConstraintComponent} <= set(graph.predicates(result))


def test_ids_lists_each_record_of_the_catalogue_once():
    records = "\n".join([SAINT, HOSTILE, "100 $PB\n548 1980$b1900$4datl"])
    result = cli("validate", "-", "--format", "ids", stdin=records)
    assert result.out.split() == ["118540238", "118607626"]
    assert "some records with findings are not listed, since they have no id" in result.err


def test_ids_lists_a_record_number_of_sixteen_digits():
    record = "797 9812345678901234\n100 $PB\n548 1980$b1900$4datl"
    assert cli("validate", "-", "--format", "ids", stdin=record).out == "9812345678901234\n"
    assert "9812345678901234]" in cli("validate", "-", stdin=record).out


@pytest.mark.parametrize(
    ("options", "code"), [((), 0), (("--fail-on", "warning"), 1), (("--fail-on", "warning", "--ignore", "saints"), 0)]
)
def test_fail_on(options, code):
    assert cli("validate", "-", *options, stdin=SAINT).returncode == code


def test_german():
    assert re.search(r"Fehler saint-marker-missing.*Korrektur: ", cli("validate", RECORDS, "--lang", "de").out, re.S)


@pytest.mark.parametrize("form", ["text", "html", "shacl", "dvrf"])
def test_a_german_report_says_in_german_what_was_not_read(form):
    report = cli("validate", "-", "--lang", "de", "--format", form, stdin="100 $PProba\n\n100 $PAnno$ II.\n").out
    assert ("Feld 100" in report, "field 100" in report) == (True, False)
    assert "Datei oder Ordner nicht gefunden" in cli("validate", "missing", "--lang", "de", "--format", form).out


def test_the_html_report_filters_and_escapes(browser, tmp_path):
    cli("validate", RECORDS, "-", "-o", tmp_path / "report.html", stdin=f"{SAINT}\n{HOSTILE}")
    assert not re.search(
        r'(src|href)="(?!#|data:|https://(d-nb.info|example.org)/)', (tmp_path / "report.html").read_text()
    )
    browser.get((tmp_path / "report.html").as_uri())

    def shown():
        return [item.text for item in browser.find_elements("css selector", ".record:not([hidden]) h3")]

    assert len(shown()) == 4
    assert browser.title == "Findings · gndld"
    browser.find_element("css selector", '[data-filter="date-order"]').click()
    assert [text[:9] for text in shown()] == ["=cmd|<img"]
    browser.find_element("id", "rule").send_keys("all")
    browser.find_element("id", "severity").send_keys("warning")
    assert "Anna, Heilige" in shown()
    assert len(shown()) < 4
