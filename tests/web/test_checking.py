import base64
import re

import pytest
import requests

from tests.support import EXAMPLES, converted, headings, stand_in

SAINT = "100 $PKatharina$lvon Siena\n550 !...!Heilige$4obin"


def upload(server, data, **fields):
    return requests.post(f"{server}/check", fields, files={"file": ("<b>.dat", data)})


def download(reply):
    return base64.b64decode(re.search(r'base64,([^"]+)', reply.text)[1])


def test_an_uploaded_file_comes_back_corrected(server):
    reply = upload(server, converted(SAINT, "marc"))
    assert "<b>.dat" not in reply.text
    assert headings(download(reply)) == ["Katharina, von Siena, Heilige"]


def test_a_table_becomes_records_in_the_chosen_dialect(server):
    records = download(upload(server, (EXAMPLES / "persons.csv").read_bytes(), dialect="alma"))
    assert b"$$a Kasper, Walter" in records
    assert headings(records) == headings(EXAMPLES / "persons.csv")


def test_unreadable_and_oversized_input_is_explained(server):
    assert "no format that gndld reads" in upload(server, b"\x00\x01 no record").text
    assert upload(server, b"x" * 6_000_000).status_code == 413


@pytest.mark.parametrize(
    "text",
    [
        '{"@context": "URL", "@id": "https://d-nb.info/gnd/118540238"}',
        '<!DOCTYPE record [<!ENTITY e SYSTEM "URL">]><record><datafield tag="100">&e;</datafield></record>',
        '<!DOCTYPE record [<!ENTITY e SYSTEM "file://FILE">]><record><datafield tag="100" ind1="0" ind2=" ">'
        '<subfield code="a">&e;</subfield></datafield></record>',
        "FILE",
    ],
)
def test_pasted_text_opens_no_file_and_no_connection(text, server, tmp_path):
    (tmp_path / "private.txt").write_text("100 $PGeheim")
    with stand_in(lambda request: "{}") as (address, calls):
        text = text.replace("URL", address).replace("FILE", str(tmp_path / "private.txt"))
        reply = requests.post(f"{server}/check", {"text": text})
    assert (reply.status_code, "Geheim" in reply.text, calls) == (200, False, [])
