import gzip
import hashlib
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import requests
from click.testing import CliRunner
from requests.utils import parse_dict_header

from gndld.cli import gndld
from gndld.publish.graph_address import graph_address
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


@pytest.mark.parametrize(("status", "requests_made"), [(401, 2), (302, 1)])
def test_a_refusal_is_one_line_without_the_password(status, requests_made):
    with stand_in(lambda request: (status, {"Location": "/login"}, "")) as (address, calls):
        result = cli("publish", "-", "--graph-store", address.replace("//", "//a:secret@"), stdin="100 $PA")
    assert (result.returncode, len(calls), len(result.err.splitlines())) == (2, requests_made, 1)
    assert str(status) in result.err
    assert "secret" not in result.err


def publish(address, *arguments, **options):
    arguments = ["publish", "--graph-store", address, *map(str, arguments)]
    return CliRunner(catch_exceptions=False).invoke(gndld, arguments, **options)


@pytest.mark.parametrize(
    ("given", "sent"),
    [
        ("", "?default"),
        ("#top", "?default"),
        ("?default", "?default"),
        ("?key=1", "?key=1&default"),
        ("?subgraph=1&", "?subgraph=1&default"),
        ("?graph=http://example.org/g#a&key=1", "?graph=http://example.org/g%23a&key=1"),
        ("?graph=urn%3Ag%23a", "?graph=urn%3Ag%23a"),
        ("?graph-uri=urn:g", "?graph-uri=urn:g"),
    ],
)
def test_an_address_always_names_a_graph(given, sent):
    assert graph_address(f"http://127.0.0.1/store{given}") == f"http://127.0.0.1/store{sent}"


@pytest.mark.parametrize("is_like_virtuoso", [True, False])
@pytest.mark.parametrize(("password", "exit_code"), [("geheim", 0), ("wrong", 2)])
def test_digest_authentication(is_like_virtuoso, password, exit_code):
    def md5(*parts):
        return hashlib.md5(":".join(parts).encode()).hexdigest()

    def answer(request):
        scheme, _, rest = request.headers.get("Authorization", "").partition(" ")
        if scheme == "Digest":
            given = parse_dict_header(rest)
            secret, target = md5("dba", "SPARQL", "geheim"), md5(request.command, request.path)
            if given["response"] == md5(secret, "n", given["nc"], given["cnonce"], "auth", target):
                return 201, {}, ""
        if scheme == "Basic" and is_like_virtuoso:
            return 401, {}, ""
        return 401, {"WWW-Authenticate": 'Digest realm="SPARQL", nonce="n", qop="auth"'}, ""

    environment = {"GNDLD_GRAPH_STORE_USER": "dba", "GNDLD_GRAPH_STORE_PASSWORD": password}
    with stand_in(answer) as (address, calls):
        assert publish(f"{address}?graph=urn:g#a", "-", input="100 $PA", env=environment).exit_code == exit_code
    assert calls[-1].parameters == {"graph": "urn:g#a"}
    assert calls[-1].body == calls[0].body != b""


@pytest.mark.parametrize("flags", [[], ["--replace"]])
@pytest.mark.parametrize("bad", ["missing.txt", "cut.txt.gz"])
def test_input_that_is_missing_or_cut_off_sends_nothing(bad, flags, tmp_path):
    (tmp_path / "good.txt").write_text(many_records(2))
    (tmp_path / "cut.txt.gz").write_bytes(gzip.compress(many_records(20).encode())[:-20])
    with stand_in(lambda request: (204, {}, "")) as (address, calls):
        result = publish(address, tmp_path / "good.txt", tmp_path / bad, *flags)
    assert (result.exit_code, calls) == (2, [])
    assert "left as it was" in result.stderr


def test_empty_input_replaces_nothing():
    with stand_in(lambda request: (204, {}, "")) as (address, calls):
        assert publish(address, "-", "--replace", input="").exit_code == 2
        assert publish(address, "-", input="").exit_code == 0
    assert calls == []
