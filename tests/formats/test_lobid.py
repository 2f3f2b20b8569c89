"""lobid-gnd's JSON gives the graph that DNB's RDF would."""

import gzip
import json
import unicodedata

import pytest
from rdflib import Graph
from rdflib.compare import isomorphic

import gndld
from gndld.model.ntriples import PREFIXES
from tests.formats.rdf_samples import GND, GNDO, LOBID, NAMES, iri, lines, lobid, read
from tests.support import REAL, converted, how_many, rules_broken

HEADER = "".join(f"@prefix {name}: <{address}> .\n" for name, address in PREFIXES.items())
POPE = {"id": f"{GND}4044561-6", "label": "Papst"}
PAINTER = {"id": f"{GND}4037215-7", "label": "Maler"}


def plain_graph(record):
    return Graph().parse(data=converted(json.dumps(record), plain=True), format="nt")


def test_a_person_has_the_triples_of_dnb():
    child = {"id": iri(1), "label": NAMES[1]}
    collection = {"id": "http://www.wikidata.org/entity/Q1", "name": "A file"}
    record = lobid(
        type=["AuthorityResource", "Person", "DifferentiatedPerson", "Pseudonym"],
        variantName=["Probe, P."],
        dateOfBirth=["-0050"],
        dateOfDeath=["0012-03-04"],
        periodOfActivity=["0001"],
        biographicalOrHistoricalInformation=['Eine "Probe"'],
        professionOrOccupation=[PAINTER, POPE],
        familialRelationship=[child],
        hasChild=[child],
        deprecatedUri=[iri(7)],
        wikipedia=[{"id": "https://de.wikipedia.org/wiki/P", "label": "https://de.wikipedia.org/wiki/P"}],
        depiction=[{"id": "https://example.org/p.jpg", "thumbnail": "https://example.org/t.jpg"}],
        sameAs=[
            {"id": iri(7)},
            {"id": "http://viaf.org/viaf/1", "collection": collection},
            {"id": f"{iri(0)}/about", "collection": collection},
            {"id": "https://de.wikipedia.org/wiki/P", "collection": collection},
        ],
        describedBy={"id": f"{iri(0)}/about", "dateModified": "2020-01-02T03:04:05", "creator": {"id": "urn:x:dnb"}},
    )
    expected = f"""{HEADER}
        <{iri(0)}> a gndo:Pseudonym ; gndo:gndIdentifier "{record["gndIdentifier"]}" ;
            gndo:preferredNameForThePerson "Probe, Pia" ; gndo:variantNameForThePerson "Probe, P." ;
            gndo:preferredNameEntityForThePerson [ gndo:forename "Pia" ; gndo:surname "Probe" ] ;
            gndo:dateOfBirth "-0050"^^xsd:gYear ; gndo:dateOfDeath "0012-03-04"^^xsd:date ;
            gndo:periodOfActivity "0001" ; gndo:biographicalOrHistoricalInformation 'Eine "Probe"'@de ;
            gndo:professionOrOccupation <{PAINTER["id"]}>, <{POPE["id"]}> ;
            gndo:familialRelationship <{iri(1)}> ;
            <https://d-nb.info/standards/elementset/agrelon#hasChild> <{iri(1)}> ;
            dnbt:deprecatedUri "{iri(7)}" ; foaf:page <https://de.wikipedia.org/wiki/P> ;
            owl:sameAs <{iri(7)}>, <http://viaf.org/viaf/1> ; wdrs:describedby <{iri(0)}/about> .
        <{iri(0)}/about> dcterms:modified "2020-01-02T03:04:05"^^xsd:dateTime ; dcterms:creator <urn:x:dnb> ."""
    assert isomorphic(plain_graph(record), Graph().parse(data=expected))
    assert read(json.dumps(record))[3].total == 1


@pytest.mark.parametrize(
    ("general", "specific"),
    [
        ("Person", "UndifferentiatedPerson"),
        ("Family", "Family"),
        ("CorporateBody", "OrganOfCorporateBody"),
        ("ConferenceOrEvent", "SeriesOfConferenceOrEvent"),
        ("PlaceOrGeographicName", "Country"),
        ("SubjectHeading", "SubjectHeadingSensoStricto"),
        ("Work", "MusicalWork"),
    ],
)
def test_names_get_the_property_of_their_type(general, specific):
    record = {"@context": LOBID, "id": iri(0), "type": ["AuthorityResource", general, specific]}
    expected = f"""{HEADER}<{iri(0)}> a gndo:{specific} ;
        gndo:preferredNameForThe{general} "A" ; gndo:variantNameForThe{general} "B" ."""
    assert isomorphic(plain_graph(record | {"preferredName": "A", "variantName": ["B"]}), Graph().parse(data=expected))


