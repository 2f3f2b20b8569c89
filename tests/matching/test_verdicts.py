"""The records and the expected verdicts are model-labelled."""

from contextlib import closing

import pytest

import gndld
from gndld.matching.candidates import Matcher
from gndld.matching.profiles import profile_of_text
from gndld.matching.searching import search
from gndld.matching.years import span_of
from gndld.model.vocabulary import load_vocabulary
from gndld.pipeline.running import Run
from gndld.pipeline.settings import DEFAULT_BASE
from gndld.store import layout, word_index
from gndld.store.reading import StoreReader
from gndld.store.writing import writing

RECORDS = """\
100 $PWillibald$lEichstätt, Bischof, Heiliger
548 700$b786$4datl

100 $PBenedikt$nXVI.$lPapst
024 viaf: 86579834
024 wikidata: Q2494
024 isni: 0000 0001 2138 0616
548 1927$b2022$4datl

100 $PHeinrich$nII.$lKöln, Erzbischof
548 1244$b1332$4datl

100 $PGebhard$nIII.$lKonstanz, Bischof

100 Berger, Michael
548 1950$4datl

100 Roth, Paul
548 1900$b1980$4datl

100 Lang, Eva
548 1920$b1999$4datl

100 Lang, Eva
548 1920$b1999$4datl
550 Malerin$4berc

100 Goethe, Johann Wolfgang$cvon
548 1749$b1832$4datl

100 Höffner, Joseph

100 $PKonrad$nI.$lKöln, Erzbischof
400 Hochstaden, Konrad$cvon

110 Bistum Eichstätt

""" + "".join(f"100 Müller, Hans\n548 {year}$b{year + 70}$4datl\n\n" for year in range(1300, 1900))


def loaded(folder):
    with writing(folder, DEFAULT_BASE, with_graph=False) as writer:
        writer.load(Run([RECORDS.encode()]))
    return folder


@pytest.fixture(scope="module")
def reader(tmp_path_factory):
    with closing(StoreReader(loaded(tmp_path_factory.mktemp("store")))) as reader:
        yield reader


def outcome(reader, text):
    verdict, candidates = Matcher(reader, load_vocabulary()).match(profile_of_text(text, load_vocabulary()))
    return verdict, candidates[0].summary.heading if candidates else ""


@pytest.mark.parametrize(
    ("text", "verdict", "heading"),
    [
        ("Papst Benedikt 16", "sure", "Benedikt XVI."),
        ("Benoît XVI (pape, 1927-2022)", "sure", "Benedikt XVI."),
        ("Papst Benedikt XV.", "none", "Benedikt XVI."),
        ("http://viaf.org/viaf/86579834", "sure", "Benedikt XVI."),
        ("Q2494", "sure", "Benedikt XVI."),
        ("ISNI 0000000121380616", "sure", "Benedikt XVI."),
        ("Wilibald", "possible", "Willibald"),
        ("Willibadl", "possible", "Willibald"),
        ("Henricus, Erzbischof von Köln, †1332", "sure", "Heinrich II."),
        ("Heinrich II., Erzbischof von Köln, †1333", "sure", "Heinrich II."),
        ("Heinrich II., Erzbischof von Mainz", "possible", "Heinrich II."),
        ("Heinrich, †1332", "possible", "Heinrich II."),
        ("Gebhard, Bischof von Konstanz", "possible", "Gebhard III."),
        ("Berger, Michael", "possible", "Berger"),
        ("Berger, Michael (1950-)", "sure", "Berger"),
        ("Berger, Michael (1951-)", "possible", "Berger"),
        ("Berger, Michal (1950-)", "possible", "Berger"),
        ("Berger, Michael (-1520)", "none", "Berger"),
        ("Roth, Paula (1900-1980)", "possible", "Roth"),
        ("Roth, P. (1900-1980)", "possible", "Roth"),
        ("Lang, Eva (1920-1999)", "possible", "Lang"),
        ("Goethe", "possible", "Goethe"),
        ("Goethe Johann Wolfgang (1749-1832)", "sure", "Goethe"),
        ("Hans Müller", "possible", "Müller"),
        ("Hans Müller (1890-1960)", "sure", "Müller, Hans, 1890-1960"),
        ("Hans Müller (1890-)", "possible", "Müller, Hans, 1890-1960"),
        ("Bistum Eichstätt", "sure", "Bistum Eichstätt"),
    ],
)
def test_verdicts(text, verdict, heading, reader):
    found = outcome(reader, text)
    assert (found[0], found[1][: len(heading)]) == (verdict, heading)


