"""Files of the kinds that users hold, each with what must come of it."""

import csv
import re

import pytest
from rdflib import Literal

import gndld
from tests.support import CASES, cli, fixed, graph_of, names, rules_broken

INPUTS = CASES / "inputs"
with (INPUTS / "EXPECTED.tsv").open(encoding="utf-8", newline="") as file:
    ROWS = list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_exit_code_headings_and_message(row):
    result = cli("headings", row["file"], cwd=INPUTS)
    assert result.returncode == int(row["exit"]), result.err
    if expected := row["headings begin with"]:
        for heading, start in zip(result.out.splitlines(), expected.split(" | "), strict=True):
            assert heading.startswith(start)
    assert re.search(row["a message must name"], result.err.replace(row["file"], ""))


def test_isbd_punctuation_is_taken_off_and_the_fuller_form_is_counted():
    result = cli("headings", INPUTS / "isbd.xml")
    assert result.out.splitlines() == ["Probe, Pia", "Probus II, Papst", "Probe, U. K.", "Probeverein. Vorstand"]
    assert "left out: 100 $q (1), 400 $q (1)\n" in result.err


def test_no_sorting_mark_reaches_a_literal():
    literals = [str(value) for value in graph_of(INPUTS / "nonsort.xml").objects() if isinstance(value, Literal)]
    assert "Das Buch" in literals
    assert not re.search("[\x98\x9c]", "".join(literals))


def test_a_leader_in_a_controlfield_is_read():
    assert "1 redirected or deleted" in cli("validate", INPUTS / "leader-as-controlfield.xml").err


def test_a_repeated_subfield_is_reported():
    (finding,) = gndld.validate(INPUTS / "repeat-a.xml", select="field-unread")
    assert finding.value == "400 $aZweite, Pia"


def test_a_name_with_a_mistyped_code_is_reported_and_left_alone():
    path = INPUTS / "subfield-typo.txt"
    assert "field-unread" in rules_broken(path)
    assert not any(finding.suggestion for finding in gndld.validate(path))
    assert fixed(path, unsafe=True) == path.read_bytes()


def test_variants_in_the_extended_sets_and_mnemonics():
    ((_, variants),) = names(INPUTS / "marc8-extended.mrc")
    assert variants == ["گوته, یوهان", "Ґете, Йоганн", "Ђорђевић, Јован"]
    ((_, variants),) = names(INPUTS / "mnemonics.mrk")
    assert variants == ["Kılın, Noël", "Bäcker, René"]


def test_a_continued_note_is_one():
    assert Literal("Erster Teil des Textes zweiter Teil", lang="de") in set(graph_of(INPUTS / "seq-cont.seq").objects())


def test_lobid_with_its_context_inline_has_a_name():
    assert "name-required" not in rules_broken(INPUTS / "lobid-inline.jsonld")
