"""Repairs for dignitaries."""

import re
from dataclasses import replace

from gndld.model.edits import Edit
from gndld.model.record import PROFESSION_CODES
from gndld.model.vocabulary import TITLES
from gndld.names import numbering
from gndld.names.forms import term_link, with_segments
from gndld.repairs.context import AmbiguousError, Repair, RepairContext, only_one

_NUMERAL = re.compile(r"(?:^|,? |,)(L?[IVX][IVXL]*\.?|[0-9]{1,2}\.?)(?= |$)")


def _normalised(text: str) -> str:
    if not (numeral := numbering.normalise(text)):
        raise AmbiguousError(f'"{text}" is not clearly one number')
    return numeral


def write_numbering(context: RepairContext) -> list[Edit]:
    return context.rename(context.name, replace(context.name, numbering=_normalised(context.name.numbering)))


def move_numbering(context: RepairContext) -> list[Edit]:
    name = context.name
    found = [name.numbering] if name.numbering else []
    if match := _NUMERAL.search(name.personal, 1):
        if (epithet := name.personal[match.end() :].strip())[:1].islower():
            raise AmbiguousError(f'"{epithet}" could go into the addition or into a variant')
        found.append(match[1])
        name = replace(name, personal=name.personal[: match.start()] + name.personal[match.end() :])
    segments = []
    for segment in name.segments:
        match = _NUMERAL.search(segment)
        rest = _NUMERAL.sub("", segment, count=1).strip()
        # "Schwester des Herodes I." counts somebody else.
        if match and (
            not rest or rest in context.vocabulary.labels(*TITLES) or (match.start() == 0 and not segment[0].isdigit())
        ):
            found.append(match[1])
            segment = rest
        segments.append(segment)
    return context.rename(
        context.name, with_segments(replace(name, numbering=only_one(map(_normalised, found))), segments)
    )


def normalise_title(context: RepairContext) -> list[Edit]:
    terms = context.vocabulary.terms
    segments = ((segment in terms and terms[segment].normalised) or segment for segment in context.name.segments)
    return context.demote(with_segments(context.name, dict.fromkeys(segments)))


def move_title_to_variant(context: RepairContext) -> list[Edit]:
    name = context.name
    if eastern := context.segments(name, "EasternTitle"):
        raise AmbiguousError(
            f"a {eastern[0]} of an Eastern church keeps the title and goes under a personal name (EH-P-09)"
        )
    kept = context.segments(name, "SaintMarker", "ScriptureDesignation", "SecularTitle", "Occupation")
    if any(context.vocabulary.terms[segment].is_a("ElectorTitle") for segment in kept):
        kept = context.segments(name, "SaintMarker")  # it goes with the see
    return context.demote(with_segments(name, kept))


def link_titles(context: RepairContext) -> list[Edit]:
    links, terms = context.record.links, context.vocabulary.terms
    linked = {context.label(link) for link in links if link.code in (*PROFESSION_CODES, "obin")}
    titles = dict.fromkeys(terms[label].normalised or label for label in context.segments(context.name, "ChurchTitle"))
    has_first = any(link.code == "berc" for link in links)
    return [
        Edit.adding("links", term_link(label, "beru" if has_first or index else "berc", context.vocabulary))
        for index, label in enumerate(label for label in titles if label not in linked)
    ]


REPAIRS: dict[str, Repair] = {
    "counting-form": write_numbering,
    "counting-subfield": move_numbering,
    "title-not-normalised": normalise_title,
    "modern-name-title": move_title_to_variant,
    "title-link-missing": link_titles,
}
