"""The record of a person as the holder of an office (EH-K-13)."""

import re

from gndld.common.errors import FactError
from gndld.facts.columns import known_value
from gndld.model.record import EntityCode, Link, Name, Note, Record
from gndld.model.record_types import BODY
from gndld.model.vocabulary import TITLES, Vocabulary
from gndld.names.bodies import body_parts
from gndld.names.date_words import is_date_text, whole_year

_OFFICE = re.compile(  # Katholische Kirche: Papst 2005-2013
    r"(?P<body>.+?) ?: ?"
    r"(?P<title>[^:\d]+?),? "
    r"\(?(?P<start>\d{2,4}) ?(?:(?P<dash>[-‐-―]) ?(?P<end>\d{2,4})?)?\)?"
)


def names_body(text: str) -> bool:
    """Whether it is meant as "Body: Title years". In "1514-1545: Erzbischof" no body stands before the colon."""
    before, colon, _ = text.partition(":")
    return bool(colon) and not is_date_text(before)


def compose_office(text: str, holder: Record, vocabulary: Vocabulary) -> Record:
    """The personalised record for "Body: Title years", as yet without key and links."""
    match = _OFFICE.fullmatch(text)
    if not match:
        raise FactError("office", f'"{text[:60]}" is not of the form "Body: Title 2005-2013"')
    title = _title(match["title"], "".join(holder.genders), vocabulary)
    years = _years(match)
    name = holder.names[0]
    short_name = re.sub("[():]", "", name.surname or f"{name.personal} {name.numbering}".strip())
    qualifier = f"{years} : {short_name}"
    return Record(
        BODY,
        entity_codes=[EntityCode("kio")],
        names=[Name(parts=(*body_parts(match["body"]), ("b", title), ("g", qualifier)))],
        variants=[Name(parts=(("a", title), ("g", f"{match['body']}, {qualifier}")))],
        notes=[Note("680", vocabulary.sole_label("UsageNote"))],
    )


def _title(text: str, gender: str, vocabulary: Vocabulary) -> str:
    known = vocabulary.labels("OfficeTitle", *TITLES)
    names_minister = any(word.lower() in text.lower() for word in vocabulary.labels("MinisterTitle"))
    if names_minister and text not in known:
        raise FactError("office", "a minister gets no record as an office holder (RDA 11.2.2.18.5)")
    return vocabulary.terms[known_value("office", text, known, what="title")].for_gender(gender)


def _years(office: re.Match[str]) -> str:
    start = office["start"]
    end = office["end"] or ""
    if len(start) == 4 and len(end) == 2:  # 2005-13
        end = whole_year(end, after=start)
    if end and int(end) < int(start):
        raise FactError("office", f"the term of office ends in {end}, before it begins in {start}")
    return f"{start}-{end}" if office["dash"] else start


def link_both_ways(office: Record, office_target: str, holder: Record, holder_target: str) -> None:
    office.links.append(Link("500", "vbal", holder.names[0], holder_target, linked=True))
    holder.links.append(Link("510", "vbal", office.names[0], office_target, linked=True))
