"""The public API."""

import io

import pymarc
import pytest
import rdflib

import gndld
from tests.support import EXAMPLES, converted

RECORDS = EXAMPLES / "records.pica3.txt"


def test_the_public_names():
    assert {name for name in gndld.__all__ if getattr(gndld, name)} == {
        "read", "convert", "validate", "fix", "headings", "compose", "Finding", "Heading",
        "match", "Match", "Candidate", "GndldError", "InputError", "__version__",
    }  # fmt: skip


def test_read_gives_a_graph_for_each_record():
    graphs = list(gndld.read(RECORDS))
    assert [type(graph) for graph in graphs] == [rdflib.Graph] * 5
    assert sum(map(len, graphs)) == len(gndld.convert(RECORDS))


@pytest.mark.parametrize(
    "source", [str, lambda path: path.read_bytes(), lambda path: io.StringIO(path.read_text("utf-8")), gndld.convert]
)
def test_every_kind_of_source(source):
    assert {finding.rule for finding in gndld.validate(source(RECORDS))} == {
        "saint-marker-missing",
        "title-not-normalised",
    }


def test_bad_input_raises_with_its_place():
    with pytest.raises(gndld.InputError, match="input:2: this line is no pica3 field"):
        gndld.convert(b"100 $PA\nnonsense")


def test_compose_builds_one_person():
    graph = gndld.compose(
        name="Pius", titles=["Kardinal", "Papst 10"], status="saint", gender="m", born=1835, died=1914
    )
    assert gndld.headings(graph)[0].heading == "Pius X., Papst, 1835-1914"
    assert gndld.validate(graph) == []


def test_compose_names_a_wrong_fact():
    with pytest.raises(gndld.InputError, match='"titels"; the nearest known one is "titles"'):
        gndld.compose(name="Pius", titels="Papst")


def _headings_of(*sources, **options):
    return [item.heading for item in gndld.headings(*sources, **options)]


def test_pymarc_records_and_readers_are_sources():
    data = converted("100 Müller, Jörg\n\n100 Probe, Pia\n", "marc")
    records = list(pymarc.MARCReader(data))
    assert _headings_of(pymarc.MARCReader(data)) == _headings_of(records) == ["Müller, Jörg", "Probe, Pia"]
    assert _headings_of(records[0], [data]) == ["Müller, Jörg", "Müller, Jörg", "Probe, Pia"]


def test_a_record_that_pymarc_cannot_read_is_an_error():
    errors = []
    reader = pymarc.MARCReader(converted("100 Probe, Pia\n\n100 Probe, Udo\n", "marc")[:-9])
    assert (_headings_of(reader, on_error=errors.append), len(errors)) == (["Probe, Pia"], 1)


def test_dicts_and_a_data_frame_are_tables_in_which_a_missing_value_is_empty():
    import pandas

    rows = [{"surname": "Kasper", "forename": "Walter", "born": 1933}, {"name": "Proba", "born": float("nan")}]
    frame = pandas.DataFrame(rows)
    assert _headings_of(rows) == _headings_of(frame) == ["Kasper, Walter, 1933-", "Proba"]
    assert _headings_of(frame.convert_dtypes()) == _headings_of(rows)


@pytest.mark.parametrize("source", [None, 7, object(), [1.5], {"a"}])
def test_anything_else_is_no_source(source):
    with pytest.raises(gndld.GndldError, match="a source cannot be"):
        gndld.validate(source)


def test_fix_gives_the_repaired_bytes():
    pope = b"100 $PKarol Wojtyla\n550 !...!Papst$4berc\n"
    assert gndld.fix(pope) == pope
    assert gndld.fix(pope, unsafe=True).startswith(b"100 $PKarol Wojtyla$lPapst\n")


def test_own_shapes_warn_when_unapplied_and_name_a_record_without_id_by_its_heading(tmp_path):
    (tmp_path / "shapes.ttl").write_text(
        "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .\n"
        "<urn:x#slip> sh:targetClass gndo:Persn ; sh:class gndo:Family .\n"
        '<urn:x#family> sh:targetClass gndo:Person ; sh:class gndo:Family ; sh:message "{$this} is no family" .'
    )
    with pytest.warns(UserWarning, match='shape "slip": its target matched nothing'):
        findings = gndld.validate(b"100 Probe, Pia", shapes=tmp_path / "shapes.ttl", select="local")
    assert [finding.message for finding in findings] == ["Probe, Pia is no family"]
    with pytest.raises(gndld.GndldError, match="take the paths of files"):
        gndld.validate(b"100 Probe, Pia", shapes=[rdflib.Graph()])


def test_a_shapes_file_that_was_rewritten_is_read_anew(tmp_path):
    shapes, imported = tmp_path / "shapes.ttl", tmp_path / "imported.ttl"
    shapes.write_text("<> <http://www.w3.org/2002/07/owl#imports> <imported.ttl> .")
    counts = []
    for least in (1, 2):
        imported.write_text(f"""
            @prefix sh: <http://www.w3.org/ns/shacl#> . @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
            <urn:own> sh:targetSubjectsOf gndo:preferredNameForThePerson ;
                sh:property [ sh:path gndo:variantNameForThePerson ; sh:minCount {least} ] .""")
        counts.append(len(gndld.validate(b"100 Meier, Anna\n400 Maier, Anna", shapes=shapes)))
    assert counts == [0, 1]
