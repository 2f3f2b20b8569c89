"""RDF in named graphs and in the replies of services, RDF that is cut off, and what fix does with them."""

import json
from html import escape

import pytest

from gndld.common.errors import CutOffError, GndldError
from gndld.formats.inputs import from_bytes
from gndld.jobs.fix import Fixer
from gndld.pipeline.running import Run
from gndld.validation.checker import RuleChoice
from tests.formats.rdf_samples import GND, GNDO, NAMES, RDF, iri, lines, lobid, read
from tests.support import REAL, converted, fixed

NAMESPACES = f'xmlns:rdf="{RDF}" xmlns:g="{GNDO}"'
TRIPLES = [f'<{iri(number)}> <{GNDO}preferredNameForThePerson> "{name}"' for number, name in enumerate(NAMES)]
DESCRIPTIONS = [
    f'<rdf:Description rdf:about="{iri(number)}"><g:preferredNameForThePerson>{name}</g:preferredNameForThePerson>'
    "</rdf:Description>"
    for number, name in enumerate(NAMES)
]
PAYLOADS = [f"<rdf:RDF {NAMESPACES}>{description}</rdf:RDF>" for description in DESCRIPTIONS]
NQUADS = f"{TRIPLES[0]} .\n{TRIPLES[1]} <urn:g:1> .\n{TRIPLES[2]} _:g .\n"
TRIG = f"GRAPH <urn:g:1> {{\n{TRIPLES[0]} .\n{TRIPLES[1]}\n}}\n{{ {TRIPLES[2]} }}\n"


def oai(payloads, declarations="", more=""):
    records = "".join(f"<record><header/><metadata>{payload}</metadata></record>\n" for payload in payloads)
    return (
        f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" {declarations}><request metadataPrefix="RDFxml"/>\n'
        f"<ListRecords>{records}{more}</ListRecords></OAI-PMH>"
    )


def sru(payloads):
    records = "".join(f"<s:record><s:recordData>{payload}</s:recordData></s:record>\n" for payload in payloads)
    return f'<s:searchRetrieveResponse xmlns:s="x:"><s:records>\n{records}</s:records></s:searchRetrieveResponse>'


WRAPPED = {
    "nquads": (NQUADS, "nquads"),
    "trig": (TRIG, "trig"),
    "trig with prefixes": ("@prefix x: <x:> .\nx:g {" + " . ".join(TRIPLES) + "}", "trig"),
    "oai": (oai(PAYLOADS), "rdfxml"),
    "namespaces outside": (oai([f"<rdf:RDF>{text}</rdf:RDF>" for text in DESCRIPTIONS], NAMESPACES), "rdfxml"),
    "no rdf:RDF": (oai(DESCRIPTIONS, NAMESPACES), "rdfxml"),
    "sru": (sru(PAYLOADS), "rdfxml"),
    "packed as strings": (sru(map(escape, PAYLOADS)), "rdfxml"),
    "two replies": (oai(PAYLOADS[:1]) + '<?xml version="1.0"?>' + oai(PAYLOADS[1:]), "rdfxml"),
}


@pytest.mark.parametrize("name", WRAPPED)
def test_wrapped_rdf_is_read(name):
    text, input_format = WRAPPED[name]
    for chosen in (None, input_format):
        found, errors, _, tally = read(text, chosen)
        assert (found, errors, tally.total) == (NAMES, [], 3)


def test_a_brace_in_a_text_makes_no_trig():
    assert b"{" in fixed(f'@prefix x: <x:> . # {{\n{TRIPLES[0]} ; x:p """a\n{{""", "{{" .')


def test_a_broken_quad_costs_its_record():
    found, errors, _, _ = read(NQUADS.replace("<urn:g:1>", '"g"'), "nquads")
    assert (found, [error.place.line for error in errors]) == ([NAMES[0], NAMES[2]], [2])


def test_the_blank_nodes_of_two_payloads_stay_apart():
    node = '<g:preferredNameEntityForThePerson><rdf:Description rdf:nodeID="n" g:personalName="P{}"/>'
    payloads = [
        payload.replace("</rdf:Desc", node.format(number) + "</g:preferredNameEntityForThePerson></rdf:Desc")
        for number, payload in enumerate(PAYLOADS)
    ]
    assert read(oai(payloads))[0] == ["P0", "P1", "P2"]


