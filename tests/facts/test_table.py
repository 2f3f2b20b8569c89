"""Tables as people keep them."""

import csv
import datetime
import io

import openpyxl
import pytest
from odf import opendocument, table, text

import gndld
from tests.support import CASES, cli, converted, headings, names, read_leniently

CLEAN = (CASES / "persons.csv").read_text("utf-8")
ROWS = list(csv.reader(io.StringIO(CLEAN)))


def as_csv(rows, delimiter=",", encoding="utf-8"):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows(rows)
    return file.getvalue().encode(encoding)


def as_xlsx(rows):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    workbook.active.title = "Notizen"
    workbook.active.append(["Stand Mai"])
    sheet = workbook.create_sheet("Personen")
    for row in rows:
        sheet.append([float(cell) if isinstance(cell, str) and cell.isdigit() else cell for cell in row])
    workbook.save(file)
    return file.getvalue()


def as_ods(rows):
    document, sheet, file = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Personen"), io.BytesIO()
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=value))
    sheet.addElement(empty := table.TableRow(numberrowsrepeated=1_048_000))
    empty.addElement(table.TableCell(numbercolumnsrepeated=1024))
    document.spreadsheet.addElement(sheet)
    document.write(file)
    return file.getvalue()


GERMAN = (
    "ID Name Nachname Vorname Präfix Beiname Titel Anrede Orden Status Kennzeichnung Beruf Art Werk "
    "Geschlecht Geboren Gestorben Lebensdaten Wirkungsdaten Varianten Amt"
)
TITLED = [["Bischöfe und andere, Stand Mai"], [], ROWS[0], *ROWS[1:9], [""] * 21, [], *ROWS[9:]]
FORMS = {
    "semicolons": lambda: as_csv(ROWS, ";", "utf-8-sig"),
    "Excel's Unicode text": lambda: as_csv(ROWS, "\t", "utf-16"),
    "a title and empty rows": lambda: as_csv(TITLED, ";"),
    "capitals": lambda: as_csv([[f" {name.upper()} " for name in ROWS[0]], *ROWS[1:]]),
    "German": lambda: as_csv([GERMAN.split(), *ROWS[1:]]),
    "years as numbers": lambda: as_csv([[f"{cell}.0" if cell.isdigit() else cell for cell in row] for row in ROWS]),
    "xlsx": lambda: as_xlsx(TITLED),
    "ods": lambda: as_ods(TITLED),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_table_reads_like_the_clean_one(form):
    assert names(FORMS[form]()) == names(CLEAN)


@pytest.mark.parametrize(
    ("born", "died", "lived", "shown"),
    [
        ("12.10.1891", "1942-08-09", "", "1891-1942"),
        ("12. Oktober 1891", "8/19/1942", "", "1891-1942"),
        ("ca. 1500", "1560", "", "ca. 1500-1560"),
        ("um 1500", "", "", "ca. 1500-"),
        ("1500", "um 1560", "", "1500-ca. 1560"),
        ("384 v. Chr.", "-322", "", "v384-v322"),
        ("v63", "14 n. Chr.", "", "v63-14"),
        ("1.519", "1.591E+03", "", "1519-1591"),
        ("", "", "1519–1591", "1519-1591"),
        ("", "", "384–322 v. Chr.", "v384-v322"),
        ("", "", "um 1500", "ca. 1500"),
        ("", "", "ca. 20.–21. Jh.", "20.-21. Jh."),
    ],
)
def test_dates(born, died, lived, shown):
    assert headings(as_csv([["name", "born", "died", "lived"], ["A", born, died, lived]])) == [f"A, {shown}"]


def test_date_cells_and_ids_that_became_numbers():
    graph = gndld.convert(as_xlsx([["id", "name", "born"], ["118641190", "A", datetime.date(1933, 3, 5)]]))
    assert graph.query('ASK { <https://d-nb.info/gnd/118641190> gndo:dateOfBirth "1933-03-05"^^xsd:date }').askAnswer


@pytest.mark.parametrize("gender", ["f", "w", "W", "weiblich", "female"])
def test_gender(gender):
    assert headings(f"name,status,gender\nAnna,saint,{gender}") == ["Anna, Heilige"]


@pytest.mark.parametrize(
    ("column", "value", "cause"),
    [
        ("titles", "Bischoff (Mainz)", 'unknown title "Bischoff"; the nearest known one is "Bischof"'),
        ("titles", "Dalai Lama", "needs its number"),
        ("status", "sant", 'the nearest known one is "saint"'),
        ("designation", "Profet", 'the nearest known one is "Prophet"'),
        ("born", "31.02.1900", "impossible date"),
        ("born", "01/02/1900", "can be two dates"),
        ("died", "1400", "is before"),
        ("id", "first", 'is repeated; it is first used in sheet "Personen", row 2'),
        ("id", "118641191", "fails its check digit"),
        ("id", "1.18641E+08", "has rounded the id"),
        ("epithet", "Heiliger", "belongs in the column status"),
        ("office", "Deutschland: Finanzminister 2009-2017", "a minister"),
    ],
)
def test_a_bad_cell_is_named_and_costs_only_that_cell(column, value, cause):
    rows = [
        {"id": "first", "name": "A"},
        {"id": "x", "name": "B", "born": "1500", column: value},
        {"id": "y", "name": "C"},
    ]
    found, (error,) = read_leniently(
        as_xlsx([list(rows[1]), *([row.get(name, "") for name in rows[1]] for row in rows)])
    )
    assert found == ["A", "B" if column == "born" else "B, 1500-", "C"]
    assert error.startswith(f'input: sheet "Personen", row 3, column "{column}": ')
    assert cause in error


def test_a_saint_s_gender_is_never_guessed():
    assert read_leniently("name,status\nAnna,saint")[1][0].startswith('input: row 2, column "gender": ')


def test_a_damaged_byte_costs_one_row():
    found, errors = read_leniently("name\nÄnne\n".encode() + b"B\xff\nC\n")
    assert (found, errors) == (["Änne", "C"], ['input: row 3, column "name": byte 0xFF is not UTF-8'])


def test_columns_misspelt_unknown_and_missing():
    misspelt = cli("headings", "-", stdin="name,titels\nA,Papst")
    assert (misspelt.returncode, misspelt.out) == (0, "A\n")
    assert 'row 1, column "titels": unknown column, which is left out; did you mean "titles"?' in misspelt.err
    unknown = cli("headings", "-", stdin="name,Bemerkung\nA,x")
    assert (unknown.returncode, unknown.out) == (0, "A\n")
    assert 'notice: <stdin>: row 1, column "Bemerkung"' in unknown.err
    assert 'the column "name" or "surname" is missing' in read_leniently("id,born\n1,1500")[1][0]


@pytest.mark.parametrize("born", [datetime.date(1891, 10, 12), datetime.date(1490, 6, 28)])
def test_an_xlsx_date_cell_before_1900(born):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["name", "born"], ["Edith", born]):
        workbook.active.append(row)
    workbook.save(file)
    assert f"548 {born.day:02}.{born.month:02}.{born.year}$4datx" in converted(file.getvalue(), "pica3").decode()


def test_a_key_that_two_tables_use_is_reported():
    errors = []
    listed = gndld.headings(b"id,name\n1,Leo", b"id,name\n1,Pius", on_error=errors.append)
    assert ([item.heading for item in listed], "is repeated" in str(errors[0])) == (["Leo", "Pius"], True)


def test_an_id_with_an_en_dash():
    assert gndld.headings("id;name\n4034724–2;Leo".encode())[0].id == "https://d-nb.info/gnd/4034724-2"


def test_an_exact_death_after_an_approximate_birth():
    assert b"548 $b25.05.1085$4datx" in converted("name,born,died\nGregor,ca. 1025,25.05.1085", "pica3")


def test_a_place_that_the_heading_has_no_room_for_makes_a_variant():
    table = "name,titles\nJohann,Kurfürst (Sachsen); Bischof (Meißen)"
    assert names(table) == [("Johann, Meißen, Bischof, Kurfürst", ["Johann, Sachsen, Kurfürst"])]


def test_a_markdown_fence_is_no_person():
    assert headings("```csv\nname;died\nSokrates;-399\nAnno;1075\n```\n") == ["Sokrates, -v399", "Anno, -1075"]
