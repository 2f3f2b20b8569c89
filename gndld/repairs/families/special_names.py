"""Repairs for special names."""

from dataclasses import replace

from gndld.model.edits import Edit
from gndld.names.forms import may_be_no_article, spaced_initials, term_link, usual_variants, with_segments
from gndld.names.lexicon import lexicon_of
from gndld.names.segments import Kind, term_at
from gndld.repairs.context import RepairContext, RepairFunction


def space_initials(context: RepairContext) -> list[Edit]:
    name = context.name
    personal, surname, forename = map(spaced_initials, (name.personal, name.surname, name.forename))
    return context.rename(name, replace(name, personal=personal, surname=surname, forename=forename))


def make_personal_name(context: RepairContext) -> list[Edit]:
    name = context.name
    if context.terms_in(name, "Address") and not name.forename:
        context.mark_unsafe("DNB gives a surname with a form of address both ways")
    return context.rename(name, replace(name, personal=name.surname, surname="", forename=""))


def link_occupation(context: RepairContext) -> list[Edit]:
    first, *further = dict.fromkeys(context.terms_in(context.name, "Occupation"))
    links = [term_link(first, "berc", context.vocabulary)]
    links += [term_link(label, "beru", context.vocabulary) for label in further]
    return [Edit.adding("links", link) for link in links]


def join_notname(context: RepairContext) -> list[Edit]:
    first, *rest = context.segments(context.name)
    if first.kind is not Kind.EPITHET or first.is_told_by_position:
        context.mark_unsafe(f'"{first.text}" may be a place or a name, and not the rest of a phrase')
    joined = replace(context.name, personal=f"{context.name.personal} {first.text}")
    return context.demote(with_segments(joined, (segment.text for segment in rest)))


def move_address(context: RepairContext) -> list[Edit]:
    context.mark_unsafe("the form of address may be part of the name by which the person is known")
    name = context.name
    if name.surname:
        moved = replace(name, personal=name.surname, surname="", forename="")
        return context.rename(name, with_segments(moved, [name.forename, *name.segments]))
    words = name.personal.split()
    found = term_at(words[:-1], 0, lexicon_of(context.vocabulary), "Address")
    if not found:
        return []
    moved = replace(name, personal=" ".join(words[found.end :]))
    return context.demote(with_segments(moved, [" ".join(words[: found.end]), *name.segments]))


def add_usual_variants(context: RepairContext) -> list[Edit]:
    name = context.name
    if may_be_no_article(name.personal, context.vocabulary):
        context.mark_unsafe(f'"{name.personal.split()[0]}" may be part of the name, and no article')
    return context.add_variants(usual_variants(name, context.vocabulary))


REPAIRS: dict[str, RepairFunction] = {
    "initials-spacing": space_initials,
    "surname-only": make_personal_name,
    "occupation-link-missing": link_occupation,
    "notname-split": join_notname,
    "address-position": move_address,
    "name-variant-missing": add_usual_variants,
}
