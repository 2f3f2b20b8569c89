"""Following a merge gives no link twice, none to the record itself, and none of the wrong type."""

import re

import pytest

import gndld
from tests.support import cli, converted, fixed

MERGE = "010 zu\n035 gnd/190001402\n682 !19000147X!\n\n"
OLD_LINK = "500 !190001402!Pseudo, Alt$4pseu\n"
PERSON = "035 gnd/19000133X\n100 Echt, Emil\n"


def test_a_missing_link_back_is_not_added_beside_the_link_that_is_changed():
    pseudonym = "008 pip\n035 gnd/19000147X\n100 Pseudo, Neu\n500 !19000133X!Echt, Emil$4nawi\n"
    before = f"{PERSON}{OLD_LINK}\n{MERGE}{pseudonym}"
    assert fixed(before).decode() == before.replace(OLD_LINK, "500 !19000147X!Pseudo, Neu$4pseu\n")


def test_two_records_that_were_merged_into_one_leave_one_link():
    other_link, other_merge = (text.replace("190001402", "190000147") for text in (OLD_LINK, MERGE))
    after = fixed(f"{PERSON}{OLD_LINK}{other_link}\n{MERGE}{other_merge}").decode()
    assert [line[:15] for line in after.splitlines() if line.startswith("500")] == ["500 !19000147X!"]


@pytest.mark.parametrize("form", ["pica3", "marcxml", "turtle"])
def test_each_link_to_the_merged_record_is_changed(form):
    before = f"{PERSON}{OLD_LINK}{OLD_LINK.replace('pseu', 'beza')}\n{MERGE}"
    after = converted(fixed(converted(before, form)), "pica3").decode()
    assert re.findall(r"500 !(\w+)!.*\$4(\w+)", after) == [("19000147X", "pseu"), ("19000147X", "beza")]


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        (f"035 gnd/19000147X\n100 Neu, Hans\n{OLD_LINK}\n{MERGE}", "merged into this one"),
        (f"{PERSON}{OLD_LINK}\n{MERGE}005 Tg1\n035 gnd/19000147X\n151 Ortheim\n", "merged into one of another type"),
    ],
)
def test_a_link_that_would_be_wrong_is_left_with_the_reason(records, reason):
    messages = []
    assert fixed(records, messages, unsafe=True).decode() == records
    assert [reason in str(message) for message in messages] == [True]
    findings = gndld.validate(records.encode(), select=["link-to-redirect"])
    assert [finding.suggestion for finding in findings] == [None]


def test_the_text_report_shows_the_repair_beside_a_link_that_has_none():
    deleted = "010 zd\n035 gnd/190000147\n\n"
    records = f"{PERSON}500 !190000147!Weg, Name$4beza\n{OLD_LINK}\n{MERGE}{deleted}"
    report = cli("validate", "-", stdin=records).out
    assert "link-to-redirect (2×)" in report
    assert "Safe repair: 500 !19000147X!" in report
