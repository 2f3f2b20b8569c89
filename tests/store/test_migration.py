"""A store of format 1 becomes one of format 2 with its next load, and is whole wherever that is killed."""

import hashlib
import shutil
import subprocess
import sys

import pytest

from gndld.store import layout
from gndld.store.packing_dictionary import DICTIONARY
from gndld.store.reading import StoreReader
from tests.store.support import headings, load
from tests.support import ROOT, cli

NEW = "035 gnd/118540238\n100 Zander, Anna\n"
# Ends at once, with no clean-up, when the function named on the command line has returned.
KILLED_LOAD = """
import os, sys
from gndld import cli
from gndld.store import facet_index, layout, word_index, writing

owner, name = {
    "words": (word_index.WordIndexWriter, "add"),
    "facets": (facet_index.FacetIndexWriter, "add"),
    "format": (layout, "migrate"),
    "records": (writing.Writer, "_flush"),
}[sys.argv.pop(1)]
function = getattr(owner, name)
setattr(owner, name, lambda *arguments: (function(*arguments), os._exit(9)))
cli.main()
"""


@pytest.fixture
def store(tmp_path):
    shutil.unpack_archive(ROOT / "tests" / "release" / "store-format-1" / "store.tar.gz", tmp_path, filter="data")
    return tmp_path / "store"


def triples_by_heading(folder):
    reader = StoreReader(folder)
    found = {summary.heading: reader.description(summary).ntriples() for summary in reader.everything()}
    reader.close()
    return found


def test_reading_leaves_the_format_and_a_load_raises_it(store):
    before = triples_by_heading(store)
    assert cli("query", "ASK { ?s ?p ?o }", "--store", store).returncode == 0
    assert layout.check_format(store) == 1
    assert load(store, NEW) == ["the store is migrated to format 2, which an earlier gndld cannot open"]
    assert layout.check_format(store) == 2
    after = triples_by_heading(store)
    assert '"Zander"' in after.pop("Zander, Anna")
    assert after == before


@pytest.mark.parametrize(("step", "format_left"), [("words", 1), ("facets", 1), ("format", 2), ("records", 2)])
def test_a_migration_that_is_killed_loses_nothing_and_is_completed(store, step, format_left):
    before = triples_by_heading(store)
    command = [sys.executable, "-c", KILLED_LOAD, step, "load", "-", "--store", store]
    assert subprocess.run(command, input=NEW.encode(), capture_output=True).returncode == 9
    assert (layout.check_format(store), triples_by_heading(store)) == (format_left, before)
    load(store, NEW)
    assert triples_by_heading(store).keys() == {*before, "Zander, Anna"}
    assert len(headings(store)) == 5
    assert StoreReader(store).facets().sees() == [("Eichstätt", 1)]
    assert "118598546" in cli("match", "-", "--store", store, stdin="100 Ratzinger, Josef\n548 1927$b2022$4datl\n").out


def test_the_dictionary_is_the_one_that_stores_were_packed_with():
    assert hashlib.sha256(DICTIONARY).hexdigest() == "402527ee332065b712e6549efd1d0da18b7eab93a0181c03ba23a98a6d0a950d"
