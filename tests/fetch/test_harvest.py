"""Harvests from a service that selects by date, and has DNB's faults."""

import re
from dataclasses import dataclass, field
from functools import cache

import pytest

from gndld.fetch.sets import sets_for
from gndld.pipeline.settings import DEFAULT_BASE
from gndld.store.reading import StoreReader
from gndld.store.writing import writing
from tests.fetch.replies import fetch, oai, person
from tests.support import stand_in

PERSONS, BODIES = "authorities:person", "authorities:koerperschaft"
TOO_MANY = "<html><style>p {}</style><p>Die Abfrage liefert zu viele Treffer</p></html>"
record = cache(person)


def day(number, time="12:00:00"):
    return f"2025-01-{number:02}T{time}Z"


def refusal(code, text):
    return oai(error=code).replace('"/>', f'">{text}</error>')


@dataclass
class Service:
    """Record n has the nth datestamp of `persons`. The set of bodies holds record 99."""

    persons: list[str]
    limit: int = 100
    knows_seconds: bool = True
    bad_gateway: set[int] = field(default_factory=set)  # a page with one of these records fails
    dropped: set[int] = field(default_factory=set)  # counted, and not sent
    now: str = day(31)

    def __call__(self, request):
        asked = request.parameters
        if asked["verb"] == "Identify":
            granularity = "YYYY-MM-DDThh:mm:ssZ" if self.knows_seconds else "YYYY-MM-DD"
            return f"<OAI-PMH><Identify><granularity>{granularity}</granularity></Identify></OAI-PMH>"
        token = asked.get("resumptionToken") or f"{asked['set']}|{asked['from']}|{asked.get('until', '')}|0"
        name, start, until, cursor = token.split("|")
        if (until and (len(until) != len(start) or until < start)) or ("T" in start and not self.knows_seconds):
            return refusal("badArgument", "wrong dates")
        stamps = enumerate(self.persons) if name == PERSONS else [(99, day(2))]
        found = [number for number, stamp in stamps if start <= stamp and stamp[: len(until)] <= until]
        if len(found) > self.limit:
            return 413, {}, TOO_MANY
        end = int(cursor) + 2
        page = found[int(cursor) : end]
        if self.bad_gateway.intersection(page):
            return 502, {}, ""
        following = f"{name}|{start}|{until}|{end}" if end < len(found) else ""
        reply = oai([record(number) for number in page if number not in self.dropped], following, now=self.now)
        return reply.replace("<resumptionToken>", f'<resumptionToken completeListSize="{len(found)}">')


def harvested(service, *arguments):
    with stand_in(service) as (address, calls):
        result = fetch(address, *arguments)
    result.numbers = [int(number) for number in re.findall(r"Nummer(\d+)", result.stdout)]
    result.asked = [call.parameters for call in calls]
    return result


def stored(folder):
    return sorted(int(re.search(r"\d+", summary.heading)[0]) for summary in StoreReader(folder).listed("", 0, 100))


@pytest.mark.parametrize("knows_seconds", [True, False])
def test_a_refused_window_is_halved_and_empty_years_cost_little(knows_seconds):
    stamps = [day(number, time) for number in range(1, 5) for time in ("00:00:00", "23:59:59")]
    result = harvested(Service(stamps, limit=3, knows_seconds=knows_seconds), "--since", "1990-01-01")
    assert (result.exit_code, result.numbers) == (0, [*range(8), 99])
    assert len(result.asked) < 45


def test_a_crowded_minute_is_halved_into_seconds():
    stamps = [day(3, f"12:00:0{second}") for second in range(6)]
    result = harvested(Service(stamps, limit=2), "--since", "2025-01-03", "--until", "2025-01-03")
    assert (result.exit_code, result.numbers) == (0, [*range(6)])


def test_a_day_that_cannot_be_halved_is_reported_in_the_words_of_the_service():
    service = Service([day(3)] * 3 + [day(4)], limit=2, knows_seconds=False)
    result = harvested(service, "--since", "2025-01-01", "--until", "2025-01-08")
    assert (result.exit_code, result.numbers) == (2, [3, 99])
    assert f"{PERSONS}: the changes from 2025-01-03 until 2025-01-03 are incomplete" in result.stderr
    assert '"Die Abfrage liefert zu viele Treffer"' in result.stderr


def test_a_window_that_keeps_failing_holds_up_nothing_and_is_tried_again(tmp_path):
    service = Service([day(number) for number in range(1, 7)], bad_gateway={2})
    result = harvested(service, "--store", tmp_path, "--since", "2025-01-01")
    assert (result.exit_code, stored(tmp_path)) == (2, [0, 1, 3, 4, 5, 99])
    assert re.search("from 2025-01-03T.* until 2025-01-03T.* incomplete.*502", result.stderr)

    service.persons.append(day(31, "13:00:00"))
    service.now = day(31, "14:00:00")
    assert (harvested(service, "--store", tmp_path).exit_code, stored(tmp_path)) == (2, [0, 1, 3, 4, 5, 6, 99])

    service.bad_gateway.clear()
    result = harvested(service, "--store", tmp_path)
    assert (result.exit_code, stored(tmp_path), len(result.asked)) == (0, [*range(7), 99], 3)
    assert [asked["from"] for asked in harvested(service, "--store", tmp_path).asked] == [day(31, "13:59:00")] * 2


