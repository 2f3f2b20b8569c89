"""The graph of a record."""

import re

import pytest
from rdflib import RDF, Namespace, URIRef

import gndld
from gndld.model.ntriples import PREFIXES
from tests.support import ROOT, converted, graph_of, rule_cases

GNDO = Namespace(PREFIXES["gndo"])
KNOWN = PREFIXES | {"gnd": "https://d-nb.info/gnd/", "vocab": "https://d-nb.info/standards/vocab/gnd/"}
PERSON, BODY = "035 gnd/118540238\n100 Goethe, Johann$cvon\n", "035 gnd/118540238\n110 Verein\n"


def holds(text, pattern, **options):
    return graph_of(text, **options).query(f"ASK {{ gnd:118540238 {pattern} }}", initNs=KNOWN).askAnswer


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        (
            PERSON,
            'a gndo:DifferentiatedPerson ; gndo:gndIdentifier "118540238" ; '
            'gndo:preferredNameForThePerson "Goethe, Johann von"',
        ),
        (
            PERSON,
            "gndo:preferredNameEntityForThePerson "
            '[ gndo:surname "Goethe" ; gndo:forename "Johann" ; gndo:prefix "von" ]',
        ),
        (PERSON + "008 pxg", "a gndo:Gods"),
        (PERSON + "005 Tn6", "a gndo:UndifferentiatedPerson"),
        (PERSON + "008 pif", 'a gndo:Family ; gndo:preferredNameForTheFamily "Goethe, Johann von"'),
        (BODY + "008 kif", "a gndo:Company"),
        (
            PERSON + "400 $PPius$nX.$lPapst",
            'gndo:variantNameEntityForThePerson [ gndo:counting "X." ; gndo:nameAddition "Papst" ]',
        ),
        (
            PERSON + "400 Wolf, A.$4pseu",
            'gndo:pseudonymNameOfThePerson [ a gndo:PseudonymNameOfThePerson ; gndo:surname "Wolf" ]',
        ),
        (PERSON + "400 $T01$UCyrl$Lrus%%Гёте, И.", 'gndo:variantNameForThePerson "Гёте, И."@ru'),
        (PERSON + "700 $T01$UHebr%%$Pגתה", 'gndo:originalScriptNameOfThePerson "גתה"@und-hebr'),
        (BODY + "410 V$4abku", 'gndo:abbreviatedNameForTheCorporateBody "V"'),
        (PERSON + "548 v384$b14$4datl", 'gndo:dateOfBirth "-0384"^^xsd:gYear ; gndo:dateOfDeath "0014"^^xsd:gYear'),
        (
            PERSON + "548 28.08.1749$bXX.03.1832$4datx",
            'gndo:dateOfBirth "1749-08-28"^^xsd:date ; gndo:dateOfDeath "1832-03"^^xsd:gYearMonth',
        ),
        (PERSON + "548 XX.XX.1901$4datx", 'gndo:dateOfBirth "1901"^^xsd:gYear'),
        (PERSON + "548 19XX$b1500/01$4datl", 'gndo:dateOfBirth "[19XX]" ; gndo:dateOfDeath "[1500/01]"'),
        (
            PERSON + "548 29.02.1700$b31.04.1750$4datx",
            'gndo:dateOfBirth "[29.02.1700]" ; gndo:dateOfDeath "[31.04.1750]"',
        ),
        (PERSON + "548 $d20.-21. Jh.$4datl", 'gndo:dateOfBirthAndDeath "[20.-21. Jh.]"'),
        (PERSON + "548 $d1. Jh.$4datw", 'gndo:periodOfActivity "ca. 1. Jh."'),
        (PERSON + "548 01$4datu", 'gndo:udkCode "01"'),
        (BODY + "548 1951$b1990$4datb", 'gndo:dateOfEstablishment "1951" ; gndo:dateOfTermination "1990"'),
        (PERSON + "550 !04024055X!$4obin", "gndo:broaderTermInstantial gnd:4024055-1"),
        (PERSON + "550 Hofrat$4beru", 'gndo:professionOrOccupationAsLiteral "Hofrat"'),
        (PERSON + "500 !118607626!Schiller, Friedrich$4beza", "gndo:acquaintanceshipOrFriendship gnd:118607626"),
        (PERSON + "500 Vulpius, Christiane$4bezf", 'gndo:familialRelationship [ gndo:surname "Vulpius" ]'),
        (PERSON + "551 !gnd/4065105-8!Weimar$4orta", "gndo:place gnd:4065105-8"),
        (BODY + "551 !gnd/4065105-8!Weimar$4orta", "gndo:placeOfBusiness gnd:4065105-8"),
        (PERSON + "375 m", "gndo:gender <https://d-nb.info/standards/vocab/gnd/gender#male>"),
        (PERSON + "377 ger;lat", "gndo:languageCode <http://id.loc.gov/vocabulary/iso639-2/lat>"),
        (PERSON + "039 swd/4021455-2$vzg", 'gndo:oldAuthorityNumber "(DE-588c)4021455-2"'),
        (
            PERSON + "039 gnd/185808069",
            'owl:sameAs gnd:185808069 ; dnbt:deprecatedUri "https://d-nb.info/gnd/185808069"',
        ),
        (PERSON + "024 isni: 0000 0001 2099 9104", "owl:sameAs <https://isni.org/isni/0000000120999104>"),
        (PERSON + "678 $bDichter", 'gndo:biographicalOrHistoricalInformation "Dichter"@de'),
        (PERSON + "670 Homepage$uhttp://example.org/a b", "gndo:homepage <http://example.org/a%20b>"),
        ("035 gnd/118540238\n010 zu\n682 !118607626!", 'dnbt:canonicalUri "https://d-nb.info/gnd/118607626"'),
        ("035 gnd/118540238\n010 zd", "owl:deprecated true"),
    ],
)
def test_plain_mapping(text, pattern):
    assert holds(text, pattern, plain=True)


