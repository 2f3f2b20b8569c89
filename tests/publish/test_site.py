import gzip
from urllib.parse import unquote

import lxml.html
import pytest
from rdflib import VOID, Graph

from tests.support import EXAMPLES, cli

BASE = "https://example.org/site/"
ODD_IDS = f"""@prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
    <{BASE}../../out> a gndo:DifferentiatedPerson ; gndo:preferredNameForThePerson "<script>A" .
    <https://d-nb.info/gnd/..%2F..%2Fout> a gndo:DifferentiatedPerson ; gndo:preferredNameForThePerson "B" ."""


def publish(folder, *inputs, stdin=""):
    return cli("publish", *inputs, "-o", folder, "--base", BASE, stdin=stdin)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("around") / "deep" / "site"
    assert publish(folder, *EXAMPLES.iterdir(), "-", stdin=ODD_IDS).returncode == 0
    return folder


def test_every_link_within_the_site_leads_to_a_file(site):
    pages = list(site.rglob("*.html"))
    assert len(pages) > 13
    for page in pages:
        assert "<script>" not in page.read_text("utf-8")
        for _, _, link, _ in lxml.html.parse(page).getroot().iterlinks():
            assert (
                link.startswith(("http", "#", "data:")) or (page.parent / unquote(link.partition("?")[0])).is_file()
            ), (page, link)


def test_no_id_leads_out_of_the_folder(site):
    assert [path for path in site.parent.parent.rglob("*") if not path.is_relative_to(site)] == [site.parent]
    assert not list(site.rglob("out*"))


def test_dump_void_and_beacon_agree(site):
    dump = Graph().parse(data=gzip.decompress((site / "dump.nt.gz").read_bytes()), format="nt")
    assert [int(count) for count in Graph().parse(site / "void.ttl").objects(None, VOID.triples)] == [len(dump)]
    head, ids = (site / "beacon.txt").read_text("utf-8").split("\n\n")
    assert f"#TARGET: {BASE}gnd/{{ID}}.html" in head
    assert sorted(ids.split()) == ["118598546", "118641549", "119089734", "119545373"]
    assert len(Graph().parse(site / "gnd" / "118598546.ttl")) > 10


def test_publishing_again_drops_old_pages_and_keeps_the_user_s_files(tmp_path):
    publish(tmp_path, "-", stdin="035 gnd/118540238\n100 $PA")
    (tmp_path / "CNAME").write_text("mine")
    publish(tmp_path, "-", stdin="035 gnd/118607626\n100 $PB")
    assert {path.stem for path in (tmp_path / "gnd").iterdir()} == {"118607626"}
    assert (tmp_path / "CNAME").read_text() == "mine"


def test_a_page_of_the_user_s_own_is_not_overwritten(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    assert publish(tmp_path, "-", stdin="100 $PA").returncode == 2
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"index.html": "mine"}
