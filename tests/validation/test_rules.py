"""Choosing rules, local shapes and terms, and what is generated from the shapes."""

import re
from collections import Counter

import pytest

import gndld
from gndld.model.vocabulary import load_vocabulary
from gndld.repairs.registry import REPAIRS
from gndld.reports.rule_reference import markdown
from gndld.validation.loading import load_rules
from gndld.validation.term_shapes import term_shapes
from tests.support import CASES, CORPUS, ROOT, needs_corpus, rules_broken

FAULTY = "100 $PPius$n10$lPapst, Heiliger\n550 !...!Papst$4berc"
PREFIXES = """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
    @prefix my: <https://example.org/shapes#> .\n"""
DNB = """@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> . @prefix gnd: <https://d-nb.info/gnd/> .
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    gnd:118540238 a gndo:DifferentiatedPerson ; gndo:preferredNameForThePerson "A, {0}" ;
    gndo:preferredNameEntityForThePerson [ gndo:personalName "A" ; gndo:nameAddition "{0}" ] {1} ."""


def test_generated_files_are_current():
    assert (ROOT / "shapes" / "terms.ttl").read_text("utf-8") == term_shapes(load_vocabulary()), "run `make generated`"
    assert (ROOT / "docs" / "rule-reference.md").read_text("utf-8") == markdown(load_rules()), "run `make generated`"


def test_the_shapes_and_the_repairs_name_the_same_rules():
    assert set(REPAIRS) == {rule.id for rule in load_rules().rules.values() if rule.is_repairable}


def test_select_and_ignore_take_rules_and_families():
    assert rules_broken(FAULTY, select=["dignitaries"]) == ["counting-form"]
    assert rules_broken(FAULTY, select="saints,counting-form", ignore="saint-link-missing") == [
        "counting-form",
        "saint-marker-forbidden",
    ]


def test_a_misspelt_rule_gets_a_suggestion():
    with pytest.raises(gndld.GndldError, match='did you mean "counting-form"'):
        rules_broken(FAULTY, ignore=["countng-form"])


@pytest.mark.parametrize(
    ("addition", "links", "broken"),
    [
        ("Prophet", "", ["scripture-link-missing"]),
        ("Prophet", "; gndo:broaderTermInstantial gnd:4047448-3", []),
        ("Biblische Person", "; gndo:broaderTermInstantial gnd:4047448-3", ["scripture-link-missing"]),
        ("Fulda, Abt", "; gndo:professionOrOccupation [ a rdf:Seq ; rdf:_1 gnd:4141121-3 ]", []),
        ("Fulda, Abt", "; gndo:professionOrOccupation [ a rdf:Seq ; rdf:_1 gnd:4040841-3 ]", ["title-link-missing"]),
        (
            "Mainz, Bischof",
            "; gndo:professionOrOccupation [ a rdf:Seq ; rdf:_1 gnd:4040841-3 ; rdf:_2 gnd:4006949-7 ]",
            [],
        ),
        ("Mainz, Bischof", "; gndo:professionOrOccupation gnd:4141121-3", ["title-link-missing"]),
    ],
)
def test_an_unlabelled_link_counts_only_for_a_term_whose_id_is_unknown(addition, links, broken):
    assert rules_broken(DNB.format(addition, links)) == broken


def test_what_dnb_s_rdf_cannot_decide_is_no_finding():
    stub = "<https://d-nb.info/gnd/7855044-0> a gndo:Spirits ; gndo:preferredNameForTheSubjectHeading 'Lamassu' ."
    excerpt = """<https://d-nb.info/gnd/118540238> gndo:preferredNameForThePerson 'A' ;
        gndo:preferredNameEntityForThePerson [] ."""
    assert rules_broken(PREFIXES + stub + excerpt) == []


@pytest.mark.parametrize("path", sorted(CASES.glob("bi*.txt")), ids=lambda path: path.name)
def test_the_rule_texts_records_break_no_rule(path):
    assert [finding for finding in gndld.validate(path) if finding.severity == "error"] == []


@pytest.mark.parametrize(
    "name",
    [
        "Kasper, Walter$lKardinal", "Marx, Reinhard$lKardinal", "Zollitsch, Robert$lFreiburg im Breisgau, Erzbischof",
        "Bode, Franz-Josef$lOsnabrück, Bischof", "Wolf, Notker$lBenediktiner, Abtprimas",
        "Öxler, Wolfgang$lSankt Ottilien, Erzabt",
        "Idriz, Benjamin$lImam", "Neuberger, Julia$lRabbinerin", "Foucauld, Charles$cde$lPère",
        "Grün, Anselm$lPater, OSB",
    ],
)  # fmt: skip
def test_the_forms_that_the_texts_reject_are_errors(name):
    assert rules_broken(f"100 {name}") == ["modern-name-title"]


@pytest.mark.parametrize("engine", ["fast", "pyshacl"])
def test_local_shapes_report_under_their_own_name(engine, tmp_path):
    (tmp_path / "own.ttl").write_text(
        PREFIXES
        + """my:needs-country sh:targetClass gndo:DifferentiatedPerson ;
            sh:property [ sh:path gndo:geographicAreaCode ; sh:minCount 1 ;
                          sh:severity sh:Warning ; sh:message "Add 043." ],
                        [ sh:path gndo:preferredNameEntityForThePerson ; sh:nodeKind sh:BlankNode ] .
        my:short-names sh:targetSubjectsOf gndo:surname ; sh:property [ sh:path gndo:surname ; sh:maxLength 3 ] ."""
    )
    findings = gndld.validate(b"100 Kasper, Walter$lKardinal", shapes=tmp_path / "own.ttl", engine=engine)
    assert [(f.rule, f.severity, f.value) for f in findings[1:]] == [
        ("needs-country", "warning", None),
        ("short-names", "error", "Kasper"),
    ]
    assert (findings[0].rule, findings[1].message) == ("modern-name-title", "Add 043.")


@pytest.mark.parametrize("engine", ["fast", "pyshacl"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("my:a sh:", "cannot be read"),
        ("my:a my:b my:c .", "holds no shape with a target"),
        ('my:a sh:targetClass gndo:DifferentiatedPerson ; sh:pattern "(" .', "cannot be used"),
        ("my:date-order sh:targetClass gndo:Family .", "built-in rule"),
    ],
)
def test_shapes_that_cannot_be_used_get_a_clear_error(text, cause, engine, tmp_path):
    (tmp_path / "own.ttl").write_text(PREFIXES + text)
    with pytest.raises(gndld.GndldError, match=cause):
        gndld.validate(b"100 $PA", shapes=[tmp_path / "own.ttl"], engine=engine)


@needs_corpus
def test_the_manual_has_the_counts_on_the_corpus():
    findings = gndld.validate(*(path for path in CORPUS.iterdir() if path.is_dir()), on_error=lambda error: None)
    stated = re.findall(
        r"^\| `([a-z-]+)` \| \w+ \| (\d+) \|", (ROOT / "docs" / "rules.md").read_text("utf-8"), re.MULTILINE
    )
    assert {rule: int(count) for rule, count in stated} == Counter(finding.rule for finding in findings)
