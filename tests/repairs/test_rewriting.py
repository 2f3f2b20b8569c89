"""`fix` changes the fields that break a rule, and nothing else."""

import gzip
import io
import random
import unicodedata

import pymarc
import pytest

import gndld
from gndld.jobs.convert import CATALOGUE_FORMATS
from tests.formats.samples import ALL, HEADINGS, RDF, TEXT, samples
from tests.support import (
    CORPUS,
    EXAMPLES,
    cli,
    converted,
    fixed,
    headings,
    how_many,
    names,
    needs_corpus,
    rule_cases,
    rules_broken,
)

REPAIRED = [heading.replace("Fürstbischof", "Bischof") for heading in HEADINGS]


@pytest.mark.parametrize("name", ALL)
def test_every_format_is_repaired_and_then_left_alone(name):
    once = fixed(samples()[name])
    assert headings(once) == REPAIRED
    assert HEADINGS[1] in names(once)[1][1]
    assert name in RDF or fixed(once) == once


@pytest.mark.parametrize("name", [name for name in TEXT if name not in RDF])
def test_the_text_around_the_repaired_record_stays(name):
    data = samples()[name]
    once = fixed(data)
    assert once.startswith(data[: data.rindex(b"1832")])
    assert once.endswith(data[data.index(b"Deutschland") :])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_the_line_ends_and_local_fields_stay(encoding):
    def file(*lines):
        return "\r\n".join(["Meine Liste", "", "100  Grün, Anselm ", "", "", *lines, "999 lokal$xä", ""]).encode(
            encoding
        )

    before = file("100 $PKatharina$lvon Siena$vÖVBE", "550 !...!Heilige$4obin")
    assert fixed(before) == file("100 $PKatharina$lvon Siena, Heilige$vÖVBE", "550 !...!Heilige$4obin")


def test_a_decomposed_record_stays_decomposed():
    once = fixed(unicodedata.normalize("NFD", "100 $PMechthild$lGandersheim, Fürstäbtissin\n")).decode()
    assert once.startswith(unicodedata.normalize("NFD", "100 $PMechthild$lGandersheim, Äbtissin\n"))


def test_marc8_stays_marc8():
    record = pymarc.Record(to_unicode=False, leader="00000nz   2200000n  4500")
    for tag, parts in (
        ("100", {"a": b"Mechthild", "c": b"Gandersheim, F\xe8urst\xe8abtissin"}),
        ("999", {"a": b"Stra\xc7e"}),
    ):
        record.add_field(
            pymarc.RawField(tag, pymarc.Indicators("0", " "), [pymarc.Subfield(*part) for part in parts.items()])
        )
    once = fixed(record.as_marc())
    (read,) = pymarc.MARCReader(io.BytesIO(once))
    assert (once[9:10], read["100"]["c"], read["999"]["a"]) == (b" ", "Gandersheim, Äbtissin", "Straße")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "550 $0 (DE-588)4054456-4 $a Seliger $9 4:beru $9 v:x $5 DE-1",
            "550 $0 (DE-588)4054456-4 $a Seliger $9 4:obin $9 v:x $5 DE-1",
        ),
        ("550 $s Seliger $4 beru $9 (DE-588)4054456-4", "550 $s Seliger $4 obin $9 (DE-588)4054456-4"),
    ],
)
def test_a_field_keeps_the_subfields_that_are_right(before, after):
    assert fixed(f"100 $p Kolping, Adolph\n{before}\n").decode() == f"100 $p Kolping, Adolph\n{after}\n"


def test_an_unreadable_record_is_copied():
    messages = []
    assert (
        fixed("100 $PE.W.\n400 W., E.\n\n100 $PB\nnonsense\n", messages)
        == b"100 $PE. W.\n400 W., E.\n\n100 $PB\nnonsense\n"
    )
    assert "nonsense" in str(messages[0])


def test_unreadable_rdf_is_not_written_without_its_record():
    with pytest.raises(gndld.GndldError, match="would be lost"):
        fixed(samples()["ntriples"] + b"<x:a> broken\n")


def test_of_two_possible_repairs_none_is_made():
    text, messages = b"100 $PMirjam\n550 !...!Biblische Person$4obin\n550 !...!Prophetin$4obin\n", []
    assert fixed(text, messages) == text
    assert "there is no one right repair; it could be Biblische Person or Prophetin" in str(messages[0])


