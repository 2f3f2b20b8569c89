"""The findings and repairs for dates, persons and families, in each kind of input."""

import pytest

import gndld
from gndld.validation.loading import load_rules
from tests.support import converted, fixed, rules_broken

RULES = load_rules().rules
REPAIRED = [
    "date-syntax", "date-formats-differ", "date-unknown-birth", "date-code-precision", "date-exact-without-years",
    "person-subfield", "kinship-term", "fiction-entity-code", "pseudonym-backlink", "noble-links",
    "family-date-missing",
]  # fmt: skip


@pytest.mark.parametrize("rule_id", REPAIRED)
@pytest.mark.parametrize("form", ["marc", "aleph", "turtle"])
def test_a_repair_works_in_other_formats(rule_id, form):
    data = converted(RULES[rule_id].wrong, form)
    assert rules_broken(data, select=rule_id) == [rule_id]
    assert rules_broken(fixed(data, select=(rule_id,)), select=rule_id) == []


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("100 Müller, Hans\n548 1900-02-01$4datz", "548 01.02.1900$4datz"),
        (
            "100 Müller, Hans\n548 1900-02-01$b1950-03-01$4datz$vlaut Brief",
            "548 01.02.1900$b01.03.1950$4datz$vlaut Brief",
        ),
        ("100 Guttenberg, Karl von und zu", "100 Guttenberg, Karl$cvon und zu"),
    ],
)
def test_the_repaired_field(wrong, right):
    assert right in fixed(wrong).decode().splitlines()


def test_a_finding_quotes_its_value_and_line():
    findings = gndld.validate("100 Müller, Hans\n375 w\n548 1900$b1950$4datl\n548 1940$b1930$4datw".encode())
    assert [(finding.value, finding.line) for finding in findings] == [("1940-1930 (datw)", 4), ("375 w", 2)]


def test_the_dates_of_dnb_s_rdf_are_checked():
    data = converted("110 Gesangverein\n548 1950$b1900$4datb", "turtle", plain=True)
    assert rules_broken(data) == ["span-order"]


def test_a_table_with_vague_dates_has_no_error(tmp_path):
    table = "surname,forename,born,died\nA,Bo,1900,1.3.1950\nC,Do,1.2.1900,ca. 1950\nE,Fo,1480/85,nach 1520\n"
    (tmp_path / "persons.csv").write_text(table)
    assert {finding.severity for finding in gndld.validate(tmp_path / "persons.csv")} == {"warning"}
