"""What validation leaves out for speed, against the general way."""

import random
import re
from dataclasses import replace

import pytest

import gndld
from gndld.formats.dialects.kept_fields import PLUS_TAGS
from gndld.model.description import Description
from gndld.model.ntriples import GNDLD, GNDO, PREFIXES, RULE, SH
from gndld.model.turtle import triples_in
from gndld.pipeline.running import Run
from gndld.validation.checker import Checker, RuleChoice, checker_for
from gndld.validation.derived import with_derived_values
from gndld.validation.engine_input import node_of
from gndld.validation.engines import create_engine
from gndld.validation.loading import load_rules
from gndld.validation.shape_needs import ShapeNeeds
from tests.support import cases_in, how_many

shacl = pytest.importorskip("shacl", reason="the fast engine has no wheel for this system")

RULES = load_rules()
CONTENTS = ["Quelle", "Quelle$uwww.example.org", "Name$Lxyz", "$Sisni$00000000121032684", "$Aagx$dE 008", "!...!Kunst"]
KEPT_FIELDS = [f"{tag} {content}" for tag in PLUS_TAGS for content in CONTENTS]


def mixed_records(count):
    """The PICA3 records of the rules' examples and cases, each with some fields of others."""
    chance = random.Random(1)
    texts = [text for rule in RULES.rules.values() for text in (rule.wrong, rule.right)]
    examples = [record for text in texts for record in text.split("\n\n")]
    cases = [record for case in cases_in("*rules*.txt") for record in case.text.strip().split("\n\n")]
    records = []
    for text in examples + chance.choices(cases, k=count):
        if re.search("^1[0-5][01] ", text, re.MULTILINE) and not re.search(r" \$a ", text):
            records.append(text.splitlines())
    fields = [line for lines in records for line in lines if re.match(r"(008|01[12]|04[23]|065|[3-6]\d\d) ", line)]
    mixed = [lines + chance.sample(fields, 3) + chance.sample(KEPT_FIELDS, 2) for lines in records]
    return [("\n".join(sorted(lines, key=lambda line: line[:3])) + "\n").encode() for lines in records + mixed]


def with_nothing_left_out(shapes, descriptions):
    triples = (triple for description in descriptions for triple in description.triples())
    lines = (" ".join(re.sub("^_:(.*)", r"<blank:\1>", node) for node in triple) + " .\n" for triple in triples)
    results = shacl.Shapes.from_text(shapes, "ntriples").validate_text("".join(lines), "ntriples").results
    return [
        (node_of(found.focus_node), found.source_shape, found.component, node_of(found.value or ""))
        for found in results
    ]


@pytest.mark.parametrize("select", [(), ("all",)])
def test_the_fast_engine_finds_the_same_as_with_all_triples_and_targets(select):
    run = Run(mixed_records(how_many(300, 5000)), on_message=lambda message: None)
    vocabulary = run.settings.vocabulary
    entries = [entry for batch in run.results(lambda entries, _: list(entries)) for entry in batch]
    descriptions = {entry.description.subject: with_derived_values(entry.description, vocabulary) for entry in entries}
    shapes = RULES.shapes_graph(RULES.chosen(select, ()), spanning=False, are_selected=bool(select))
    expected = with_nothing_left_out(shapes, descriptions.values())
    assert sorted(create_engine("fast", shapes)(descriptions.values())) == sorted(expected)
    needs = ShapeNeeds(triples_in(shapes))
    broken = {shape for _, shape, _, _ in expected}
    assert len(needs.rules_about_additions() & broken) > 20
    assert {RULE["subset-code"], RULE["usage-code"], RULE["country-unknown"]} <= broken