def test_a_link_follows_a_chain_of_redirects():
    stubs = "\n035 gnd/134492374\n682 !131233130!\n\n035 gnd/131233130\n682 !118598546!\n"
    assert fixed(f"100 Ratzinger, Georg\n500 !134492374!$PBenedikt$4bezf$vBruder\n{stubs}").decode() == (
        f"100 Ratzinger, Georg\n500 !118598546!$PBenedikt$4bezf$vBruder\n{stubs}"
    )


@pytest.mark.parametrize(
    ("name", "suggestion"),
    [
        ("pica3", "100 $PKatharina$lvon Siena, Heilige"),
        ("pica", "028A $PKatharina$lvon Siena, Heilige"),
        ("aleph", "100 $P Katharina $c von Siena, Heilige"),
        ("alma", "100 0   $$a Katharina $$c von Siena, Heilige"),
        ("marc", "100 0_ $aKatharina$cvon Siena, Heilige"),
        ("turtle", 'gndo:preferredNameForThePerson "Katharina, von Siena, Heilige"'),
    ],
)
def test_a_suggestion_is_in_the_input_s_dialect(name, suggestion):
    (finding,) = gndld.validate(converted("100 $PKatharina$lvon Siena\n550 !...!Heilige$4obin", name))
    assert finding.suggestion == suggestion


@pytest.mark.parametrize("name", [*CATALOGUE_FORMATS, "ntriples"])
@pytest.mark.parametrize("plain", [False, True])
def test_on_random_mixtures_of_breaches_twice_equals_once_and_no_error_is_added(name, plain):
    lines = [
        line
        for case in rule_cases()
        for line in case.text.splitlines()
        if line[:3] > "099" and " $a " not in line and "$P " not in line
    ]
    preferred, others = ([line for line in lines if (line[0] == "1") == wanted] for wanted in (True, False))
    chance = random.Random(f"{name}{plain}")
    numbers = range(how_many(20, 150))
    records = ([f"797 r{number}", chance.choice(preferred), *sorted(chance.sample(others, 4))] for number in numbers)
    data = converted("\n\n".join(map("\n".join, records)), "ntriples", plain)
    data = converted(data, name)
    once = fixed(data)

    def errors(source):
        findings = gndld.validate(source)
        ids = [item.id for item in gndld.headings(source)]
        return {(ids.index(finding.record), finding.rule) for finding in findings if finding.severity == "error"}

    assert errors(once) < errors(data)
    assert converted(fixed(once), "pica") == converted(once, "pica")


@needs_corpus
def test_real_files_with_nothing_to_repair_come_out_byte_for_byte():
    with_repairs = (
        "picars-testdaten.dat",
        "metafacture-gnd-sample.pica",
        "pica4j-GNDBeispiel_P_ber.txt",
        "pica4j-GNDBeispiel_ber.txt",
    )
    for path in (path for path in CORPUS.glob("[mp]*/*") if path.name not in with_repairs):
        assert fixed(path) == path.read_bytes(), path


@needs_corpus
def test_dnb_s_rdf_is_repaired_and_keeps_its_other_triples():
    path = CORPUS / "rdf-turtle" / "lodpeople" / "1147246254.ttl"
    once = fixed(path)
    assert rules_broken(once) == []
    before, after = (
        {t for t in gndld.convert(source) if "gnd/" in t[0] and not t[2].n3().startswith("_")}
        for source in (path, once)
    )
    assert {predicate.fragment for _, predicate, _ in before - after} == {
        "dateOfBirthAndDeath",
        "variantNameForThePerson",
    }


def test_the_input_is_overwritten_only_by_name(tmp_path):
    path = tmp_path / "records"
    original = gzip.compress((EXAMPLES / "records.pica3.txt").read_bytes())
    path.write_bytes(original)
    diff = cli("fix", path, "--diff", "-o", path).out
    assert "-100 $PKatharina$lvon Siena\n+100 $PKatharina$lvon Siena, Heilige\n" in diff
    assert "von Siena, Heilige" in cli("fix", path).out
    assert path.read_bytes() == original
    assert cli("fix", path, "-o", path).returncode == 0
    assert rules_broken(gzip.decompress(path.read_bytes())) == []
    assert list(tmp_path.iterdir()) == [path]


def test_a_table_has_nothing_to_repair():
    result = cli("fix", EXAMPLES / "persons.csv")
    assert (result.returncode, result.out) == (0, "")
    assert "nothing to repair" in result.err


def test_a_numbering_is_not_moved_behind_an_epithet():
    record, messages = "100 $PFriedrich II. der Große$lPreußen, König\n".encode(), []
    assert fixed(record, messages) == record
    assert "could go into the addition or into a variant" in str(messages[0])
