from gndld.store.reading import StoreReader
from tests.fetch.replies import fetch, marc, oai, person
from tests.support import CORPUS, cli, headings, needs_corpus, numbered_id, stand_in

PERSONS = "authorities:person"


def service(pages):
    """Answers by resumption token; "" is the first page of persons. A list holds answers in turn."""

    def answer(request):
        if request.parameters.get("set", PERSONS) != PERSONS:
            return oai()
        page = pages[request.parameters.get("resumptionToken", "")]
        return page.pop(0) if isinstance(page, list) else page

    return stand_in(answer)


def stored(folder):
    return [summary.heading for summary in StoreReader(folder).listed("", 0, 100)]


def since(calls):
    return [call.parameters["from"] for call in calls if "from" in call.parameters]


def test_all_pages_of_persons_and_bodies():
    with service({"": oai([person(1)], "a+b"), "a+b": oai([person(2)])}) as (address, calls):
        result = fetch(address, "--since", "31.1.2026")
    assert headings(result.stdout_bytes) == ["Nummer1, Anna", "Nummer2, Anna"]
    assert [call.parameters.get("set") for call in calls] == [PERSONS, None, "authorities:koerperschaft"]
    assert calls[1].parameters == {"verb": "ListRecords", "resumptionToken": "a+b"}
    assert since(calls) == ["2026-01-31"] * 2


def test_an_expired_token_skips_and_repeats_nothing():
    pages = {"": oai([person(1)], "t"), "t": [oai(error="badResumptionToken"), oai([person(2)])]}
    with service(pages) as (address, _):
        assert headings(fetch(address, "--since", "2026-01-31").stdout_bytes) == ["Nummer1, Anna", "Nummer2, Anna"]


def test_a_list_without_end_is_an_error():
    with service({"": oai([person(1)], "t"), "t": oai([person(1)], "t")}) as (address, _):
        assert "the same page again" in fetch(address, "--since", "2026-01-31").stderr


def test_a_nightly_run_applies_changes_redirects_and_deletions(tmp_path):
    body = marc("005 Tb1\n035 gnd/2007744-0\n110 Verein\n797 004006727")
    redirect = marc(f"005 Tp1\n010 zu\n035 gnd/{numbered_id(2)}\n682 !{numbered_id(1)}!")
    first = oai([person(1), person(2), person(3), body])
    second = oai([person(1, "Berta"), redirect], deleted=[numbered_id(3)])
    with service({"": [first, second]}) as (address, calls):
        assert "is no gndld store" in fetch(address, "--store", tmp_path).stderr
        assert cli("load", "-", "--store", tmp_path).returncode == 0
        assert "give --since" in fetch(address, "--store", tmp_path).stderr
        assert "in the future" in fetch(address, "--store", tmp_path, "--since", "2962-01-31").stderr
        assert fetch(address, "--store", tmp_path, "--since", "2026-01-31").exit_code == 0
        assert fetch(address, "--store", tmp_path).exit_code == 0
    assert since(calls) == ["2026-01-31"] * 2 + ["2026-02-01T02:59:00Z"] * 2
    assert stored(tmp_path) == ["Nummer1, Berta", "Verein"]
    assert StoreReader(tmp_path).with_id(numbered_id(2)).heading == "Nummer1, Berta"
    with stand_in(lambda r: oai() if r.parameters["set"] == PERSONS else oai(deleted=["004006727"])) as (address, _):
        fetch(address, "--store", tmp_path)
    assert stored(tmp_path) == ["Nummer1, Berta"]


@needs_corpus
def test_a_real_reply():
    real = (CORPUS / "marcxml" / "rero-aggnd_oai_list_records.xml").read_bytes()
    with stand_in(lambda request: real if len(calls) == 1 else oai()) as (address, calls):
        assert headings(fetch(address, "--since", "2026-01-31").stdout_bytes) == headings(real) != []


def _sets_asked_for(calls):
    return {call.parameters["set"].removeprefix("authorities:") for call in calls if "set" in call.parameters}


def test_a_new_harvest_takes_all_types():
    with service({"": oai([person(1)])}) as (address, calls):
        fetch(address, "--since", "2026-01-31", types="")
    assert _sets_asked_for(calls) == {"person", "koerperschaft", "kongress", "geografikum", "sachbegriff", "werk"}


def test_a_store_keeps_to_its_types_until_they_are_widened(tmp_path):
    with service({"": oai([person(1)])}) as (address, calls):
        fetch(address, "--since", "2026-01-31", "--store", tmp_path)
        fetch(address, "--store", tmp_path)
        assert _sets_asked_for(calls) == {"person", "koerperschaft"}
        fetch(address, "--store", tmp_path, "--type", "place")
        calls.clear()
        fetch(address, "--store", tmp_path)
    assert _sets_asked_for(calls) == {"person", "koerperschaft", "geografikum"}


def test_an_ending_for_rdf_is_refused(tmp_path):
    with service({"": oai([person(1)])}) as (address, calls):
        assert "cannot write .ttl" in fetch(address, "--since", "2026-01-31", "-o", tmp_path / "x.ttl").output
    assert not calls


def test_a_token_that_finds_no_records_breaks_the_list():
    gone = oai([]).replace("<ListRecords>", '<error code="noRecordsMatch"/><ListRecords>')
    with service({"": oai([person(1)], "next"), "next": gone}) as (address, _):
        assert fetch(address, "--since", "2026-01-31T00:00:00Z", "--until", "2026-01-31T00:10:00Z").exit_code == 2
