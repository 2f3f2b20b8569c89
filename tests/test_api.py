"""The public API."""

import io

import pytest
import rdflib

import gndld
from tests.support import EXAMPLES

RECORDS = EXAMPLES / "records.pica3.txt"


def test_the_public_names():
    assert {name for name in gndld.__all__ if getattr(gndld, name)} == {
        "read", "convert", "validate", "headings", "compose", "Finding", "Heading",
        "GndldError", "InputError", "__version__",
    }  # fmt: skip


def test_read_gives_a_graph_for_each_record():
    graphs = list(gndld.read(RECORDS))
    assert [type(graph) for graph in graphs] == [rdflib.Graph] * 5
    assert sum(map(len, graphs)) == len(gndld.convert(RECORDS))


@pytest.mark.parametrize(
    "source", [str, lambda path: path.read_bytes(), lambda path: io.StringIO(path.read_text("utf-8")), gndld.convert]
)
def test_every_kind_of_source(source):
    assert {finding.rule for finding in gndld.validate(source(RECORDS))} == {
        "saint-marker-missing",
        "title-not-normalised",
    }


def test_bad_input_raises_with_its_place():
    with pytest.raises(gndld.InputError, match="input:2: this line is no pica3 field"):
        gndld.convert(b"100 $PA\nnonsense")


def test_compose_builds_one_person():
    graph = gndld.compose(
        name="Pius", titles=["Kardinal", "Papst 10"], status="saint", gender="m", born=1835, died=1914
    )
    assert gndld.headings(graph)[0].heading == "Pius X., Papst, 1835-1914"
    assert gndld.validate(graph) == []


def test_compose_names_a_wrong_fact():
    with pytest.raises(gndld.InputError, match='"titels"; the nearest known one is "titles"'):
        gndld.compose(name="Pius", titels="Papst")
