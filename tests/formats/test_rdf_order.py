"""RDF gives the same findings in any order, and streams if its records stand together."""

import random
import re

import pytest
from rdflib import Graph
from rdflib.compare import isomorphic

import gndld
from gndld.formats.rdf import grouping, parsing
from tests.support import converted, graph_of, rule_cases

SINGLE_RECORDS = [case.text for case in rule_cases() if not re.search(r"035|\n\n| \$\w ", case.text)]
DUMP = converted("\n".join(f"{text}797 case{number}\n" for number, text in enumerate(SINGLE_RECORDS)))


def findings(data):
    return sorted((f.record, f.heading, f.rule, f.value or "", f.suggestion or "") for f in gndld.validate(data))


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    for module in (grouping, parsing):
        monkeypatch.setattr(module, "BLOCK_BYTES", 20_000)
    monkeypatch.setattr(parsing, "_BLOCK_TRIPLES", 100)


@pytest.mark.parametrize("syntax", ["ntriples", "turtle"])
@pytest.mark.parametrize(
    "order", [list.sort, list.reverse, random.Random(1).shuffle], ids=["sorted", "reversed", "shuffled"]
)
def test_the_order_of_triples_does_not_change_the_findings(order, syntax):
    lines = DUMP.splitlines(keepends=True)
    order(lines)
    expected = findings(DUMP)
    assert len(expected) > 50
    assert findings(b"@prefix x: <x:> .\n" * (syntax == "turtle") + b"".join(lines)) == expected


@pytest.mark.parametrize("syntax", ["ntriples", "turtle", "rdfxml"])
def test_a_dump_in_order_does_not_go_through_disk(syntax, monkeypatch):
    data = converted(DUMP, syntax)
    monkeypatch.delattr(grouping, "_regrouped")
    assert findings(data) == findings(DUMP)


@pytest.mark.parametrize("syntax", ["ntriples", "turtle", "rdfxml", "jsonld"])
def test_rdf_about_other_things_passes_through(syntax):
    other = """@prefix x: <http://example.org/> .
        x:a x:list (1 2.5 "drei"@de) ; x:shares _:shared . x:b x:shares _:shared . _:shared x:p [ x:q true ] .
        [] x:root "anonymous" . _:ring x:next [ x:next _:ring ] ."""
    assert isomorphic(graph_of(converted(other, syntax)), Graph().parse(data=other))