def test_a_place_has_its_geometry():
    written = converted(json.dumps(lobid(hasGeometry=[{"type": "Point", "asWKT": ["Point ( 1 2 )"]}]))).decode()
    assert "<http://www.opengis.net/ont/sf#Point>" in written
    assert '#asWKT> "Point ( 1 2 )"^^<http://www.opengis.net/ont/geosparql#wktLiteral>' in written


def test_the_way_back_has_each_link_once_with_its_label():
    record = lobid(
        professionOrOccupation=[PAINTER, {"id": f"{GND}4029050-5", "label": "Jurist"}],
        broaderTermInstantial=[{"id": f"{GND}4000464-8", "label": "Adel"}],
        placeOfBirthAsLiteral=["Probstadt"],
        familialRelationship=[{"id": iri(1), "label": "Probus II., Probstadt, Bischof"}],
    )
    written = converted(lines([record, record]), "pica3").decode().splitlines()
    links = [line[:4] + line[4:].rpartition("!")[2] for line in written if line[:1] == "5"]
    assert links == [
        "500 $PProbus$nII.$lProbstadt, Bischof$4bezf",
        "550 Maler$4berc",
        "550 Jurist$4beru",
        "550 Adel$4obin",
        "551 Probstadt$4ortg",
    ]


def named(personal, **parts):
    return {"preferredName": personal, "preferredNameEntityForThePerson": {"personalName": [personal]} | parts}


def test_rules_see_the_labels_and_not_the_order_of_professions():
    prophet = {"id": iri(5), "label": "Prophet"}
    assert set(rules_broken(json.dumps(lobid(**named("Probus"), broaderTermInstantial=[prophet])))) > set(
        rules_broken(json.dumps(lobid(**named("Probus"), broaderTermInstantial=[{"id": iri(5)}])))
    )
    bishop = {"id": iri(6), "label": "Bischof"}
    for title, name in ((POPE, named("Probus", counting=["I."], nameAddition=["Papst"])), (bishop, named("Probus"))):
        orders = ([title, PAINTER], [PAINTER, title])
        first, second = (rules_broken(json.dumps(lobid(**name, professionOrOccupation=order))) for order in orders)
        assert first == second


RECORDS = [lobid(number) for number in range(3)]
BARE = [{key: value for key, value in record.items() if key != "@context"} for record in RECORDS]
REPLY = {"@context": LOBID, "id": "x:reply", "totalItems": 3, "member": BARE, "aggregation": {"type": [{"key": "a"}]}}
INLINE = {"id": "@id", "type": "@type", "@vocab": GNDO}


@pytest.mark.parametrize(
    "text",
    [
        lines(RECORDS),
        lines(RECORDS).replace("https://lobid", "http://lobid"),
        lines(BARE),
        json.dumps(RECORDS),
        "".join(json.dumps(record, indent=2) for record in RECORDS),
        json.dumps(REPLY, indent=2),
        json.dumps(REPLY, sort_keys=True),
        json.dumps({"@graph": BARE, "@context": LOBID}),
        lines({"@context": LOBID, "@graph": record} for record in BARE),
        lines(record | {"@context": INLINE} for record in RECORDS),
        lines(record | {"@context": INLINE, "type": "DifferentiatedPerson"} for record in RECORDS),
    ],
    ids=range(11),
)
def test_every_layout_gives_the_records_and_nothing_else(text):
    found, errors, _, tally = read(text)
    assert (found, errors, tally.total) == (NAMES, [], 3)
    assert "name-required" not in rules_broken(text)


def test_an_empty_reply_is_no_error_and_a_record_may_have_members():
    assert read(json.dumps(REPLY | {"totalItems": 0, "member": []}))[:2] == ([], [])
    assert read(json.dumps(lobid(member=[{"id": iri(1), "label": NAMES[1]}])))[:2] == (NAMES[:1], [])


@pytest.mark.skipif(not (REAL / "lobid-json").is_dir(), reason="the real files of ../shared are not here")
def test_real_records_have_their_names_and_few_errors():
    files = sorted((REAL / "lobid-json").glob("*.json"))
    lines = gzip.decompress((REAL / "lobid-json" / "born-1850s.jsonl.gz").read_bytes()).splitlines()[:: how_many(4, 1)]
    records = [json.loads(text) for text in (*(path.read_bytes() for path in files), *lines)]
    sources = [*files, b"\n".join(lines)]
    expected = {
        record["id"]: unicodedata.normalize("NFC", record["preferredName"])
        for record in records
        if "Work" not in record["type"]  # its heading opens with its creator
    }
    found = {heading.id: heading.heading for heading in gndld.headings(sources)}
    assert len(found) == len({record["id"] for record in records})
    assert [name for key, name in expected.items() if not found[key].startswith(name)] == []
    with_errors = {finding.record for finding in gndld.validate(sources) if finding.severity == "error"}
    assert len(with_errors) < 0.005 * len(expected)
