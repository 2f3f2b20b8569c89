"""Search with facets, suggestions, sees and the list of interfaces."""

import lxml.html
import pytest
import requests
from selenium.webdriver import Keys

from tests.support import serving


def test_a_search_is_the_same_as_json(server):
    path = f"{server}/search?q=Papst+Benedikt+16&title=Papst"
    found = requests.get(path, headers={"Accept": "application/json"}).json()
    assert found == requests.get(f"{path}&format=json").json()
    assert "/gnd/118598546" in [record["page"] for record in found["records"]]
    assert {"value": "21", "label": "21st century", "count": 1} in found["facets"]["century"]
    assert lxml.html.fromstring(requests.get(path).text).get_element_by_id("total").text == str(found["total"])


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/search?century=<i>&gender=%00&type=<i>&place=1<i>", 200),
        ("/search?page=999999999", 200),
        ("/search?page=0", 400),
        ("/search?" + "&".join(f"century={number}" for number in range(13)), 400),
        ("/suggest", 200),
        ("/see?name=<i>", 404),
    ],
)
def test_odd_parameters(path, status, server):
    reply = requests.get(server + path, headers={"Accept": "text/html"})
    assert reply.status_code == status
    assert not lxml.html.fromstring(reply.text).xpath("//i")


@pytest.mark.parametrize("path", ["/search", "/browse", "/sees"])
def test_the_last_page_links_back_and_no_further(path, server):
    page = lxml.html.fromstring(requests.get(f"{server}{path}?page=9").text)
    assert [(link.get("rel"), link.get("href")) for link in page.xpath("//nav/a[@rel='prev' or @rel='next']")] == [
        ("prev", f"{path}?page=8")
    ]


def test_the_examples_of_the_interfaces_answer(server):
    page = lxml.html.fromstring(requests.get(f"{server}/interfaces").text)
    paths = page.xpath("//main//a/@href")
    assert any(path.startswith("/see?") for path in paths)
    for path in paths:
        if not path.startswith(("/rules", "/ns")):  # slow, and tested with the record pages
            assert requests.get(server + path, headers={"Accept": "text/html"}).ok, path


def test_facets_narrow_a_search_and_a_suggestion_leads_to_its_record(server, browser):
    browser.get(f"{server}/search?q=Müller+Hans")
    assert browser.find_element("id", "total").text == "2"
    browser.find_element("link text", "20th century").click()
    browser.find_element("css selector", "#facets [aria-current]")
    browser.find_element("css selector", "[data-facet=century] a:not([aria-current])").click()
    chosen = browser.find_element("css selector", ".chips li:nth-child(2) a")
    assert chosen.text == "Century: 19th century ×"
    field = browser.find_element("name", "q")
    field.clear()
    field.send_keys("Papst Benedikt 16")
    browser.find_element("xpath", "//*[@role='option'][1][starts-with(., 'Benedikt XVI.')]")
    field.send_keys(Keys.DOWN, Keys.ENTER)
    assert "Profession or" in browser.find_element("css selector", "svg.relations").text


def test_markup_in_a_suggestion_stays_text(tmp_path, browser):
    (tmp_path / "records.txt").write_text("035 gnd/118540238\n100 Probe, <img src=x><b>Pia</b>\n")
    with serving(tmp_path / "records.txt") as address:
        browser.get(f"{address}/search")
        browser.find_element("name", "q").send_keys("Probe")
        option = browser.find_element("css selector", "[role=option]")
        assert option.text.startswith("Probe, <img src=x><b>Pia</b>")
        assert "<img" not in option.get_attribute("innerHTML")
