"""JSON-LD streams in every layout, and each of its records is read or counted."""

import io
import json

import pytest

from gndld.common.errors import CutOffError
from gndld.formats.rdf import json_items
from gndld.formats.stream import Stream
from tests.formats.rdf_samples import GNDO, NAMES, compact, flattened, lines, lobid, read

CONTEXT = {"@vocab": GNDO}


def layouts(count):
    numbers = range(count)
    graph = [compact(number) for number in numbers]
    return {
        "array": json.dumps([node | {"@context": CONTEXT} for node in graph]),
        "arrays": json.dumps([flattened(number) for number in numbers], indent=1),
        "graph": json.dumps({"@context": CONTEXT, "@graph": graph}, indent=1),
        "context last": json.dumps({"@graph": graph, "@context": CONTEXT}),
        "reply": json.dumps({"totalItems": count, "member": [lobid(number) for number in numbers]}),
        "lines": lines({"@graph": flattened(number)} for number in numbers),
        "lines of arrays": lines(flattened(number) for number in numbers),
    }


LAYOUTS = layouts(3)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("piece", [7, 1 << 17])
def test_every_layout_is_read_and_its_blank_nodes_stay_apart(layout, piece, monkeypatch):
    monkeypatch.setattr(json_items, "_PIECE_BYTES", piece)
    found, errors, _, tally = read(LAYOUTS[layout])
    assert (found, errors, tally.total) == (NAMES, [], 3)


def test_the_first_record_comes_long_before_the_end(monkeypatch):
    monkeypatch.setattr(json_items, "_PIECE_BYTES", 1000)
    monkeypatch.setattr(json_items, "_SMALL_OBJECT", 1000)
    for layout, text in layouts(2000).items():
        stream = Stream(io.BytesIO(text.encode()))
        next(iter(json_items.JsonItems(stream)))
        assert stream.bytes_read < len(text) / 2 or layout == "context last"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_file_cut_off_anywhere_says_so(layout):
    text = LAYOUTS[layout].rstrip()
    for end in range(1, len(text), 11):
        if "\n" not in text[end - 1 : end + 1] or "lines" not in layout:
            found, errors, _, _ = read(text[:end], "jsonld")
            assert any(isinstance(error, CutOffError) for error in errors), text[:end]
            assert found == NAMES[: len(found)]


@pytest.mark.parametrize("position", range(3))
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b'{"id": "x:a", "variantName": [', "the line ends inside its record"),
        (b'{"id": "x:a" "type": 1}', "a comma or a closing bracket is missing"),
        (b'Probe"]}', "the JSON is broken"),
        (b'{"@id": "x:a", "x:p": "J\xf6rg"}', "byte 0xF6 is not UTF-8"),
        (b'{"@id": "x:a", "x:p": "\\ud800"}', "broken|surrogate"),
        (b'{"@id": 1}', "@id is not used as JSON-LD prescribes"),
        (b'{"error": "timeout"}', 'the key "error" gives no triple'),
        (b'{"@context": "https://lobid.org/gnd/context.jsonld"}', 'no IRI as its "id"'),
        (b'{"@context": "https://example.org/c", "@id": "x:a"}', "remote context.*use expanded JSON-LD"),
        (b'{"@id": "x:a", "x:p": {"@context": "https://example.org/c"}}', "remote context.*use expanded JSON-LD"),
    ],
)
def test_a_broken_line_costs_only_its_record(line, cause, position):
    good = lines(lobid(number) for number in range(3)).encode().splitlines(keepends=True)
    found, errors, _, tally = read(b"".join([*good[:position], line + b"\n", *good[position:]]))
    assert (found, tally.unreadable, len(errors)) == (NAMES, 1, 1)
    with pytest.raises(type(errors[0]), match=f"^input:{position + 1}: .*({cause})"):
        raise errors[0]


@pytest.mark.parametrize("layout", ["arrays", "graph"])
def test_a_broken_object_in_an_array_costs_only_its_record(layout):
    text = LAYOUTS[layout].replace('Udo"', 'Udo" ?', 1)
    found, errors, _, tally = read(text)
    assert (found, tally.unreadable, tally.total) == ([NAMES[0], NAMES[2]], 1, 3)
    assert [error.place.line for error in errors] == [text[: text.index("?")].count("\n") + 1]


def test_where_no_way_on_is_found_the_rest_is_told_as_unread():
    found, errors, _, _ = read(LAYOUTS["array"].replace('Udo"', "Udo"))
    assert found == NAMES[:1]
    assert "the rest of the file is not read" in str(errors[-1])


def test_entity_facts_is_told_once_and_counted():
    record = {"@context": "https://example.org/entityfacts/context/v1/entityfacts.jsonld", "@id": "x:a"}
    _, errors, _, tally = read(json.dumps([record] * 3))
    assert (len(errors), tally.unreadable) == (1, 3)
    assert "Entity Facts" in str(errors[0])
    assert "/about/lds" in str(errors[0])


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ('{"a": 1, "b": "Dichter, Name, Beruf"}', 'JSON with the keys "a", "b"'),
        ('["x", "name", "surname"]', "JSON without any key"),
        ("[1, 2]", "JSON without any key"),
        ('<?xml version="1.0"?><!-- <a> --><eac:cpf xmlns:eac="x:"/>', "XML with the root element <eac:cpf>"),
        ('<mets xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><a/></mets>', "root element <mets>"),
    ],
)
def test_json_and_xml_in_no_format_of_ours_are_named(text, found):
    (error,) = read(text)[1]
    assert found in str(error)