@pytest.mark.parametrize("text", ["von", "von der", "Xaver von Nirgendwo", "", '" OR *', "Q1", ", ,", "(1900-1980)"])
def test_what_makes_no_candidate(text, reader):
    assert outcome(reader, text) == ("none", "")


@pytest.mark.parametrize(
    ("table", "verdict", "reason"),
    [
        ("name,viaf\nJoseph Ratzinger,86579834", "possible", "but another name"),
        ("name,wikidata\nBenedictus,Q2494", "sure", "the same id wikidata:Q2494"),
        ("name,titles,viaf\nBenedikt XVI.,Papst,1", "possible", "but viaf:86579834, not viaf:1"),
        ("gnd,surname,forename,born,died\n118540238,Roth,Paul,1900,1980", "sure", "born 1900"),
    ],
)
def test_identifiers_in_a_table(table, verdict, reason, reader):
    (match,) = gndld.match(table.encode(), store=reader.folder)
    assert match.verdict == verdict and reason in match.candidates[0].reasons


@pytest.mark.parametrize("text", ["Willibald von Eichstätt", "Wilibald", "Willibadl", "hl. Willibaldus"])
def test_search(text, reader):
    assert search(reader, text, load_vocabulary())[0].summary.heading.startswith("Willibald")


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Kardinal Höffner", ["Höffner, Joseph"]),
        ("Joseph Kardinal Höffner", ["Höffner, Joseph"]),
        ("Konrad von Hochstaden", ["Konrad I., Köln, Erzbischof"]),
        ("Erzbischof Konrad von Hochstaden", ["Konrad I., Köln, Erzbischof"]),
        ("Joseph, Bischof von Worms", []),
        ("Kardinal", []),
        ("Zwirbel,\t,Zwirbel", []),
    ],
)
def test_search_for_a_name_that_is_not_the_heading(text, found, reader):
    assert [hit.summary.heading for hit in search(reader, text, load_vocabulary())] == found


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("12.10.1891", (1891, 1891)),
        ("v3XX", (-399, -300)),
        ("330/35", (330, 335)),
        ("2. Hälfte 4. Jh.", (301, 400)),
        ("v5./4. Jh.", (-500, -301)),
        ("1. Jh. v. Chr.", (-100, -1)),
    ],
)
def test_spans(text, years):
    assert span_of(text)[:2] == years


def test_a_store_without_the_word_index(tmp_path, monkeypatch):
    with closing(layout.connect(loaded(tmp_path))) as database:
        database.executescript("DROP TABLE stem; DROP TABLE reversed_stem; DROP TABLE identifier")

    def verdicts():
        with closing(StoreReader(tmp_path)) as reader:
            return [outcome(reader, text)[0] for text in ("Papst Benedikt 16", "Wilibald", "Q2494")]

    assert verdicts() == ["sure", "possible", "sure"]
    monkeypatch.setattr(word_index, "_MOST_FOR_TEMPORARY", 0)
    assert verdicts() == ["sure", "none", "none"]
    with writing(tmp_path, DEFAULT_BASE, with_graph=False):
        pass
    assert verdicts() == ["sure", "possible", "sure"]


@pytest.mark.parametrize(
    ("facts", "is_sure"),
    [
        ({"name": "Konrad IV.", "titles": "Bischof von Speyer", "died": "1236"}, True),
        ({"name": "Konrad IV.", "titles": "Bischof von Speyer", "died": "1336"}, False),
        ({"name": "Heribert", "titles": "Bischof von Köln", "born": "970", "died": "1021"}, True),
        ({"name": "Heribert", "titles": "Bischof von Worms", "born": "970", "died": "1021"}, False),
    ],
)
def test_a_century_and_the_see_in_an_epithet_count(facts, is_sure):
    records = "100 $PKonrad$nIV.$lSpeyer, Bischof\n548 $d13. Jh.$4datl\n\n"
    records += "100 $PHeribert$lvon Köln, Heiliger\n548 970$b1021$4datl"
    (match,) = gndld.match([facts], against=records.encode())
    assert (match.verdict == "sure") == is_sure
