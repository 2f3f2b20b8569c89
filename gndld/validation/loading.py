"""Reads the rules from shapes/, with an institution's own shapes on top."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path

from gndld.common.resources import turtle_files
from gndld.model.description import indexed
from gndld.model.ntriples import GNDLD, RULE, SH
from gndld.model.turtle import triples_in
from gndld.model.vocabulary import load_vocabulary
from gndld.validation.local_shapes import LocalShapes
from gndld.validation.rules import FAMILIES, RuleSet, rule_from_shape
from gndld.validation.term_shapes import GENERATED_FILE, term_shapes

_PREFIX_DECLARATION = re.compile(r"^@prefix .*\n", re.MULTILINE)


@cache
def load_rules(shapes_files: tuple[str, ...] = (), vocabulary_files: tuple[str, ...] = ()) -> RuleSet:
    rule_set = RuleSet()
    for family, text in _shape_texts(vocabulary_files).items():
        _add_family(rule_set, family, text)
    if shapes_files:
        load_local_shapes(shapes_files, vocabulary_files).add_rules_to(rule_set)
    return rule_set


@cache
def load_local_shapes(shapes_files: tuple[str, ...], vocabulary_files: tuple[str, ...]) -> LocalShapes:
    return LocalShapes(shapes_files, load_rules((), vocabulary_files).triples)


def exported(vocabulary_files: tuple[str, ...] = (), select: tuple[str, ...] = ()) -> str:
    """All shapes as one Turtle file, with their comments. Those that `validate` would not run are deactivated."""
    text = "\n".join(_shape_texts(vocabulary_files).values())
    declarations = sorted(set(_PREFIX_DECLARATION.findall(text)))
    body = _PREFIX_DECLARATION.sub("", text).replace("\n\n\n", "\n\n")
    rule_set = load_rules((), vocabulary_files)
    chosen = rule_set.chosen(select, ignore=())
    idle = [
        f"rule:{RULE.name_of(shape)} sh:deactivated true .\n"
        for shape, rule in rule_set.by_shape.items()
        if rule.id not in chosen or (rule.only_if_selected and not select)
    ]
    return "".join(declarations) + "\n" + body + ("\n# Not selected\n" + "".join(idle) if idle else "")


def _shape_texts(vocabulary_files: tuple[str, ...]) -> dict[str, str]:
    """The Turtle of each shapes file, by its stem. A user's own terms get into the patterns."""
    order = {name: index for index, name in enumerate(("common", *FAMILIES))}
    paths = sorted(turtle_files("shapes"), key=lambda path: order.get(path.stem, len(order)))
    texts = {path.stem: path.read_text("utf-8") for path in paths}
    if vocabulary_files:
        texts[Path(GENERATED_FILE).stem] = term_shapes(load_vocabulary(vocabulary_files))
    return texts


def _add_family(rule_set: RuleSet, family: str, turtle: str) -> None:
    triples = triples_in(turtle)
    rule_set.triples += triples
    for shape, properties in indexed(triple for triple in triples if RULE.name_of(triple[0])).items():
        if main_shapes := properties[GNDLD.partOf]:
            main = rule_set.by_shape[main_shapes[0]]
            part = rule_from_shape(main.id, family, properties)
            rule_set.by_shape[shape] = replace(
                main,
                severity=part.severity if properties[SH.severity] else main.severity,
                only_if_selected=part.only_if_selected,
                messages=part.messages or main.messages,
                shows=part.shows or main.shows,
                spans_records=part.spans_records,
            )
            if part.spans_records and not main.spans_records:
                rule_set.rules[main.id] = replace(main, has_spanning_part=True)
        elif properties[SH.message]:
            rule = rule_from_shape(RULE.name_of(shape), family, properties)
            rule_set.by_shape[shape] = rule
            rule_set.rules[rule.id] = rule
