import csv
import io
import shutil

import openpyxl
import pytest
from click.testing import CliRunner

import gndld
from gndld.cli import gndld as command
from tests.support import EXAMPLES, ROOT, cli, json_lines

AGAINST = ("--against", EXAMPLES / "persons.csv")
TABLE = """\
Meine Bischöfe
Nr.;Name;Amt;Gest.;Notiz
007;Willibald;Bischof von Eichstätt;786;"=1+1  zwei
Zeilen"

8;;Bischof von Worms;1025;ohne Namen
9;Burchard;Bischof von Worms;1025;http://example.org/
"""


def run(*arguments):
    return CliRunner().invoke(command, ["match", "--jobs", "1", *map(str, arguments)], catch_exceptions=False)


def test_every_row_of_standard_input_comes_back():
    result = cli("match", "-", *AGAINST, "--format", "csv", stdin=TABLE)
    title, header, found, empty, unread, new = csv.reader(io.StringIO(result.out[1:], newline=""), delimiter=";")
    assert (title, any(empty)) == (["Meine Bischöfe"], False)
    assert header[4:8] == ["Notiz", "match_id", "match_heading", "match_verdict"]
    assert (found[0], found[4], found[7]) == ("007", "'=1+1  zwei\nZeilen", "sure")
    assert (unread[4], unread[7], new[7]) == ("ohne Namen", "not read", "none")
    assert "no name" in unread[9] and result.returncode == 2


def test_a_workbook_keeps_text_and_can_be_matched_again(tmp_path):
    (tmp_path / "table.csv").write_text(TABLE, "utf-8")
    run(tmp_path / "table.csv", *AGAINST, "-o", tmp_path / "once.xlsx")
    run(tmp_path / "once.xlsx", *AGAINST, "-o", tmp_path / "twice.xlsx")
    once, twice = (openpyxl.load_workbook(tmp_path / name).active for name in ("once.xlsx", "twice.xlsx"))
    assert (once["A3"].value, once["E3"].value, once["E3"].data_type) == ("007", "=1+1  zwei\nZeilen", "s")
    assert list(once.values) == list(twice.values)


def test_the_added_columns_are_neither_read_nor_called_unknown(tmp_path):
    run(EXAMPLES / "bishops.csv", *AGAINST, "-o", tmp_path / "matched.csv")
    before, after = (cli("headings", path) for path in (EXAMPLES / "bishops.csv", tmp_path / "matched.csv"))
    assert after.out == before.out
    assert "columns that gndld match added are left out" in after.err
    assert after.err.count("unknown column") == before.err.count("unknown column")


def test_a_year_bce_is_read_back_from_the_result(tmp_path):
    (tmp_path / "table.csv").write_text("name;died\nSocrates;-399\n", "utf-8")
    run(tmp_path / "table.csv", *AGAINST, "-o", tmp_path / "once.csv")
    run(tmp_path / "once.csv", *AGAINST, "-o", tmp_path / "twice.csv")
    assert ";'-399;" in (tmp_path / "once.csv").read_text("utf-8")
    assert (tmp_path / "twice.csv").read_bytes() == (tmp_path / "once.csv").read_bytes()
    assert cli("headings", tmp_path / "once.csv").out == "Socrates, -v399\n"


def test_an_accepted_match_id_is_read_if_it_is_named(tmp_path):
    table = "name;match_id;match_verdict\nWillibald;118540238;sure\n"
    assert "035 gnd/118540238" in cli("convert", "-", "--to", "pica3", "--column", "match_id=gnd", stdin=table).out


def test_json_lines_and_records_that_are_no_table():
    records = EXAMPLES / "records.pica3.txt"
    lines = json_lines(run(records, "--against", records, "--format", "jsonl").stdout)
    assert [line["id"] for line in lines] == [line["candidates"][0]["id"] for line in lines]
    assert list(lines[0]) == ["id", "heading", "verdict", "candidates"]
    assert list(lines[0]["candidates"][0]) == ["id", "heading", "score", "reasons"]
    assert len(run(records, *AGAINST, "--format", "csv").stdout.splitlines()) == len(lines) + 1


def test_nothing_that_is_read_is_overwritten(tmp_path):
    against = shutil.copy(EXAMPLES / "persons.csv", tmp_path)
    result = run(EXAMPLES / "bishops.csv", "--against", against, "-o", against)
    assert result.exit_code == 2 and "is an input" in result.stderr


@pytest.mark.parametrize(
    "source", [(), ("--against", "missing.mrc"), ("--store", "missing"), (*AGAINST, "--store", ".")]
)
def test_there_is_no_result_without_records_to_look_in(source):
    result = run(EXAMPLES / "bishops.csv", *source)
    assert (result.exit_code, result.stdout) == (2, "")


def test_the_store_of_the_release_is_matched_and_left_as_it_is(tmp_path):
    shutil.unpack_archive(ROOT / "tests" / "release" / "store-format-1" / "store.tar.gz", tmp_path, filter="data")
    store = tmp_path / "store"
    before = (store / "records.sqlite").read_bytes()
    (match,) = gndld.match("name,titles,died\nWilibald,Bischof von Eichstätt,786".encode(), store=store)
    assert (match.verdict, match.candidates[0].heading) == ("sure", "Willibald, Eichstätt, Bischof, Heiliger, 700-786")
    assert (store / "records.sqlite").read_bytes() == before
