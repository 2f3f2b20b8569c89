"""A safe repair loses nothing and harms nothing."""

import gzip
import random
import re

import pytest

import gndld
from gndld.mapping.notation import person_subfields
from gndld.model.vocabulary import load_vocabulary
from gndld.names import numbering
from gndld.names.lexicon import lexicon_of
from tests.names.random_names import random_name
from tests.support import EXAMPLES, REAL, cli, converted, fixed, headings, how_many, names, needs_corpus

OTHER_FIELDS = [
    "375 m", "375 f", "548 806$b882$4datl", "548 1950$4datl", "400 $PKarolus", "400 $PKarolus$lSanctus",
    *(f"550 !...!{label}$4obin" for label in ("Heiliger", "Heilige", "Biblische Person", "Prophet", "Papst")),
    *(f"550 !...!{label}$4berc" for label in ("Heiliger", "Biblische Person", "Papst", "Bischof", "Kurfürst")),
]  # fmt: skip
# The order of words and the links say what these said.
DISPENSABLE = {"...", "Biblische", "Person"}
UNSAFE = "100 $PFra Angelico\n"


def random_records(seed, count):
    chance = random.Random(seed)
    for number in range(count):
        name = "".join(f"${code}{text}" for code, text in person_subfields(random_name(chance)))
        yield "\n".join([f"100 {name}", *sorted(chance.sample(OTHER_FIELDS, chance.randrange(4))), f"797 r{number}"])


def words_of(text):
    return set(re.findall(r"[^\s,()!.]+\.?", re.sub(r"\$\w|(?<=\d)-", " ", text)))


def right_forms(word):
    known = lexicon_of(load_vocabulary()).word(word)
    return {word, numbering.normalise(word), *(term.label for term in (known.terms if known else ()))}


def errors(data):
    return {(finding.record, finding.rule) for finding in gndld.validate(data) if finding.severity == "error"}


@pytest.mark.parametrize("seed", range(how_many(1, 3)))
def test_no_word_is_lost_no_error_appears_and_a_second_fix_changes_nothing(seed):
    records = list(random_records(seed, how_many(300, 400)))
    data = "\n\n".join(records).encode()
    once = fixed(data)
    for before, after in zip(records, once.decode().split("\n\n"), strict=True):
        kept = words_of(after) | DISPENSABLE
        lost = [word for word in words_of(before.splitlines()[0]) if kept.isdisjoint(right_forms(word))]
        assert not lost, (before, after)
    assert errors(once) < errors(data)
    assert fixed(once) == once


def test_the_same_holds_for_names_that_are_only_a_literal():
    triples = converted("\n\n".join(random_records(9, how_many(100, 300))), plain=True).splitlines(keepends=True)
    data = b"".join(line for line in triples if b"_:" not in line)
    once = fixed(data)
    assert b"_:" not in once
    assert errors(once) < errors(data)
    assert sorted(fixed(once).splitlines()) == sorted(once.splitlines())


def test_unsafe_repairs_add_no_error_either():
    data = "\n\n".join(random_records(10, how_many(120, 300))).encode()
    assert errors(fixed(data, unsafe=True)) < errors(fixed(data))


def test_a_repair_that_would_cause_an_error_does_not_hold_up_the_others():
    messages = []
    record = "100 $PLeo$lMainz, Papa\n400 $PLeone$lSeliger\n550 !...!Papst$4berc\n"
    assert names(fixed(record, messages)) == [("Leo, Mainz, Papa", ["Leone"])]
    assert "term-language is not repaired: it would cause another error" in str(messages[0])


def test_an_unsafe_repair_is_told_and_left():
    result = cli("fix", "-", stdin=UNSAFE)
    assert (result.returncode, result.out) == (0, UNSAFE)
    assert "address-position is not repaired: the repair is unsafe" in result.err
    assert "1 unsafe repair left, which --unsafe makes" in result.err
    assert cli("fix", "-", "--unsafe", stdin=UNSAFE).out == "100 $PAngelico$lFra\n400 $PFra Angelico\n"


