"""A deletion or a merge touches no other record, and stays what it is in every format."""

import re

import pytest

from gndld.jobs.convert import CATALOGUE_FORMATS
from tests.support import cli, converted, headings

STUBS = [
    "035 gnd/190000287\n010 zd",
    "010 zd\n035 gnd/190000287",
    "035 gnd/190000287\n010 d",
    "010 zu\n035 gnd/190000287\n682 !118540238!",
    "006 http://d-nb.info/gnd/190000287\n010 zd\n035 gnd/190000287",
]
LIVE = "035 gnd/19000021X\n100 Neu, Hans\n"
MERGED_BY_NUMBER = "005 Tg1\n010 zu\n035 gnd/4065105-8\n682 !040057283!\n"


def retired_ids(data):
    return re.findall(r"gnd/(\S+)> <[^>]*#deprecated>", converted(data).decode())


@pytest.mark.parametrize("stub", STUBS)
@pytest.mark.parametrize("gap", ["\n\n", "\n"])
def test_a_stub_does_not_take_in_the_next_record(stub, gap):
    assert (headings(stub + gap + LIVE), retired_ids(stub + gap + LIVE)) == (["Neu, Hans"], ["190000287"])


@pytest.mark.parametrize("stub", STUBS)
def test_each_of_several_stubs_counts(stub):
    data = f"{stub}\n\n{stub.replace('190000287', '190000147')}\n\n{LIVE}"
    assert (headings(data), retired_ids(data)) == (["Neu, Hans"], ["190000287", "190000147"])


def test_a_stub_in_pica_plain():
    data = "007K $agnd$0190000287\n008@ $azd\n\n007K $agnd$019000021X\n028A $dHans$aNeu\n"
    assert (headings(data), retired_ids(data)) == (["Neu, Hans"], ["190000287"])


def test_a_stub_has_no_heading_but_a_record_that_is_to_be_deleted_may():
    assert headings("010 zd\n035 gnd/190000287\n\n100 Neu, Hans\n") == ["Neu, Hans"]
    joined = cli("headings", "-", stdin="010 d\n035 gnd/190000287\n\n100 Alt, Hans\n")
    assert (joined.out, "is read as part of the record above" in joined.err) == ("", True)


@pytest.mark.parametrize("way", [*CATALOGUE_FORMATS, "turtle"])
def test_a_merge_with_only_a_record_number_stays_a_merge(way):
    back = converted(converted(MERGED_BY_NUMBER, way), "pica3").decode()
    assert {"010 zu", "682 !040057283!"} <= set(back.splitlines())


def test_such_a_merge_gets_a_notice():
    assert "<stdin>:1: a record is merged into one whose GND id" in cli("convert", "-", stdin=MERGED_BY_NUMBER).err
