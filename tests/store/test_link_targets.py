"""Records of all types in a store, and links that show their targets."""

from contextlib import closing

from gndld.model.vocabulary import load_vocabulary
from gndld.pages.record import record_data, record_view
from gndld.store.reading import StoreReader
from tests.support import cli

RECORDS = """005 Tp1
035 gnd/118540238
100 Probe, Pia
551 !040651053!$4ortg
550 !gnd/4029050-5!Alter Name$4berc

005 Tg1
035 gnd/4065105-8
151 Probstadt$gMain
797 040651053

005 Ts1
035 gnd/4029050-5
150 Jurist
"""


def test_a_link_shows_the_heading_of_its_target(tmp_path):
    cli("load", "-", "--store", tmp_path, stdin=RECORDS)
    with closing(StoreReader(tmp_path)) as reader:
        person = reader.with_id("118540238")
        view = record_view(reader, person, load_vocabulary())
        marc = record_data(reader, reader.description(person), "marcxml", load_vocabulary()).decode()
        assert [hit.summary.class_name for hit in reader.search("Probstadt")] == ["PlaceOrGeographicName"]
    assert [(link.label, link.path) for link in view.outgoing] == [
        ("Probstadt (Main)", "gnd/4065105-8"),
        ("Jurist", "gnd/4029050-5"),
    ]
    assert "551 !040651053!Probstadt$gMain$4ortg" in view.dialects["PICA3"]
    assert ">Jurist<" in marc


def test_a_record_that_changes_its_type_is_replaced_even_if_that_type_is_not_selected(tmp_path):
    cli("load", "-", "--store", tmp_path, "--type", "person", stdin=RECORDS)
    cli("load", "-", "--store", tmp_path, "--type", "person", stdin="005 Ts1\n035 gnd/118540238\n150 Probe\n")
    with closing(StoreReader(tmp_path)) as reader:
        assert [(item.heading, item.class_name) for item in reader.everything()] == [("Probe", "SubjectHeading")]
