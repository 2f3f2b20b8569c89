"""Repairs for special names."""

from dataclasses import replace

from gndld.model.edits import Edit
from gndld.names.forms import spaced_initials, term_link, usual_variants, with_segments
from gndld.repairs.context import Repair, RepairContext


def space_initials(context: RepairContext) -> list[Edit]:
    name = context.name
    personal, surname, forename = map(spaced_initials, (name.personal, name.surname, name.forename))
    return context.rename(name, replace(name, personal=personal, surname=surname, forename=forename))


def make_personal_name(context: RepairContext) -> list[Edit]:
    name = replace(context.name, forename="")
    return context.rename(context.name, name if name.prefix else replace(name, personal=name.surname, surname=""))


def link_occupation(context: RepairContext) -> list[Edit]:
    labels = context.segments(context.name, "Occupation")
    return [
        Edit.adding("links", term_link(label, "beru" if index else "berc", context.vocabulary))
        for index, label in enumerate(labels)
    ]


def join_notname(context: RepairContext) -> list[Edit]:
    first, *rest = context.name.segments
    return context.demote(with_segments(replace(context.name, personal=f"{context.name.personal} {first}"), rest))


def add_usual_variants(context: RepairContext) -> list[Edit]:
    return context.add_variants(usual_variants(context.name, context.vocabulary))


REPAIRS: dict[str, Repair] = {
    "initials-spacing": space_initials,
    "surname-only": make_personal_name,
    "occupation-link-missing": link_occupation,
    "notname-split": join_notname,
    "name-variant-missing": add_usual_variants,
}
