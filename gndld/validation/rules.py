"""The rules as the shapes state them, with an institution's own shapes on top."""

import difflib
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import pyoxigraph

from gndld.common.errors import GndldError
from gndld.common.resources import turtle_files
from gndld.model.description import Properties, Triple
from gndld.model.ntriples import DCTERMS, GNDLD, RDF, RDFS, RULE, SH, suffix_of, text_of
from gndld.model.vocabulary import load_vocabulary
from gndld.validation.term_shapes import GENERATED_FILE, term_shapes

FAMILIES = {
    "saints": "Saints and the blessed",
    "scripture": "Persons in scripture",
    "dignitaries": "Dignitaries",
    "special-names": "Special names",
    "office-holders": "Office holders",
    "general": "Every person and body",
}
LOCAL_FAMILY = "local"
SEVERITIES = ("error", "warning", "info")
LANGUAGES = ("en", "de")
SEVERITY_TERMS = {"error": SH.Violation, "warning": SH.Warning, "info": SH.Info}
_TARGETS = frozenset((SH.targetClass, SH.targetSubjectsOf, SH.targetObjectsOf, SH.targetNode))


@dataclass(frozen=True)
class Rule:
    id: str
    family: str
    severity: str
    names: dict[str, str]  # by language
    messages: dict[str, str]
    source: str = ""
    wrong: str = ""
    right: str = ""
    shows: str = ""  # which value a finding quotes, if not the name
    path: str = ""
    is_repairable: bool = False
    needs_derived_values: bool = False
    spans_records: bool = False

    def name(self, language: str) -> str:
        return _in_language(self.names, language) or self.id

    def message(self, language: str) -> str:
        return _in_language(self.messages, language)


def _in_language(texts: dict[str, str], language: str) -> str:
    return texts.get(language) or texts.get("en") or next(iter(texts.values()), "")


@dataclass
class RuleSet:
    triples: list[Triple] = field(default_factory=list)
    by_shape: dict[str, Rule] = field(default_factory=dict)  # a rule may have several shapes
    rules: dict[str, Rule] = field(default_factory=dict)

    def rule(self, rule_id: str) -> Rule:
        if rule_id not in self.rules:
            raise self._unknown(rule_id)
        return self.rules[rule_id]

    def chosen(self, select: Iterable[str], ignore: Iterable[str]) -> frozenset[str]:
        """The ids left by --select and --ignore, which take rules and families, also with commas between."""
        return (self._named(select) or frozenset(self.rules)) - self._named(ignore)

    def _named(self, options: Iterable[str]) -> frozenset[str]:
        ids: set[str] = set()
        for name in (name.strip() for option in options for name in option.split(",")):
            found = {rule.id for rule in self.rules.values() if name in (rule.id, rule.family)}
            if not found:
                raise self._unknown(name)
            ids |= found
        return frozenset(ids)

    def _unknown(self, name: str) -> GndldError:
        close = difflib.get_close_matches(name.lower(), [*self.rules, *FAMILIES], 1, 0.5)
        hint = f'did you mean "{close[0]}"?' if close else "`gndld rules` lists them"
        return GndldError(f'there is no rule "{name}"; {hint}')

    def shapes_graph(self, ids: frozenset[str], spanning: bool) -> str:
        """N-Triples in which only these rules have targets; empty if none is of this scope."""
        active = {shape for shape, rule in self.by_shape.items() if rule.id in ids and rule.spans_records == spanning}
        kept = (triple for triple in self.triples if triple[1] not in _TARGETS or triple[0] in active)
        return "".join(f"{s} {p} {o} .\n" for s, p, o in kept) if active else ""


def shape_texts(vocabulary_files: tuple[str, ...] = ()) -> dict[str, str]:
    """The Turtle of each shapes file, by its stem. A user's own terms get into the patterns."""
    order = {name: index for index, name in enumerate(("common", *FAMILIES))}
    paths = sorted(turtle_files("shapes"), key=lambda path: order.get(path.stem, len(order)))
    texts = {path.stem: path.read_text("utf-8") for path in paths}
    if vocabulary_files:
        texts[Path(GENERATED_FILE).stem] = term_shapes(load_vocabulary(vocabulary_files))
    return texts


def exported(vocabulary_files: tuple[str, ...] = ()) -> str:
    """All shapes as one Turtle file, with their comments."""
    text = "\n".join(shape_texts(vocabulary_files).values())
    declaration = re.compile(r"^@prefix .*\n", re.MULTILINE)
    return "".join(sorted(set(declaration.findall(text)))) + "\n" + declaration.sub("", text).replace("\n\n\n", "\n\n")


