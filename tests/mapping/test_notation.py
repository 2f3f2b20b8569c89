"""A name in subfields as one string."""

from itertools import product

from gndld.mapping.notation import any_subfields_in, subfields_in, written


def test_the_fast_path_and_the_general_one_give_the_same_for_every_short_text():
    for length in range(8):
        for characters in product("$aä\n", repeat=length):
            text = "".join(characters)
            assert subfields_in(text) == any_subfields_in(text), text


def test_a_dollar_sign_in_a_value_comes_back():
    subfields = (("a", "Ke$ha"), ("g", "$"), ("l", "Sängerin"))
    assert subfields_in(written(subfields)) == subfields
