"""Conferences, places, subjects and works, and the fields that a record keeps as they are."""

import re
from collections import Counter

import pytest
from rdflib import RDF, Literal, Namespace

from gndld.formats.detection import SYNTAXES
from gndld.formats.dialects.pica import PICA_PLUS
from gndld.formats.fields import subfields
from gndld.jobs.convert import CATALOGUE_FORMATS
from gndld.mapping.headings import heading_of
from gndld.mapping.to_catalogue import catalogue_text
from gndld.pipeline.entries import State, catalogue_entry
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from tests.support import CORPUS, REAL, ROOT, cli, converted, fixed, graph_of, headings, needs_corpus

GNDO = Namespace("https://d-nb.info/standards/elementset/gnd#")
GEO = Namespace("http://www.opengis.net/ont/geosparql#")
RECORDS = """005 Tg1
008 gik
011 f;s
012 v
034 $Aagx$dE 008 41 03$eE 008 41 03$fN 050 06 55$gN 050 06 55$uhttps://example.org/2925533$2geonames
035 gnd/4018118-2
039 swd/4018118-2$vzg
040 $erda
083 T2--434164$t2007-01-01
151 Probstadt$gMain
410 Probstadt$gMain$bMagistrat$4spio
451 PS$4abku$5DE-101
551 !040247295!Hessen$4adue$X1
667 Nicht verwechseln$5DE-101
670 Orts-Mü.$bStand: 2012$uhttps://example.org/probstadt
751 Sampletown$uhttps://example.org/sh1$SDLC$0sh1$2lcsh$4EQ

005 Tf1
008 vie
111 Probetag$bSektion Musik$n3.$d1963$cVicenza
548 $c1963$4datv$vAbgesagt

005 Ts1
008 saz
083 512$d3$t2007-01-01
150 Abbildung$gMathematik
450 Funktion$xAbbildung
550 !...!Algebra$4obge
678 Lexikon$bEin Text$uhttps://example.org/text

005 Tu1
008 wim
130 Die @Probesonaten$mKlavier$nop. 2
383 $bop. 2
430 Sonaten$pAdagio
500 !118540238!Probe, Pia$4kom1
913 $Sswd$it$aProbesonaten$04128140-8
"""
HEADINGS = [
    "Probstadt (Main)",
    "Probetag. Sektion Musik (3. : 1963 : Vicenza)",
    "Abbildung <Mathematik>",
    "Probe, Pia. Die Probesonaten, Klavier, op. 2",
]


def test_headings():
    assert headings(RECORDS) == HEADINGS


def test_the_graph_has_what_dnb_writes():
    pairs = set(graph_of(RECORDS, plain=True).predicate_objects())
    wkt = Literal("Point ( +008.684166 +050.115277 )", datatype=GEO.wktLiteral)
    assert {
        (RDF.type, GNDO.TerritorialCorporateBodyOrAdministrativeUnit),
        (RDF.type, GNDO.ConferenceOrEvent),
        (RDF.type, GNDO.SubjectHeadingSensoStricto),
        (RDF.type, GNDO.MusicalWork),
        (GEO.asWKT, wkt),
        (GNDO.abbreviatedNameForThePlaceOrGeographicName, Literal("PS")),
        (GNDO.variantNameForThePlaceOrGeographicName, Literal("Probstadt (Main). Magistrat")),
        (GNDO.variantNameForTheSubjectHeading, Literal("Funktion / Abbildung")),
        (GNDO.preferredNameForTheWork, Literal("Die Probesonaten, Klavier, op. 2")),
        (GNDO.opusNumericDesignationOfMusicalWork, Literal("op. 2")),
        (GNDO.firstComposer, Namespace("https://d-nb.info/gnd/")["118540238"]),
        (GNDO.relatedDdcWithDegreeOfDeterminacy3, Namespace("http://dewey.info/class/")["512/"]),
        (GNDO.relatedDdcWithDegreeOfDeterminacy4, Namespace("http://dewey.info/class/")["2--434164/"]),
    } <= pairs


@pytest.mark.parametrize("name", [*CATALOGUE_FORMATS, "turtle"])
def test_every_field_comes_back(name):
    def lines(data):
        return sorted(line.replace("!...!", "") for line in data.splitlines() if line and not line.startswith("006"))

    assert lines(converted(converted(RECORDS, name), "pica3").decode()) == lines(RECORDS)


def test_names_that_are_only_literals_get_their_parts():
    back = converted(converted(RECORDS, plain=True), "pica3").decode()
    assert "150 Abbildung$gMathematik\n" in back
    assert "$n3.$d1963$cVicenza\n" in back


