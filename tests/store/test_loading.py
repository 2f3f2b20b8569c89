import gzip
import random

import pytest

from gndld.common.errors import GndldError
from gndld.jobs.load import load_into
from gndld.pipeline.entries import State, Tally
from gndld.pipeline.running import Run
from gndld.store import folding, graph
from gndld.store.preparing import description_of, prepare, with_heading
from tests.store.support import headings, load, person
from tests.support import cli, many_records, rule_cases


def test_load_says_what_it_replaced(tmp_path):
    load(tmp_path, "id,surname,forename\n1,Kasper,Walter\n")
    result = cli("load", "-", "--store", tmp_path, stdin="id,surname,forename\n1,Merkel,Angela\n2,Huber,Anna\n")
    assert '1 now names someone else: "Merkel, Angela" replaces "Kasper, Walter"' in result.err
    assert (result.returncode, result.err.splitlines()[-1]) == (0, "2 records: 2 loaded; 1 replaced")


@pytest.mark.parametrize(
    ("new", "told"),
    [
        (person("Meier, Hans Otto", "005  20250101000000.0"), ""),
        (person("Huber, Hans", "400  1\\$aMeier, Hans"), ""),
        (person("Meier, Anna"), "someone else"),
        (person("Meier, Hans", "548  \\\\$a1700-1780$4datl"), "someone else"),
        (person("Meier, Hans", "005  20190101000000.0"), "an older version"),
        (person("Meier, Hans", "005  20190101000000.0", status="d"), "an older version"),
    ],
)
def test_a_doubtful_replacement_gets_a_notice(new, told, tmp_path):
    notices = load(tmp_path, person("Meier, Hans", "005  20200101000000.0", "548  \\\\$a1900-1980$4datl"), new)
    assert [told in notice for notice in notices] == ([True] if told else [])


def test_a_deleted_record_that_comes_back_gets_a_notice(tmp_path):
    notices = load(tmp_path, person("Meier, Hans", status="d"), person("Meier, Hans"))
    assert ["is now in use again" in notice for notice in notices] == [True]


def test_notices_do_not_flood(tmp_path):
    notices = load(tmp_path, many_records(25), many_records(25, "Berta"))
    assert (len(notices), notices[-1]) == (21, "5 more such notices are not shown")


@pytest.mark.parametrize("data", [b"\x00\x01 no format", gzip.compress(many_records(50).encode())[:-30]], ids=[1, 2])
def test_a_failed_first_load_leaves_no_store(data, tmp_path):
    for folder in (tmp_path / "new" / "store", tmp_path):
        with pytest.raises(GndldError, match="is not made"):
            load(folder, data)
        assert list(tmp_path.iterdir()) == []


def test_an_interrupted_load_takes_away_only_a_new_store(tmp_path):
    def interrupted():
        yield person("Huber, Anna").encode()
        raise KeyboardInterrupt

    load(tmp_path / "old", person("Meier, Hans"))
    for name in ("new", "old"):
        with pytest.raises(KeyboardInterrupt):
            load_into(tmp_path / name, Run(interrupted()))
    assert [path.name for path in tmp_path.iterdir()] == ["old"]
    assert headings(tmp_path / "old") == ["Meier, Hans"]


def test_a_load_and_a_running_query_do_not_wait_for_each_other(tmp_path):
    load(tmp_path, person("Meier, Hans"))
    with graph.reading(tmp_path) as running:
        load(tmp_path, person("Huber, Anna"))
        assert headings(tmp_path) == ["Huber, Anna"]
        assert running.query('ASK { ?s ?p "Meier, Hans" }')
        assert len(list(tmp_path.glob("graph-*"))) == 2
    load(tmp_path, person("Huber, Anna"))
    assert len(list(tmp_path.glob("graph-*"))) == 1


def test_the_quick_way_to_the_words_of_ascii_gives_those_of_the_general_one():
    chance = random.Random(1)
    for _ in range(500):
        text = "".join(chance.choices([*map(chr, range(128)), "ue", "Name", " "], k=20))
        assert [*folding.words(text), "ж"] == folding.words(f"{text} ж")


def test_many_stems_at_once_are_those_of_each_word():
    chance = random.Random(1)
    words = ["".join(chance.choices("aceihjopqdstuxyzmж", k=chance.randint(1, 8))) for _ in range(5000)]
    assert folding.stems(words) == [folding.stem(word) for word in words]


@pytest.mark.parametrize(
    ("word", "stem"),
    [("joseph", "iosef"), ("quax", "kaks"), ("schmidtz", "skmitz"), ("mayer", "meier"), ("theodorus", "teodor")],
)
def test_stems_stay_those_that_stores_hold(word, stem):
    assert folding.stem(word) == stem


def test_a_catalogue_record_gets_the_same_triples_as_by_the_way_of_rdf():
    run = Run([case.text.encode() for case in rule_cases()], on_message=lambda message: None)
    entries = [entry for batch in run.results(lambda entries, _: list(entries)) for entry in batch]
    live = [entry for entry in entries if entry.raw and entry.state is State.LIVE]
    for entry, prepared in zip(live, prepare(run.settings, "x:", live, Tally()).records(), strict=True):
        assert description_of(prepared) == with_heading(entry.description, prepared.heading)
    assert len(live) > 100
