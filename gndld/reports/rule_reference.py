"""The rules for people to read: the list, one rule explained, and the manual's reference."""

import sys
import textwrap
from collections.abc import Iterator
from functools import partial
from itertools import groupby

from gndld.common.translations import translate
from gndld.validation.loading import load_rules
from gndld.validation.rules import FAMILIES, Rule, RuleSet

_LEGEND = """\
The first line of a rule gives its name, its severity and its source. EH stands for an Erfassungshilfe, a guide to
cataloguing in the GND. STA is the German National Library's documentation of the GND's fields and codes, and SWB and
BVB are library networks that describe the format too. "Spans records" means that the rule compares a record with
others of the same input. "Silent without gndld" means that
[another SHACL tool](rules.md#the-shapes-without-gndld) finds nothing with it."""


def _families(rule_set: RuleSet) -> Iterator[tuple[str, list[Rule]]]:
    for family, rules in groupby(rule_set.rules.values(), key=lambda rule: rule.family):
        yield family, list(rules)


def rule_list(rule_set: RuleSet, language: str, family: str = "") -> str:
    lines = []
    width = max(map(len, rule_set.rules)) + 2
    for name, rules in _families(rule_set):
        if family in ("", name):
            lines.append(name)
            for rule in rules:
                severity = translate(language, rule.severity)
                lines.append(f"  {rule.id:<{width}}{severity:<9}{_repair_mark(rule):<8}{rule.name(language)}")
    return "\n".join(lines) + "\n"


def _repair_mark(rule: Rule) -> str:
    if rule.is_always_unsafe:
        return "unsafe"
    return "fix" if rule.is_repairable else ""


def _unsafe_cases(rule: Rule, language: str) -> list[str]:
    if not rule.unsafe_cases:
        return []
    return [translate(language, "The repair is unsafe where {cases}.", cases=rule.unsafe_where(language))]


def traits(rule: Rule, language: str) -> list[str]:
    say = partial(translate, language)
    notes = [say(rule.severity)]
    if rule.source:
        notes.append(rule.source)
    if rule.is_always_unsafe:
        notes.append(say("unsafe repair"))
    elif rule.is_repairable:
        notes.append(say("safe repair in most cases" if rule.unsafe_cases else "safe repair"))
    if rule.spans_records:
        notes.append(say("spans records"))
    elif rule.has_spanning_part:
        notes.append(say("spans records in some cases"))
    if rule.needs_derived_values:
        notes.append(say("silent without gndld"))
    return notes


def explanation(rule: Rule, language: str) -> str:
    parts = [
        f"{rule.id}: {rule.name(language)}\n{' · '.join(traits(rule, language))}",
        textwrap.fill(rule.message(language), 100),
        *(textwrap.fill(sentence, 100) for sentence in _unsafe_cases(rule, language)),
    ]
    examples = (("Wrong", rule.wrong), ("Right", rule.right))
    parts += [f"{translate(language, title)}:\n{textwrap.indent(text, '    ')}" for title, text in examples if text]
    return "\n\n".join(parts) + "\n"


def markdown(rule_set: RuleSet) -> str:
    parts = [
        "# Rule reference",
        "`make generated` makes this page from `shapes/`. [Rules](rules.md) says how to run them.",
        _LEGEND,
    ]
    for family, rules in _families(rule_set):
        parts.append(f"## {FAMILIES[family]} (`{family}`)")
        for rule in rules:
            parts += [
                f"### {rule.id}",
                f"**{rule.name('en')}** · {' · '.join(traits(rule, 'en'))}",
                rule.message("en").replace("$", r"\$"),
                *(sentence.replace("$", r"\$") for sentence in _unsafe_cases(rule, "en")),
            ]
            parts.append(f"```\n# wrong\n{rule.wrong}\n\n# right\n{rule.right}\n```")
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(markdown(load_rules()).encode())
