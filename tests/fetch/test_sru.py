import pytest

from gndld.common import http_client
from tests.fetch.replies import fetch, marc, person, sru
from tests.support import cli, free_port, headings, numbered_id, read_leniently, stand_in


def test_ids_are_checked_first_and_asked_for_in_batches(tmp_path):
    records = {numbered_id(number): person(number) for number in range(60)}
    (tmp_path / "ids.txt").write_text("\r\n".join(f"https://d-nb.info/gnd/{key}" for key in records), "utf-16")

    def answer(request):
        return sru([record for key, record in records.items() if f"nid={key}" in request.parameters["query"]])

    with stand_in(answer) as (address, calls):
        result = fetch(address, "118540239", "Goethe", "--file", tmp_path / "ids.txt")
    assert (len(headings(result.stdout_bytes)), len(calls), result.exit_code) == (60, 2, 2)
    assert "118540239 fails its check digit" in result.stderr
    assert '"Goethe" is no GND id' in result.stderr
    assert not any("118540239" in call.path for call in calls)
    assert calls[0].headers["User-Agent"].startswith("gndld/")


def test_merged_deleted_and_unknown_ids_are_reported_as_such():
    records = [
        marc("035 gnd/118540238\n039 gnd/185808069\n100 Goethe, Johann"),
        marc("005 Tp1\n010 zu\n035 gnd/131233130\n682 !118540238!"),
        marc("005 Tp1\n010 zd\n035 gnd/134492374"),
    ]
    with stand_in(lambda request: sru(records)) as (address, _):
        said = fetch(address, "185808069", "131233130", "134492374", "4034724-2").stderr
    assert "185808069 was merged into 118540238" in said
    assert "131233130 was merged into 118540238" in said
    assert "134492374 was deleted" in said
    assert "4034724-2 is unknown" in said


def test_a_query_goes_through_all_pages_into_a_pipe():
    def answer(request):
        first = int(request.parameters["startRecord"])
        return sru([person(number) for number in range(first, min(first + 3, 8))], 7)

    with stand_in(answer) as (address, calls):
        fetched = cli("fetch", "--endpoint", address, "--query", 'woe="Müller & Co"')
    assert [call.parameters["query"] for call in calls] == ['woe="Müller & Co"'] * 3
    assert "7 records: 7 checked" in cli("validate", "-", stdin=fetched.stdout).err


def test_an_empty_result_is_an_empty_collection():
    with stand_in(lambda request: sru([])) as (address, _):
        result = fetch(address, "--query", "x")
    assert (result.exit_code, result.stderr, read_leniently(result.stdout_bytes)) == (
        0,
        "0 records fetched\n",
        ([], []),
    )


@pytest.mark.parametrize(
    ("reply", "cause", "attempts"),
    [
        (sru([], diagnostic=16), "an index that the service does not have (xyz)", 1),
        (sru([], 100_000), "beyond the service's ceiling", 1),
        ("<!DOCTYPE html><html><body>Wartung", "an HTML page", 1),
        ((404, {}, "<html>"), "404", 1),
        ((503, {}, ""), "503", 5),
        ((429, {"Retry-After": 86400}, ""), "asks to wait 86400 seconds", 1),
        (sru([])[:-30], "cut off", 5),
        ("x" * 20_000, "larger than the limit", 1),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_failure_is_one_line_and_keeps_the_old_file(reply, cause, attempts, tmp_path, monkeypatch):
    monkeypatch.setattr(http_client, "MOST_BYTES", 10_000)
    (tmp_path / "out.xml").write_text("old")
    with stand_in(lambda request: reply) as (address, calls):
        result = fetch(address, "--query", "x", "-o", tmp_path / "out.xml")
    assert (result.exit_code, len(result.stderr.splitlines()), len(calls)) == (2, 1, attempts)
    assert cause in result.stderr
    assert (tmp_path / "out.xml").read_text() == "old"


def test_a_result_that_ends_early_is_said_to():
    with stand_in(lambda request: sru([person(1)] if len(calls) == 1 else [], 5)) as (address, calls):
        result = fetch(address, "--query", "x")
    assert (result.exit_code, "only 1 of 5 records" in result.stderr) == (2, True)


def test_a_503_and_a_reply_cut_off_midway_are_tried_again():
    whole = sru([person(1)])
    answers = iter([(503, {"Retry-After": 1}, ""), (200, {"Content-Length": len(whole)}, whole[:300]), whole])
    with stand_in(lambda request: next(answers)) as (address, calls):
        result = fetch(address, numbered_id(1))
    assert (result.exit_code, headings(result.stdout_bytes)) == (0, ["Nummer1, Anna"])
    assert calls[1].time - calls[0].time >= 1


def test_no_network_is_one_line():
    result = fetch(f"http://127.0.0.1:{free_port()}/", "118540238")
    assert (result.exit_code, result.stdout, len(result.stderr.splitlines())) == (2, "", 1)
    assert "cannot be reached" in result.stderr
