"""Repairs for persons in scripture."""

import re
from dataclasses import replace

from gndld import dates
from gndld.formats.dialects.base import Edit
from gndld.name_forms import with_segments, with_terms
from gndld.record import LIFE_DATE_CODES, Name
from gndld.repairs.case import Case, Repair, only_one


def recode_life_dates(case: Case) -> list[Edit]:
    record = case.record
    life = [date for date in record.dates if date.code in LIFE_DATE_CODES]
    has_years = any(date.code == "datl" for date in life)
    edits = []
    for date in life:
        recoded = replace(date, code="datz" if date.code == "datx" and has_years else "datw")
        edits.append(Edit("dates", date, None if recoded in record.dates else recoded))
    if not life and case.name.dates and not any(date.code == "datw" for date in record.dates):
        edits.append(Edit("dates", None, dates.unfold("datw", case.name.dates)))
    edits += [Edit("names", name, replace(name, dates="")) for name in record.names]
    return edits + [Edit("variants", name, replace(name, dates="")) for name in record.variants]


def add_designation(case: Case) -> list[Edit]:
    name = case.name_at_fault
    linked = (case.label(link) for link in case.term_links("ScriptureDesignation") if link.code == "obin")
    terms = (
        case.segments(case.name, "Apostle") or case.segments(case.name, "ScriptureDesignation") or [only_one(linked)]
    )
    other_forms = {form for term in terms for form in case.vocabulary.terms[term].other_forms}
    bare = with_segments(name, (segment for segment in name.segments if segment not in other_forms))
    new = with_terms(_unbracketed(case, bare), terms, case.vocabulary)
    return case.demote(new) if name is case.name and bare.segments != name.segments else case.rename(name, new)


def link_designation(case: Case) -> list[Edit]:
    return [edit for label in case.segments(case.name, "ScriptureDesignation") for edit in case.link_instance(label)]


def drop_generic_term(case: Case) -> list[Edit]:
    generic = case.vocabulary.labels("GenericDesignation")
    edits = [Edit("links", link, None) for link in case.term_links("GenericDesignation")]
    for name in case.record.names + case.record.variants:
        if not generic.isdisjoint(name.segments):
            edits += case.rename(name, with_segments(name, (s for s in name.segments if s not in generic)))
    return edits


def _unbracketed(case: Case, name: Name) -> Name:
    known = case.vocabulary.labels("ScriptureDesignation", "Apostle", "FictionDesignation", "Occupation")
    moved: list[str] = []

    def lifted(match: re.Match[str]) -> str:
        if known.isdisjoint(match[1].split(", ")):
            return match[0]
        moved.extend(match[1].split(", "))
        return ""

    parts = {
        part: re.sub(r",? ?\(([^()]*)\)", lifted, getattr(name, part))
        for part in ("personal", "surname", "forename", "addition")
    }
    moved += name.qualifier.split(", ") if name.qualifier else []
    return with_terms(replace(name, qualifier="", **parts), moved, case.vocabulary) if moved else name  # type: ignore[arg-type]


def drop_parentheses(case: Case) -> list[Edit]:
    return case.rename(case.name, _unbracketed(case, case.name))


REPAIRS: dict[str, Repair] = {
    "scripture-lifespan": recode_life_dates,
    "scripture-term-missing": add_designation,
    "scripture-link-missing": link_designation,
    "scripture-term-variant": add_designation,
    "apostle-generic-term": drop_generic_term,
    "designation-parentheses": drop_parentheses,
}
