import sqlite3
from contextlib import closing

import pytest

from gndld.store import layout
from gndld.store.reading import StoreReader
from tests.store.support import headings, iris, load, marc, person
from tests.support import converted

LOCAL = "https://example.org/local/"
BODY = marc("001  000008672", "003  DE-101", "035  \\\\$a(DE-588)867-9", "110  2\\$aEin Verein")


@pytest.mark.parametrize(
    "fields",
    [["003  DE-576"], ["003  DE-576", "035  \\\\$a(DE-588)867-9"], ["100  1\\$aSchmidt, Otto"]],
    ids=["same number", "its copy", "no catalogue and another name"],
)
def test_a_deletion_from_another_catalogue_retires_no_gnd_record(fields, tmp_path):
    load(tmp_path, BODY, marc("001  000008672", *fields, status="d"))
    assert headings(tmp_path) == ["Ein Verein"]


@pytest.mark.parametrize("fields", [[], ["003  DE-101"]])
def test_dnb_s_deletion_needs_only_the_number(fields, tmp_path):
    load(tmp_path, BODY, person("Meier, Hans", "003  DE-576", number="000008672"))
    load(tmp_path, marc("001  000008672", *fields, status="d"))
    assert headings(tmp_path) == ["Meier, Hans"]


@pytest.mark.parametrize("form", [str, converted, lambda text: converted(text, "marcxml")], ids=["mrk", "rdf", "xml"])
def test_equal_numbers_of_two_catalogues_are_two_records(form, tmp_path):
    first, second = person("Meier, Hans", "003  DE-576"), person("Huber, Anna", "003  DE-604")
    (notice,) = load(tmp_path, form(first), form(second))
    assert f"this record is {LOCAL}1_DE-604" in notice
    assert load(tmp_path, form(second), form(first)) == []
    assert iris(tmp_path) == {"Meier, Hans": f"{LOCAL}1", "Huber, Anna": f"{LOCAL}1_DE-604"}
    load(tmp_path, marc("001  1", "003  DE-576", status="d"), form(second))
    assert iris(tmp_path) == {"Huber, Anna": f"{LOCAL}1_DE-604"}
    assert StoreReader(tmp_path).with_id("1_DE-604").heading == "Huber, Anna"
    load(tmp_path, marc("001  1", "003  DE-604", status="d"))
    assert headings(tmp_path) == []


def test_a_record_that_was_stored_without_its_catalogue_is_not_doubled(tmp_path):
    load(tmp_path, person("Meier, Hans"))
    with closing(sqlite3.connect(tmp_path / layout.RECORDS)) as database, database:
        database.execute("DELETE FROM setting WHERE name = ?", (layout.LAST_WITHOUT_CATALOGUE,))
    load(tmp_path, person("Meier, Hans Otto", "003  DE-576"))
    assert iris(tmp_path) == {"Meier, Hans Otto": f"{LOCAL}1"}
