"""The fast path for MARC names, links and dates gives what the general reader gives, or leaves the field to it."""

import random
from dataclasses import asdict

import pytest

from gndld.formats.dialects.marc_names import date_in, link_in, name_in
from gndld.formats.dialects.marc_plain import plain_date_in, plain_link_in, plain_name_in
from gndld.model.record import Record
from gndld.model.record_types import tags

TARGET = ["0(DE-627)104535458", "0(DE-101)040352064", "0(DE-588)4035206-7", "0https://d-nb.info/gnd/4035206-7"]
NAME = ["aMeier, Anna", "bSenat", "9g:Köln", "d1901-1980", "xGeschichte"]
RELATOR = ["4ortg", "4https://d-nb.info/standards/elementset/gnd#placeOfBirth", "wr", "iGeburtsort", "eGeburtsort"]
NOTES = ["9Z:1920-1930", "9v:Quelle"]
TEXTS = ["", "x", "A,B", "A , B", "A,  B", "A\u2003, B", "\x98Der\x9c Rat", "<<von>> A", "¬Die¬ B", "a$b", "http"]
TEXTS += ["(DE-588)118540238", "(DE-588)1-x", "(DE-101)X", "(DE-1010)1", "http://d-nb.info/gnd/1-2", "4:beru", "S:x"]


def random_field(tag, chance):
    parts = [part for part in TARGET if tag[0] == "5" and tag != "548" and chance.random() < 0.8]
    parts += [NAME[0], *(part for part in NAME[1:] if chance.random() < 0.15)]
    parts += [part for part in RELATOR if chance.random() < 0.7] if chance.random() < 0.7 else []
    parts += [part for part in NOTES if chance.random() < 0.2]
    for _ in range(chance.choice([0, 1, 1, 2])):
        position = chance.randrange(len(parts))
        if chance.random() < 0.5:
            parts[position] = parts[position][0] + chance.choice(TEXTS)
        else:
            parts.insert(position, chance.choice("0149abcdeghnptvwxzLUXZ") + chance.choice(TEXTS))
    return tag, chance.choice(["1 ", "1 ", "1 ", "0 ", "2 ", "  "]), "".join("\x1f" + part for part in parts)


@pytest.mark.parametrize("tag", [tag for tag in tags("1") + tags("4") + tags("5") if tag[1:] != "30"])
def test_both_paths_give_the_same(tag):
    chance = random.Random(tag)
    taken = 0
    for _ in range(2000):
        field = random_field(tag, chance)
        record = Record()
        if tag[0] == "5" and (link := plain_link_in(field)):
            general, unread, left_out = link_in(field)
            assert (asdict(link), "", ()) == (asdict(general), unread, left_out), field
            taken += 1
        elif tag[0] != "5" and (name := plain_name_in(field, 7)):
            assert (asdict(name), record) == (asdict(name_in(record, field, 7)), Record()), field
            taken += 1
    assert 50 < taken < 1500


def test_both_paths_give_the_same_date():
    chance = random.Random(548)
    fields = [field for _ in range(2000) if plain_date_in(field := random_field("548", chance))]
    for field in fields:
        record = Record()
        assert (plain_date_in(field), Record()) == (date_in(record, field, 7), record), field
    assert len(fields) > 50


def test_a_work_is_left_to_the_general_reader():
    assert plain_name_in(("130", " 4", "\x1faDie Räuber"), 0) is None
    assert plain_link_in(("500", "1 ", "\x1faSchiller, Friedrich\x1ftDie Räuber\x1f4rela")) is None
