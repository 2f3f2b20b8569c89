"""The mapping on real records, against DNB's own RDF and the ontology."""

import csv
import re
from collections import Counter
from functools import cache

import pytest
from rdflib import Graph

from gndld.jobs.convert import CATALOGUE_FORMATS, converted, published
from gndld.mapping.headings import heading_with_variants
from gndld.mapping.properties import GENERAL_CLASSES
from gndld.model.ntriples import GNDO, RDF
from gndld.model.vocabulary import load_vocabulary
from gndld.pipeline.entries import State
from gndld.pipeline.running import Run
from tests.support import CORPUS, REFERENCE, ROOT, how_many, needs_corpus

pytestmark = needs_corpus
BROKEN_UPSTREAM = {"marc-iso2709/marc21rs-DUMP.mrc", "pica-normalized/picars-DUMP.dat"}  # one record each


def table(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines(), delimiter="\t"))


def lenient_run(source):
    return Run([source], on_message=lambda message: None)


@cache
def descriptions(file, plain):
    batches = lenient_run(CORPUS / file).results(lambda entries, _: list(published(entries, plain)))
    return {description.iri.rpartition("/")[2]: description for batch in batches for description in batch}


def statements(description):
    """Predicate and value; a blank node stands as its content, and a name without its language."""

    def shown(value):
        if value[0] == "_":
            return str(sorted((p, shown(o)) for p, o in description.nodes[value]))
        return re.sub(r'"@[\w-]+$', '"', value)

    return {(p, shown(o)) for node, pairs in description.nodes.items() if node[0] == "<" for p, o in pairs}


def test_every_file_is_read_and_its_count_adds_up():
    for source in table(CORPUS / "SOURCES.tsv"):
        run = lenient_run(CORPUS / source["file"])
        assert b"".join(converted(run, "marcxml"))
        tally, is_broken = run.tally, source["file"] in BROKEN_UPSTREAM
        assert run.errors == tally.unreadable == is_broken, source["file"]
        if not source["file"].startswith("rdf"):
            counted = tally.total - tally.skipped["title record"] - ("marc21rs-DUMP" in source["file"])
            assert counted == int(source["records"]), source["file"]


def test_the_pica3_and_pica_plus_downloads_give_the_same_graph():
    files = ("pica3/pica4j-GNDBeispiel_ber.txt", "pica-winibw/pica4j-GNDBeispiel_P_ber.txt")

    def compared(description):  # the PICA3 download does not escape a dollar sign in the text of the mailbox
        return {statement for statement in statements(description) if '"901"' not in statement[1]}

    pica3, pica_plus = ({key: compared(d) for key, d in descriptions(file, False).items()} for file in files)
    assert len(pica3) == 198
    assert pica3 == pica_plus


def test_agreement_with_dnb_s_rdf_is_what_the_manual_says():
    links = {
        term
        for relator in load_vocabulary().relators.values()
        for term in (relator.property, *relator.by_kind.values())
    }
    counts, identical, pairs = Counter(), 0, 0
    for row in table(CORPUS / "PAIRS.tsv"):
        files = row["files"].split()

        def compared(file, key=row["id"]):
            wanted = re.compile(r"#((preferred|variant|abbreviated)Name|dateOf|periodOf)")
            return {
                s
                for s in statements(descriptions(file, True)[key])
                if s[0] in (RDF.type, *links) or wanted.search(s[0])
            }

        theirs = [compared(file) for file in files if file.startswith("rdf")]
        for ours in (compared(file) for file in files if theirs and not file.startswith("rdf")):
            nearest = min(theirs, key=lambda other, ours=ours: len(ours ^ other))
            counts.update(both=len(ours & nearest), dnb=len(nearest - ours), ours=len(ours - nearest))
            identical, pairs = identical + (ours == nearest), pairs + 1
    figure = (
        f"{counts['both']:,} of DNB's {counts['both'] + counts['dnb']:,} statements, and {counts['ours']} more; "
        f"{identical} of the {pairs} pairs are identical"
    )
    assert figure in " ".join((ROOT / "docs" / "formats.md").read_text("utf-8").split())


def test_every_gndo_term_that_we_write_is_in_the_ontology():
    ontology = {f"<{subject}>" for subject in Graph().parse(REFERENCE / "gnd-ontology-1.3.0.rdf").subjects()}
    files = [*ROOT.glob("gndld/**/*.py"), *ROOT.glob("gndld/queries/*"), *ROOT.glob("shapes/*"), *ROOT.glob("vocab/*")]
    named = {name for file in files for name in re.findall(r"(?:GNDO\.|gndo:)(\w+)", file.read_text("utf-8"))}
    assert {GNDO[name] for name in named - {"address", "name_of"}} <= ontology


def test_every_relator_code_of_the_ontology_is_mapped():
    relators = load_vocabulary().relators
    kinds = {name: kind for kind, name in GENERAL_CLASSES.items()} | {"Family": "p"}
    for row in table(REFERENCE / "gndo-marc21equivalent.tsv"):
        domains = set(row["domain"].split("|")) & kinds.keys()
        for tag, linked, code in re.findall(r"(5[0135][01]) (\$0)?[^;]*\$4=(\w{4})", row["marc21equivalent"]):
            for domain in domains if not row["deprecated"] else ():
                relator = relators[tag, code]
                ours = relator.property_for(kinds[domain])
                assert (ours if linked else relator.literal_property) == GNDO[row["term"]]


@cache
def real_names(source):
    def listed(entries, _):
        found = (heading_with_variants(e.description, load_vocabulary()) for e in entries if e.state is State.LIVE)
        return [(item.heading, sorted(item.variants)) for item in found]

    return [item for batch in lenient_run(source).results(listed) for item in batch]


@pytest.mark.parametrize("name", CATALOGUE_FORMATS)
def test_real_records_keep_their_names_on_the_way_back(name):
    sources = [CORPUS / "marc-iso2709", CORPUS / "pica3"]
    sources += sorted((CORPUS / "rdf-turtle" / "lobid").iterdir())[:: how_many(4, 1)]
    # The syntaxes of one dialect differ little, so the large folders get one of each.
    if name in ("marc", "pica3"):
        sources.append(CORPUS / "pica-json")
        sources += sorted((CORPUS / "rdf-turtle" / "lodpeople").iterdir())[:: how_many(10, 1)]
    for source in sources:
        assert real_names(b"".join(converted(lenient_run(source), name))) == real_names(source), source
