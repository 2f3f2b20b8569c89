"""Seeded property tests of the parsers and writers."""

import random
import unicodedata
from xml.sax.saxutils import escape

import pytest
from rdflib import Graph, URIRef

from gndld.jobs.convert import CATALOGUE_FORMATS
from tests.formats.fuzzing import exercise, mutated
from tests.formats.samples import RDF, samples
from tests.support import EXAMPLES, converted, headings, how_many

INPUTS = samples() | {"table": (EXAMPLES / "persons.csv").read_bytes()}
NOTE = URIRef("https://d-nb.info/standards/elementset/gnd#biographicalOrHistoricalInformation")
ODD_TEXT = [*'"\\&$é歌😀#!@', "\\n", "'''", '"""', " .", "<a>", "]]>", "$$", "$b", "e\u0301", "_:b", "%%"]


def odd_text(seed, pieces=ODD_TEXT):
    return "x" + "".join(random.Random(seed).choices(pieces, k=8)) + "y"


def marcxml(tag, code, text):
    field = f'<datafield tag="{tag}" ind1="0" ind2=" "><subfield code="{code}">{escape(text)}</subfield></datafield>'
    return f"<record>{field}</record>"


@pytest.mark.parametrize("name", INPUTS)
def test_mutated_input_gives_records_or_a_clean_error(name):
    for seed in range(how_many(4, 40)):
        chance = random.Random(seed)
        exercise(mutated(INPUTS[name], chance), chance)


@pytest.mark.parametrize("name", RDF)
def test_any_text_gives_rdf_that_rdflib_reads_back_the_same(name):
    for seed in range(40):
        text = odd_text(seed, [*ODD_TEXT, "{dollar}", "\n", "\t"])
        syntax = {"ntriples": "nt", "jsonld": "json-ld", "rdfxml": "xml"}.get(name, name)
        graph = Graph().parse(data=converted(marcxml("678", "b", text), name), format=syntax)
        assert [str(value) for value in graph.objects(None, NOTE)] == [unicodedata.normalize("NFC", text)]


@pytest.mark.parametrize("name", [*RDF, *CATALOGUE_FORMATS])
@pytest.mark.parametrize("tag", ["100", "110"])
def test_any_name_reads_back_the_same(name, tag):
    for seed in range(20):
        text = odd_text(seed, [*ODD_TEXT, " @", "{dollar}"])
        assert headings(converted(marcxml(tag, "a", text), name)) == [unicodedata.normalize("NFC", text)]
