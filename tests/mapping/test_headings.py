"""Headings from DNB's kind of RDF, and the style rda."""

import pytest

from tests.support import headings

HEAD = """@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    <https://d-nb.info/gnd/118540238> a gndo:DifferentiatedPerson ; gndo:preferredNameForThePerson "Plato" ; """


@pytest.mark.parametrize(
    ("statements", "heading"),
    [
        ('gndo:dateOfBirth "-0427"^^xsd:gYear ; gndo:dateOfDeath "-0347"^^xsd:gYear', "Plato, v427-v347"),
        ('gndo:dateOfBirth "1749-08-28"^^xsd:date', "Plato, 1749-"),
        ('gndo:dateOfDeath "0894"^^xsd:gYear', "Plato, -894"),
        ('gndo:dateOfBirth "[3XX]"', "Plato, 3XX-"),
        ('gndo:dateOfBirthAndDeath "[4. Jh.]"', "Plato, 4. Jh."),
        ('gndo:periodOfActivity "640-700"', "Plato"),
        ('gndo:dateOfBirth "1"; gndo:broaderTermInstantial <https://d-nb.info/gnd/4006473-6>', "Plato"),
    ],
)
def test_dates_from_dnb_s_rdf(statements, heading):
    assert headings(f"{HEAD}{statements} .") == [heading]


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("100 $PMomos$lGott", "Momos (Gott)"),
        ("100 Långstrump, Efraim$lLiterarische Gestalt", "Långstrump, Efraim (Literarische Gestalt)"),
        ("100 $PNr. 1$lJongleur\n548 1950$4datl\n550 Jongleur$4berc", "Nr. 1 (Jongleur), 1950-"),
        ("100 $PMarkus$lEvangelist, Heiliger\n550 !...!Evangelist$4berc", "Markus, Evangelist, Heiliger"),
        ("100 $PGuichard$lTroyes, Bischof\n550 !...!Bischof$4berc", "Guichard, Troyes, Bischof"),
    ],
)
def test_style_rda(text, heading):
    assert headings(text, style="rda") == [heading]
