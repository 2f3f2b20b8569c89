"""No result takes the place of something that would then be lost."""

import json
import shutil
import subprocess
from pathlib import Path

import pyoxigraph
import pytest
from rdflib import OWL, RDFS, SH

from gndld.cli.replacing import reason_to_keep
from gndld.pipeline.running import Run
from gndld.publish import exchange
from tests.formats.samples import PICA3, samples
from tests.support import COMMAND, cli, converted, fixed, read_leniently

SAINT = "035 gnd/118540238\n100 $PProba\n550 !...!Heilige$4obin\n"
SITE = ("-o", "site", "--base", "https://example.org/s/")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    Path("in/a.txt").write_text(PICA3)
    Path("q.rq").write_text("ASK {}")
    Path("shapes.ttl").write_text(f'[] <{SH.targetNode}> <urn:a> ; <{SH.pattern}> "a" .')
    Path("importing.ttl").write_text(f"<> <{OWL.imports}> <shapes.ttl> .")
    Path("c.toml").write_text('lang = "de"')
    Path("terms.ttl").write_text(f'[] a <https://w3id.org/gndld/ns#ChurchTitle> ; <{RDFS.label}> "Oberpropst" .')
    return tmp_path


@pytest.mark.parametrize(
    "arguments",
    [
        "headings in -o in/a.txt",
        "query q.rq in -o q.rq",
        "validate in --shapes shapes.ttl -o shapes.ttl",
        "validate in --shapes importing.ttl -o shapes.ttl",
        "rules --config c.toml --export c.toml",
        "fetch no-id --config c.toml -o c.toml",
        "convert in --vocab terms.ttl -o terms.ttl",
    ],
)
def test_a_file_that_is_read_is_not_overwritten(folder, arguments):
    output = Path(arguments.split()[-1])
    before = output.read_bytes()
    result = cli(*arguments.split())
    assert (result.returncode, output.read_bytes()) == (2, before)
    assert "is an input" in result.err


def test_the_file_behind_standard_input_is_not_overwritten(folder):
    with open("in/a.txt") as file:
        result = subprocess.run([*COMMAND, "headings", "-", "-o", "in/a.txt"], stdin=file, capture_output=True)
    assert (result.returncode, Path("in/a.txt").read_text()) == (2, PICA3)


def test_dev_stdout_is_the_descriptor(folder):
    Path("log").write_text("first\n")
    with open("log", "a") as log:
        subprocess.run([*COMMAND, "headings", "in", "-o", "/dev/stdout"], stdout=log, check=True)
    assert Path("log").read_text().startswith("first\nGoethe")


@pytest.mark.parametrize("arguments", ["headings in -o h.xlsx", "convert in -o x.nq", "fix in/a.txt -o x.ttl"])
def test_an_ending_that_cannot_be_written_is_refused(folder, arguments):
    result = cli(*arguments.split())
    assert result.returncode == 2
    assert "cannot write" in result.err
    assert not Path(arguments.split()[-1]).exists()


def test_the_ending_chooses_the_format(folder):
    cli("headings", "in", "-o", "h.jsonl")
    assert json.loads(Path("h.jsonl").read_text().splitlines()[0])["heading"].startswith("Goethe")


