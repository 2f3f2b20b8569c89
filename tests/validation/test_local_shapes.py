"""An institution's own shapes do what they say, or are refused by name."""

import csv
import socket
from collections import Counter

import pyshacl
import pytest
from rdflib import SH, BNode, Graph

import gndld
from gndld.common.errors import Notice
from gndld.jobs.validate import find_all
from gndld.pipeline.python_sources import inputs_of
from gndld.pipeline.running import Run
from gndld.reports.context import Context
from gndld.reports.w3c import shacl_report
from gndld.validation.checker import RuleChoice, checker_for
from gndld.validation.loading import load_rules
from gndld.validation.shape_graph import ShapeGraph, ShapePath
from tests.support import CASES, cli, converted, numbered_id

SHAPES = CASES / "shapes"
PERSONS = SHAPES / "two-persons.txt"
EXPECTED = list(csv.DictReader((SHAPES / "EXPECTED.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
PREFIXES = """@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
@prefix : <http://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
"""
THINGS = """
:a a :Sub ; :p 1, 2, "x", "y"@en, "z"@en, "300"^^xsd:byte, :b, [ :q 3 ] ; :q 2 ; :next :b .
:b a :Thing ; :q 1, 5 ; :next :c .
:c :next :a ; :p "x" .
:Sub rdfs:subClassOf :Thing .
"""


@pytest.fixture
def shapes(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "own.ttl").write_text(PREFIXES + text, encoding)
        return tmp_path / "own.ttl"

    return write


def local(data, file, **options):
    return gndld.validate(data, shapes=file, select="local", **options)


def kin(count):
    """Each is linked to one half the file away."""
    record = "035 gnd/{}\n100 Probe, Pia\n500 !{}!Probe, Pia$4bezf\n\n"
    return "".join(record.format(numbered_id(n), numbered_id((n + count // 2) % count)) for n in range(count)).encode()


def report_and_notices(data, **choice):
    messages = []
    run, choice = Run(inputs_of([data]), on_message=messages.append), RuleChoice(**choice)
    context = Context(checker_for(choice).rule_set, run=run)
    text = "".join(shacl_report(context.counted(find_all(run, choice)), context))
    return Graph().parse(data=text), [str(message) for message in messages if isinstance(message, Notice)]


def results_of(report):
    def tree(node):
        if not isinstance(node, BNode):
            return node
        return frozenset((predicate, tree(value)) for predicate, value in report.predicate_objects(node))

    def parts(result):
        named = (SH.focusNode, SH.value, SH.resultSeverity, SH.sourceShape, SH.sourceConstraintComponent)
        nodes = [report.value(result, predicate) for predicate in named]
        return *("blank" if isinstance(node, BNode) else node for node in nodes), tree(
            report.value(result, SH.resultPath)
        )

    return Counter(map(parts, report.objects(None, SH.result)))


@pytest.mark.parametrize("engine", ["fast", "pyshacl"])
@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["shapes"])
def test_the_expected_findings(case, engine):
    data = PERSONS if case["data"] == PERSONS.name else kin(20)
    if case["findings"] == "refused":
        with pytest.raises(gndld.GndldError, match=r'no-path.ttl:5: shape "c": sh:Path .* did you mean sh:path'):
            local(data, SHAPES / case["shapes"], engine=engine)
        return
    messages = [finding.message for finding in local(data, SHAPES / case["shapes"], engine=engine)]
    if case["findings"] == "any":
        assert "sh:closed does not allow gndld:datl" in messages
    else:
        assert messages == ["Add 043." if case["shapes"] != "targetnode.ttl" else messages[0]] * int(case["findings"])


def test_a_link_is_followed_into_another_file():
    records = kin(20)
    assert local(records, SHAPES / "link.ttl") == []
    first, rest = records.split(b"\n\n", 1)
    assert [finding.value for finding in local(rest, SHAPES / "link.ttl")] == [
        f"https://d-nb.info/gnd/{numbered_id(0)}"
    ]
    assert gndld.validate(first, rest, shapes=SHAPES / "link.ttl", select="local") == []


@pytest.mark.parametrize(
    "constraint",
    [
        "sh:property [ sh:path gndo:dateOfBirth ; sh:maxCount 1 ; sh:pattern '^19' ]",
        "sh:sparql [ sh:select 'SELECT $this { $this gndo:dateOfBirth ?d FILTER(STR(?d) < \"19\") }' ]",
    ],
)
def test_versions_of_a_record_are_checked_apart(constraint, shapes):
    data = "".join(f"035 gnd/118540238\n100 A, B\n548 {year}$4datl\n\n" for year in (1901, 1802, 1903))
    assert [f.line for f in local(data.encode(), shapes(f":s sh:targetClass gndo:Person ; {constraint} ."))] == [5]


@pytest.mark.parametrize(
    "text",
    [
        ":Own a rdfs:Class, sh:NodeShape ; sh:nodeKind sh:Literal . gndo:Person rdfs:subClassOf :Own .",
        ":s sh:targetSubjectsOf gndo:gndIdentifier ; sh:not [ sh:class gndo:AuthorityResource ] .",
        ":s sh:target [ sh:select 'SELECT ?this { ?this a/rdfs:subClassOf* gndo:Person }' ] ; sh:nodeKind sh:Literal .",
    ],
)
def test_classes_follow_the_hierarchy(text, shapes):
    assert len(local(PERSONS, shapes(text))) == 2


@pytest.mark.parametrize(
    ("born", "died", "count"),
    [
        ('"1749-08-28"^^xsd:date', '"1832"^^xsd:gYear', 0),
        ('"-0384"^^xsd:gYear', '"-0322-03-07"^^xsd:date', 0),
        ('"1900"^^xsd:gYear', '"1900-05-01"^^xsd:date', 0),
        ('"1900-06"^^xsd:gYearMonth', '"1900-05-01T10:00:00Z"^^xsd:dateTime', 1),
        ('"1980"^^xsd:gYear', '"1901"^^xsd:gYear', 1),
        ('"1900"^^xsd:gYear', '"ca. 1950"', 1),
    ],
)
def test_years_and_dates_compare(born, died, count):
    data = f"{PREFIXES} :a gndo:dateOfBirth {born} ; gndo:dateOfDeath {died} ."
    assert len(local(data.encode(), SHAPES / "year-order.ttl")) == count


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sh:property [ sh:minCount 1 ]", "needs an sh:path"),
        ("sh:property [ sh:path :p ; sh:minCount '1' ]", "sh:minCount takes a whole number"),
        ("sh:property [ sh:path [ sh:alternativePath :p ] ]", "takes a list"),
        ("sh:datatype xsd:date, xsd:gYear", "one sh:datatype"),
        ("sh:node :missing", "not defined"),
        ("sh:property [ sh:path :p ; sh:node :s ]", "recursive"),
        ("sh:rule [ a sh:TripleRule ]", "sh:rule is not supported"),
        ("sh:target [ a :Mine ]", "sh:target"),
        ("sh:sparql [ sh:select 'SELECT $this {' ]", "query cannot be used"),
        ("sh:sparql [ sh:select 'SELECT $this { $this ?p ?o MINUS { $this a ?o } }' ]", "MINUS"),
    ],
)
def test_a_refusal_names_the_shape_and_its_place(text, cause, shapes):
    with pytest.raises(gndld.GndldError, match=f'own.ttl:[45]: shape "s": .*{cause}'):
        local(PERSONS, shapes(f":s sh:targetClass gndo:Person ;\n{text} ."))


@pytest.mark.parametrize("text", ["owl:imports <{}>", "sh:sparql [ sh:select 'SELECT $this {{ SERVICE <{}> {{}} }}' ]"])
def test_no_connection_is_made(text, shapes):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/more.ttl"
        with pytest.raises(gndld.GndldError, match=r"no local file|SERVICE"):
            local(PERSONS, shapes(f":s sh:targetClass gndo:Person ; {text.format(address)} ."))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_shape_that_was_not_applied_gets_a_notice(shapes):
    file = shapes(":typo sh:targetClass gndo:Persn .\n:idle a sh:NodeShape .\n:used sh:targetClass gndo:Person .")
    idle, typo = report_and_notices(PERSONS, shapes_files=(str(file),), select=("local",))[1]
    assert 'own.ttl:5: shape "idle": it has no target' in idle
    assert 'own.ttl:4: shape "typo": its target matched nothing' in typo


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
def test_a_shapes_file_may_be_in_any_encoding(encoding, shapes):
    file = shapes(':s sh:targetNode :a ; sh:nodeKind sh:Literal ; sh:message "Ländercode für {$this}" .', encoding)
    assert [finding.message for finding in local(PERSONS, file)] == ["Ländercode für http://example.org/a"]


def test_a_pattern_is_that_of_sparql(shapes):
    file = shapes(r':s sh:targetNode "Ärger", "ärger", "Ab\n" ; sh:pattern "^\\p{Lu}", "[a-z]$" .')
    assert [finding.value for finding in local(PERSONS, file)] == ["ärger", "Ab\n"]


@pytest.mark.parametrize(
    "constraint",
    [
        "sh:path :p ; sh:datatype xsd:integer ; sh:severity :Mild ; sh:minCount 9 ; sh:maxCount 1 ; sh:uniqueLang true",
        "sh:path :p ; sh:nodeKind sh:IRIOrLiteral ; sh:class :Thing ; sh:languageIn ( 'en' ) ; sh:hasValue 7",
        "sh:path :p ; sh:minLength 2 ; sh:maxLength 2 ; sh:pattern 'X' ; sh:flags 'i' ; sh:in ( 1 'x' )",
        "sh:path ( :next :q ) ; sh:minExclusive 1 ; sh:maxInclusive 4 ; sh:lessThan :q ; sh:lessThanOrEquals :q",
        "sh:path :p ; sh:equals :q ; sh:disjoint :q",
        "sh:path [ sh:oneOrMorePath [ sh:inversePath :next ] ] ; sh:class :Sub",
        "sh:path [ sh:alternativePath ( [ sh:zeroOrOnePath :q ] [ sh:zeroOrMorePath :next ] ) ] ; sh:class :Sub",
        "sh:path :p ; sh:or ( [ sh:class :Thing ] [ sh:nodeKind sh:Literal ] ) ; sh:not [ sh:datatype xsd:string ]",
        "sh:xone ( [ sh:class :Thing ] [ sh:class :Sub ] ) ; sh:and ( [ sh:class :Sub ] ) ; sh:node [ sh:class :Sub ]",
        """sh:closed true ; sh:ignoredProperties ( :q ) ;
           sh:property [ sh:path :next ; sh:property [ sh:path :q ; sh:maxCount 1 ] ]""",
        """sh:property [ sh:path :q ; sh:qualifiedValueShape [ sh:minInclusive 2 ] ; sh:qualifiedMinCount 1 ;
           sh:qualifiedValueShapesDisjoint true ], [ sh:path :q ; sh:qualifiedValueShape [ sh:maxInclusive 2 ] ;
           sh:qualifiedMaxCount 0 ]""",
        "sh:targetObjectsOf :p ; sh:targetNode 5, :absent ; sh:nodeKind sh:IRI ; sh:class :Thing",
        "sh:path :q ; sh:sparql [ sh:select 'SELECT $this ?value { $this $PATH ?value FILTER(?value > 1) }' ]",
        "sh:targetObjectsOf :p ; sh:sparql [ sh:select 'SELECT $this { FILTER(bound($this) && isBlank($this)) }' ]",
        "sh:sparql [ sh:select 'SELECT $this { FILTER NOT EXISTS { $this <http://example.org/p> ?any } }' ]",
        "sh:sparql [ sh:select 'SELECT $this { $this ?p ?o } GROUP BY $this HAVING (COUNT(?o) > 5)' ]",
        "sh:sparql [ sh:select 'SELECT $this { BIND($this AS ?that) FILTER(?that = <http://example.org/a>) }' ]",
        "sh:sparql [ sh:select 'SELECT $this { { SELECT $this { FILTER($this = <http://example.org/a>) } } }' ]",
    ],
)
def test_the_report_on_any_rdf_is_that_of_pyshacl(constraint, shapes):
    file, data = shapes(f":s sh:targetClass :Thing ; {constraint} ."), PREFIXES + THINGS
    expected = results_of(pyshacl.validate(Graph().parse(data=data), shacl_graph=Graph().parse(file))[1])
    report, _ = report_and_notices(data.encode(), shapes_files=(str(file),), select=("local",))
    assert expected
    assert results_of(report) == expected


@pytest.mark.parametrize(
    "validator",
    [
        "sh:validator [ sh:ask 'ASK { { FILTER(false) } UNION { FILTER($value <= $most) } }' ]",
        "sh:propertyValidator [ sh:select 'SELECT $this ?value { $this $PATH ?value FILTER(?value > $most) }' ]",
    ],
)
def test_a_constraint_component_of_one_s_own(validator, shapes):
    file = shapes(f""":s sh:targetClass :Thing ; sh:path :q ; :most 2 .
        :Most sh:parameter [ sh:path :most ] ; sh:message "{{$value}} is over {{$most}}." ; {validator} .""")
    assert [finding.message for finding in local((PREFIXES + THINGS).encode(), file)] == ["5 is over 2."]


def test_the_report_on_built_in_rules_is_that_of_pyshacl():
    # pySHACL needs seconds for all rules, so this takes one of each kind of path.
    rule_set = load_rules()
    shapes = ShapeGraph(rule_set.triples)
    plain = {shape: rule for shape, rule in rule_set.by_shape.items() if not rule.needs_derived_values}
    rules = {(shapes.path_of(shape) or ShapePath("")).kind: rule for shape, rule in plain.items()}.values()
    ids = frozenset(rule.id for rule in list(rules)[:4])
    data = converted("\n\n".join(rule_set.rules[rule_id].wrong for rule_id in sorted(ids)), "turtle")
    graph = Graph().parse(data="".join(rule_set.shapes_graph(ids, spanning, True) for spanning in (False, True)))
    expected = results_of(pyshacl.validate(Graph().parse(data=data), shacl_graph=graph)[1])
    assert expected
    assert results_of(report_and_notices(data, select=tuple(ids))[0]) == expected


def test_the_text_report_does_not_pass_a_shape_that_was_not_applied(shapes):
    run = cli("validate", PERSONS, "--select", "local", "--shapes", shapes(":typo sh:targetClass gndo:Persn ."))
    assert run.out == "At least one of your shapes was not applied. The other rules are not broken.\n"