@pytest.mark.parametrize("reply", [oai, sru])
@pytest.mark.parametrize(
    ("payload", "cause"),
    [
        ("<dc><title>A</title></dc>", "holds <dc>, which is no RDF/XML"),
        ("", "holds no triple"),
        (PAYLOADS[1].replace("Udo", "U&do"), "the XML is broken"),
        (DESCRIPTIONS[1], "the prefix rdf: is not declared"),
        (PAYLOADS[1].replace('about="', 'about="a b'), "an IRI is not valid"),
        ("<diagnostic><message>Not in this schema</message></diagnostic>", "with an error: Not in this schema"),
    ],
)
def test_a_payload_that_cannot_be_read_is_told_and_counted(reply, payload, cause):
    found, errors, _, tally = read(reply([PAYLOADS[0], payload, PAYLOADS[2]]))
    assert (found, tally.unreadable, [error.place.line for error in errors]) == ([NAMES[0], NAMES[2]], 1, [3])
    assert cause in str(errors[0])


def test_what_a_reply_says_beside_its_payloads_is_told():
    deleted = '<record><header status="deleted"><identifier>oai:x:7</identifier></header></record>'
    found, errors, notices, tally = read(oai(PAYLOADS, more=deleted))
    assert (found, errors, tally.total) == (NAMES, [], 4)
    assert notices == ["input:5: the reply marks oai:x:7 as deleted, and gives no GND id"]
    assert read(oai(PAYLOADS, more="<record><header/></record>"))[3].unreadable == 1
    assert read(oai(PAYLOADS, more=DESCRIPTIONS[0]))[3].unreadable == 1
    assert "badArgument no such set" in str(read(oai([], more='<error code="badArgument">no such set</error>'))[1][0])


@pytest.mark.parametrize("more", ["", "<resumptionToken/>", '<error code="noRecordsMatch">none</error>'])
def test_an_empty_reply_is_no_error(more):
    assert read(oai([], more=more))[:2] == ([], [])


@pytest.mark.parametrize(
    ("text", "input_format"),
    [
        (NQUADS, "nquads"),
        (TRIG, "trig"),
        ("".join(f"{triple} .\n" for triple in TRIPLES), "ntriples"),
        ("".join(f"{triple} .\n" for triple in TRIPLES), "turtle"),
        (f"<rdf:RDF {NAMESPACES}>{''.join(DESCRIPTIONS)}</rdf:RDF>", "rdfxml"),
        (oai(PAYLOADS), "rdfxml"),
    ],
    ids=range(6),
)
def test_a_file_cut_off_inside_a_statement_says_so(text, input_format):
    for end in range(3, len(text) - 1, 7):
        if not text[:end].rstrip().endswith((" .", "}")):
            found, errors, _, _ = read(text[:end], input_format)
            assert [type(error) for error in errors] == [CutOffError], text[:end]
            assert found == NAMES[: len(found)]


@pytest.mark.skipif(not REAL.is_dir(), reason="the real files of ../shared are not here")
def test_a_real_reply_is_read():
    found, errors, _, tally = read(REAL / "lodmill-oai-2014.xml")
    assert (len(found), errors, tally.total) == (3, [], 3)


SAINT = lobid(
    preferredName="Proba",
    preferredNameEntityForThePerson={"personalName": ["Proba"]},
    gender=[{"id": "https://d-nb.info/standards/vocab/gnd/gender#female"}],
    broaderTermInstantial=[{"id": f"{GND}4117606-6", "label": "Heilige"}],
)
AS_TRIPLES = converted(json.dumps(SAINT)).decode()
EXPANDED = json.loads(converted(AS_TRIPLES, "jsonld"))
NOT_WRITTEN = {
    "lobid": json.dumps(SAINT),
    "inline": json.dumps(SAINT | {"@context": {"id": "@id", "type": "@type", "@vocab": GNDO}}),
    "lines": lines([EXPANDED, {"@id": "x:a", "x:p": 1}]),
    "named graph": json.dumps({"@id": "urn:g:1", "@graph": EXPANDED}),
    "nquads": AS_TRIPLES.replace(" .\n", " <urn:g:1> .\n"),
    "trig": f"<urn:g:1> {{\n{AS_TRIPLES}}}",
    "reply": sru([converted(AS_TRIPLES, "rdfxml").decode().partition("?>")[2]]),
}


@pytest.mark.parametrize("name", [name for name in NOT_WRITTEN if name not in ("nquads", "trig", "named graph")])
def test_fix_shows_its_repairs_and_writes_no_other_form(name):
    source = from_bytes(NOT_WRITTEN[name].encode())
    with source.open() as stream:
        assert b"Proba, Heilige" in b"".join(Fixer(Run([]), RuleChoice()).fix(source, stream, as_diff=True))
    with pytest.raises(GndldError, match="convert first"):
        fixed(NOT_WRITTEN[name])


def test_fix_writes_plain_json_ld_and_tells_of_a_lost_context():
    messages = []
    assert b"Proba, Heilige" in fixed(json.dumps({"@context": {"g": GNDO}, "@graph": EXPANDED}), messages)
    assert "does not keep its context" in str(messages[0])
