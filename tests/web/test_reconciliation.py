import json

import pytest
import requests


def results(server, **query):
    reply = requests.post(f"{server}/reconcile", {"queries": json.dumps({"q0": query})})
    return [(item["id"], item["match"]) for item in reply.json()["q0"]["result"]]


def test_the_manifest_leads_to_suggestions_preview_and_record(server):
    manifest = requests.get(f"{server}/reconcile").json()
    assert "0.2" in manifest["versions"]
    suggest = manifest["suggest"]["entity"]
    found = requests.get(suggest["service_url"] + suggest["service_path"], {"prefix": "Ratzing"}).json()["result"]
    assert "118598546" in [item["id"] for item in found]
    for kind in ("preview", "view"):
        assert "Benedikt XVI." in requests.get(manifest[kind]["url"].replace("{{id}}", "118598546")).text


@pytest.mark.parametrize("text", ["118540238", "https://d-nb.info/gnd/185808069", "Müller, Hans (1900-1980)"])
def test_an_unambiguous_hit_matches(text, server):
    assert results(server, query=text)[0] == ("118540238", True)


def test_a_shared_name_matches_only_with_a_date(server):
    assert sorted(results(server, query="Hans Mueller")) == [("118540238", False), ("118607626", False)]
    born = [{"pid": "dateOfBirth", "v": "1850-03-01"}]
    assert results(server, query="Hans Mueller", properties=born) == [("118607626", True), ("118540238", False)]


def test_part_of_a_name_is_no_match(server):
    assert {match for _, match in results(server, query="Lydia")} == {False}


def test_type_limit_colons_and_parentheses(server):
    text = "Katholische Kirche. Papst (2005-2013 : Benedikt XVI.)"
    assert len(results(server, query=text, type="CorporateBody", limit=1)) == 1
    assert results(server, query="Müller, Hans", type="CorporateBody") == []


@pytest.mark.parametrize("batch", ["{", "[]", '{"q": 1}', '{"q": {"limit": "x"}}', '{"q": {"query": "\\ud800"}}'])
def test_a_bad_batch_is_a_400(batch, server):
    assert requests.post(f"{server}/reconcile", {"queries": batch}).status_code == 400


@pytest.mark.parametrize("date", ["ca. 1850", "17. Juli 1850", "7/17/1850", "3/4/1850", 1850.0, "1850-03-01T00:00:00Z"])
def test_dates_as_tables_have_them(date, server):
    found = results(server, query="Müller, Hans", properties=[{"pid": "dateOfBirth", "v": date}])
    assert found[0] == ("118607626", True)


def test_a_name_in_running_text_is_found_and_matched(server):
    assert "118598546" in dict(results(server, query="Papst Benedikt 16"))
    assert results(server, query="Papst Innozenz 9")[0][1] is True
    assert "Benedikt XVI., Papst" in requests.get(f"{server}/search", {"q": "Pope Benedikt 16"}).text


def test_a_date_of_another_event_rules_a_match_out(server):
    died = [{"pid": "dateOfDeath", "v": 1520}]
    assert results(server, query="Walter Kasper", properties=died) == [("p035", False)]


def test_properties_and_cells_that_are_already_reconciled(server):
    properties = [{"pid": "title", "v": "Pope"}, {"pid": "counting", "v": {"id": "Q1", "name": "9"}}]
    assert results(server, query="Innozenz", properties=properties)[0][1] is True
    by_id = [{"pid": "gndIdentifier", "v": {"id": "118598546", "name": "Ratzinger"}}]
    assert results(server, properties=by_id) == [("118598546", True)]


@pytest.mark.parametrize(
    ("types", "strict", "expected"),
    [
        (["Person", "Work"], "any", [("118540238", True)]),
        (["Person", "Work"], "all", []),
        ("Work", "should", [("118540238", False)]),
    ],
)
def test_type_strict(types, strict, expected, server):
    assert results(server, query="118540238", type=types, type_strict=strict) == expected


def test_data_extension(server):
    proposals = requests.get(f"{server}/reconcile").json()["extend"]["propose_properties"]
    proposed = requests.get(proposals["service_url"] + proposals["service_path"], {"type": "Person"}).json()
    query = {"ids": ["118598546", "nobody"], "properties": proposed["properties"]}
    reply = requests.post(f"{server}/reconcile", {"extend": json.dumps(query)}).json()
    assert [column["id"] for column in reply["meta"]] == [item["id"] for item in proposed["properties"]]
    assert reply["rows"]["118598546"]["counting"] == [{"str": "XVI."}]
    assert reply["rows"]["118598546"]["dateOfBirth"][0]["str"].startswith("1927")
    assert not any(reply["rows"]["nobody"].values())
    assert requests.post(f"{server}/reconcile", {"extend": '{"ids": []}'}).status_code == 400
