"""A query that names rdfs:subClassOf gets the class hierarchy, and no other query does."""

import shutil

import pyoxigraph
import pytest

from gndld.jobs.query import answer_to
from gndld.model.classes import hierarchy
from gndld.model.ntriples import GNDO, RDFS
from gndld.store.sparql import TABLE, Query, run_query
from tests.support import CASES, REFERENCE, ROOT, cli

PERSONS = "SELECT DISTINCT ?x { ?x a/rdfs:subClassOf* gndo:Person }"
ONTOLOGY = REFERENCE / "gnd-ontology-1.3.0.rdf"


def test_over_files():
    assert len(cli("query", PERSONS, CASES / "shapes" / "two-persons.txt", "--format", "csv").out.split()) == 3


def test_over_a_store_of_the_release(tmp_path):
    shutil.unpack_archive(ROOT / "tests" / "release" / "store-format-1" / "store.tar.gz", tmp_path, filter="data")

    def rows(text, run=run_query):
        return set(run(Query(tmp_path / "store", text, TABLE, TABLE)).rows)

    everything = rows("SELECT * { ?s ?p ?o }", answer_to)  # which adopts the old store
    assert rows(PERSONS) == rows("SELECT ?x { ?x gndo:preferredNameForThePerson ?name }") != set()
    assert rows("SELECT * { ?s ?p ?o } # no rdfs:subClassOf here") == everything


@pytest.mark.skipif(not ONTOLOGY.exists(), reason="the reference files are missing")
def test_it_is_that_of_the_ontology():
    quads = pyoxigraph.parse(path=ONTOLOGY, format=pyoxigraph.RdfFormat.RDF_XML)
    triples = {tuple(map(str, quad.triple)) for quad in quads}
    assert set(hierarchy()) == {
        triple for triple in triples if triple[1] == RDFS.subClassOf and GNDO.name_of(triple[2])
    }
