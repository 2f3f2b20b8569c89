import io

import pymarc
import pytest
import requests
from rdflib import Graph, URIRef
from rdflib.compare import isomorphic

HEADING = URIRef("https://w3id.org/gndld/ns#heading")


def get(server, path, accept="*/*"):
    return requests.get(server + path, headers={"Accept": accept}, allow_redirects=False)


@pytest.mark.parametrize(
    ("suffix", "media_type"),
    [
        ("ttl", "text/turtle"),
        ("nt", "application/n-triples"),
        ("rdf", "application/rdf+xml"),
        ("jsonld", "application/ld+json"),
    ],
)
def test_a_record_as_rdf_by_accept_and_by_suffix(suffix, media_type, server):
    negotiated, named = get(server, "/gnd/118540238", media_type), get(server, f"/gnd/118540238.{suffix}", "text/html")
    assert negotiated.content == named.content
    assert named.headers["Content-Type"].startswith(media_type)
    assert named.headers["Access-Control-Allow-Origin"] == "*"
    assert isomorphic(Graph().parse(data=named.text, format=media_type), Graph().parse(f"{server}/gnd/118540238.nt"))


def test_rdflib_dereferences_a_record(server):
    heading = Graph().parse(f"{server}/gnd/118598546").value(URIRef("https://d-nb.info/gnd/118598546"), HEADING)
    assert str(heading) == "Benedikt XVI., Papst, 1927-2022"


def test_a_record_as_marcxml(server):
    (record,) = pymarc.parse_xml_to_array(io.BytesIO(get(server, "/gnd/118540238", "application/marcxml+xml").content))
    assert record["100"]["a"] == "Müller, Hans"


@pytest.mark.parametrize(
    ("path", "accept", "status", "location"),
    [
        ("/gnd/185808069", "*/*", 301, "/gnd/118540238"),
        ("/gnd/131233130.ttl", "*/*", 301, "/gnd/118540238.ttl"),
        ("/gnd/134492374", "text/html", 410, None),
        ("/gnd/4034724-2", "*/*", 404, None),
        ("/gnd/%00%22%3E", "*/*", 404, None),
        ("/gnd/118540238", "image/png", 406, None),
        ("/gnd/118540238", "text/html;q=0, text/*", 200, None),
        ("/browse?page=x", "*/*", 400, None),
        ("/search?q=%22*+NEAR(", "*/*", 200, None),
    ],
)
def test_statuses(path, accept, status, location, server):
    reply = get(server, path, accept)
    assert (reply.status_code, reply.headers.get("Location")) == (status, location)


def test_record_text_stays_text(server):
    for path in ("/gnd/118540238", "/search?q=<script>alert(1)", "/reconcile/preview?id=118540238"):
        page = get(server, path, "text/html").text
        assert "Müller, Hans" in page
        assert "<script>" not in page
        assert 'href="javascript' not in page


def test_the_page_has_links_in_both_styles_and_every_dialect(server):
    page = get(server, "/gnd/118598546", "text/html").text
    expected = ("Benedikt XVI., Papst, 1927-2022", 'href="/gnd/118540238"', "<svg", "PICA3", "Aleph IDS", "Alma")
    assert [text for text in expected if text not in page] == []


@pytest.mark.parametrize("path", ["/", "/browse?term=Papst", "/check", "/sparql", "/rules", "/ns", "/gnd/118540238"])
def test_pages_are_in_german_too_and_load_nothing_from_elsewhere(path, server):
    reply = requests.get(server + path, headers={"Accept": "text/html", "Accept-Language": "de-AT, en;q=0.5"})
    assert '<html lang="de">' in reply.text
    assert "default-src 'none'" in reply.headers["Content-Security-Policy"]


@pytest.mark.parametrize("path", ["/rules", "/ns", "/ns.jsonld"])
def test_rules_and_vocabulary_for_machines(path, server):
    assert len(Graph().parse(server + path)) > 500
