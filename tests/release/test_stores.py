"""A store that a release wrote opens whole.

Each folder store-format-N holds such a store, the files that were loaded into it, and in graph.ttl what that
release answered to a query for everything. The logs of Oxigraph are left out.
"""

import shutil
from pathlib import Path

import pytest
import rdflib
import requests
from rdflib.compare import isomorphic

from tests.support import cli, serving

RELEASED = sorted(Path(__file__).parent.glob("store-format-*"))
HEADINGS = [
    "Benedikt XVI., Papst, 1927-2022",
    "Katholische Kirche. Papst (2005-2013 : Benedikt XVI.)",
    "Lydia, Heilige, Biblische Person",
    "Willibald, Eichstätt, Bischof, Heiliger, 700-786",
]


@pytest.fixture(params=RELEASED, ids=lambda path: path.name)
def released(request):
    return request.param


@pytest.fixture
def store(released, tmp_path):
    shutil.unpack_archive(released / "store.tar.gz", tmp_path, filter="data")
    return tmp_path / "store"


def whole_graph(store):
    return rdflib.Graph().parse(data=cli("query", "CONSTRUCT WHERE { ?s ?p ?o }", "--store", store).out)


def headings_in(store):
    answer = cli("query", "SELECT ?heading { ?record gndld:heading ?heading } ORDER BY ?heading", "--store", store)
    return answer.out.splitlines()[2:]


def test_it_has_every_triple(store, released):
    assert isomorphic(whole_graph(store), rdflib.Graph().parse(released / "graph.ttl"))


def test_its_records_give_the_same_graph_anew(store, released):
    for graph in store.glob("graph-*"):
        shutil.rmtree(graph)
    assert cli("load", "-", "--store", store).returncode == 0
    assert isomorphic(whole_graph(store), rdflib.Graph().parse(released / "graph.ttl"))


def test_it_is_searched_and_served(store):
    with serving("--store", store) as address:
        assert HEADINGS[0] in requests.get(f"{address}/search", {"q": "ratzinger"}).text
        assert HEADINGS[3] in requests.get(f"{address}/search", {"q": "willibald eichstaett"}).text
        assert HEADINGS[2] in requests.get(f"{address}/browse", {"term": "Heilige"}).text
        assert HEADINGS[1] in requests.get(f"{address}/gnd/118598546.html").text
        assert HEADINGS[3] in requests.get(f"{address}/local/willibald.html").text
        merged = requests.get(f"{address}/gnd/134492374", allow_redirects=False)
        assert (merged.status_code, merged.headers["Location"]) == (301, "/gnd/118598546")
        assert requests.get(f"{address}/gnd/131233130").status_code == 410


def test_it_takes_a_further_load(store):
    assert headings_in(store) == HEADINGS
    changes = "035 gnd/119089734\n100 $PLydia$lvon Philippi\n\n035 gnd/118540238\n100 Zander, Anna\n"
    assert cli("load", "-", "--store", store, stdin=changes).returncode == 0
    assert headings_in(store) == [*HEADINGS[:2], "Lydia, von Philippi", HEADINGS[3], "Zander, Anna"]
    with serving("--store", store) as address:
        assert "Zander, Anna" in requests.get(f"{address}/search", {"q": "zander"}).text
        assert HEADINGS[2] not in requests.get(f"{address}/search", {"q": "lydia"}).text
