import csv
import io
import json
import subprocess
import sys

import pytest

from gndld.common.errors import GndldError
from gndld.model.ntriples import text_of
from gndld.pipeline.running import Run
from gndld.store import graph
from gndld.store.reading import StoreReader
from gndld.store.recovery import recover
from gndld.store.sparql import TABLE, Query, named_queries, run_query
from gndld.store.writing import writing
from tests.support import CASES, EXAMPLES, as_bytes, cli, converted, many_records, numbered_id, wait_for

OLD = "035 gnd/118540238\n100 Alt, Anna\n400 Älter, Anna\n500 !118607626!Schiller, Friedrich$4beza"
NEW = "035 gnd/118540238\n100 Neu, Anna"
HEADINGS = "SELECT ?heading { ?record gndld:heading ?heading }"


def load(folder, *inputs):
    run = Run([as_bytes(data) for data in inputs])
    with writing(folder, run.settings.base) as writer:
        writer.load(run)
    return folder


def select(folder, text):
    return [[text_of(term) for term in row if term] for row in run_query(Query(folder, text, TABLE, TABLE)).rows]


def found(folder, text):
    return [hit.summary.heading for hit in StoreReader(folder).search(text)]


@pytest.mark.parametrize("form", [str, converted], ids=["catalogue", "rdf"])
def test_loading_again_replaces_the_record_and_its_nodes(form, tmp_path):
    load(load(tmp_path / "twice", form(OLD)), form(NEW))
    everything = "SELECT ?p ?o { ?s ?p ?o FILTER (!isBlank(?o)) } ORDER BY ?p ?o"
    assert select(tmp_path / "twice", everything) == select(load(tmp_path / "once", form(NEW)), everything)
    assert (found(tmp_path / "twice", "alt"), found(tmp_path / "twice", "neu")) == ([], ["Neu, Anna"])


def test_a_record_twice_in_the_first_load_counts_in_its_last_state(tmp_path):
    assert select(load(tmp_path, OLD, NEW), "SELECT ?o { ?name gndo:surname ?o }") == [["Neu"]]


def test_a_first_load_that_is_interrupted_is_finished_later(tmp_path):
    with pytest.raises(KeyboardInterrupt), writing(tmp_path, "x:") as writer:
        writer.load(Run([NEW.encode()]))
        raise KeyboardInterrupt
    recover(tmp_path)
    assert select(tmp_path, HEADINGS) == [["Neu, Anna"]]


def test_blank_nodes_of_two_loads_stay_apart(tmp_path):
    record = (
        "<https://d-nb.info/gnd/{}> <{gndo}preferredNameEntityForThePerson> _:b0 ; a <{gndo}DifferentiatedPerson> ."
    )
    for key, name in (("118540238", "Eins"), ("118607626", "Zwei")):
        text = (record + '_:b0 <{gndo}personalName> "{}" .').format(
            key, name, gndo="https://d-nb.info/standards/elementset/gnd#"
        )
        load(tmp_path, text)
    assert len(select(tmp_path, "SELECT * { ?s gndo:preferredNameEntityForThePerson/gndo:personalName ?o }")) == 2


def test_a_deletion_leaves_nothing(tmp_path):
    load(load(tmp_path, OLD), "005 Tp1\n010 zd\n035 gnd/118540238")
    assert select(tmp_path, "SELECT * { ?s ?p ?o }") == found(tmp_path, "alt") == []


@pytest.mark.parametrize(
    "merge",
    ["005 Tp1\n010 zu\n035 gnd/118540238\n682 !118607626!\n\n", "039 gnd/118540238\n"],
    ids=["redirect record", "former id"],
)
def test_a_merged_id_leads_to_its_successor(merge, tmp_path):
    load(load(tmp_path, OLD), merge + "035 gnd/118607626\n100 Neu, Anna")
    assert select(tmp_path, HEADINGS) == [["Neu, Anna"]]
    assert select(tmp_path, "SELECT ?o { gnd:118540238 owl:sameAs ?o }") == [["https://d-nb.info/gnd/118607626"]]
    assert found(tmp_path, "118540238") == ["Neu, Anna"]


def assert_whole(folder, count):
    rows = select(
        folder,
        """SELECT ?heading ?preferred ?variant { ?record gndld:heading ?heading ;
            gndo:preferredNameEntityForThePerson/gndo:forename ?preferred ;
            gndo:variantNameEntityForThePerson/gndo:forename ?variant }""",
    )
    assert len(rows) == count == len(select(folder, "SELECT * { ?name gndo:forename ?o }")) / 2
    assert all(preferred == variant and preferred in heading for heading, preferred, variant in rows)
    assert sorted(row[0] for row in rows) == sorted(item.heading for item in StoreReader(folder).everything())
    return {row[1] for row in rows}


