import base64
import re

import pytest
import requests
from lxml import html

from tests.support import EXAMPLES, converted, headings, many_records, stand_in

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


def check(server, text, language="en", **fields):
    return html.fromstring(requests.post(f"{server}/check?lang={language}", {"text": text, **fields}).text)


def texts(page, path):
    return [" ".join(element.text_content().split()) for element in page.xpath(path)]


def test_clean_records_fold_and_unsafe_repairs_stand_apart(server):
    page = check(server, f"{many_records(40)}\n100 Meier, <b>Ute</b>$lGräfin, 1900\n\n{SAINT}")
    assert texts(page, "//*[@id='clean'][not(@open)]/summary") == ["Records that break no rule: 39"]
    assert "100 $PKatharina$lvon Siena, Heilige" in texts(page, "//pre[starts-with(@id, 'safe-')]/mark")
    assert "100 $PKatharina$lvon Siena" in texts(page, "//del")
    assert "548 $c1900$4datl" in texts(page, "//pre[starts-with(@id, 'unsafe-')]/mark")
    assert "548 $c1900" not in texts(page, "//*[@id='corrected']")[0]
    assert not page.xpath("//b[.='Ute']")


def test_the_changed_triples_of_rdf_are_marked(server):
    marked = texts(check(server, converted(SAINT, "turtle").decode()), "//*[@id='safe-1']/mark")
    assert marked
    assert all("Heilige" in line for line in marked)


def test_ids_are_checked_from_the_store(server):
    page = check(server, "https://d-nb.info/gnd/118598546\n131233130\n134492374\n4000000-0\n", "de")
    assert {"/gnd/118598546", "/gnd/118540238"} <= set(page.xpath("//main//a/@href"))
    assert {"134492374 wurde gelöscht", "4000000-0 ist nicht im Bestand"} <= set(texts(page, "//p"))
    assert "100 $PBenedikt" in texts(page, "//*[@id='corrected']")[0]


def test_the_other_language_keeps_a_file(server):
    kept = html.fromstring(upload(server, b"name,born\nAnna,31.2.1900\nBerta,\n").text).get_element_by_id("language")
    (message,) = texts(check(server, "", "de", keep=kept.get("value")), "//p[@class='finding error']")
    assert message.startswith("<b>.dat: Zeile 2, Spalte „born“: „31.2.1900“ ist kein mögliches Datum")
    assert not check(server, "", "de", keep="").xpath("//*[@role='alert']")


def test_a_table_shows_its_matches_and_comes_back_with_them(server):
    page = check(server, "Name;Geboren;Gestorben\nMüller, Hans;1900;1980\n<i>Nie</i>, Mand;1901;", "de")
    assert page.xpath("//tr/@data-verdict") == ["sure", "none"]
    assert page.xpath("//*[@id='matches']//a/@href") == ["/gnd/118540238"]
    assert "derselbe Name; geboren 1900; gestorben 1980" in texts(page, "//*[@id='matches']")[0]
    assert not page.xpath("//i")
    (address,) = page.xpath("//a[@download='Eingabe-matches.csv']/@href")
    assert "Müller, Hans;1900;1980;118540238;" in base64.b64decode(address.partition(",")[2]).decode()
