"""Repairs for persons and families."""

from dataclasses import replace

from gndld.model.edits import Edit
from gndld.model.record import EntityCode
from gndld.names.endings import ends_in_title, split_forename, split_generation, with_spaced_colons
from gndld.names.forms import term_link, with_segments
from gndld.repairs.context import RepairContext, RepairFunction, only_one

_ANY_PERSON = "piz"
_FICTION_CODES = {"GodDesignation": "pxg", "SpiritDesignation": "pxs", "CharacterDesignation": "pxl"}


def drop_sorting_mark(context: RepairContext) -> list[Edit]:
    name = context.offending_name
    return context.rename(name, replace(name, non_sorting=""))


def move_prefix(context: RepairContext) -> list[Edit]:
    name = context.name
    forename, prefix = split_forename(name.forename, context.vocabulary)
    if ends_in_title(forename, context.vocabulary):
        context.mark_unsafe(f'"{prefix}" may belong to the title before it')
    return context.rename(name, replace(name, forename=forename, prefix=prefix))


def move_generation(context: RepairContext) -> list[Edit]:
    name, vocabulary = context.name, context.vocabulary
    surname, after_surname = split_generation(name.surname, vocabulary)
    forename, after_forename = split_generation(name.forename, vocabulary)
    if not (after_surname or after_forename):
        return []
    term = only_one(filter(None, (after_surname, after_forename)))
    others = [segment for segment in name.segments if segment != term]
    if others:
        context.mark_unsafe(f'the place of "{term}" in the addition is in doubt')
    if term in vocabulary.labels("SeniorTerm") and "f" in context.record.genders:
        context.mark_unsafe(f'"{term}" may stand for Sister')
    return context.rename(name, with_segments(replace(name, surname=surname, forename=forename), [term, *others]))


def link_nobility(context: RepairContext) -> list[Edit]:
    name, links, vocabulary = context.name, context.record.links, context.vocabulary
    edits = context.link_instance(vocabulary.sole_label("Nobility"))
    if not name.surname or any(link.code == "adel" for link in links):
        return edits
    # "Baron" is German, and "Count" only stands for a German title.
    titles = [
        segment.term.label
        for segment in context.segments(name)
        if segment.term and segment.is_a("SecularTitle") and segment.text.startswith(segment.term.label)
    ]
    for title in dict.fromkeys(titles):
        if linked := context.links_to(title):
            context.mark_unsafe(f"{title} is linked with another code")
            edits.append(Edit("links", linked[0], replace(linked[0], code="adel")))
        else:
            edits.append(Edit.adding("links", term_link(title, "adel", vocabulary)))
    return edits


def _recode(context: RepairContext, code: str) -> list[Edit]:
    codes = context.record.entity_codes
    old = min(codes, key=lambda entity: entity.code != _ANY_PERSON, default=None)
    if old and old.code != _ANY_PERSON:
        context.mark_unsafe(f"the code {old.code} may be right, and the addition wrong")
    return [Edit("entity_codes", old, EntityCode(code))]


def code_as_ruler(context: RepairContext) -> list[Edit]:
    return _recode(context, "pik")


def code_as_fiction(context: RepairContext) -> list[Edit]:
    last = context.name.segments[-1:]
    codes = [code for kind, code in _FICTION_CODES.items() if context.vocabulary.labels(kind).intersection(last)]
    return _recode(context, only_one(codes))


def link_back(context: RepairContext) -> list[Edit]:
    """The breach is the other record's."""
    if not (new := context.new_link) or context.links_like(new):
        return []
    for link in context.record.links:
        if (link.tag, link.code, link.target) == (new.tag, new.code, ""):
            if link.name.text() == new.name.text() and not link.ppn:
                return [Edit("links", link, replace(link, target=new.target, linked=True))]
            context.mark_unsafe(f"a link coded {new.code} may mean the other record already")
    return [Edit.adding("links", new)]


def space_colons(context: RepairContext) -> list[Edit]:
    name = context.name
    return context.rename(name, replace(name, addition=with_spaced_colons(name.addition)))


REPAIRS: dict[str, RepairFunction] = {
    "person-subfield": drop_sorting_mark,
    "prefix-placement": move_prefix,
    "kinship-term": move_generation,
    "noble-links": link_nobility,
    "ruler-entity-code": code_as_ruler,
    "fiction-entity-code": code_as_fiction,
    "pseudonym-backlink": link_back,
    "family-date-missing": space_colons,
}
