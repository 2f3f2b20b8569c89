"""Tables as historians write them. The expected values are model-labelled."""

import csv
import random

import pytest

import gndld
from gndld.common.errors import GndldError, Notice, RecordError
from gndld.jobs.headings import list_headings
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from tests.support import CASES, REAL, as_bytes, cli, converted, headings, names

TABLES = CASES / "tables"


def read(data, **settings):
    """The headings, the errors and the notices."""
    messages = []
    run = Run([as_bytes(data)], Settings(**settings), messages.append)
    found = [heading.heading for heading, _ in list_headings(run, "gnd")]
    errors = [message for message in messages if not isinstance(message, Notice)]
    return found, errors, [str(message) for message in messages if isinstance(message, Notice)]


def errors_by_the_rules(*tables):
    findings = gndld.validate(*map(as_bytes, tables), on_error=lambda error: None)
    return [(finding.rule, finding.heading) for finding in findings if finding.severity == "error"]


@pytest.mark.parametrize("name", ["historian", "bishops-to-match"])
def test_the_expected_headings(name):
    _, *expected = csv.reader((TABLES / f"{name}.expected.tsv").read_text("utf-8").splitlines(), delimiter="\t")
    found, _, _ = read(TABLES / f"{name}.csv")
    assert [heading for heading, row in zip(found, expected, strict=True) if not heading.startswith(row[1])] == []


def test_what_is_built_passes_the_rules():
    assert errors_by_the_rules(*(path for path in sorted(TABLES.iterdir()) if "expected" not in path.name)) == []


@pytest.mark.parametrize(
    ("row", "heading"),
    [
        ("Walter Kasper;;;", "Kasper, Walter"),
        ("Hochstaden, Konrad von;Erzbischof;Köln;1261", "Konrad, Köln, Erzbischof, -1261"),
        ("Wilhelm Emmanuel von Ketteler;Bischof;Mainz;1877", "Ketteler, Wilhelm Emmanuel von, -1877"),
        ("Franz von Sickingen;Propst;Mainz;1723", "Sickingen, Franz von, -1723"),
        ("Heinrich von Berg;Domherr;Köln;1203", "Heinrich, von Berg, Köln, Domherr, -1203"),
        ("Otto von Bismarck;Fürst;;1898", "Bismarck, Otto von, -1898"),
        ("Karl V;Kaiser;;1558", "Karl V., Kaiser, -1558"),
        ("Ebf. Kuno II. von Trier;;;", "Kuno II., Trier, Erzbischof"),
        ("Hl. Ulrich;Bischof;Bistum Augsburg;973", "Ulrich, Augsburg, Bischof, Heiliger, -973"),
        ("Hildegard von Bingen;Äbtissin;Mainz;", "Hildegard, von Bingen, Äbtissin"),
        ("The Writer of it;;;1900", "The Writer of it, -1900"),
        ("Cyrille (saint, 0376?-0444);;;", "Cyrille, Heiliger, ca. 376-444"),
        ("Hippias (0443?-039.? av. J.-C.);;;", "Hippias, ca. v443-v39X"),
    ],
)
def test_who_goes_under_which_name(row, heading):
    assert headings(f"Name;Amt;Bistum;Gest.\n{row}") == [heading]


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("†1203", "-1203"),
        ("*1933", "1933-"),
        ("1203?", "-ca. 1203"),
        ("779 oder 780", "-779/780"),
        ("5th c.", "-5. Jh."),
        ("before 1200", "-vor 1200"),
        ("15.9.1362", "-1362"),
        ("7.VII.787", "-787"),
        ("March 3rd, 1203", "-1203"),
        ("12??", "-12XX"),
        ("NA", ""),
        ("Unknown", ""),
    ],
)
def test_a_date_of_death(cell, shown):
    assert headings(f"name;dateOfDeath\nAnno;{cell}") == [f"Anno, {shown}".strip(", ")]


def test_the_rows_of_a_person_are_joined_and_the_last_office_held_counts():
    table = b"""id;Name;Amt;Bistum;von;bis
1;Otto II.;Bischof;Worms;1210;1220
2;Leo;Papst
1;Otto I.;Bischof;Speyer;1200;1210"""
    entries = next(Run([table]).results(lambda entries, _: list(entries)))
    assert [[place.line for place in entry.table_rows] for entry in entries] == [[2, 4], [3]]
    assert names(table)[0] == ("Otto II., Worms, Bischof", ["Otto I., Speyer, Bischof"])


def test_offices_side_by_side_and_below_a_merged_cell():
    table = "Name;Amt 1;Ort 1;Amt 2;Ort 2\nOtto;Abt;Fulda;Bischof;Worms\nAnno;Propst;Goslar\n;Erzbischof;Köln"
    assert headings(table) == ["Otto, Worms, Bischof", "Anno, Köln, Erzbischof"]


def test_equal_names_and_dates_get_a_notice():
    found, _, notices = read(TABLES / "row-per-office.csv")
    assert (len(found), sum("row 2 has the same name and dates" in notice for notice in notices)) == (3, 2)


