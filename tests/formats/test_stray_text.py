"""A mistyped subfield mark, or text outside of the subfields, neither joins a name nor gets lost."""

import pytest

from tests.formats.test_record_encoding import record
from tests.support import fixed, headings, read_leniently, rules_broken

NAME = '<subfield code="a">Probe, Pia</subfield>'


def marcxml(rest):
    return f'<record><datafield tag="100" ind1="1" ind2=" ">{NAME}</datafield>{rest}</record>'


@pytest.mark.parametrize(
    "text",
    [
        "028A $PKlara$ von Assisi",
        "028A $PKlara$$$",
        "028A ƒPKlaraƒ von Assisi",
        "100 $PKlara$ lvon Assisi",
        "100 $PKlara$Älteste",
        "100 ƒPKlaraƒ lvon Assisi",
        "100 Probe, Pia\n548 1901$ 1980$4datl",
        "100 1  $a Probe, Pia $ d 1901-1980",
        "100 1  $$a Probe, Pia $$ d 1901-1980",
        "=100  1\\$aProbe, Pia$ d1901-1980",
        "=100  1\\$aProbe, Pia\n=548  1901-1980$4datl",
        record(b"Probe, Pia", b"X").replace(b"0 \x1faX", b"0 X\x1fa"),
        record(b"Probe, Pia", b"X").replace(b"0 \x1faX", b"0 Abc"),
        marcxml(f'<datafield tag="400">Lost{NAME}</datafield>'),
        marcxml(f'<datafield tag="400">{NAME}Lost</datafield>'),
        marcxml('<controlfield tag="400">Lost</controlfield>'),
        '<record><global><tag id="028A"><subf id="d">Pia</subf>Lost<subf id="a">Probe</subf></tag></global></record>',
        '{"fields":[{"100":{"subfields":[{"a":"Probe, Pia"}]}},{"400":"Lost, B"}]}',
    ],
)
def test_the_record_is_unreadable(text):
    found, (error,) = read_leniently(text)
    assert (found, "subfield" in error) == ([], True)


@pytest.mark.parametrize("name", ["Klara$1von Assisi", "Pius$NXII.", "Pius$mXII.", "Pius $mXII."])
def test_a_wrong_code_is_an_unread_subfield(name):
    text = f"100 $P{name}\n"
    assert "field-unread" in rules_broken(text)
    assert fixed(text).decode() == text


@pytest.mark.parametrize("name", ["Ke$ha", "A$AP Rocky", "Ty Dolla $ign", "Curren$y", "Too $hort"])
def test_a_dollar_sign_may_be_a_letter(name):
    assert headings(f"100 $P{name}\n670 Preis US$ 5") == headings(f"100 0  $a {name}") == [name]


@pytest.mark.parametrize(
    "text",
    [
        "028A $dPia$aProbe\n050E $aPreis US$ 5",
        "100 1  $a Probe, Pia\n670    $a Preis US$ 5",
        marcxml(f'<datafield tag="999">local{NAME}</datafield><controlfield tag="FMT">AU</controlfield>'),
        '[["001"," "," ","_","1"],["100","1"," ","_","","a","Probe, Pia"]]',
    ],
)
def test_notes_and_local_fields_are_free(text):
    assert headings(text) == ["Probe, Pia"]