@cache
def load_rules(shapes_files: tuple[str, ...] = (), vocabulary_files: tuple[str, ...] = ()) -> RuleSet:
    rule_set = RuleSet()
    for family, text in shape_texts(vocabulary_files).items():
        triples = [
            (str(q.subject), str(q.predicate), str(q.object))
            for q in pyoxigraph.parse(text, pyoxigraph.RdfFormat.TURTLE)
        ]
        rule_set.triples += triples
        for shape, properties in _indexed(triple for triple in triples if RULE.name_of(triple[0])).items():
            if whole := properties[GNDLD.partOf]:
                rule_set.by_shape[shape] = replace(
                    rule_set.by_shape[whole[0]], spans_records=bool(properties[GNDLD.spansRecords])
                )
            elif properties[SH.message]:
                rule = rule_set.by_shape[shape] = _rule(RULE.name_of(shape), family, properties)
                rule_set.rules[rule.id] = rule
    for position, file in enumerate(shapes_files):
        _add_local(rule_set, file, position)
    return rule_set


def _indexed(triples: Iterable[Triple]) -> dict[str, Properties]:
    nodes: dict[str, Properties] = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value in triples:
        nodes[subject][predicate].append(value)
    return nodes


def _rule(rule_id: str, family: str, properties: Properties) -> Rule:
    def text(predicate: str) -> str:
        return textwrap.dedent("".join(map(text_of, properties[predicate][:1]))).strip()

    def by_language(values: list[str]) -> dict[str, str]:
        return {suffix_of(value)[1:3]: text_of(value) for value in values}

    severities = [name for name, term in SEVERITY_TERMS.items() if term in properties[SH.severity]]
    return Rule(
        rule_id,
        family,
        severities[0] if severities else "error",
        by_language(properties[RDFS.label] or properties[SH.name]),
        by_language(properties[SH.message]),
        text(DCTERMS.source),
        text(GNDLD.wrong),
        text(GNDLD.right),
        text(GNDLD.shows),
        "".join(path for path in properties[SH.path][:1] if path[0] == "<"),
        bool(properties[GNDLD.repairable]),
        bool(properties[GNDLD.needsDerivedValues]),
        bool(properties[GNDLD.spansRecords]) and family != LOCAL_FAMILY,
    )


def _read_local(file: str) -> list[Triple]:
    path = Path(file)
    syntax = pyoxigraph.RdfFormat.from_extension(path.suffix[1:]) or pyoxigraph.RdfFormat.TURTLE
    try:
        quads = pyoxigraph.parse(
            path.read_text("utf-8-sig"), syntax, base_iri="urn:gndld:local", rename_blank_nodes=True
        )
        return [(str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads]
    except (OSError, SyntaxError, ValueError) as error:
        cause = getattr(error, "strerror", None) or getattr(error, "msg", error)
        raise GndldError(f"{file}: the shapes cannot be read: {cause}") from None


def _add_local(rule_set: RuleSet, file: str, position: int) -> None:
    """Each named shape with a target is a rule, under its local name. Its property shapes report as that rule."""
    triples = _read_local(file)
    if any(p in (SH.select, SH.ask) and re.search(r"(?i)(?<![?$:/#\w])service\b", o) for _, p, o in triples):
        raise GndldError(f"{file}: a shape may not use SERVICE")
    triples += [
        (s, SH.targetClass, s)
        for s, p, o in triples
        if (p, o) == (RDF.type, RDFS.Class) and (s, RDF.type, SH.NodeShape) in triples
    ]
    # An engine renames blank nodes, so the shapes that report get names.
    reporting = dict.fromkeys(o if p == SH.property else s for s, p, o in triples if p == SH.property or p in _TARGETS)
    names = {node: f"<urn:gndld:shape:{position}:{index}>" for index, node in enumerate(reporting) if node[0] == "_"}
    triples = [(names.get(s, s), p, names.get(o, o)) for s, p, o in triples]
    nodes = _indexed(triples)
    roots = list(dict.fromkeys(s for s, p, _ in triples if p in _TARGETS))
    if not roots:
        raise GndldError(f"{file}: holds no shape with a target such as sh:targetClass, so it would check nothing")
    for root in roots:
        rule_id = Path(file).stem if root in names.values() else re.split("[#/:]", root[1:-1].rstrip("/#"))[-1]
        if rule_id in FAMILIES or (rule_id in rule_set.rules and rule_set.rules[rule_id].family != LOCAL_FAMILY):
            raise GndldError(f'{file}: "{rule_id}" is the id of a built-in rule; give the shape another name')
        parent = _rule(rule_id, LOCAL_FAMILY, nodes[root])
        rule_set.rules.setdefault(rule_id, parent)
        shapes = [root]
        for shape in shapes:
            shapes += [child for child in nodes[shape][SH.property] if child not in shapes]
            messages = nodes[shape][SH.message] or [
                m for node in nodes[shape][SH.sparql] for m in nodes[node][SH.message]
            ]
            nodes[shape][SH.message] = messages or nodes[root][SH.message]
            rule_set.by_shape.setdefault(shape, _rule(rule_id, LOCAL_FAMILY, nodes[shape]))
    rule_set.triples += triples
