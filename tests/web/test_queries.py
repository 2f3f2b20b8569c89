from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from lxml import html
from rdflib import Graph, Namespace, URIRef
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from gndld.pages.bar_chart import bar_chart
from tests.support import stand_in

POPE = "SELECT ?heading { <https://d-nb.info/gnd/118598546> gndld:heading ?heading }"
HEADING = "Benedikt XVI., Papst, 1927-2022"
ENDLESS = "{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"


def ask(server, query, accept="*/*"):
    return requests.post(f"{server}/sparql", {"query": query}, headers={"Accept": accept})


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
@pytest.mark.parametrize("form", ["xml", "json", "csv", "tsv"])
def test_rdflib_s_client(method, form, server):
    graph = Graph(SPARQLStore(f"{server}/sparql", method=method, returnFormat=form), "urn:x-rdflib:default")
    assert [str(row.heading) for row in graph.store.query(POPE)] == [HEADING]


def test_ask_and_construct(server):
    assert ask(server, "ASK { ?s ?p ?o }").json()["boolean"] is True
    reply = ask(server, "CONSTRUCT WHERE { gnd:118598546 gndld:heading ?o }", "application/ld+json")
    assert [str(value) for value in Graph().parse(data=reply.text, format="json-ld").objects()] == [HEADING]
    assert ask(server, POPE, "image/png").status_code == 406


def test_a_syntax_error_is_a_400_with_its_position(server):
    reply = ask(server, "SELECT *\nWHERE { ?s ?p }")
    assert (reply.status_code, "error at 2:" in reply.text) == (400, True)


def test_updates_are_refused(server):
    assert requests.post(f"{server}/sparql", {"update": "CLEAR ALL"}).status_code == 403
    assert ask(server, "DELETE WHERE { ?s ?p ?o }").status_code == 400
    assert HEADING in ask(server, POPE).text


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
        "SELECT * { ?s ?p ?o.sErViCe#\nSILENT<URL>{} }",
        "SELECT * { \\u0053ERVICE <URL> { ?s ?p ?o } }",
        "ASK { FILTER EXISTS { SERVICE <URL> {} } }",
        "LOAD <URL>",
    ],
)
def test_no_query_calls_out(query, server):
    with stand_in(lambda request: "") as (address, calls):
        assert ask(server, query.replace("URL", address)).status_code == 400
        assert ask(server, f"SELECT * FROM <{address}> {{ ?s ?p ?o }}").json()["results"]["bindings"] == []
    assert calls == []


def test_the_word_service_is_allowed_as_text(server):
    assert "Secret Service" in ask(server, 'SELECT ("Secret Service" AS ?service) {}').text


def test_limits_stop_a_query_while_pages_go_on(server):
    with ThreadPoolExecutor() as threads:
        slow = threads.submit(ask, server, f"SELECT (COUNT(*) AS ?n) {ENDLESS}")
        assert requests.get(f"{server}/gnd/118598546").ok
        assert (slow.result().status_code, "time limit" in slow.result().text) == (503, True)
    large = ask(server, f'SELECT ("{"x" * 5000}" AS ?text) {ENDLESS}')
    assert (large.status_code, "larger than the limit" in large.text) == (413, True)
    assert HEADING in ask(server, POPE).text


def test_the_download_holds_no_formula(server):
    reply = requests.post(f"{server}/sparql", {"query": 'SELECT ("=1+1" AS ?x) {}', "format": "spreadsheet"})
    assert reply.content.decode("utf-8-sig").split() == ["x", "'=1+1"]


def page_of(server, query):
    return html.fromstring(ask(server, query, "text/html").text)


def test_a_result_links_headings_and_has_a_link_and_downloads(server):
    page = page_of(server, 'SELECT ?record ?n { VALUES (?record ?n) { (gnd:118598546 4) ("<i>x</i>" 1) } }')
    assert [(link.text, link.get("href")) for link in page.xpath("//td/a")] == [(HEADING, "/gnd/118598546")]
    assert page.xpath("//*[@id='chart']//rect/@width") == ["100.0%", "25.0%"]
    assert not page.xpath("//i")
    link = server + page.get_element_by_id("permalink").get("href")
    assert HEADING in requests.get(link, headers={"Accept": "text/html"}).text
    reply = requests.get(f"{link}&download=json", headers={"Accept": "text/html"})
    assert (reply.json()["head"]["vars"], "result.json" in reply.headers["Content-Disposition"]) == (
        ["record", "n"],
        True,
    )
    *_, rdf_xml = page_of(server, "DESCRIBE gnd:118598546").xpath("//a[contains(@href, 'download=')]/@href")
    assert Graph().parse(data=requests.get(server + rdf_xml).text, format="xml")


def test_bars_go_both_ways_from_zero():
    def chart(*values):
        return bar_chart([('"a"', f'"{value}"^^<http://www.w3.org/2001/XMLSchema#double>') for value in values])

    assert [(bar.start, bar.length) for bar in chart(-1, 3, 0).bars] == [(0, 25), (25, 75), (25, 0)]
    assert [bar.length for bar in chart(0, 0).bars] == [0, 0]
    assert chart(1, "NaN") is None


@pytest.mark.parametrize(
    ("query", "marked"),
    [
        ("SELECT *\r\nWHERE { ?ä gnod:name ?o }", "gnod:name"),
        ("SELECT * { ?s ?p ?o }\nLIMT 5", "LIMT"),
        ("ASK { ?s ?p ?o ?next ?p ?o }", "?next"),
        ("ASK {\n\n", "{"),
    ],
)
def test_an_error_is_marked(query, marked, server):
    assert page_of(server, query).get_element_by_id("error-place").text == marked


@pytest.mark.parametrize("media_type", ["text/turtle", "application/rdf+xml", "application/ld+json"])
def test_the_service_describes_itself(media_type, server):
    graph = Graph().parse(data=requests.get(f"{server}/sparql", headers={"Accept": media_type}).text, format=media_type)
    sd = Namespace("http://www.w3.org/ns/sparql-service-description#")
    assert list(graph.objects(None, sd.endpoint)) == [URIRef(f"{server}/sparql")]