def test_marc_enters_a_work_under_its_creator():
    assert b"100 1_ $a Probe, Pia $t <<Die>> Probesonaten $m Klavier $n op. 2" in converted(RECORDS, "aleph-ids")
    assert headings("100 1_ $a Probe, Pia $d 1901-1980 $t Proben") == ["Probe, Pia. Proben"]


def test_type_selects():
    result = cli("headings", "-", "--type", "place,work", stdin=RECORDS)
    assert result.out.splitlines() == [HEADINGS[0], HEADINGS[3]]
    assert "2 skipped (1 conference, 1 subject)" in result.err
    assert "unknown type" in cli("headings", "-", "--type", "town", stdin=RECORDS).err


def test_a_twin_variant_gains_no_code():
    data = "110 2_ $a Rat\n410 2_ $a CIA $g Rat $4 abku\n410 2_ $a CIA $g Rat\n"
    assert converted(data, "alma").count(b"abku") == 1


def test_a_new_variant_of_a_body_has_the_indicator_of_its_name():
    assert b"410 2_ $a Katholische Kirche $b Pape" in fixed("110 2_ $a Katholische Kirche $b Pape $g 1978 : Paul\n")


def _live_entries(*sources):
    batches = Run(sources, on_message=lambda message: None).results(lambda entries, _: list(entries))
    return [entry for batch in batches for entry in batch if entry.raw and entry.state is State.LIVE]


@needs_corpus
def test_the_heading_of_each_real_record_has_the_words_of_its_1xx():
    vocabulary = Settings().vocabulary
    for entry in _live_entries(CORPUS, REAL / "k10plus-swb.xml.gz"):
        if len(entry.raw.record.names) == 1:
            tag, _, content = entry.raw.fields[entry.raw.record.names[0].source]
            skipped = "vd" if tag == "100" else "v"  # the dates of a heading come from 548
            texts = [value for code, value in subfields(content) if code.isalpha() and code not in skipped]
            heading = heading_of(entry.description, vocabulary)
            assert set(re.findall(r"\w+", " ".join(texts))) <= set(re.findall(r"\w+", heading)), entry.place


def _compared(field):
    """Of a link, what the cataloguer entered: the rest is the catalogue's display of its target."""
    tag, _, content = field
    pairs = subfields(content)
    if tag[3] in "ROW" and tag != "060R" and pairs[0][0] == "9":
        pairs = [(code, value) for code, value in pairs if code in "94vXYZ5"]
    return tag[:4], frozenset(pairs)


@needs_corpus
def test_the_share_of_fields_that_comes_back_is_what_the_manual_says():
    settings = Settings()

    def written_as(name, entry):
        text = catalogue_text(entry.description, SYNTAXES[name], settings.vocabulary)
        return catalogue_entry(text.strip(), SYNTAXES[name], entry.place, settings)

    fields, lost = 0, Counter()
    for entry in _live_entries(*CORPUS.glob("pica*")):
        if entry.raw.syntax.dialect is PICA_PLUS:
            back = set(map(_compared, written_as("pica-plain", written_as("marcxml", entry)).raw.fields))
            content = [_compared(field) for field in entry.raw.fields if not field[0].startswith("001")]
            fields += len(content)
            lost.update(tag for tag, pairs in content if (tag, pairs) not in back)
    manual = " ".join((ROOT / "docs" / "formats.md").read_text("utf-8").split())
    assert f"{fields - lost.total():,} of {fields:,} fields" in manual, lost
    assert all(tag in manual for tag in lost), lost


def test_coordinates_and_notations_come_back_from_plain_rdf():
    back = converted(converted(RECORDS, plain=True), "pica3").decode()
    assert "034 $Adgx$dE008.684166$eE008.684166$fN050.115277$gN050.115277\n" in back
    assert "083 T2--434164$d4\n" in back
    assert "383 $bop. 2\n" in back


def test_what_marc_has_of_other_files_is_counted_and_gets_no_gnd_meaning():
    fields = ["035 $a (OCoLC)1", "043 $c XA-DE $a e-gx---", "065 $a 999 $2 other", "100 1_ $a Probe, Pia $t Raub"]
    fields += ["400 1_ $a Anders, Udo $t Räuber", "550 $0 (DLC)sh1 $a Staat $4 obin $4 them"]
    result = cli("convert", "-", "--to", "alma", stdin="\n".join(fields))
    assert "left out: 035 $a (1), 043 $a (1), 065 (1), 400 $a (1), 550 $0 (1), 550 $4 (1)" in result.err
    assert not re.search("e-gx|999", result.out)
