"""load --no-graph"""

from contextlib import closing

from gndld.store.reading import StoreReader
from tests.support import cli, many_records

COUNT = "SELECT (COUNT(*) AS ?records) { ?record gndld:heading ?heading }"


def test_a_store_without_a_graph_is_searched_and_says_how_to_add_one(tmp_path):
    cli("load", "-", "--store", tmp_path, "--no-graph", stdin=many_records(3))
    with closing(StoreReader(tmp_path)) as reader:
        assert len(reader.search("Nummer1")) == 1
    refused = cli("query", COUNT, "--store", tmp_path)
    assert (refused.returncode, list(tmp_path.glob("graph-*"))) == (2, [])
    assert f"`gndld load --store {tmp_path}` adds it" in refused.err

    added = cli("load", "--store", tmp_path)
    assert (added.returncode, added.err.count("notice"), "the store has a graph now" in added.err) == (0, 1, True)
    assert cli("query", COUNT, "--store", tmp_path).out.split()[-1] == "3"

    assert "the store's graph is removed" in cli("load", "--store", tmp_path, "--no-graph").err
    assert not list(tmp_path.glob("graph-*"))