def test_a_killed_load_leaves_every_record_whole_and_a_second_writer_is_told(tmp_path):
    load(tmp_path, many_records(400))
    program = "from gndld import cli, store; import gndld.store.writing; store.writing._COMMIT_EVERY = 100; cli.main()"
    command = [sys.executable, "-c", program, "load", "-", "--store", tmp_path, "-j", "1"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        process.stdin.write(many_records(390, "Berta", words=300).encode())
        process.stdin.flush()
        wait_for(lambda: found(tmp_path, "Berta"), "the first batch")
        second = cli("load", "-", "--store", tmp_path, stdin=NEW)
        process.kill()
    assert (second.returncode, "another process is writing" in second.err) == (2, True)
    recover(tmp_path)
    assert assert_whole(tmp_path, 400) == {"Anna", "Berta"}


def test_a_load_that_ends_while_it_changes_the_graph_is_finished_later(tmp_path, monkeypatch):
    load(tmp_path, many_records(20))
    remove = graph._remove

    def stop_midway(store, iri):
        remove(store, iri)
        if iri.endswith(numbered_id(10)):
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(graph, "_remove", stop_midway)
        load(tmp_path, many_records(20, "Berta"))
    with pytest.raises(graph.StaleGraphError):
        select(tmp_path, HEADINGS)
    recover(tmp_path)
    assert assert_whole(tmp_path, 20) == {"Berta"}


def test_a_later_format_and_a_folder_of_other_files_are_refused(tmp_path):
    (load(tmp_path / "store", OLD) / "store.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(GndldError, match="store format 99"):
        recover(tmp_path / "store")
    with pytest.raises(GndldError, match="not empty and is no gndld store"):
        load(tmp_path, OLD)


@pytest.mark.parametrize(
    "text", ["müller", "MUELLER, h", "muller lukasz", "Łukasz Mü", "d'Arc", "darc", "118540238", "gnd/118540238"]
)
def test_search_ignores_case_diacritics_and_punctuation(text, tmp_path):
    load(tmp_path, "035 gnd/118540238\n100 Müller, Hans Łukasz\n400 $PD’Arc\n\n100 Maier, Hans")
    assert found(tmp_path, text) == ["Müller, Hans Łukasz"]


@pytest.fixture(scope="module")
def persons(tmp_path_factory):
    return load(
        tmp_path_factory.mktemp("persons"),
        CASES / "persons.csv",
        EXAMPLES / "records.pica3.txt",
        CASES / "places-and-subjects.ttl",
    )


SHOWN = {
    "bishops-of-a-see": "Mainz | p023 | Albrecht II., Mainz, Erzbischof, Kurfürst, Kardinal, 1490-1545 | 1545",
    "blessed": "p073 | Kolping, Adolph, 1813-1865\np075 | Mayer, Rupert",
    "classes": "#OrganOfCorporateBody | 3",
    "office-holders": "Deutschland. Bundeskanzlerin (2005- : Merkel) | p117 | Merkel, Angela, 1954-",
    "persons-in-scripture": "p081 | Hagar, Biblische Person | Biblische Person",
    "popes": "Gegenpapst | 1419\np001 | Innozenz IX., Papst, 1519-1591 | Papst | 1591",
    "professions": "Bischof | 15\nErzbischof | 7",
    "sainted-rulers": "p067 | Ludwig IX., Frankreich, König, 1214-1270\np065 | Pius X., Papst",
    "saints-by-century": "5 | 1\n8 | 1\n11 | 1",
    "sees": "Moskau | 2\nAntiochia | 1",
    "birthplaces": "4074118-7 | 1",
    "born-and-died": "118540238 | https://d-nb.info/gnd/4074118-7 | https://d-nb.info/gnd/4065105-8",
    "broader-professions": "4033423-5 | 1",
    "professions-by-place": "4065105-8 | https://d-nb.info/gnd/4053309-8 | 1",
}


@pytest.mark.parametrize("name", named_queries())
def test_named_queries(name, persons):
    rows = "\n".join(" | ".join(row) for row in select(persons, named_queries()[name]))
    assert SHOWN[name] in rows.replace("https://example.org/local/", "")


def test_the_command_takes_a_query_as_text_or_file_over_files_or_a_store(persons, tmp_path):
    text = "SELECT ?heading { gnd:118598546 gndld:heading ?heading }"
    (tmp_path / "q.rq").write_text(text, "utf-8-sig")
    expected = [{"heading": "Benedikt XVI., Papst, 1927-2022"}]
    for arguments in ((text, EXAMPLES / "records.pica3.txt"), (tmp_path / "q.rq", "--store", persons)):
        out = cli("query", *arguments, "--format", "csv").out
        assert list(csv.DictReader(io.StringIO(out.lstrip("\ufeff")))) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [("pope", 'did you mean "popes"'), ("SELECT * { ?s", "1:14"), ("ASK { ?s foo:bar ?o }", "is not declared")],
)
def test_a_bad_query_gets_one_line(text, cause, persons):
    result = cli("query", text, "--store", persons)
    assert (result.returncode, cause in result.err, result.err.count("\n")) == (2, True, 1)


@pytest.mark.parametrize("order", [1, -1])
def test_a_file_of_links_adds_to_a_record(order, tmp_path):
    links = "<https://d-nb.info/gnd/118540238> <http://www.w3.org/2002/07/owl#sameAs> <http://example.org/1> ."
    load(load(tmp_path, *[NEW, links][::order]), links)
    query = "SELECT ?heading ?same { ?record gndld:heading ?heading ; owl:sameAs ?same }"
    assert select(tmp_path, query) == [["Neu, Anna", "http://example.org/1"]]
    assert found(tmp_path, "neu") == ["Neu, Anna"]


@pytest.mark.parametrize(("name", "encoding"), [("Älter", "cp1252"), ("Älter", "utf-16"), ("A\u0308lter", "utf-8")])
def test_a_query_in_any_encoding(name, encoding, tmp_path):
    (tmp_path / "q.rq").write_text(f'ASK {{ ?s ?p "{name}" }}', encoding)
    assert "true" in cli("query", tmp_path / "q.rq", "-", stdin=OLD).out
