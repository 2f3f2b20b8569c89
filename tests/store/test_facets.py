"""The facet index, and the searches that rest on it."""

import sqlite3
from contextlib import closing

import pytest

from gndld.jobs.load import load_into
from gndld.matching import faceted
from gndld.model.vocabulary import load_vocabulary
from gndld.pages.timeline import timeline_of
from gndld.pipeline.running import Run
from gndld.store import facet_index, facet_reading, layout
from gndld.store.reading import StoreReader
from tests.support import as_bytes

BISHOPS = """797 1
100 $PKonrad$nI.$lWürzburg, Bischof
375 m
400 $PKonrad$nI.$lHildesheim, Bischof
548 $d1160-1202$4datl
548 1194$b1202$4datw
551 Hildesheim$4ortw$Z1194-1199

797 2
100 $PBurkard$lWürzburg, Bischof
548 $b755$4datl

797 3
100 $PArn$lWürzburg, Bischof

797 4
100 Muster, Anna
375 f
548 v100$bv44$4datl
550 Malerin$4berc
551 Würzburg$4ortg
"""
WURZBURG = ("place", "Würzburg")


def load(folder, text):
    load_into(folder, Run([as_bytes(text)]), with_graph=False)


def search(reader, text="", *chosen):
    return faceted.search(reader, text, chosen, 1, load_vocabulary())


@pytest.fixture
def reader(tmp_path):
    load(tmp_path, BISHOPS)
    with closing(StoreReader(tmp_path)) as reader:
        yield reader


def drop_the_index(folder):
    with closing(sqlite3.connect(folder / layout.RECORDS)) as database:
        database.executescript("DROP TABLE facet; DROP TABLE facet_value; DROP TABLE office")


def test_counts_of_the_store_and_of_a_search(reader):
    counts = search(reader).counts
    assert counts["place"] == [("Würzburg", 4), ("Hildesheim", 1)]
    assert dict(counts["century"]) == {"-1": 1, "8": 1, "12": 1, "13": 1}
    assert (counts["title"], counts["profession"]) == ([("Bischof", 3)], [("Malerin", 1)])
    assert [record.key for record in search(reader, "", WURZBURG, ("gender", "female")).records] == ["4"]
    assert search(reader, "Conrad", WURZBURG).counts["gender"] == [("male", 1)]
    assert search(reader, "Konrad", ("place", "Nowhere")).total == 0


def test_a_timeline_has_the_holders_in_order_with_the_years_at_that_see(reader):
    timeline = timeline_of(reader, "Würzburg")
    assert [[holder.summary.key for holder in part] for part in (timeline.dated, timeline.undated)] == [
        ["2", "1"],
        ["3"],
    ]
    assert timeline.marks[0] <= 755 < 1202 <= timeline.marks[-1]
    assert timeline_of(reader, "Hildesheim").dated[0].office[2:] == (1160, 1202, 1194, 1199)


def test_a_replaced_record_leaves_its_values(reader):
    load(reader.folder, "797 1\n100 $PKonrad$lMainz, Erzbischof")
    assert reader.facets().sees() == [("Mainz", 1), ("Würzburg", 2)]
    assert timeline_of(reader, "Hildesheim") is None


def test_a_read_only_store_without_the_index_has_facets_and_a_load_adds_it(reader, monkeypatch):
    drop_the_index(reader.folder)
    with monkeypatch.context() as patch, closing(StoreReader(reader.folder)) as read_only:
        patch.setattr(layout, "is_writable", lambda folder: False)
        assert search(read_only).counts["title"] == [("Bischof", 3)]
    assert search(reader, "", WURZBURG).total == 4
    load(reader.folder, "797 5\n100 $PBruno$lWürzburg, Bischof")
    assert search(reader, "", WURZBURG).total == 5


def test_a_large_store_without_the_index_is_searched_without_facets(reader, monkeypatch):
    drop_the_index(reader.folder)
    monkeypatch.setattr(facet_index, "_MOST_FOR_TEMPORARY", 1)
    found = search(reader, "Konrad")
    assert (found.total, found.counts) == (1, {})


def test_a_search_that_is_cut_off_says_so(reader, monkeypatch):
    monkeypatch.setattr(facet_reading, "MOST_COUNTED", 2)
    found = search(reader, "", WURZBURG)
    assert (found.total, found.is_total_exact, found.counted, found.is_cut) == (4, True, 2, True)
    monkeypatch.setattr(facet_reading, "_MOST_SCANNED", 1)
    assert not search(reader, "", WURZBURG, ("title", "Bischof")).is_total_exact


def test_a_facet_finds_a_record_beyond_the_ranked_hits(tmp_path):
    many = "".join(f"797 {number}\n100 $PJohannes\n\n" for number in range(1, 310))
    load(tmp_path, many + "797 last\n100 $PJohannes$lMainz, Erzbischof")
    with closing(StoreReader(tmp_path)) as reader:
        assert search(reader, "Johannes").total == 310
        found = search(reader, "Johannes", ("place", "Mainz"))
        assert ([record.key for record in found.records], found.is_cut) == (["last"], False)
        assert search(reader, "Iohanes", ("place", "Mainz")).is_cut
