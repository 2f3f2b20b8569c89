import re

import pytest

from gndld.common.errors import Place
from gndld.common.messages import translate_message
from gndld.common.translations import translations
from tests.common.message_templates import missing_entries


def test_every_message_in_the_source_has_its_german():
    assert not (missing := missing_entries()), "messages.po lacks:\n" + "\n".join(missing)


def test_every_template_is_found_by_its_own_message():
    def filled(template, german):
        return re.sub(r"\{(\d)}", lambda found: f"X{found[1]}" if found[0] in german else "s", template)

    for english, german in translations("de", "messages").items():
        assert set(re.findall(r"\{\d}", german)) <= set(re.findall(r"\{\d}", english)), english
        assert translate_message("de", filled(english, german)) == filled(german, german)


@pytest.mark.parametrize(
    ("english", "german"),
    [
        ("the JSON is broken: a colon is missing", "das JSON ist fehlerhaft: ein Doppelpunkt fehlt"),
        ('"the file is empty" is no GND id', "„the file is empty“ ist keine GND-Nummer"),
        ('"{1}" is no GND id; "2" is no numbering', "„{1}“ ist keine GND-Nummer; „2“ ist keine Zählung"),
        ("the file is damaged: not a gzip file", "die Datei ist beschädigt: not a gzip file (englische Meldung)"),
        ('this line is no pica3 field: "is it"', 'diese Zeile ist kein Feld in pica3: "is it"'),
        ("this is too new for us", "Diese Meldung gibt es nur auf Englisch: this is too new for us"),
    ],
)  # fmt: skip
def test_a_message_in_german(english, german):
    assert (translate_message("de", english), translate_message("en", english)) == (german, english)


def test_the_place_is_german_too():
    place = Place("a.xlsx", 3, 'sheet "A, B", row 3, column "id"')
    assert translate_message("de", "the table is empty", place).startswith("a.xlsx: Blatt „A, B“, Zeile 3, Spalte „id“")
