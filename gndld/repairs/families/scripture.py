"""Repairs for persons in scripture."""

from dataclasses import replace

from gndld.mapping.headings import lived_after_scripture
from gndld.model import dates
from gndld.model.edits import Edit
from gndld.model.record import LIFE_DATE_CODES, Name
from gndld.names.forms import out_of_parentheses, with_segments, with_terms
from gndld.repairs.context import RepairContext, RepairFunction, only_one

_IN_SCRIPTURE = ("ScriptureDesignation", "Apostle")


def _mark_unsafe_if_not_in_scripture(context: RepairContext) -> None:
    """One wrong link or word is enough to make the rules take a person for one in scripture."""
    name = context.name
    if lived_after_scripture(context.record.dates, context.record.names):
        context.mark_unsafe("the dates lie after 700, so the person may not be in scripture at all")
    elif name.forename and not context.terms_in(name, *_IN_SCRIPTURE):
        context.mark_unsafe("only a link puts this surname form into scripture, and the link may be what is wrong")


def recode_life_dates(context: RepairContext) -> list[Edit]:
    _mark_unsafe_if_not_in_scripture(context)
    record = context.record
    life = [date for date in record.dates if date.code in LIFE_DATE_CODES]
    in_heading = [dates.unfold("", name.dates) for name in record.names if name.dates]
    if life and any(dates.in_heading(date) not in map(dates.in_heading, record.dates) for date in in_heading):
        context.mark_unsafe("the dates of the heading differ from those in 548, and would be lost")
    has_years = any(date.code == "datl" for date in life)
    edits = []
    for date in life:
        recoded = replace(date, code="datz" if date.code == "datx" and has_years else "datw")
        is_repeated = any(other == recoded and date.remark in ("", other.remark) for other in record.dates)
        edits.append(Edit.removing("dates", date) if is_repeated else Edit("dates", date, recoded))
    if not life and context.name.dates and not any(date.code == "datw" for date in record.dates):
        edits.append(Edit.adding("dates", dates.unfold("datw", context.name.dates)))
    edits += [Edit("names", name, replace(name, dates="")) for name in record.names]
    edits += [Edit("variants", name, replace(name, dates="")) for name in record.variants]
    return edits


def add_designation(context: RepairContext) -> list[Edit]:
    _mark_unsafe_if_not_in_scripture(context)
    name = context.offending_name
    labels = context.terms_in(context.name, "Apostle") or context.terms_in(context.name, "ScriptureDesignation")
    labels = labels or [only_one(context.instance_labels("ScriptureDesignation"))]
    forms = {form.casefold() for label in labels for form in (label, *context.vocabulary.terms[label].other_forms)}
    bare = with_segments(name, (text for text in name.segments if text in labels or text.casefold() not in forms))
    replaces_other_form = bare != name
    bare = _without_parentheses(context, bare)
    context.mark_unsafe_if_end_is_unknown(bare)
    new = with_terms(bare, labels, context.vocabulary)
    if name is context.name and replaces_other_form:
        return context.demote(new)
    return context.rename(name, new)


def link_designation(context: RepairContext) -> list[Edit]:
    _mark_unsafe_if_not_in_scripture(context)
    labels = dict.fromkeys(context.terms_in(context.name, "ScriptureDesignation"))
    return [edit for label in labels for edit in context.link_instance(label)]


def drop_generic_term(context: RepairContext) -> list[Edit]:
    edits = [context.remove_link(link) for link in context.term_links("GenericDesignation")]
    for name in context.record.names + context.record.variants:
        if context.terms_in(name, "GenericDesignation"):
            edits += context.rename(name, context.without_terms(name, "GenericDesignation"))
    return edits


def _without_parentheses(context: RepairContext, name: Name) -> Name:
    new = out_of_parentheses(name, context.vocabulary)
    if name.qualifier:
        moved = name.qualifier.split(", ")
        context.mark_unsafe_if_unknown(segment for segment in context.segments(new) if segment.text in moved)
    return new


def drop_parentheses(context: RepairContext) -> list[Edit]:
    new = _without_parentheses(context, context.name)
    if context.terms_in(new, "ScriptureDesignation") and lived_after_scripture(context.record.dates, [new]):
        context.mark_unsafe("the dates lie after 700, so the person may not be in scripture at all")
    return context.rename(context.name, new)


REPAIRS: dict[str, RepairFunction] = {
    "scripture-lifespan": recode_life_dates,
    "scripture-term-missing": add_designation,
    "scripture-link-missing": link_designation,
    "scripture-term-variant": add_designation,
    "apostle-generic-term": drop_generic_term,
    "designation-parentheses": drop_parentheses,
}
