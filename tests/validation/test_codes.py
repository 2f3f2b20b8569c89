"""What the rules for codes and links quote, and their repairs in each format."""

import pytest

import gndld
from gndld.formats.dialects.patching import changes_for
from gndld.formats.dialects.pica import PicaPlus
from gndld.model.edits import edited
from gndld.model.vocabulary import load_vocabulary
from gndld.repairs.context import RepairContext
from gndld.repairs.registry import repair_for
from tests.support import converted, fixed, rules_broken

FAULTY = """005 Tp1
043 XA-FR;DE;AT
100 Müller, Hans
377 deu;ger;fra
400 $T01$UCyrl$Lces%%Мюллер, Ханс
"""
REPAIRED = FAULTY.replace("DE;AT", "XA-DE;XA-AT").replace("deu;ger;fra", "ger;fre").replace("ces", "cze")


def test_a_finding_quotes_the_value_with_its_line():
    text = """005 Tp9
011 f;x
024 orcid: 0000-0002-1825-0098
043 XA-DE;XX-YY
100 Müller, Hans
400 Müller, H.$4berc
410 Verein
500 !118540239!Goethe, Johann Wolfgang$4beza
551 !...!Berlin$4datl
670 Homepage$uwww.example.org
"""
    findings = gndld.validate(text.encode(), select="codes,relations")
    assert sorted((finding.line, finding.value) for finding in findings) == [
        (1, "Tp9"),
        (2, "x"),
        (3, "0000-0002-1825-0098"),
        (4, "XX-YY"),
        (6, "Müller, H. (berc)"),
        (7, "410 Verein"),
        (8, "118540239"),
        (9, "551 Berlin (datl)"),
        (10, "www.example.org"),
    ]


def test_a_repair_touches_only_its_code():
    assert fixed(FAULTY).decode() == REPAIRED


@pytest.mark.parametrize("form", ["pica", "marc", "marcxml", "alma", "aleph", "turtle"])
def test_codes_are_repaired_in_every_format(form):
    faulty = converted(FAULTY, form)
    assert set(rules_broken(faulty)) == {"country-unknown", "language-code"}
    assert converted(fixed(faulty), "pica3") == converted(converted(REPAIRED, form), "pica3")


def test_a_code_with_two_readings_is_not_repaired():
    (finding,) = gndld.validate("043 BY\n100 Müller, Hans".encode())  # Belarus or Bavaria
    assert (finding.rule, finding.repair) == ("country-unknown", None)


def test_the_gender_w_becomes_f():
    fields = [("032T", "", "\x1faw")]
    record = PicaPlus().read(fields)
    edits = repair_for("gender-code", RepairContext(record, load_vocabulary())).edits
    assert changes_for(edits, record, fields, PicaPlus()).replaced == {0: ("032T", "", "\x1faf")}
    assert (edited(record, edits).genders, edited(record, edits).odd_genders) == (["f"], [])


def test_the_values_of_dnb_s_rdf_are_checked():
    text = """@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> . @prefix gnd: <https://d-nb.info/gnd/> .
        gnd:118540238 a gndo:DifferentiatedPerson ; gndo:preferredNameForThePerson "Goethe, Johann" ;
            gndo:familialRelationship gnd:118540239 ; gndo:placeOfBirth gnd:2031351-2 ;
            <http://www.w3.org/2002/07/owl#sameAs> <https://isni.org/isni/0000000120999105> .
        gnd:2031351-2 a gndo:CorporateBody ; gndo:preferredNameForTheCorporateBody "Bibliothek" ;
            gndo:placeOfDeath gnd:4065105-8 ."""
    assert rules_broken(text) == [
        "identifier-check-digit",
        "link-check-digit",
        "link-target-type",
        "relation-code-type",
    ]
