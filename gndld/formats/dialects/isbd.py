"""Takes ISBD punctuation off names. Other libraries' MARC ends a subfield with the mark that leads to the next."""

import re
from copy import copy

from gndld.model.record import Name, Record

_CLOSING_COMMA = re.compile(r" *[,;:]$")
_STOP_AFTER_YEAR = re.compile(r"(?<=\d{3})\.$|(?<=\d{3}[?-])\.$")
# A shorter word, or one with a full stop inside, may be an abbreviation.
_STOP_AFTER_WORD = re.compile(r"((?:^|[ (-])(?:\w{5,}|[A-Z]{2,})|\))\.$")


def remove_punctuation(record: Record) -> None:
    for link in record.links:
        link.name = copy(link.name)  # links with the same text share their name
    terms = [link.name for link in record.links if link.tag == "550"]
    others = [link.name for link in record.links if link.tag != "550"]
    for position, name in enumerate((*terms, *others, *record.names, *record.variants, *record.original_names)):
        if name.parts:
            _from_parts(name, is_term=position < len(terms))
        else:
            _from_person(name)


def _without_stop(text: str) -> str:
    return _STOP_AFTER_WORD.sub(r"\1", text)


def _from_person(name: Name) -> None:
    is_punctuated = False
    for attribute in ("personal", "surname", "forename", "numbering", "addition", "dates"):
        text, removed = _CLOSING_COMMA.subn("", getattr(name, attribute))
        setattr(name, attribute, text)
        is_punctuated = is_punctuated or bool(removed)
    name.dates = _STOP_AFTER_YEAR.sub("", name.dates)
    if is_punctuated:
        name.addition = _without_stop(name.addition)


def _from_parts(name: Name, is_term: bool) -> None:
    *leading, (last_code, last_text) = name.parts
    cleaned = [(code, _without_stop(_CLOSING_COMMA.sub("", text))) for code, text in leading]
    if cleaned != leading or is_term:
        last_text = _without_stop(last_text)
    name.parts = (*cleaned, (last_code, _CLOSING_COMMA.sub("", last_text)))
