"""Runs the chosen rules on a batch of records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from gndld.description import Description
from gndld.validation.derived import with_derived_values
from gndld.validation.engines import Engine, Result, create_engine
from gndld.validation.rules import Rule, load_rules


@dataclass(frozen=True)
class RuleChoice:
    engine: str = "fast"
    shapes_files: tuple[str, ...] = ()
    vocabulary_files: tuple[str, ...] = ()
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()


class Hit(NamedTuple):
    """A rule that a record breaks."""

    rule: Rule
    value: str  # the node or value at fault; empty if that is the record as a whole
    shape: str
    component: str


class Checker:
    def __init__(self, choice: RuleChoice) -> None:
        self.choice = choice
        self.rule_set = load_rules(choice.shapes_files, choice.vocabulary_files)
        self.ids = self.rule_set.chosen(choice.select, choice.ignore)
        self._order = {rule_id: index for index, rule_id in enumerate(self.rule_set.rules)}
        self.spans_records = any(rule.spans_records and rule.id in self.ids for rule in self.rule_set.by_shape.values())

    @cached_property
    def _within(self) -> Engine:
        return self._engine(spanning=False)

    @cached_property
    def _across(self) -> Engine:
        return self._engine(spanning=True)

    def _engine(self, spanning: bool) -> Engine:
        shapes = self.rule_set.shapes_graph(self.ids, spanning)
        return (
            create_engine(self.choice.engine, shapes, bool(self.choice.shapes_files))
            if shapes
            else lambda descriptions: []
        )

    def check(self, descriptions: Sequence[Description]) -> list[list[Hit]]:
        """The hits of each record, by the rules that look at one record alone."""
        hits: list[list[Hit]] = [[] for _ in descriptions]
        for layer in _layers(descriptions):
            for result in self._within(with_derived_values(descriptions[index]) for index in layer.values()):
                index = layer.get(result.focus, -1)
                for owner in [index] if index >= 0 else _owners(result.focus, layer, descriptions):
                    hits[owner] += self._hits(result, descriptions[owner].subject)
        for found in hits:
            found.sort(key=lambda hit: (self._order[hit.rule.id], len(hit.value), hit.value, hit.shape, hit.component))
        return hits

    def check_across(self, extract: Sequence[Description]) -> dict[str, list[Hit]]:
        """The hits by record, by the rules that span records."""
        hits: dict[str, list[Hit]] = {}
        for result in sorted(self._across(extract)):
            hits.setdefault(result.focus, []).extend(self._hits(result, result.focus))
        return hits

    def _hits(self, result: Result, subject: str) -> list[Hit]:
        rule = self.rule_set.by_shape.get(result.shape)
        if not rule or rule.id not in self.ids:
            return []
        value = result.value or result.focus
        return [Hit(rule, "" if value == subject else value, result.shape, result.component)]


@cache
def checker_for(choice: RuleChoice) -> Checker:
    return Checker(choice)


def _layers(descriptions: Sequence[Description]) -> Iterator[dict[str, int]]:
    """Indexes by subject. Two versions of one record go to different layers, or they would merge."""
    layers: list[dict[str, int]] = []
    counts: dict[str, int] = {}
    for index, description in enumerate(descriptions):
        depth = counts[description.subject] = counts.get(description.subject, -1) + 1
        if depth == len(layers):
            layers.append({})
        layers[depth][description.subject] = index
    return iter(layers)


def _owners(focus: str, layer: dict[str, int], descriptions: Sequence[Description]) -> list[int]:
    """The records that hold a focus node of a local shape."""
    described = [index for index in layer.values() if focus in descriptions[index].nodes]
    return described or [
        index for index in layer.values() if any(value == focus for _, _, value in descriptions[index].triples())
    ]
