"""What a pipeline needs: a baseline, gndld.toml, --quiet, help and completion."""

import os
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from gndld.cli import gndld
from tests.support import cli, json_lines

SAINT = "100 $PProba\n550 !...!Heilige$4obin\n"
OTHER_SAINT = "035 gnd/118540238\n100 $PProbus\n550 !...!Heiliger$4obin\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_text(SAINT)


def run(command_line):
    return CliRunner(catch_exceptions=False).invoke(gndld, command_line.split())


def test_only_findings_that_the_baseline_lacks_fail():
    run("validate a.txt --lang de -o known.jsonl.gz")
    Path("moved.txt").write_text(f"100 Probe, Pia\n\n{SAINT}678 $bEin neues Feld\n")
    known = run("validate moved.txt --baseline known.jsonl.gz")
    assert (known.exit_code, known.stderr.endswith("0 errors, 0 warnings, 0 info; 1 known\n")) == (0, True)
    assert "No findings" not in known.stdout
    assert "sh:conforms false" in run("validate moved.txt --baseline known.jsonl.gz --format shacl").stdout
    Path("more.txt").write_text(f"{SAINT}\n{OTHER_SAINT}")
    new = run("validate more.txt --baseline known.jsonl.gz --format ids")
    assert (new.exit_code, new.stdout) == (1, "118540238\n")


@pytest.mark.parametrize("message", ["", '; sh:message "Ergänzen."@de, "Add it."@en'])
def test_a_mended_finding_of_a_shape_does_not_answer_for_a_new_one(message):
    Path("shapes.ttl").write_text(
        "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .\n"
        "<urn:x#required> sh:targetClass gndo:Person ; sh:property\n"
        f"[ sh:path gndo:geographicAreaCode ; sh:minCount 1 {message} ],"
        "[ sh:path gndo:dateOfBirth ; sh:minCount 1 ] .",
        "utf-8",
    )
    check = "validate a.txt --shapes shapes.ttl --select local"
    Path("a.txt").write_text("035 gnd/118540238\n100 Probe, Pia\n548 1900$4datl\n")
    run(f"{check} --lang de -o known.jsonl")
    Path("a.txt").write_text("035 gnd/118540238\n100 Probe, Pia\n548 1900$4datl\n678 $bNeu\n")
    assert run(f"{check} --baseline known.jsonl").exit_code == 0
    Path("a.txt").write_text("035 gnd/118540238\n043 XA-DE\n100 Probe, Pia\n")
    assert "sh:minCount 1 fails for gndo:dateOfBirth" in run(f"{check} --baseline known.jsonl").stdout


def test_the_baseline_that_gndld_toml_names_can_be_made_and_renewed():
    Path("gndld.toml").write_text('baseline = "known.jsonl"\n')
    assert run("validate a.txt -o known.jsonl").exit_code == 1
    Path("a.txt").write_text(f"{SAINT}\n{OTHER_SAINT}")
    assert run("validate a.txt -o known.jsonl").exit_code == 1
    assert run("validate a.txt").stderr.endswith("; 2 known\n")


def test_a_baseline_must_be_a_report_and_is_not_overwritten():
    assert "a.txt:1: this is no finding" in run("validate a.txt --baseline a.txt").stderr
    run("validate a.txt -o known.jsonl")
    assert "is an input" in run("validate a.txt --baseline known.jsonl -o known.jsonl").stderr


def test_gndld_toml_holds_defaults_that_a_flag_replaces():
    Path("gndld.toml").write_text('lang = "de"\nstore = "none"\n[validate]\nignore = "saints"\nfail_on = "warning"\n')
    assert run("validate a.txt").stdout == "Keine Befunde.\n"
    assert run("validate a.txt --ignore general").exit_code == 1
    assert run("query popes a.txt").exit_code == 0
    assert run("match a.txt --against a.txt").exit_code == 0


@pytest.mark.parametrize("command_line", ["--config in/c.toml validate a.txt", "validate a.txt --config in/c.toml"])
def test_paths_start_from_the_folder_of_the_config(command_line):
    Path("in").mkdir()
    run("validate a.txt -o in/known.jsonl")
    Path("in/c.toml").write_text('baseline = "known.jsonl"\nquiet = true\n')
    result = run(command_line)
    assert (result.exit_code, result.stderr) == (0, "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('selcet = "saints"', 'did you mean "select"'),
        ("[validat]", 'did you mean "validate"'),
        ('[validate]\nlang = "fr"', 'gndld.toml: "lang"'),
        ('format = "csv"', "under the name of a command"),
        ("lang = ", "line 1"),
    ],
)
def test_a_slip_in_gndld_toml_is_named(text, message):
    Path("gndld.toml").write_text(text + "\n")
    result = run("validate a.txt")
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_the_flag_query_is_no_section_for_the_command_query():
    Path("gndld.toml").write_text('query = "woe=Proba"\n')
    assert run("query popes a.txt").exit_code == 0


def test_quiet_leaves_the_errors():
    assert run("headings a.txt missing.txt --quiet").stderr == "missing.txt: No such file or directory\n"


@pytest.mark.parametrize("flag", ["", "--quiet"])
def test_a_shape_that_was_not_applied_is_told_once(flag):
    Path("slip.ttl").write_text("<urn:x#slip> <http://www.w3.org/ns/shacl#targetClass> <urn:x#Persn> .")
    result = run(f"validate a.txt --shapes slip.ttl --format jsonl {flag}")
    assert result.stderr.count('shape "slip": its target matched nothing') == 1


def test_the_text_report_shows_no_address_that_was_made_up():
    assert run("validate a.txt").stdout.startswith("Proba\n")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_a_vocabulary_may_be_in_any_encoding(encoding):
    term = '[] a <https://w3id.org/gndld/ns#ChurchTitle> ; <http://www.w3.org/2000/01/rdf-schema#label> "Oberäbtin" .'
    Path("terms.ttl").write_text(term, encoding)
    Path("b.txt").write_text("100 $PProba$lProbstadt, Oberäbtin\n", "utf-8")
    assert "title-link-missing" in run("validate b.txt --vocab terms.ttl").stdout


def test_each_command_has_an_example_and_each_flag_a_description():
    context = click.Context(gndld)
    for name in gndld.list_commands(context):
        assert f"  gndld {name} " in run(f"{name} --help").stdout
        flags = [flag for flag in gndld.get_command(context, name).params if isinstance(flag, click.Option)]
        assert [flag.name for flag in flags if not flag.help] == []


@pytest.mark.parametrize(("words", "offered"), [("--select saint-link", "plain,saint-link-missing"), ("a.", "file,a.")])
def test_the_shell_completes_rules_and_files(words, offered):
    request = {"COMP_WORDS": f"gndld validate {words}", "COMP_CWORD": str(len(words.split()) + 1)}
    assert cli(env={**os.environ, "_GNDLD_COMPLETE": "bash_complete", **request}).out.split() == [offered]


def test_a_baseline_knows_an_edited_record_whose_hash_has_only_digits(tmp_path):
    record = "100 Meierefee, Hans\n548 1980$b1900$4datl\n"
    known = cli("validate", "-", "--format", "jsonl", stdin=record).out
    assert json_lines(known)[0]["record"][-16:].isdigit()
    (tmp_path / "known.jsonl").write_text(known, "utf-8")
    assert (
        cli("validate", "-", "--baseline", tmp_path / "known.jsonl", stdin=f"{record}400 Mayer, H.\n").returncode == 0
    )
