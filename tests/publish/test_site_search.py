"""The static site's search and timelines, from file://."""

import lxml.html
import pytest

from tests.support import EXAMPLES, cli

MARKUP = "</script><img src=x>"
RECORDS = f"797 odd\n100 $P{MARKUP}$l<i>Mainz, Bischof\n551 <i>Mainz$4ortw\n"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    done = cli("publish", EXAMPLES / "bishops.csv", "-", "-o", folder, "--base", "https://example.org/", stdin=RECORDS)
    assert done.returncode == 0
    return folder


def test_markup_stays_text_in_the_data_the_pictures_and_the_timelines(site):
    assert "<" not in (site / "browse" / "search-data.js").read_text("ascii")
    assert list(site.glob("browse/see-mainz-*.html"))
    for page in site.rglob("*.html"):
        assert not lxml.html.parse(page).xpath("//img | //i | //script[not(@src)]"), page


def test_a_holder_who_is_dated_by_century_stands_on_the_timeline(tmp_path):
    dates = {
        "Anno": "548 1010$b1075$4datl",
        "Maternus": "548 $d4. Jh.$4datl",
        "Kunibert": "548 $d7. Jh.$4datw",
        "Udo": "",
    }
    records = "\n\n".join(f"100 $P{name}$lKöln, Bischof\n{field}" for name, field in dates.items())
    cli("publish", "-", "-o", tmp_path, "--base", "https://example.org/", stdin=records)
    page = lxml.html.parse(next(tmp_path.glob("browse/see-*.html")))
    assert [name.partition(",")[0] for name in page.xpath("//ol//a/text()")] == ["Maternus", "Kunibert", "Anno"]
    assert page.xpath("//*[@class='axis']//text/text()") == ["200", "400", "600", "800", "1000", "1200"]
    assert [(line.get("x1"), line.get("x2")) for line in page.xpath("//line[@class='period']")] == [
        ("10.1%", "20.0%"),
        ("40.1%", "50.0%"),
    ]
    assert page.xpath("//h2/following-sibling::ul//a/text()") == ["Udo, Köln, Bischof"]


def test_search_needs_no_server(site, browser):
    def hits(text):
        field = browser.find_element("name", "q")
        field.clear()
        field.send_keys(text)
        return browser.find_element("id", "hits").text

    browser.get((site / "browse" / "search.html").as_uri() + "?q=Wilibald+von+Eichstaett")
    assert browser.find_element("id", "hits").text.startswith("Willibald, Eichstätt")
    assert hits("anno 2") == "Anno II., Köln, Erzbischof, -1075"
    assert hits("img").startswith(MARKUP)
    assert len(hits("erzb").splitlines()) == 2
    browser.find_element("link text", "Köln").click()
    browser.find_element("css selector", "#facets [aria-current]")
    assert browser.find_element("id", "total").text == "1"
    browser.find_element("css selector", "#hits a").click()
    browser.find_element("css selector", "dd a[href*='see-']").click()
    assert "Anno II." in browser.find_element("css selector", ".timeline li").text
