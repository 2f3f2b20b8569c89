"""Repairs for dignitaries."""

import re
from dataclasses import replace

from gndld import numbering
from gndld.formats.dialects.base import Edit
from gndld.name_forms import term_link, with_segments
from gndld.record import PROFESSION_CODES
from gndld.repairs.case import AmbiguousError, Case, Repair, only_one
from gndld.vocabulary import TITLES

_NUMERAL = re.compile(r"(?:^|,? |,)(L?[IVX][IVXL]*\.?|[0-9]{1,2}\.?)(?= |$)")


def _normalised(text: str) -> str:
    if not (numeral := numbering.normalise(text)):
        raise AmbiguousError(f'"{text}" is not clearly one number')
    return numeral


def write_numbering(case: Case) -> list[Edit]:
    return case.rename(case.name, replace(case.name, numbering=_normalised(case.name.numbering)))


def move_numbering(case: Case) -> list[Edit]:
    name = case.name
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
            not rest or rest in case.vocabulary.labels(*TITLES) or (match.start() == 0 and not segment[0].isdigit())
        ):
            found.append(match[1])
            segment = rest
        segments.append(segment)
    return case.rename(case.name, with_segments(replace(name, numbering=only_one(map(_normalised, found))), segments))


def normalise_title(case: Case) -> list[Edit]:
    terms = case.vocabulary.terms
    segments = ((segment in terms and terms[segment].normalised) or segment for segment in case.name.segments)
    return case.demote(with_segments(case.name, dict.fromkeys(segments)))


def move_title_to_variant(case: Case) -> list[Edit]:
    name = case.name
    if eastern := case.segments(name, "EasternTitle"):
        raise AmbiguousError(
            f"a {eastern[0]} of an Eastern church keeps the title and goes under a personal name (EH-P-09)"
        )
    kept = case.segments(name, "SaintMarker", "ScriptureDesignation", "SecularTitle", "Occupation")
    if any(case.vocabulary.terms[segment].is_a("ElectorTitle") for segment in kept):
        kept = case.segments(name, "SaintMarker")  # it goes with the see
    return case.demote(with_segments(name, kept))


def link_titles(case: Case) -> list[Edit]:
    links, terms = case.record.links, case.vocabulary.terms
    linked = {case.label(link) for link in links if link.code in (*PROFESSION_CODES, "obin")}
    titles = dict.fromkeys(terms[label].normalised or label for label in case.segments(case.name, "ChurchTitle"))
    has_first = any(link.code == "berc" for link in links)
    return [
        Edit("links", None, term_link(label, "beru" if has_first or index else "berc", case.vocabulary))
        for index, label in enumerate(label for label in titles if label not in linked)
    ]


REPAIRS: dict[str, Repair] = {
    "counting-form": write_numbering,
    "counting-subfield": move_numbering,
    "title-not-normalised": normalise_title,
    "modern-name-title": move_title_to_variant,
    "title-link-missing": link_titles,
}