def test_a_short_list_is_an_error_and_is_asked_for_again(tmp_path):
    service = Service([day(1), day(1), day(9)], dropped={1})
    result = harvested(service, "--store", tmp_path, "--since", "2025-01-01")
    assert (result.exit_code, "2 of 3 records" in result.stderr, stored(tmp_path)) == (2, True, [0, 2, 99])
    service.dropped.clear()
    assert (harvested(service, "--store", tmp_path).exit_code, stored(tmp_path)) == (0, [0, 1, 2, 99])


def test_a_window_with_an_unreadable_record_is_asked_for_again(tmp_path):
    service = Service([day(1), day(9)])
    unreadable = '<record xmlns="http://www.loc.gov/MARC21/slim"><datafield>no tag</datafield></record>'
    result = harvested(
        lambda request: service(request).replace(record(1), unreadable), "--store", tmp_path, "--since", "2025-01-01"
    )
    assert (result.exit_code, stored(tmp_path)) == (2, [0, 99])
    assert (harvested(service, "--store", tmp_path).exit_code, stored(tmp_path)) == (0, [0, 1, 99])


def test_an_interrupted_run_goes_on_after_its_last_window(tmp_path):
    service = Service([day(1), day(2), day(7), day(8)], limit=2)

    def busy_later(request):
        return (429, {"Retry-After": 9999}, "") if request.parameters["from"] > day(3) else service(request)

    result = harvested(busy_later, "--store", tmp_path, "--since", "2025-01-01", "--until", "2025-01-08")
    assert (result.exit_code, len(result.asked)) == (2, 3)
    assert harvested(service, "--store", tmp_path).asked[0]["from"] == day(4, "23:59:00")
    assert stored(tmp_path) == [0, 1, 2, 3, 99]


@pytest.mark.parametrize("knows_seconds", [True, False])
@pytest.mark.parametrize("mark", ["2025-01-02", day(2, "00:00:30")])
def test_the_marks_of_the_release_hold_with_an_overlap(mark, knows_seconds, tmp_path):
    with writing(tmp_path, DEFAULT_BASE) as writer:
        for name in (PERSONS, BODIES):
            writer.remember(f"complete until, {name}", mark)
    service = Service(["2024-12-31T12:00:00Z", day(1, "23:59:45")], knows_seconds=knows_seconds)
    assert (harvested(service, "--store", tmp_path).exit_code, stored(tmp_path)) == (0, [1, 99])


def test_until_is_inclusive_and_the_mark_never_passes_the_clock_of_the_service(tmp_path):
    service = Service([day(1), day(2, "23:59:59"), day(3, "00:00:00")])
    harvested(service, "--store", tmp_path, "--since", day(1), "--until", "2.1.2025")
    assert stored(tmp_path) == [0, 1, 99]
    assert harvested(service, "--store", tmp_path, "--until", "2999-01-01").asked[0]["from"] == day(2, "23:59:00")
    assert harvested(service, "--store", tmp_path).asked[0]["from"] == day(31, "11:59:00")


def test_a_later_since_leaves_a_gap_for_the_next_run(tmp_path):
    service = Service([day(1), day(5), day(9)])
    harvested(service, "--store", tmp_path, "--since", "2025-01-01", "--until", "2025-01-02")
    assert "until 2025-01-07 are still missing" in harvested(service, "--store", tmp_path, "--since", "8.1.2025").stderr
    assert (harvested(service, "--store", tmp_path).exit_code, stored(tmp_path)) == (0, [0, 1, 2, 99])


@pytest.mark.parametrize(
    "arguments", [["--since", "2025-01-02"], ["--query", "x"], []], ids=["before since", "with a query", "alone"]
)
def test_a_senseless_until_is_refused(arguments):
    result = harvested(Service([]), "--until", "2025-01-01", *arguments)
    assert (result.exit_code, result.asked) == (2, [])


@pytest.mark.parametrize(
    ("reply", "cause", "most_requests"),
    [
        (refusal("cannotDisseminateFormat", "Nur RDFxml"), "cannotDisseminateFormat Nur RDFxml", 2),
        ((503, {}, "<h1>Wartung bis Montag</h1>"), "Wartung bis Montag", 12),
        ((413, {}, TOO_MANY), "zu viele Treffer", 150),
    ],
    ids=["refusal", "down", "always too many"],
)
def test_a_service_that_always_fails_is_left_alone_and_the_old_file_stays(reply, cause, most_requests, tmp_path):
    (tmp_path / "out.xml").write_text("old")
    result = harvested(lambda request: reply, "--since", "2000-01-01", "-o", tmp_path / "out.xml")
    assert (result.exit_code, result.stderr.count(cause), (tmp_path / "out.xml").read_text()) == (2, 2, "old")
    assert len(result.asked) <= most_requests


def test_types_that_share_a_set_ask_for_it_once():
    names = [oai_set.name for oai_set in sets_for(["family", "place", "person"])]
    assert names == [PERSONS, "authorities:geografikum"]
