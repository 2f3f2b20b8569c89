"""The checks of the whole record, each with a wrong and a right example."""

import pytest

import gndld
from tests.support import cases_in, fixed, headings

CASES = cases_in("record-rules*.txt")


def rules_broken(case, engine):
    rules = sorted(case.ids("!!") | case.ids("--"))
    return {finding.rule for finding in gndld.validate(case.text.encode(), select=rules, engine=engine)}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
@pytest.mark.parametrize("engine", ["fast", "pyshacl"])
def test_findings(case, engine):
    assert rules_broken(case, engine) == case.ids("!!")


@pytest.mark.parametrize("case", [case for case in CASES if "~>" in case.expected], ids=lambda case: case.title)
def test_heading_after_the_repair(case):
    assert headings(fixed(case.text, select=("all",)))[0] == case.expected["~>"]
