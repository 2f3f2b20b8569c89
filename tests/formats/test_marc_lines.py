"""MARC as the usual tools print it."""

import pytest

from tests.support import converted, fixed, headings, names, read_leniently

LEADER = "00150nz  a2200061nc 4500"
DUMPS = {
    "yaz": f"{LEADER}\n001 1\n100 0  $a NAME $c Musiker\n",
    "marc4j": f"LEADER {LEADER}\n001 1\n100 0 $aNAME$cMusiker\n",
    "pymarc": f"=LDR  {LEADER}\n=001  1\n=100  0\\$aNAME$cMusiker\n",
    "MARC::Record": f"LDR {LEADER}\n001     1\n100 0  _aNAME\n       _cMusiker\n",
    "U+01C2": "001 1\n100 0  ǂa NAME ǂc Musiker\n",
    "OCLC": "001 1\n100 0  NAME ǂc Musiker\n400 0  Andere\n",
}


@pytest.mark.parametrize("tool", DUMPS)
@pytest.mark.parametrize("between", ["", "\n"])
def test_a_dump_is_read_and_repaired(tool, between):
    text = between.join(DUMPS[tool].replace("NAME", name) for name in ("Pia", "E.W.", "Udo"))
    assert headings(text) == ["Pia, Musiker", "E.W., Musiker", "Udo, Musiker"]
    assert headings(fixed(text)) == ["Pia, Musiker", "E. W., Musiker", "Udo, Musiker"]


def test_a_bare_leader_is_the_leader():
    assert headings(f"{LEADER.replace('nz', 'dz')}\n100 0  $a Pia\n\n{LEADER}\n100 0  $a Udo\n") == ["Udo"]


def test_the_click_letter_in_a_name_is_no_mark():
    assert headings("100 0  ǂa ǂKhomani ǂc Volk") == ["ǂKhomani, Volk"]
    assert headings("110 ǂKhomani San") == ["ǂKhomani San"]


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("B{auml}cker, Ren{eacute}", "Bäcker, René"),
        ("{mllhring}Al{macr}i, K{inodot}l{softsign}", "ʻAlī, Kılʹ"),
        ("{acute}{AElig}{Scommab}{tilde}{circ}e", "ǼȘễ".replace("ễ", "\u1ebd\u0302")),
        ("Ren{E2}e {lcub}auml}", "René {auml}"),
    ],
)
def test_mnemonics(written, name):
    messages = []
    text = f"=100  0\\$a{written}\n"
    fixed(text, messages)
    assert (headings(text), [message for message in messages if "mnemonic" in str(message)]) == ([name], [])


def test_an_unknown_mnemonic_stays_and_is_told():
    messages = []
    fixed("=100  0\\$aA{nosuch}b\n", messages)
    assert names("=100  0\\$aA{nosuch}b\n") == [("A{nosuch}b", [])]
    assert "{nosuch}" in str(messages[0])


def test_a_repair_keeps_to_mnemonics():
    assert b"$aM{diaer}uller, E. W." in fixed("=100  1\\$aM{uuml}ller, E.W.\n")


def test_aleph_s_continuation_lines():
    lines = ["1001  L $$aProbe, E.W.", "678   L $$aQuelle", "678   L $$9^$$bErster^", "678   L $$9^^$$bzweiter Teil"]
    text = "".join(f"000000001 {line}\n" for line in lines)
    assert '"Erster zweiter Teil"' in converted(text).decode()
    assert fixed(text).decode() == text.replace("E.W.", "E. W.")
    assert "continues a field" in read_leniently(f"000000001 {lines[0]}\n000000001 {lines[3]}\n")[1][0]
