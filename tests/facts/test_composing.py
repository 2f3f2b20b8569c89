"""From facts to records."""

import csv
import io
import random

import pytest

import gndld
from gndld.jobs.convert import OUTPUT_FORMATS
from gndld.model.vocabulary import TITLES, load_vocabulary
from tests.support import CASES, cli, converted, headings, how_many, names, rules_broken

PERSONS = CASES / "persons.csv"
EXPECTED = list(csv.DictReader((CASES / "persons.expected.tsv").read_text("utf-8").splitlines(), delimiter="\t"))


@pytest.mark.parametrize("style", ["gnd", "rda"])
def test_every_expected_heading_and_variant(style):
    built = {item.id.rpartition("/")[2]: item for item in gndld.headings(PERSONS, style=style)}
    for row in EXPECTED:
        if row["id"] == "office":
            assert row[style] in [item.heading for item in built.values()]
        else:
            assert built[row["id"]].heading == row[style]
            assert style == "rda" or set(filter(None, row["variants_include"].split("|"))) <= set(
                built[row["id"]].variants
            )


def test_the_table_of_cases_has_no_finding():
    assert rules_broken(PERSONS) == []


@pytest.mark.parametrize(
    ("facts", "heading"),
    [
        ({"titles": "Bischof (Speyer); Bischof II. (Worms)"}, "Anno II., Worms, Bischof"),
        ({"titles": "Erzbischof (Köln); Bischof (Worms)"}, "Anno, Köln, Erzbischof"),
        ({"titles": "Erzbischof 2 (Köln); Kurfürst"}, "Anno II., Köln, Erzbischof, Kurfürst"),
        ({"titles": "König (Polen); Kurfürst I. (Sachsen)", "epithet": "der Starke"}, "Anno, Polen, König"),
        ({"titles": "abt (Halle (Saale))", "gender": "w"}, "Anno, Halle (Saale), Äbtissin"),
        ({"titles": "Gegenpapst", "status": "saint", "gender": "m"}, "Anno, Gegenpapst, Heiliger"),
        (
            {"titles": "König (Israel)", "designation": "Biblische Person", "born": "1040 v. Chr."},
            "Anno, Israel, König, Biblische Person",
        ),
        ({"designation": "Apostel; Biblische Person"}, "Anno, Apostel"),
        (
            {"name": "Hl. Anno II.", "titles": "Erzbischof (Köln)", "status": "heilig", "gender": "m"},
            "Anno II., Köln, Erzbischof, Heiliger",
        ),
        ({"name": "Kasper", "forename": "Walter"}, "Kasper, Walter"),
    ],
)
def test_the_choice_of_a_heading(facts, heading):
    assert gndld.headings(gndld.compose(**{"name": "Anno"} | facts))[0].heading == heading


def test_an_office_gets_its_record_and_both_links():
    assert converted(
        "id,surname,forename,gender,office\n119545373,Merkel,Angela,f,Deutschland: Bundeskanzler 2005-", "pica3"
    ).decode().splitlines()[6:] == [
        "510 !...!Deutschland$bBundeskanzlerin$g2005- : Merkel$4vbal",
        "",
        "005 Tb",
        "008 kio",
        "110 Deutschland$bBundeskanzlerin$g2005- : Merkel",
        "410 Bundeskanzlerin$gDeutschland, 2005- : Merkel",
        "500 !119545373!Merkel, Angela$4vbal",
        "680 Die Sacherschließung verwendet für Sekundärliteratur über eine Person ausschließlich den "
        "Personennormdatensatz.",
    ]


def test_explain_names_the_rule_for_each_part_and_each_title_left_out():
    lines = cli(
        "headings", "-", "--explain", stdin="name,titles\nBenedikt,Erzbischof (München); Papst 16"
    ).out.splitlines()
    assert lines[0] == "Benedikt XVI., Papst"
    assert "  # Papst: a pope has only his numbering and this title (RDA 9.4.1.6)" in lines
    assert "  # not München, Erzbischof: a pope has no further title (RDA 9.4.1.6); it makes a variant" in lines


