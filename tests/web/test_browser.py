"""The ways through the pages, in headless Chromium."""

import pytest
from selenium.webdriver import Keys


def test_search_to_record(server, browser):
    browser.get(server)
    browser.find_element("name", "q").send_keys("mueller hans 1900", Keys.ENTER)
    browser.find_element("link text", "Müller, Hans, 1900-1980").send_keys(Keys.ENTER)
    browser.find_element("css selector", "svg")
    assert browser.find_element("tag name", "h1").text == "Müller, Hans, 1900-1980"
    assert '<script>alert(1)</script>, "X"' in browser.find_element("tag name", "main").text


def test_query_to_result(server, browser):
    browser.get(f"{server}/sparql")
    editor = browser.find_element("id", "query")
    editor.clear()
    editor.send_keys('SELECT ?record { ?record gndo:gndIdentifier "118598546" }', Keys.TAB, Keys.ENTER)
    browser.find_element("css selector", "td a").click()
    browser.find_element("css selector", "svg")
    assert browser.find_element("tag name", "h1").text == "Benedikt XVI., Papst, 1927-2022"


def test_paste_to_findings(server, browser):
    browser.get(f"{server}/check")
    browser.find_element("id", "text").send_keys("100 $PKatharina$lvon Siena\n550 !...!Heilige$4obin")
    browser.find_element("css selector", "main button").click()
    assert browser.find_element("css selector", "[data-rule]").get_attribute("data-rule") == "saint-marker-missing"
    assert "100 $PKatharina$lvon Siena, Heilige" in browser.find_element("id", "corrected").text


@pytest.mark.parametrize("path", ["/", "/gnd/118598546", "/sparql?name=popes", "/check", "/rules", "/ns"])
def test_a_page_fits_a_phone(path, server, browser):
    screen = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    try:
        browser.get(server + path)
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
