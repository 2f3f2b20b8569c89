"""Repairs for office holders."""

import re
from dataclasses import replace

from gndld.mapping.graph_names import body_parts
from gndld.model.edits import Edit
from gndld.model.record import EntityCode, Name, Note
from gndld.repairs.context import AmbiguousError, Repair, RepairContext

_YEARS = re.compile(r"(?P<since>(?:seit|ab) )?(?P<start>\d{3,4})(?: ?(?P<dash>[-‐-―/]|bis\b) ?(?P<end>\d{2,4})?)?")


def _parts(name: Name) -> list[tuple[str, str]]:
    """The name's parts, with a qualifier that was typed in parentheses as a part of its own."""
    *before, (code, text) = name.parts
    (_, bare), *qualifier = body_parts(text) if code != "g" and text.endswith(")") else ((code, text),)
    return [*before, (code, bare), *qualifier]


def write_qualifier(context: RepairContext) -> list[Edit]:
    parts = _parts(context.name)
    texts: list[str] = []
    while parts and parts[-1][0] == "g":
        texts.insert(0, parts.pop()[1])
    qualifier = ", ".join(texts)
    years = _YEARS.search(qualifier)
    rests = [rest.strip(" :;,") for rest in (qualifier[: years.start()], qualifier[years.end() :])] if years else []
    names = [rest for rest in rests if rest]
    if not years or len(names) != 1 or re.search(r"\d|:", names[0]):
        raise AmbiguousError("the qualifier is not clearly one span of years and one name")
    start, end = years["start"], years["end"] or ""
    end = start[: len(start) - len(end)] + end if 0 < len(end) < len(start) else end
    if end and int(end) < int(start):
        raise AmbiguousError("the years end before they begin")
    span = f"{start}-{end}" if years["dash"] or years["since"] else start
    return context.rename(
        context.name, replace(context.name, parts=(*parts, ("g", f"{span} : {names[0].lstrip('. ')}")))
    )


def code_as_organ(context: RepairContext) -> list[Edit]:
    codes = context.record.entity_codes
    return [Edit("entity_codes", codes[0] if codes else None, EntityCode("kio"))]


def add_usage_note(context: RepairContext) -> list[Edit]:
    return [Edit.adding("notes", Note("680", context.vocabulary.sole_label("UsageNote")))]


def _retitled(context: RepairContext, titles: dict[str, str]) -> Name:
    parts = list(context.name.parts)
    index = max(index for index, (code, _) in enumerate(parts) if code != "g")
    code, text = parts[index]
    pattern = rf"(?:^|(?<=\. ))(?:{'|'.join(map(re.escape, titles))})(?=$| \()"
    parts[index] = (code, re.sub(pattern, lambda match: titles[match[0]], text))
    return replace(context.name, parts=tuple(parts))


def swap_gender(context: RepairContext) -> list[Edit]:
    terms = context.vocabulary.terms.values()
    return context.rename(
        context.name,
        _retitled(context, {term.label: other for term in terms if (other := term.feminine or term.masculine)}),
    )


def translate_pope(context: RepairContext) -> list[Edit]:
    return context.demote(_retitled(context, dict.fromkeys(context.vocabulary.labels("ForeignPopeTitle"), "Papst")))


def link_back(context: RepairContext) -> list[Edit]:
    """The finding is the office's; this edits the person's record."""
    return [Edit.adding("links", context.new_link)] if context.new_link else []


REPAIRS: dict[str, Repair] = {
    "office-qualifier": write_qualifier,
    "office-entity-code": code_as_organ,
    "office-usage-note": add_usage_note,
    "office-title-gender": swap_gender,
    "office-pope-title": translate_pope,
    "office-backlink": link_back,
}
