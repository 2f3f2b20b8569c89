"""Repairs for persons in scripture."""

import re
from dataclasses import replace

from gndld.model import dates
from gndld.model.edits import Edit
from gndld.model.record import LIFE_DATE_CODES, Name
from gndld.names.forms import with_segments, with_terms
from gndld.repairs.context import Repair, RepairContext, only_one


def recode_life_dates(context: RepairContext) -> list[Edit]:
    record = context.record
    life = [date for date in record.dates if date.code in LIFE_DATE_CODES]
    has_years = any(date.code == "datl" for date in life)
    edits = []
    for date in life:
        recoded = replace(date, code="datz" if date.code == "datx" and has_years else "datw")
        edits.append(Edit("dates", date, None if recoded in record.dates else recoded))
    if not life and context.name.dates and not any(date.code == "datw" for date in record.dates):
        edits.append(Edit.adding("dates", dates.unfold("datw", context.name.dates)))
    edits += [Edit("names", name, replace(name, dates="")) for name in record.names]
    return edits + [Edit("variants", name, replace(name, dates="")) for name in record.variants]


def add_designation(context: RepairContext) -> list[Edit]:
    name = context.offending_name
    linked = (context.label(link) for link in context.term_links("ScriptureDesignation") if link.code == "obin")
    terms = (
        context.segments(context.name, "Apostle")
        or context.segments(context.name, "ScriptureDesignation")
        or [only_one(linked)]
    )
    other_forms = {form for term in terms for form in context.vocabulary.terms[term].other_forms}
    bare = with_segments(name, (segment for segment in name.segments if segment not in other_forms))
    new = with_terms(_unbracketed(context, bare), terms, context.vocabulary)
    return context.demote(new) if name is context.name and bare.segments != name.segments else context.rename(name, new)


def link_designation(context: RepairContext) -> list[Edit]:
    return [
        edit
        for label in context.segments(context.name, "ScriptureDesignation")
        for edit in context.link_instance(label)
    ]


def drop_generic_term(context: RepairContext) -> list[Edit]:
    generic = context.vocabulary.labels("GenericDesignation")
    edits = [Edit.removing("links", link) for link in context.term_links("GenericDesignation")]
    for name in context.record.names + context.record.variants:
        if not generic.isdisjoint(name.segments):
            edits += context.rename(name, with_segments(name, (s for s in name.segments if s not in generic)))
    return edits


def _unbracketed(context: RepairContext, name: Name) -> Name:
    known = context.vocabulary.labels("ScriptureDesignation", "Apostle", "FictionDesignation", "Occupation")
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
    return with_terms(replace(name, qualifier="", **parts), moved, context.vocabulary) if moved else name  # type: ignore[arg-type]


def drop_parentheses(context: RepairContext) -> list[Edit]:
    return context.rename(context.name, _unbracketed(context, context.name))


REPAIRS: dict[str, Repair] = {
    "scripture-lifespan": recode_life_dates,
    "scripture-term-missing": add_designation,
    "scripture-link-missing": link_designation,
    "scripture-term-variant": add_designation,
    "apostle-generic-term": drop_generic_term,
    "designation-parentheses": drop_parentheses,
}
