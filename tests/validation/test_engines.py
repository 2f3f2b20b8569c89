"""Both engines, and plain pySHACL with the exported shapes, find the same."""

import subprocess
import sys
import unicodedata
from collections import Counter

import pytest
from rdflib import SH, Graph

import gndld
from gndld.validation import engines
from gndld.validation.rules import exported, load_rules
from tests.support import CORPUS, converted, needs_corpus, rule_cases

RULES = load_rules()
TEXTS = [case.text for case in rule_cases()] + [
    text for rule in RULES.rules.values() for text in (rule.wrong, rule.right)
]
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


def by_gndld(data):
    return Counter((finding.record, finding.rule) for finding in gndld.validate(data, ignore=DERIVED))


def test_the_fast_engine_is_the_one_under_test():
    pytest.importorskip("shacl", reason="the fast engine has no wheel for this system")
    assert isinstance(
        engines.create_engine("fast", RULES.shapes_graph(frozenset(RULES.rules), False), False), engines._FastEngine
    )


@pytest.mark.parametrize("part", range(2))
def test_both_engines_agree_on_all_cases(part):
    sources = [text.encode() for text in TEXTS[part::2]]
    assert gndld.validate(*sources, engine="pyshacl") == gndld.validate(*sources)


@pytest.mark.parametrize(
    "rule", [rule for rule in RULES.rules.values() if rule.spans_records], ids=lambda rule: rule.id
)
def test_both_engines_agree_across_records(rule):
    assert gndld.validate(rule.wrong.encode(), engine="pyshacl") == gndld.validate(rule.wrong.encode()) != []


@needs_corpus
def test_both_engines_agree_on_a_sample_of_the_corpus():
    sources = [*sorted(LODPEOPLE.iterdir())[::20], LODPEOPLE / "1147246254.ttl", CORPUS / "pica3"]
    findings = gndld.validate(*sources)
    assert gndld.validate(*sources, engine="pyshacl") == findings
    assert ("https://d-nb.info/gnd/1147246254", "scripture-lifespan") in {(f.record, f.rule) for f in findings}


def test_plain_pyshacl_finds_the_same_in_decomposed_rdf_without_the_extension(tmp_path):
    wrong = "\n\n".join(
        rule.wrong for rule in RULES.rules.values() if not rule.needs_derived_values and rule.id != "link-to-redirect"
    )
    data = unicodedata.normalize("NFD", converted(wrong, "turtle", plain=True).decode()).encode()
    assert len(by_gndld(data)) > 40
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
    data = b"\n".join((LODPEOPLE / f"{name}.ttl").read_bytes() for name in ids)
    assert len({rule for _, rule in by_gndld(data)}) > 8
    assert by_plain_pyshacl(data, tmp_path) == by_gndld(data)
