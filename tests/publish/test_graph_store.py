import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import requests

from tests.support import cli, free_port, many_records, stand_in, wait_for


@pytest.fixture
def oxigraph(tmp_path):
    port = free_port()

    def is_listening():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    command = [Path(sys.executable).with_name("oxigraph"), "serve", "--bind", f"127.0.0.1:{port}"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            wait_for(is_listening, "the triple store")
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def test_a_real_triple_store_gets_every_record_whole(oxigraph):
    def names():
        query = """PREFIX gndo: <https://d-nb.info/standards/elementset/gnd#>
            SELECT (COUNT(*) AS ?n) {
                ?record gndo:variantNameEntityForThePerson [ gndo:surname ?s ; gndo:forename ?f ] }"""
        return int(requests.post(f"{oxigraph}/query", {"query": query}).json()["results"]["bindings"][0]["n"]["value"])

    assert cli("publish", "-", "--graph-store", f"{oxigraph}/store", stdin=many_records(2000)).returncode == 0
    assert names() == 2000
    cli("publish", "-", "--graph-store", f"{oxigraph}/store?default", "--replace", stdin=many_records(1500))
    assert names() == 1500


@pytest.mark.parametrize(
    ("variables", "header"), [({"USER": "a", "PASSWORD": "b"}, "Basic YTpi"), ({"TOKEN": "t"}, "Bearer t")]
)
def test_credentials_and_a_retry(variables, header):
    environment = os.environ | {f"GNDLD_GRAPH_STORE_{name}": value for name, value in variables.items()}
    with stand_in(lambda request: (503 if len(calls) == 1 else 204, {}, "")) as (address, calls):
        assert cli("publish", "-", "--graph-store", address, stdin="100 $PA", env=environment).returncode == 0
    assert [call.headers["Authorization"] for call in calls] == [header, header]
    assert calls[0].body == calls[1].body


@pytest.mark.parametrize("status", [401, 302])
def test_a_refusal_is_one_line_without_the_password(status):
    with stand_in(lambda request: (status, {"Location": "/login"}, "")) as (address, calls):
        result = cli("publish", "-", "--graph-store", address.replace("//", "//a:secret@"), stdin="100 $PA")
    assert (result.returncode, len(calls), len(result.err.splitlines())) == (2, 1, 1)
    assert str(status) in result.err
    assert "secret" not in result.err