def test_an_exact_date_replaces_the_year():
    graph = graph_of(PERSON + "548 1749$b1832$4datl\n548 28.08.1749$4datx")
    assert [str(value) for value in graph.objects(None, GNDO.dateOfBirth)] == ["1749-08-28"]
    assert [str(value) for value in graph.objects(None, GNDO.dateOfDeath)] == ["1832"]


def test_a_day_before_christ_does_not_trouble_rdflib(caplog):
    graph = graph_of(PERSON + "548 13.07.v100$b15.03.v44$4datx")
    assert [str(value) for value in graph.objects(None, GNDO.dateOfDeath)] == ["-0044-03-15"]
    assert not caplog.records


@pytest.mark.parametrize(
    "field",
    ["551 !040064395!Wilna$4ortg", "510 !050575619!Akademie$4affi", "797 134663063\n500 !773981055!Gebauer, M.$4bezf"],
)
def test_a_record_number_never_becomes_a_gnd_id(field):
    assert {node for node in graph_of(PERSON + field).all_nodes() if "d-nb.info/gnd/" in node} == {
        URIRef(KNOWN["gnd"] + "118540238")
    }


def test_a_record_with_no_id_gets_a_stable_iri_under_the_base():
    first, second, other = (
        next(graph_of(text, base="https://example.org/x/").subjects(RDF.type))
        for text in ("100 $PPius$nX.", "100 0_ $a Pius $b X.", "100 $PPius$nXI.")
    )
    assert first == second != other
    assert first.startswith("https://example.org/x/")


def test_the_base_may_not_be_dnb_s():
    with pytest.raises(gndld.GndldError, match="DNB's namespace"):
        graph_of("100 $PPius", base="https://d-nb.info/gnd/")


def test_plain_leaves_out_the_extension_and_its_nodes():
    text = "\n".join(case.text for case in rule_cases())
    graph = graph_of(text, plain=True)
    assert b"w3id.org" not in converted(text, plain=True)
    assert all(isinstance(node, URIRef) or (None, None, node) in graph for node in graph.subjects())


def test_every_extension_term_is_defined():
    defined = set(re.findall(r"^gndld:(\w+) a ", (ROOT / "vocab" / "namespace.ttl").read_text("utf-8"), re.MULTILINE))
    files = [*ROOT.glob("gndld/**/*.py"), *ROOT.glob("gndld/queries/*"), *ROOT.glob("shapes/*"), *ROOT.glob("vocab/*")]
    used = {name for file in files for name in re.findall(r"(?:GNDLD\.|(?<!urn:)gndld:)(\w+)", file.read_text("utf-8"))}
    assert used - {"address", "name_of"} <= defined
