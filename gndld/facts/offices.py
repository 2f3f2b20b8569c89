"""The record of a person as the holder of an office (EH-K-13)."""

import re

from gndld.common.errors import FactError
from gndld.facts.columns import known_value
from gndld.mapping.graph_names import body_parts
from gndld.model.record import BODY, EntityCode, Link, Name, Note, Record
from gndld.model.vocabulary import TITLES, Vocabulary

_OFFICE = re.compile(
    r"(?P<body>.+?) ?: ?(?P<title>[^:\d]+?),? \(?(?P<start>\d{2,4}) ?(?:(?P<open>[-‐-―]) ?(?P<end>\d{2,4})?)?\)?"
)


def compose_office(text: str, holder: Record, vocabulary: Vocabulary) -> Record:
    """The personalised record for "Body: Title years", as yet without key and links."""
    match = _OFFICE.fullmatch(text)
    if not match:
        raise FactError("office", f'"{text[:60]}" is not of the form "Body: Title 2005-2013"')
    known = vocabulary.labels("OfficeTitle", *TITLES)
    if match["title"] not in known and any(
        word.lower() in match["title"].lower() for word in vocabulary.labels("MinisterTitle")
    ):
        raise FactError("office", "a minister gets no record as an office holder (RDA 11.2.2.18.5)")
    title = vocabulary.terms[known_value("office", match["title"], known, "title")].for_gender("".join(holder.genders))
    start, end = match["start"], match["end"] or ""
    if len(start) == 4 and len(end) == 2:
        end = start[:2] + end
    if end and int(end) < int(start):
        raise FactError("office", f"the term of office ends in {end}, before it begins in {start}")
    name = holder.names[0]
    short_name = re.sub("[():]", "", name.surname or f"{name.personal} {name.numbering}".strip())
    qualifier = f"{start}{'-' if match['open'] else ''}{end} : {short_name}"
    return Record(
        BODY,
        entity_codes=[EntityCode("kio")],
        names=[Name(parts=(*body_parts(match["body"]), ("b", title), ("g", qualifier)))],
        variants=[Name(parts=(("a", title), ("g", f"{match['body']}, {qualifier}")))],
        notes=[Note("680", vocabulary.only("UsageNote"))],
    )


def link_both_ways(office: Record, office_target: str, holder: Record, holder_target: str) -> None:
    office.links.append(Link("500", "vbal", holder.names[0], holder_target, linked=True))
    holder.links.append(Link("510", "vbal", office.names[0], office_target, linked=True))
