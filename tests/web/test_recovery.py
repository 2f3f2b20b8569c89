"""The server goes on, whatever becomes of its store and its clients."""

import shutil
import socket
from contextlib import ExitStack, contextmanager
from urllib.parse import urlencode, urlsplit

import pytest
import requests

from gndld.pipeline.running import Run
from gndld.store.writing import writing
from gndld.web.sandbox import WORKERS
from tests.store.support import HEADINGS, load, person
from tests.support import serving

ENDLESS = "SELECT (COUNT(*) AS ?n) {" + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(20)) + "}"


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """With a time limit that no test could wait for."""
    store = tmp_path_factory.mktemp("recovery") / "store"
    load(store, person("Meier, Hans"))
    with serving("--store", store, "--time-limit", 3600) as address:
        yield store, address


def assert_all_say(name, address):
    for path in (f"/sparql?{urlencode({'query': HEADINGS})}", "/local/1.nt", f"/search?q={name}"):
        assert f"{name}, " in requests.get(address + path, timeout=60).text


@contextmanager
def slow_clients(address, count):
    with ExitStack() as stack:
        for _ in range(count):
            client = stack.enter_context(socket.create_connection(("127.0.0.1", urlsplit(address).port)))
            client.sendall(f"GET /sparql?{urlencode({'query': ENDLESS})} HTTP/1.1\r\nHost: test\r\n\r\n".encode())
        yield


def test_after_a_load_that_broke_off(served):
    store, address = served
    with pytest.raises(KeyboardInterrupt), writing(store, "") as writer:
        writer.load(Run([person("Huber, Anna").encode()]))
        raise KeyboardInterrupt
    assert_all_say("Huber", address)


def test_after_damage_to_the_graph(served):
    store, address = served
    load(store, person("Kunz, Otto"))
    assert_all_say("Kunz", address)
    shutil.rmtree(next(store.glob("graph-*")))
    assert_all_say("Kunz", address)


def test_after_the_folder_was_exchanged(served, tmp_path):
    store, address = served
    for name in ("Lang", "Kurz"):
        load(tmp_path / "new", person(f"{name}, Eva"))
        store.rename(tmp_path / name)
        assert requests.get(f"{address}/local/1.nt").status_code == 503
        (tmp_path / "new").rename(store)
        assert_all_say(name, address)


def test_slow_queries_hold_up_no_check_and_end_with_their_clients(served):
    _, address = served
    with slow_clients(address, 2 * WORKERS):
        assert "Kasper, Walter" in requests.post(f"{address}/check", {"text": "100 Kasper, Walter"}, timeout=60).text
    assert requests.get(f"{address}/sparql", {"query": "ASK {}"}, timeout=60).ok
