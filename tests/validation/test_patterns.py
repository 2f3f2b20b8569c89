"""sh:pattern is run by Python where that means the same as in SPARQL."""

import random

import pytest

from gndld.validation.literals import matcher

PIECES = ["a", "Ä", "[a-c]", "[^a]", r"\d", r"\s", r"\w", r"\$", "[$]", ".", "a+", "(b|1)", "b?", "a{2}", "^", "$"]


@pytest.mark.parametrize("flags", ["", "i", "m", "s"])
def test_python_s_search_agrees_with_sparql_s(flags):
    chance = random.Random(1)
    for _ in range(100):
        pattern = "".join(chance.choices(PIECES, k=3))
        by_python, by_sparql = matcher(pattern, flags), matcher(pattern + r"\p{L}{0}", flags)
        for _ in range(10):
            text = "".join(chance.choices("aabAäÄ1$ \n", k=chance.randint(0, 5)))
            assert bool(by_python(text)) == bool(by_sparql(text)), (pattern, text)