def test_what_helps_to_match_is_kept():
    table = (
        "Nr.;Name;Amt;Bistum;GND;VIAF;ISNI;Wikidata\n"
        "1;Konrad I. von Hochstaden;Ebf.;Köln;118713930;https://viaf.org/viaf/123/;0000 0001 2103 2683;Q42"
    )
    triples = converted(table).decode()
    kept = ("gnd/118713930>", "Hochstaden, Konrad von", "viaf/123>", "isni/0000000121032683>", "entity/Q42>", '"Köln"')
    assert [text for text in kept if text not in triples] == []


def test_the_faults_of_a_row_come_together_and_the_row_is_built():
    found, (error,), _ = read("name;titles;born;died\nAnno;Bischoff;31.2.1000;1075")
    assert (found, type(error)) == (["Anno, -1075"], RecordError)
    assert "Bischoff" in str(error)
    assert "31.2.1000" in str(error)


def test_an_error_cell_is_a_fault():
    found, (error,), _ = read(TABLES / "error-cell.xlsx")
    assert (len(found), "#DIV/0!" in error.cause) == (6, True)


def test_like_messages_are_counted_and_not_all_shown():
    found, errors, notices = read("name;born\n" + "".join(f"Walter Kasper;x{number}\n" for number in range(60)))
    assert (len(found), len(errors), len(notices)) == (60, 20, 5)
    assert "40 more like the error" in notices[-2]


def test_gender_and_entity_codes_and_nobility():
    found, (error,), _ = read("name;titles;gender;status\nAnna;Äbtissin (Essen);m;hl.")
    assert (found, "is against the title" in error.cause) == (["Anna, Essen, Äbtissin, Heilige"], True)
    pica = "".join(converted(TABLES / name, "pica3").decode() for name in ("gods.csv", "rulers-and-nobles.csv"))
    assert [line[4:] for line in pica.splitlines() if line.startswith("008")] == ["pxg", "pxl", "pik", "piz"]
    assert "Gräfin$4adel" in pica
    assert "Adel$4obin" in pica


def test_unknown_headers_and_the_flags_for_them():
    table = "Jahr;Oberhirte;Sprengel\n1056;Anno II.;Köln\n"
    assert '--column "Oberhirte=name"' in str(read(table)[1][0])
    flags = ("--column", "Oberhirte=name", "--column", "Sprengel=see", "--column", "Jahr=", "--set", "titles=Ebf.")
    result = cli("headings", "-", *flags, stdin=table)
    assert (result.returncode, result.out, "notice" in result.err) == (0, "Anno II., Köln, Erzbischof\n", False)
    with pytest.raises(GndldError, match='--set: unknown column "titels"'):
        Settings(values=(("titels", "Papst"),))


def test_a_guess_shows_in_the_explanation():
    ((_, reasons),) = list_headings(Run([b"name\nWalter Kasper"]), "gnd")
    assert any('is read as the surname form "Kasper, Walter"' in reason for reason in reasons)


def test_one_column_with_commas_and_twice_encoded_letters():
    assert headings("Name\nErdÅ‘dy, JÃ¡nos\n") == ["Erdődy, János"]


def jumbled_table(seed, rows):
    chance = random.Random(seed)
    text = "Otto Maria von der II. V 12 Bischof Graf Papst Kardinal hl. Heiliger Selige Mainz und , ( ) ? † 1200"
    words = f"{text} 1150-55 ca. O.P. Apostel Zwirbel - Jh. vor oder / d' Anwärter : Fra Juli [ ] *".split()
    lines = ["name\tforename\toffice\tsee\tterm\tborn\tlived\tstatus"]
    for _ in range(rows):
        counts = [chance.randint(1, 5), *(chance.choice((0, 0, 0, 1, 2, 4)) for _ in range(7))]
        lines.append("\t".join(" ".join(chance.choices(words, k=count)) for count in counts))
    return "\n".join(lines)


def test_any_jumble_of_words_is_built_or_reported():
    found, errors, _ = read(jumbled_table(seed=0, rows=200))
    assert len(found) > 150
    assert all(isinstance(error, RecordError) for error in errors)


@pytest.mark.skipif(not REAL.is_dir(), reason="the real tables of ../shared are not here")
def test_a_real_list_of_popes():
    found, _, _ = read(REAL / "tables" / "popes-ksreyes.csv", values=(("titles", "Papst"),))
    assert len(found) > 260
    assert all(", Papst" in heading for heading in found)


def test_english_abbreviations_are_no_part_of_the_name():
    found, errors, _ = read(
        "name,office,tenure,gender\nSt Boniface,Abp of Mainz,745-754,m\nBl. Odo,,,m\nIda,Prioress,,f"
    )
    assert (found[0].startswith("Boniface, Mainz, Erzbischof, Heiliger"), errors) == (True, [])
    assert [heading.partition(",")[0] for heading in found[1:]] == ["Odo", "Ida"]


@pytest.mark.parametrize(
    ("title", "is_told"), [("Herzog von Sachsen und Bayern", True), ("Erzbischof von München und Freising", False)]
)
def test_two_lands_in_one_title_get_a_notice(title, is_told):
    _, _, notices = read(f"name;titles;died\nHeinrich;{title};1195")
    assert any("is taken as one place" in notice for notice in notices) == is_told
