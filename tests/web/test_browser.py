"""The ways through the pages, in headless Chromium."""

import sys
from urllib.parse import urlencode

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


def test_a_corrected_record_is_copied_and_survives_the_other_language(server, browser):
    browser.get(f"{server}/check")
    browser.find_element("id", "text").send_keys("100 $PIda$lvon Toggenburg\n550 !...!Heilige$4obin")
    browser.find_element("id", "language").click()
    try:
        button = browser.find_element("css selector", "[lang=de] [data-copy=safe-1]:not([hidden])")
        assert browser.find_element("tag name", "mark").text == "100 $PIda$lvon Toggenburg, Heilige"
        button.click()
        browser.find_element("xpath", "//button[.='Kopiert']")
        field = browser.find_element("id", "text")
        assert field.get_property("value").startswith("100 $PIda$lvon Toggenburg\n")
        field.clear()
        field.send_keys(Keys.COMMAND if sys.platform == "darwin" else Keys.CONTROL, "v")
        assert field.get_property("value") == "100 $PIda$lvon Toggenburg, Heilige\n550 !...!Heilige$4obin\n"
    finally:
        browser.delete_cookie("lang")


def test_the_error_of_a_query_is_selected_and_typed_over(server, browser):
    browser.get(
        f"{server}/sparql?{urlencode({'query': 'SELECT ?class (COUNT(*) AS ?n) { [] a ?class } GRUOP BY ?class'})}"
    )
    browser.find_element("css selector", "#query:focus").send_keys("GROUP", Keys.CONTROL, Keys.ENTER)
    assert browser.find_element("css selector", "#chart rect").size["width"] > 0
