"""A rule, and the set of all rules with their shapes."""

import difflib
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from gndld.common.errors import GndldError
from gndld.model.description import Properties, Triple, indexed
from gndld.model.ntriples import DCTERMS, GNDLD, RDF, RDFS, SH, suffix_of, text_of

FAMILIES = {
    "saints": "Saints and the blessed",
    "scripture": "Persons in scripture",
    "dignitaries": "Dignitaries",
    "special-names": "Special names",
    "office-holders": "Office holders",
    "general": "Every person and body",
    "codes": "Format and code lists",
    "relations": "Relations",
    "dates": "Dates",
    "persons": "Persons and families",
    "other-types": "Conferences, places and works",
    "editorial": "What the editors ask of a new record",
}
EDITORIAL_FAMILY = "editorial"  # it runs only when it is selected
ALL_RULES = "all"
LOCAL_FAMILY = "local"
SEVERITIES = ("error", "warning", "info")
LANGUAGES = ("en", "de")
SEVERITY_NODES = {"error": SH.Violation, "warning": SH.Warning, "info": SH.Info}
TARGETS = frozenset((SH.targetClass, SH.targetSubjectsOf, SH.targetObjectsOf, SH.targetNode))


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
    is_always_unsafe: bool = False
    unsafe_cases: dict[str, str] = field(default_factory=dict)  # by language
    needs_derived_values: bool = False
    spans_records: bool = False
    has_spanning_part: bool = False  # one of its further shapes spans records
    only_if_selected: bool = False  # of a further shape
    dialects: frozenset[str] = frozenset()  # by their constants; empty if it holds for all input

    def name(self, language: str) -> str:
        return _in_language(self.names, language) or self.id

    def message(self, language: str) -> str:
        return _in_language(self.messages, language)

    def unsafe_where(self, language: str) -> str:
        return _in_language(self.unsafe_cases, language)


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
        usual = frozenset(rule.id for rule in self.rules.values() if rule.family != EDITORIAL_FAMILY)
        return (self._named(select) or usual) - self._named(ignore)

    def _named(self, options: Iterable[str]) -> frozenset[str]:
        ids: set[str] = set()
        for name in (name.strip() for option in options for name in option.split(",")):
            found = {rule.id for rule in self.rules.values() if name in (rule.id, rule.family, ALL_RULES)}
            if not found:
                raise self._unknown(name)
            ids |= found
        return frozenset(ids)

    def _unknown(self, name: str) -> GndldError:
        close = difflib.get_close_matches(name.lower(), [*self.rules, *FAMILIES], 1, 0.5)
        hint = f'did you mean "{close[0]}"?' if close else "`gndld rules` lists them"
        return GndldError(f'there is no rule "{name}"; {hint}')

    def shapes_graph(self, ids: frozenset[str], spanning: bool, are_selected: bool = False) -> str:
        """N-Triples in which only these rules have targets; empty if none is of this scope."""
        active = {shape for shape, rule in self.by_shape.items() if rule.id in ids and rule.spans_records == spanning}
        active = {shape for shape in active if are_selected or not self.by_shape[shape].only_if_selected}
        if not active:
            return ""
        used = self._reachable(active)
        lines = []
        for subject, predicate, value in self.triples:
            if subject in used and _is_for_engine(predicate) and (predicate not in TARGETS or subject in active):
                lines.append(f"{subject} {predicate} {value} .\n")
        return "".join(lines)

    def _reachable(self, shapes: set[str]) -> set[str]:
        """The shapes that these refer to. An engine takes time for every shape that it is given."""
        nodes = indexed(self.triples)
        reached = set(shapes)
        waiting = list(shapes)
        while waiting:
            for values in nodes[waiting.pop()].values():
                new = [value for value in values if value in nodes and value not in reached]
                reached.update(new)
                waiting += new
        return reached


@cache
def _is_for_engine(predicate: str) -> bool:
    """Messages and examples would only slow it."""
    return predicate != SH.message and bool(SH.name_of(predicate) or RDF.name_of(predicate))


def rule_from_shape(rule_id: str, family: str, properties: Properties) -> Rule:
    def text(predicate: str) -> str:
        values = properties[predicate]
        return textwrap.dedent(text_of(values[0])).strip() if values else ""

    severity = next((name for name, node in SEVERITY_NODES.items() if node in properties[SH.severity]), "error")
    path = next(iter(properties[SH.path]), "")
    return Rule(
        id=rule_id,
        family=family,
        severity=severity,
        names=_by_language(properties[RDFS.label] or properties[SH.name]),
        messages=_by_language(properties[SH.message]),
        source=text(DCTERMS.source),
        wrong=text(GNDLD.wrong),
        right=text(GNDLD.right),
        shows=text(GNDLD.shows),
        path=path if path.startswith("<") else "",
        is_repairable=bool(properties[GNDLD.repairable]),
        is_always_unsafe=bool(properties[GNDLD.alwaysUnsafe]),
        unsafe_cases=_by_language(properties[GNDLD.unsafeWhere]),
        needs_derived_values=bool(properties[GNDLD.needsDerivedValues]),
        spans_records=bool(properties[GNDLD.spansRecords]) and family != LOCAL_FAMILY,
        only_if_selected=bool(properties[GNDLD.onlyIfSelected]),
        dialects=frozenset(map(text_of, properties[GNDLD.dialect])),
    )


def _by_language(literals: list[str]) -> dict[str, str]:
    """By the first two letters of each language tag."""
    return {suffix_of(value).removeprefix("@")[:2]: text_of(value) for value in literals}
