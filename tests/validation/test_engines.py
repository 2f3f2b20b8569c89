"""Both engines, and plain pySHACL with the exported shapes, find the same."""

import subprocess
import sys
import unicodedata
from collections import Counter
from functools import cache

import pytest
from rdflib import SH, Graph

import gndld
from gndld.validation import engines
from gndld.validation.loading import exported, load_rules
from tests.support import CORPUS, converted, how_many, needs_corpus, rule_cases, rules_broken

RULES = load_rules()
DERIVED = [rule.id for rule in RULES.rules.values() if rule.needs_derived_values]
LODPEOPLE = CORPUS / "rdf-turtle" / "lodpeople"


def by_plain_pyshacl(data, folder):
    (folder / "shapes.ttl").write_text(exported(), "utf-8")
    (folder / "data.ttl").write_bytes(data)
    command = [sys.executable, "-m", "pyshacl", "-s", "shapes.ttl", "-f", "turtle", "data.ttl"]
    report = Graph().parse(data=subprocess.run(command, cwd=folder, capture_output=True).stdout, format="turtle")
    return Counter(
        (str(report.value(result, SH.focusNode)), RULES.by_shape[f"<{report.value(result, SH.sourceShape)}>"].id)
        for result in report.objects(None, SH.result)
    )


@cache
def broken_by(text):
    return set(rules_broken(text))


def by_gndld(data):
    return Counter((finding.record, finding.rule) for finding in gndld.validate(data, ignore=DERIVED))


def test_the_fast_engine_is_the_one_under_test():
    pytest.importorskip("shacl", reason="the fast engine has no wheel for this system")
    assert isinstance(
        engines.create_engine("fast", RULES.shapes_graph(frozenset(RULES.rules), False)), engines._FastEngine
    )


@pytest.mark.parametrize("rule", RULES.rules.values(), ids=lambda rule: rule.id)
def test_both_engines_agree_on_the_cases_of_a_rule(rule):
    # pySHACL needs a second for each record with all rules, so a rule gets the cases that name it or break it.
    texts = [case.text for case in rule_cases() if rule.id in case.named_rules() | broken_by(case.text)]
    texts = [*texts[:: how_many(1 + len(texts) // 8, 1)], rule.wrong, rule.right]
    # Cases that share an id would be taken together by a rule that spans records.
    for together in [[text] for text in texts] if rule.spans_records else [texts]:
        sources = [text.encode() for text in together]
        findings = gndld.validate(*sources, select=rule.id)
        assert gndld.validate(*sources, select=rule.id, engine="pyshacl") == findings
        assert findings or rule.wrong not in together


@needs_corpus
def test_both_engines_agree_on_a_sample_of_the_corpus():
    sources = [*sorted(LODPEOPLE.iterdir())[:: how_many(2000, 100)], LODPEOPLE / "1147246254.ttl"]
    findings = gndld.validate(*sources)
    assert gndld.validate(*sources, engine="pyshacl") == findings
    assert ("https://d-nb.info/gnd/1147246254", "scripture-lifespan") in {(f.record, f.rule) for f in findings}


def test_plain_pyshacl_finds_the_same_in_decomposed_rdf_without_the_extension(tmp_path):
    # All rules take pySHACL over a second for each record, so only some rules give their example.
    rules = [rule for rule in RULES.rules.values() if not rule.needs_derived_values and not rule.spans_records]
    wrong = "\n\n".join(rule.wrong for rule in rules[:: how_many(24, 6)])
    data = unicodedata.normalize("NFD", converted(wrong, "turtle", plain=True).decode()).encode()
    assert len(by_gndld(data)) > 2
    assert by_plain_pyshacl(data, tmp_path) == by_gndld(data)


@needs_corpus
def test_plain_pyshacl_finds_the_same_in_dnb_s_unchanged_rdf(tmp_path):
    ids = [
        "1147246254",
        "1100067167",
        "118704702",
        "119222787",
        "119222752",
        "102386633",
        "10095457X",
        "1147232776",
        "118682210",
    ]
    data = b"\n".join((LODPEOPLE / f"{name}.ttl").read_bytes() for name in ids[: how_many(3, len(ids))])
    assert len({rule for _, rule in by_gndld(data)}) > how_many(2, 8)
    assert by_plain_pyshacl(data, tmp_path) == by_gndld(data)