@pytest.mark.parametrize("name", [name for name in sorted(samples()) if "download" not in name])
def test_an_error_at_a_cut_keeps_the_old_result(name):
    data = samples()[name]
    for end in range(len(data) // 2, len(data) - 2, 41):
        run = Run([data[:end].rstrip()], on_message=lambda message: None)
        list(run.results(lambda entries, tally: list(entries)))
        assert reason_to_keep(run) or not run.errors, end


def test_a_single_bad_record_does_not_keep_the_old_result():
    run = Run([b"100 Probe, Udo\nno field\n\n100 Probe, Pia\n"], on_message=lambda message: None)
    list(run.results(lambda entries, tally: list(entries)))
    assert (run.errors, reason_to_keep(run)) == (1, "")


def test_a_site_survives_empty_input_and_is_no_input_of_its_own(folder):
    cli("publish", "in", *SITE)
    before = sorted(Path("site").rglob("*"))
    assert cli("publish", "-", *SITE).returncode == 2
    assert "is an input" in cli("publish", "site/dump.nt.gz", *SITE).err
    assert sorted(Path("site").rglob("*")) == before


def _site_of(*names):
    return lambda built: [(built / name).write_text("".join(names)) for name in names]


@pytest.mark.parametrize("steps", range(5))
def test_the_next_run_completes_an_exchange_that_was_killed(tmp_path, monkeypatch, steps):
    exchange.exchange(tmp_path, _site_of("a", "b"))
    (tmp_path / "mine").write_text("mine")
    allowed = iter(range(steps))
    rename = Path.rename

    def dying(path, target):
        if next(allowed, None) is None:
            raise SystemExit
        rename(path, target)

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(Path, "rename", dying)
        exchange.exchange(tmp_path, _site_of("b", "c", "d"))
    exchange.finish_killed_run(tmp_path)
    found = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert found == {"b": "bcd", "c": "bcd", "d": "bcd", "mine": "mine", ".gndld-site": "b\nc\nd"}


def test_the_next_run_removes_a_build_that_was_killed(tmp_path):
    exchange.exchange(tmp_path, _site_of("a"))
    (tmp_path / ".gndld-build-abc").mkdir()
    shutil.copy(tmp_path / "a", tmp_path / ".gndld-build-abc" / "b")
    (tmp_path / ".gndld-store").mkdir()  # the user's own
    exchange.finish_killed_run(tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == [".gndld-site", ".gndld-store", "a"]


def test_rdf_with_nothing_to_repair_keeps_its_bytes():
    data = b"# checked\n" + converted("100 Probe, Pia", "turtle") + b"<relative> <urn:p> 1.0 .\n"
    assert fixed(data) == data


@pytest.mark.parametrize("form", ["N_QUADS", "TRIG", "JSON_LD"])
def test_repaired_rdf_keeps_its_graph_names(form):
    form = getattr(pyoxigraph.RdfFormat, form)
    records, links = pyoxigraph.NamedNode("urn:records"), pyoxigraph.NamedNode("urn:links")
    triples = list(pyoxigraph.parse(converted(SAINT), pyoxigraph.RdfFormat.N_TRIPLES))
    link = pyoxigraph.Quad(triples[0].subject, pyoxigraph.NamedNode("urn:see"), links, links)
    messages = []
    data = pyoxigraph.serialize([*(pyoxigraph.Quad(*quad.triple, records) for quad in triples), link], format=form)
    quads = list(pyoxigraph.parse(fixed(data, messages), form))
    assert [quad for quad in quads if quad.graph_name != records] == [link]
    assert "Proba, Heilige" in [quad.object.value for quad in quads]
    assert "does not keep" in str(messages[0])


def test_the_limits_hold_for_small_files_too():
    nested = "<rdf:Description><e:p>" * 60 + "x" + "</e:p></rdf:Description>" * 60
    deep = f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:e:">{nested}</rdf:RDF>'
    assert "nested deeper" in read_leniently(deep)[1][0]
    large = "".join(f'<urn:e:a> <urn:e:p> "{number}{"x" * 90_000}" .\n' for number in range(50))
    assert "larger than the limit" in read_leniently(large)[1][0]
    broken = "@prefix e: <urn:e:> .\n" + "".join(f"<urn:e:a{number}> e:p ?? .\n" for number in range(99))
    assert len(read_leniently(broken)[1]) == 99


def test_a_record_that_cannot_be_written_is_not_counted_as_converted():
    record = "100 Probe, Pia\n" + "".join(f"400 Name{number}, {'x' * 5000}\n" for number in range(25))
    assert "0 converted, 1 not written" in cli("convert", "-", "--to", "marc", stdin=record).err