@pytest.mark.parametrize("select", [(), ("all",), ("url-form", "field-not-allowed")])
def test_the_findings_are_the_same_as_with_all_kept_fields(select, monkeypatch):
    def findings():
        return gndld.validate(*records, select=select, on_error=lambda error: None)

    records = mixed_records(how_many(100, 3000))
    assert "913" not in checker_for(RuleChoice(select=select)).wanted_tags()
    found = findings()
    monkeypatch.setattr(Checker, "wanted_tags", lambda checker: None)
    assert found == findings()
    assert {"url-form", "field-not-allowed"} <= {finding.rule for finding in found}


def test_the_reference_engine_and_local_shapes_get_all_kept_fields(tmp_path):
    (tmp_path / "local.ttl").write_text(
        f"""<urn:x:shape> <{SH.address}targetSubjectsOf> {GNDLD.field} ; {SH.path} {GNDLD.field} ; {SH.maxCount} 0 ."""
    )
    findings = gndld.validate(b"100 Meier, Anna\n667 Notiz\n", shapes=[tmp_path / "local.ttl"])
    assert len(findings) == 1
    assert Checker(replace(RuleChoice(), engine="pyshacl")).wanted_tags() is None


def test_an_addition_counts_that_another_description_gives_the_name():
    person, name = "<urn:x:person>", "<urn:x:name>"
    descriptions = [
        Description(person, {person: [(GNDO.preferredNameEntityForThePerson, name)]}),
        Description(name, {name: [(GNDO.nameAddition, '"806-882"')]}),
    ]
    results = create_engine("fast", RULES.shapes_graph(frozenset({"dates-in-addition"}), False))(descriptions)
    assert [result.focus for result in results] == [person]


def needs_of(turtle):
    prefixes = f"@prefix sh: <{SH.address}> . @prefix gndo: <{PREFIXES['gndo']}> . @prefix : <urn:x:> ."
    parts = """
        :addition sh:path ( gndo:preferredNameEntityForThePerson gndo:nameAddition ) ; sh:minCount 1 .
        :anyAddition sh:path ( gndo:preferredNameEntityForThePerson gndo:nameAddition ) ; sh:pattern "a" .
        :surname sh:path ( gndo:preferredNameEntityForThePerson gndo:surname ) ; sh:minCount 1 .
    """
    return ShapeNeeds(triples_in(prefixes + parts + turtle))


@pytest.mark.parametrize(
    ("constraints", "needs_addition"),
    [
        ("sh:not :addition", True),
        ("sh:not [ sh:and ( :surname :addition ) ]", True),
        ("sh:not [ sh:or ( :addition [ sh:and ( :addition :surname ) ] ) ]", True),
        ("sh:not [ sh:or ( :addition :surname ) ]", False),
        ("sh:not [ sh:not :addition ]", False),
        ("sh:not :anyAddition", False),
        ("sh:not :addition, :surname", False),
        ("sh:not :addition ; sh:node :surname", False),
        ("sh:not :addition ; sh:path gndo:relatedTerm", False),
    ],
)
def test_a_rule_is_about_additions_only_if_nothing_else_can_break_it(constraints, needs_addition):
    needs = needs_of(f":rule sh:targetSubjectsOf gndo:preferredNameEntityForThePerson ; {constraints} .")
    assert bool(needs.rules_about_additions()) == needs_addition


@pytest.mark.parametrize(
    ("rest", "is_code"),
    [
        ('sh:pattern "a"', True),
        ('sh:or ( [ sh:pattern "a" ] [ sh:not [ sh:pattern "b" ] ] )', True),
        ('sh:pattern "a" ; sh:maxCount 5', False),
        ("sh:not [ sh:class :Place ]", False),
        ("sh:or ( [ sh:not :surname ] )", False),
        ('sh:pattern "a" ; sh:targetClass :Place', False),
        ('sh:pattern "a" . :other sh:path :code ; sh:minCount 1', False),
    ],
)
def test_a_property_holds_codes_only_if_each_value_is_judged_by_itself(rest, is_code):
    assert bool(needs_of(f":rule sh:targetSubjectsOf :code ; sh:path :code ; {rest} .").code_properties()) == is_code
