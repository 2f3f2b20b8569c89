"""Repairs for office holders."""

from dataclasses import replace

from gndld.model.edits import Edit
from gndld.model.record import EntityCode, Name, Note
from gndld.names.bodies import read_qualifier, split_qualifier, title_of, with_title
from gndld.repairs.context import AmbiguousError, RepairContext, RepairFunction


def write_qualifier(context: RepairContext) -> list[Edit]:
    parts, text = split_qualifier(context.name)
    qualifier = read_qualifier(text)
    if not qualifier:
        raise AmbiguousError("the qualifier is not clearly one span of years and one name")
    if qualifier.end is not None and qualifier.end < qualifier.start:
        raise AmbiguousError("the years end before they begin")
    return context.rename(context.name, replace(context.name, parts=(*parts, ("g", qualifier.text()))))


def code_as_organ(context: RepairContext) -> list[Edit]:
    old = next(iter(context.record.entity_codes), None)
    return [Edit("entity_codes", old, EntityCode("kio"))]


def add_usage_note(context: RepairContext) -> list[Edit]:
    return [Edit.adding("notes", Note("680", context.vocabulary.sole_label("UsageNote")))]


def swap_gender(context: RepairContext) -> list[Edit]:
    name, vocabulary = context.name, context.vocabulary
    gendered = [label for label, term in vocabulary.terms.items() if term.feminine or term.masculine]
    title = title_of(name, gendered)
    if not title:
        return []
    if title in vocabulary.labels("WomensOffice"):
        context.mark_unsafe(f"only women hold the office of {title}")
    if _has_other_qualifier_than_a_holder(name):
        context.mark_unsafe("the qualifier may mean one holder of the office")
    term = vocabulary.terms[title]
    return context.rename(name, with_title(name, title, term.feminine or term.masculine))


def _has_other_qualifier_than_a_holder(name: Name) -> bool:
    text = split_qualifier(name)[1]
    return bool(text) and not read_qualifier(text)


def translate_pope(context: RepairContext) -> list[Edit]:
    title = title_of(context.name, context.vocabulary.labels("ForeignPopeTitle"))
    return context.demote(with_title(context.name, title, "Papst")) if title else []


def link_back(context: RepairContext) -> list[Edit]:
    """The breach is the office's; this edits the person's record."""
    new = context.new_link
    return [Edit.adding("links", new)] if new and not context.links_like(new) else []


REPAIRS: dict[str, RepairFunction] = {
    "office-qualifier": write_qualifier,
    "office-entity-code": code_as_organ,
    "office-usage-note": add_usage_note,
    "office-title-gender": swap_gender,
    "office-pope-title": translate_pope,
    "office-backlink": link_back,
}