def test_check_writes_nothing_and_fails_on_a_pending_repair(tmp_path):
    pending = cli("fix", EXAMPLES / "records.pica3.txt", "--check", "-o", tmp_path / "out")
    assert (pending.returncode, pending.out, list(tmp_path.iterdir())) == (1, "", [])
    assert "2 repairs pending" in pending.err
    assert cli("fix", "-", "--check", stdin=UNSAFE).returncode == 0
    assert cli("fix", "-", "--check", "--unsafe", stdin=UNSAFE).returncode == 1


def test_a_link_to_a_merged_record_gets_the_name_of_its_successor():
    others = "\n035 gnd/134492374\n682 !118598546!\n\n035 gnd/118598546\n100 $PBenedikt$nXVI.$lPapst\n548 1927$4datl\n"
    once = fixed(f"100 Ratzinger, Georg\n500 !134492374!Ratzinger, Joseph$4bezf$vBruder\n{others}").decode()
    assert once.splitlines()[1] == "500 !118598546!$PBenedikt$nXVI.$lPapst$4bezf$vBruder"


MERGED = "100 Ratzinger, Georg\n500 !134492374!Ratzinger, Joseph$4bezf$vBruder\n500 !118598546!$PBenedikt$4bezf{}\n"
REDIRECT = "\n035 gnd/134492374\n682 !118598546!\n"


@pytest.mark.parametrize(
    ("records", "note"),
    [
        ("100 $PAnna$lHeilige\n550 !...!Heilige$4obin\n550 !...!Heilige$4berc$Z1584\n", "1584"),
        ("100 $PPetrus$lApostel\n550 !...!Biblische Person$4obin$vlaut LThK\n550 !...!Apostel$4berc\n", "laut LThK"),
        (MERGED.format("") + REDIRECT, "Bruder"),
    ],
)
def test_a_link_with_a_remark_or_a_time_is_removed_only_as_unsafe(records, note):
    messages = []
    assert fixed(records, messages).decode() == records
    assert f'"{note}" would be lost with the link' in str(messages[0])
    assert note not in fixed(records, unsafe=True).decode()


def test_a_link_is_removed_if_its_twin_has_the_same_remark():
    assert fixed(MERGED.format("$vBruder") + REDIRECT).decode().count("$vBruder") == 1


def test_recoded_life_dates_keep_their_remark():
    dates = "548 v1300$bv1200$4datl$vlaut Talmud\n548 v1300$bv1200$4datw\n"
    record = f"100 $PMose$lBiblische Person\n{dates}550 !...!Biblische Person$4obin\n"
    assert fixed(record).decode() == record.replace("datl", "datw")


@needs_corpus
def test_dnb_s_example_names_only_gain_links_and_variants():
    before = (REAL / "sta-example-names.pica3.txt").read_text("utf-8").splitlines()
    after = fixed(REAL / "sta-example-names.pica3.txt").decode().splitlines()
    assert [line for line in after if line in before] == before
    assert {line[:3] for line in after if line not in before} == {"400", "550"}


@needs_corpus
def test_of_the_rhenish_headings_only_these_change():
    path = REAL / "rhenish-headings.xml.gz"
    before, after = (
        re.findall(rb"<record.*?</record>", data, re.DOTALL)
        for data in (gzip.decompress(path.read_bytes()), fixed(path))
    )
    pairs = [(headings(old)[0], headings(new)[0]) for old, new in zip(before, after, strict=True) if old != new]
    changed = {old: new for old, new in pairs if old != new}
    assert len(before) > 5000
    assert changed == {
        "Gross, Frank H.M., 1951-": "Gross, Frank H. M., 1951-",
        "Koppenbach, Wilhelm von, Fünfkirchen, Bischof, 1316-1374": "Koppenbach, Wilhelm von, 1316-1374",
        "Gallus, Sanctus, 555-645": "Gallus, Heiliger, 555-645",
        "Leopold, Bayern, Prinz, 1846-1930, 1846-1930": "Leopold, Bayern, Prinz, 1846-1930",
    }
