import csv
import random

import pytest

from gndld.model.record import Name
from gndld.model.vocabulary import load_vocabulary
from gndld.names.heading import read_heading, read_literal
from tests.names.random_names import random_name
from tests.support import REAL, needs_corpus

VOCABULARY = load_vocabulary()


@pytest.mark.parametrize(
    "name",
    [
        Name(personal="Elisabeth Charlotte", addition="Nassau-Schaumburg, Fürstin"),
        Name(surname="Goethe", forename="Johann Wolfgang", prefix="von"),
        Name(surname="Hahn-Hahn", forename="Ida", addition="Gräfin"),
        Name(surname="Trenck", forename="Friedrich", addition="Freiherr von der"),
        Name(surname="Augustinus", forename="Aurelius", addition="Heiliger"),
        Name(surname="Heiliger", forename="Bernhard"),
        Name(surname="La Moussaye", forename="Amaury Guyon", prefix="de", numbering="III."),
        Name(surname="Byatt", forename="A. S."),
        Name(surname="Müller", prefix="von"),
        Name(personal="Gustav IV. Adolf", addition="Schweden, König"),
        Name(personal="Johannes", numbering="II.", addition="Jerusalem, Bischof"),
        Name(personal="Adalbertus", numbering="I.", addition="Moguntinensis"),
        Name(personal="Katharina", addition="von Siena, Heilige", dates="1347-1380"),
        Name(personal="Read", addition="Miss"),
        Name(personal="Malcolm X"),
        Name(personal="Salier", addition="Dynastie : 990-1125"),
    ],
    ids=Name.text,
)
def test_a_heading_that_has_one_reading(name):
    text = f"{name.text()}, {name.dates}" if name.dates else name.text()
    assert [reading.name for reading in read_heading(text, VOCABULARY)] == [name]


@pytest.mark.parametrize(
    ("text", "is_personal"),
    [("Schmidt, Engel", False), ("Albertus, Magnus", True), ("Sikko, Ahrgau, Bischof", True), ("Hilton, Paris", False)],
)
def test_a_heading_in_doubt_has_both_readings(text, is_personal):
    assert [bool(reading.name.personal) for reading in read_heading(text, VOCABULARY)] == [is_personal, not is_personal]


@pytest.mark.parametrize("seed", range(4))
def test_text_to_parts_to_text_is_stable(seed):
    chance = random.Random(seed)
    for _ in range(500):
        text = random_name(chance).text()
        readings = read_heading(text, VOCABULARY)
        assert {reading.text() for reading in readings} == {text}
        assert read_heading(readings[0].text(), VOCABULARY) == readings


@pytest.mark.parametrize("text", ["", " ", ",", ", ,", "A, ", ", A", "IV.", "von", "von, von", "A, , B", "1,5, 2"])
def test_odd_text_has_a_reading(text):
    assert read_heading(text, VOCABULARY)


@needs_corpus
def test_real_headings_from_the_literal_alone():
    with (REAL / "rhenish-headings.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    outcomes = {True: [], False: []}
    for row in rows:
        literal = Name(personal=row["name"], numbering=row["numbering"], addition=row["addition"]).text()
        name = read_literal(literal, VOCABULARY)[0].name
        is_right = (name.numbering, name.addition) == (row["numbering"], row["addition"])
        outcomes[literal != row["name"]].append(is_right)
    assert sum(outcomes[True]) >= 0.95 * len(outcomes[True])
    assert sum(outcomes[False]) >= 0.999 * len(outcomes[False])
