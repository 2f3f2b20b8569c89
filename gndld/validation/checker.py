"""Runs the chosen rules on a batch of records."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from gndld.model.description import Description
from gndld.model.vocabulary import load_vocabulary
from gndld.validation.derived import DERIVED_FROM_TAGS, with_derived_values
from gndld.validation.engine_input import tags_in
from gndld.validation.engines import Engine, ShaclResult, create_engine
from gndld.validation.loading import load_local_shapes, load_rules
from gndld.validation.name_nodes import readings_of
from gndld.validation.rules import LOCAL_FAMILY, Rule


@dataclass(frozen=True)
class RuleChoice:
    engine: str = "fast"
    shapes_files: tuple[str, ...] = ()
    vocabulary_files: tuple[str, ...] = ()
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()


class Breach(NamedTuple):
    """A rule that a record breaks."""

    rule: Rule
    value: str  # the offending node; empty if that is the record as a whole
    shape: str
    component: str
    focus: str = ""
    stated_value: str = ""  # as the engine has it


class Checker:
    def __init__(self, choice: RuleChoice) -> None:
        self.choice = choice
        self.vocabulary = load_vocabulary(choice.vocabulary_files)
        self.rule_set = load_rules(choice.shapes_files, choice.vocabulary_files)
        self.rule_ids = self.rule_set.chosen(choice.select, choice.ignore)
        self._positions = {rule_id: index for index, rule_id in enumerate(self.rule_set.rules)}
        chosen = [rule for rule in self.rule_set.by_shape.values() if rule.id in self.rule_ids]
        has_local = any(self.rule_set.rules[rule_id].family == LOCAL_FAMILY for rule_id in self.rule_ids)
        self.local_shapes = load_local_shapes(choice.shapes_files, choice.vocabulary_files) if has_local else None
        self.spans_records = any(rule.spans_records for rule in chosen)

    @cached_property
    def _built_in_engine(self) -> Engine:
        return self._engine(spanning=False)

    @cached_property
    def _spanning_engine(self) -> Engine:
        return self._engine(spanning=True)

    def _shapes(self, spanning: bool) -> str:
        return self.rule_set.shapes_graph(self.rule_ids, spanning, are_selected=bool(self.choice.select))

    def wanted_tags(self) -> frozenset[str] | None:
        """Those of the kept fields that can change a result. The reference engine and local shapes get all fields."""
        if self.local_shapes or self.choice.engine != "fast":
            return None
        return DERIVED_FROM_TAGS | tags_in(self._shapes(spanning=False))

    def _engine(self, spanning: bool) -> Engine:
        shapes = self._shapes(spanning)
        if not shapes:
            return lambda descriptions: []
        return create_engine(self.choice.engine, shapes)

    def check(self, descriptions: Sequence[Description]) -> list[list[Breach]]:
        """The breaches of each record, by the built-in rules that look at one record alone."""
        breaches = self._check_each_reading(descriptions)
        for of_record in breaches:
            of_record.sort(key=self._order)
        return breaches

    def _check_each_reading(self, descriptions: Sequence[Description]) -> list[list[Breach]]:
        readings = [readings_of(description, self.vocabulary) for description in descriptions]
        breaches = self._run(self._built_in_engine, [of_record[0] for of_record in readings])
        in_doubt = [index for index, of_record in enumerate(readings) if len(of_record) > 1 and breaches[index]]
        second_opinions = self._run(self._built_in_engine, [readings[index][1] for index in in_doubt])
        for index, confirmed in zip(in_doubt, second_opinions, strict=True):
            breaches[index] = [breach for breach in breaches[index] if breach in confirmed]
        return breaches

    def _run(self, engine: Engine, descriptions: Sequence[Description]) -> list[list[Breach]]:
        breaches: list[list[Breach]] = [[] for _ in descriptions]
        for layer in _layers(descriptions):
            checked = (with_derived_values(descriptions[index], self.vocabulary) for index in layer.values())
            for result in engine(checked):
                for owner in _owners(result.focus, layer, descriptions):
                    if breach := self._breach(result, descriptions[owner].subject):
                        breaches[owner].append(breach)
        return breaches

    def check_across(self, descriptions: Sequence[Description]) -> dict[str, list[Breach]]:
        """The breaches by subject, by the rules that span records."""
        breaches: dict[str, list[Breach]] = {}
        for result in sorted(self._spanning_engine(descriptions)):
            if breach := self._breach(result, result.focus):
                breaches.setdefault(result.focus, []).append(breach)
        return breaches

    def _order(self, breach: Breach) -> tuple[int, int, str, str, str]:
        # The label of a blank node ends in its field's index, so a shorter label is an earlier field.
        return self._positions[breach.rule.id], len(breach.value), breach.value, breach.shape, breach.component

    def _breach(self, result: ShaclResult, subject: str) -> Breach | None:
        rule = self.rule_set.by_shape.get(result.shape)
        if not rule or rule.id not in self.rule_ids:
            return None
        value = result.value or result.focus
        return Breach(
            rule, "" if value == subject else value, result.shape, result.component, result.focus, result.value
        )


@cache
def checker_for(choice: RuleChoice) -> Checker:
    return Checker(choice)


def _layers(descriptions: Sequence[Description]) -> list[dict[str, int]]:
    """Indexes by subject. Two versions of one record go to different layers, or they would merge."""
    layers: list[dict[str, int]] = []
    versions_seen: dict[str, int] = {}
    for index, description in enumerate(descriptions):
        depth = versions_seen.get(description.subject, 0)
        versions_seen[description.subject] = depth + 1
        if depth == len(layers):
            layers.append({})
        layers[depth][description.subject] = index
    return layers


def _owners(focus: str, layer: dict[str, int], descriptions: Sequence[Description]) -> list[int]:
    """The records that hold a focus node."""
    if focus in layer:
        return [layer[focus]]
    if describing := [index for index in layer.values() if focus in descriptions[index].nodes]:
        return describing
    return [index for index in layer.values() if any(value == focus for _, _, value in descriptions[index].triples())]
