"""Repairs for special names."""

from dataclasses import replace

from gndld.formats.dialects.base import Edit
from gndld.name_forms import spaced_initials, term_link, usual_variants, with_segments
from gndld.repairs.case import Case, Repair


def space_initials(case: Case) -> list[Edit]:
    name = case.name
    personal, surname, forename = map(spaced_initials, (name.personal, name.surname, name.forename))
    return case.rename(name, replace(name, personal=personal, surname=surname, forename=forename))


def make_personal_name(case: Case) -> list[Edit]:
    name = replace(case.name, forename="")
    return case.rename(case.name, name if name.prefix else replace(name, personal=name.surname, surname=""))


def link_occupation(case: Case) -> list[Edit]:
    labels = case.segments(case.name, "Occupation")
    return [
        Edit("links", None, term_link(label, "beru" if index else "berc", case.vocabulary))
        for index, label in enumerate(labels)
    ]


def join_notname(case: Case) -> list[Edit]:
    first, *rest = case.name.segments
    return case.demote(with_segments(replace(case.name, personal=f"{case.name.personal} {first}"), rest))


def add_usual_variants(case: Case) -> list[Edit]:
    return case.add_variants(usual_variants(case.name, case.vocabulary))


REPAIRS: dict[str, Repair] = {
    "initials-spacing": space_initials,
    "surname-only": make_personal_name,
    "occupation-link-missing": link_occupation,
    "notname-split": join_notname,
    "name-variant-missing": add_usual_variants,
}
