"""The way back into the catalogue."""

import io
import re

import pymarc
import pytest

import gndld
from gndld.jobs.convert import OUTPUT_FORMATS
from tests.formats.samples import PICA3
from tests.support import CASES, converted, how_many, names, rule_cases, rules_broken

MISPRINTS = [("$a1670", "$a 1670"), (r"400 0(. +\$+a Entenfuß)", r"400 1\1")]


@pytest.mark.parametrize("dialect", ["pica3", "aleph", "aleph-ids", "alma"])
def test_the_bishops_come_out_as_the_rule_text_prints_them(dialect):
    printed = (CASES / f"bishops.{dialect}.txt").read_text("utf-8").replace(*MISPRINTS[0])
    printed = re.sub(*MISPRINTS[1], printed)
    if dialect == "alma":  # its last two examples have a single $
        printed = re.sub(r"(?<!\$)\$(?!\$)", "$$", printed).replace("400 1_ ", "400 1   ")
    ours = converted(CASES / "bishops.pica3.txt", dialect).decode()
    assert re.sub(r"\(DE-\d+\)\S+", "LINK", ours) == re.sub(r"\(DE-\d+\)\S+", "LINK", printed)


def test_pymarc_reads_our_marc():
    from_iso = list(pymarc.MARCReader(io.BytesIO(converted(PICA3, "marc"))))
    from_xml = pymarc.parse_xml_to_array(io.BytesIO(converted(PICA3, "marcxml")), strict=True)
    for goethe, bishop, chancellor in (from_iso, from_xml):
        assert str(goethe["100"]) == "=100  1\\$aGoethe, Johann Wolfgang \x98von\x9c$d1749-1832"
        assert len(goethe["008"].data) == 40
        assert bishop["100"].indicator1 == "0"
        assert "(DE-588)4006949-7" in bishop["550"].get_subfields("0")
        assert str(chancellor["110"]) == "=110  1\\$aDeutschland$bBundeskanzler"
        assert chancellor["410"]["a"] == "\x98The\x9c Federal Chancellor"


@pytest.mark.parametrize("name", OUTPUT_FORMATS)
def test_the_cases_keep_their_names_and_findings(name):
    step = how_many(len(OUTPUT_FORMATS), 1)  # the formats share the cases among them
    for case in rule_cases()[list(OUTPUT_FORMATS).index(name) % step :: step]:
        written = converted(case.text, name)
        # The MARC family has one $a for all these parts, and PICA has no $d.
        if "name-structure" in case.ids("==") or ("$d " in case.text and name.startswith("pica")):
            continue
        assert names(written) == names(case.text) or case.title == "one record twice is no duplicate", case.title
        assert rules_broken(written) == rules_broken(case.text), case.title


def test_a_field_too_long_for_iso_2709_is_refused():
    with pytest.raises(gndld.InputError, match="9,999 bytes"):
        converted("100 $PA\n678 $b" + "x" * 10_000, "marc")
