"""Every case of tests/cases/rules*.txt, and every example in the shapes."""

import pytest

import gndld
from gndld.validation.loading import load_rules
from tests.support import converted, fixed, headings, how_many, rule_cases, rules_broken

CASES = rule_cases()
RULES = list(load_rules().rules.values())
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
each_rule = pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.id)


def with_the_usual_rules(rule):
    return (rule.id, *load_rules().chosen((), ())) if rule.family == "editorial" else ()


def errors_in(data):
    return {finding.rule for finding in gndld.validate(data) if finding.severity == "error"}


@each_case
def test_findings(case):
    found = rules_broken(case.text)
    if "::" in case.expected:
        assert set(found) == case.ids("::") - {"none"}
    assert case.ids("!!") <= set(found)
    assert not case.ids("--") & set(found)
    if "*" not in case.ids("??"):
        assert errors_in(case.text.encode()) <= case.ids("!!") | case.ids("??") | case.ids("::")


@pytest.mark.parametrize("case", [case for case in CASES if "=>" in case.expected], ids=lambda case: case.title)
def test_heading(case):
    gnd, _, rda = case.expected["=>"].partition(" | ")
    assert headings(case.text)[0] == gnd
    assert headings(case.text, style="rda")[0] == (rda or gnd)


def cases_in_forms():
    """Each case as it is typed, and in turn as Turtle or MARC."""
    for number, case in enumerate(rule_cases()):
        others = ["turtle", "marc"] if number % 2 else ["marc", "turtle"]
        for form in ["as typed", *others[: how_many(1, 2)]]:
            yield pytest.param(case, form, id=f"{form}-{case.title}")


@pytest.mark.parametrize(("case", "form"), list(cases_in_forms()))
def test_fix_repairs_adds_no_error_and_is_done_after_once(case, form):
    data = case.text.encode() if form == "as typed" else converted(case.text, form)
    once = fixed(data)
    if once != data:
        assert errors_in(once) <= errors_in(data)
        assert converted(fixed(once), "pica") == converted(once, "pica")
    assert not [finding for finding in gndld.validate(once) if finding.repair == "safe"]
    if "==" in case.expected and form != "turtle":
        assert once == data
    if "~>" in case.expected:
        assert headings(once)[0] == case.expected["~>"]


@pytest.mark.parametrize("case", [case for case in CASES if "~!" in case.expected], ids=lambda case: case.title)
def test_an_unsafe_repair_is_suggested_and_made_on_request(case):
    assert "unsafe" in {finding.repair for finding in gndld.validate(case.text.encode())}
    assert headings(fixed(case.text, unsafe=True))[0] == case.expected["~!"]
    assert fixed(case.text, unsafe=True) != fixed(case.text)


@each_rule
def test_the_wrong_example_breaks_its_rule_alone(rule):
    assert set(rules_broken(rule.wrong, select=with_the_usual_rules(rule))) == {rule.id}


@each_rule
def test_the_right_example_breaks_no_rule(rule):
    assert rules_broken(rule.right, select=with_the_usual_rules(rule)) == []


@each_rule
def test_a_repairable_rule_suggests_and_repairs(rule):
    select = with_the_usual_rules(rule)
    findings = gndld.validate(rule.wrong.encode(), select=select)
    safety = "unsafe" if rule.is_always_unsafe else "safe" if rule.is_repairable else None
    assert {(bool(finding.suggestion), finding.repair) for finding in findings} == {(rule.is_repairable, safety)}
    assert (rules_broken(fixed(rule.wrong, select=select), select=select) == []) == (safety == "safe")
    assert (rules_broken(fixed(rule.wrong, unsafe=True, select=select), select=select) == []) == rule.is_repairable


@each_rule
def test_a_rule_is_documented(rule):
    assert set(rule.names) == set(rule.messages) == {"en", "de"}
    assert rule.source
    assert set(rule.unsafe_cases) in (set(), {"en", "de"})