def test_a_user_s_own_title_builds_and_checks(tmp_path):
    own = tmp_path / "own.ttl"
    own.write_text(
        """@prefix gndld: <https://w3id.org/gndld/ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        [] a gndld:ChurchTitle ; rdfs:label "Maphrian" ; gndld:rank 77 ."""
    )
    assert headings("name,titles\nGregor,Maphrian (Tikrit); Bischof (Aleppo)", vocab=own) == [
        "Gregor, Tikrit, Maphrian"
    ]
    assert rules_broken("100 Hebraeus, Bar$lMaphrian", vocab=own) == ["modern-name-title"]


def random_table(seed, rows=60):
    chance, vocabulary = random.Random(seed), load_vocabulary()

    def some(choices, share=0.25):
        return chance.choice(sorted(choices)) if chance.random() < share else ""

    def title():
        label = chance.choice(
            sorted(vocabulary.labels(*TITLES)) + ["Papst", "Kardinal", "Kurfürst", "Bischof", "König"] * 8
        )
        number = some(["2", "XIV.", "ix"], 1 if "Lama" in label else 0.5)
        return f"{label} {number} {some(['(Mainz)', '(Sankt Gallen)', '(Troyes)'], 0.7)}"

    feminine = [term.label for term in vocabulary.terms.values() if term.masculine or term.is_a("WomensOffice")]
    feminine += vocabulary.labels("UnmarriedRank")
    file = io.StringIO()
    writer = None
    for number in range(rows):
        titles, born = [title() for _ in range(chance.choice((0, 1, 1, 2, 4)))], chance.randint(-400, 1900) or 1
        row = {
            "id": f"p{number}",
            "name": some(["Anno", "E.W.", "Jean-Paul", "The Writer of it", "50 Cent", "Ḥusain", "Meister"], 0.7),
            "surname": "Öxler",
            "forename": some(["Wolfgang", "A.N."], 0.7),
            "prefix": some(["von"]),
            "epithet": some(["von Kues", "der Große"]),
            "titles": "; ".join(titles + ["Herzog (Bayern)"] * (is_protestant := chance.random() < 0.1)),
            "address": some(vocabulary.labels("Address")),
            "order": some(["OSB", "O.S.F.C."], 0.1),
            "status": "; ".join(
                [some(["saint", "blessed"], 0.4), some(["imperial prince"]), "protestant prince" * is_protestant]
            ),
            "designation": "; ".join(
                some(vocabulary.labels("ScriptureDesignation", "Apostle", "FictionDesignation"), 0.15) for _ in "12"
            ),
            "occupation": "Musiker",
            "kind": some(["phrase", "impersonal", "characterising", "spouse"]),
            "gender": chance.choice("mf"),
            "born": some([str(born), f"ca. {born}", f"12.10.{abs(born):04}" + " v. Chr." * (born < 0)], 0.7),
            "died": some([str(born + 70 or 1)], 0.7),
            "active": some(["3. Jh.", "1512-1518", "1500"]),
            "variants": some(["Saulus", "Grün, Wilhelm; Pseudo-Anno"]),
            "office": some(["Katholische Kirche: Papst 590-604", "Bayern: König 1864", "USA: Präsident 2009-"], 0.15),
        }
        if any(label in row["titles"] for label in feminine):
            row["gender"] = "f"
        if writer is None:
            writer = csv.DictWriter(file, row)
            writer.writeheader()
        writer.writerow(row)
    return file.getvalue().encode()


@pytest.mark.parametrize("seed", range(6))
def test_records_from_random_facts_have_no_error(seed):
    assert [finding for finding in gndld.validate(random_table(seed)) if finding.severity == "error"] == []


@pytest.mark.parametrize(("seed", "name"), list(enumerate(OUTPUT_FORMATS)))
def test_writing_and_reading_back_keeps_headings_variants_and_findings(name, seed):
    table = random_table(seed, rows=how_many(15, 60))
    written = converted(table, name)
    assert names(written) == names(table)
    assert rules_broken(written) == rules_broken(table)
