"""RDF that has only a name literal."""

import pytest

import gndld
from tests.support import converted, fixed, names, rules_broken


def person(literal, more=""):
    return f"""@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
        <https://example.org/p> a gndo:DifferentiatedPerson ; gndo:preferredNameForThePerson {literal} {more} ."""


SAINT = "; gndo:broaderTermInstantial <https://d-nb.info/gnd/4024055-1>"


@pytest.mark.parametrize("engine", ["fast", "pyshacl"])
@pytest.mark.parametrize(
    ("literal", "more", "broken"),
    [
        ("Kasper, Walter, Kardinal", "", ["modern-name-title"]),
        ("Julius, Würzburg, Fürstbischof", "", ["title-link-missing", "title-not-normalised"]),
        ("Gallus", f"{SAINT} ; gndo:variantNameForThePerson 'Gallo'", ["saint-marker-missing", "saint-marker-variant"]),
        ("Hahn-Hahn, Ida, Gräfin", "", []),
        # As a surname form each would have an error, and as a personal name none; or the other way round.
        ("Zwirbel, Quendel, Kardinal", "", []),
        ("Schmidt, Engel", "; gndo:dateOfBirth '1950'", []),
    ],
)
def test_the_rules_see_the_parts_that_are_beyond_doubt(literal, more, broken, engine):
    assert rules_broken(person(f'"{literal}"', more), engine=engine) == broken


@pytest.mark.parametrize(
    ("literal", "fields"),
    [
        ("Johannes II., Jerusalem, Bischof", ["100 $PJohannes$nII.$lJerusalem, Bischof"]),
        ("Goethe, Johann Wolfgang von, 1749-1832", ["100 Goethe, Johann Wolfgang$cvon", "548 1749$b1832$4datl"]),
    ],
)
def test_the_way_to_the_catalogue(literal, fields):
    assert converted(person(f'"{literal}"'), "pica3").decode().splitlines() == fields


def test_a_repair_keeps_the_language_tag_and_the_variants_and_brings_in_no_node():
    once = fixed(person('"Kasper, Walter, Kardinal"@de', "; gndo:variantNameForThePerson 'Kasper, Gualtiero'"))
    assert names(once) == [("Kasper, Walter", ["Kasper, Gualtiero", "Kasper, Walter, Kardinal"])]
    assert b'"Kasper, Walter"@de' in once
    assert b"NameEntity" not in once


def test_a_repair_on_a_split_in_doubt_is_unsafe():
    (finding,) = gndld.validate(person('"Albertus, Magnus"', SAINT).encode())
    assert (finding.rule, finding.repair) == ("saint-marker-missing", "unsafe")


def test_local_shapes_do_not_see_the_derived_nodes(tmp_path):
    (tmp_path / "parts.ttl").write_text("""@prefix sh: <http://www.w3.org/ns/shacl#> .
        @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
        [] sh:targetClass gndo:DifferentiatedPerson ; sh:path gndo:preferredNameEntityForThePerson ; sh:minCount 1 .""")
    assert rules_broken(person('"Kasper, Walter"'), shapes=tmp_path / "parts.ttl") == ["parts"]


@pytest.mark.parametrize("node", ["<https://example.org/name>", "[]"])
def test_a_name_whose_node_has_no_parts_here_is_checked_by_its_literal_and_not_repaired(node):
    more = f"""; gndo:preferredNameEntityForThePerson {node} ;
        gndo:variantNameForThePerson "Casper, Walter" ; gndo:variantNameEntityForThePerson {node}"""
    data = person('"Kasper, Walter, Kardinal"', more)
    assert rules_broken(data) == ["modern-name-title"]
    assert names(data) == [("Kasper, Walter, Kardinal", ["Casper, Walter"])]
    messages = []
    assert fixed(data, messages, unsafe=True).decode() == data
    assert "the parts of a name do not stand with the record" in str(messages[-1])
