"""Derived values of single fields: check digits, addresses, languages and coordinates.

Values that are plainly in order are left out, so that the shapes have few targets.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from gndld.mapping.from_graph import link_targets
from gndld.mapping.notation import subfields_in
from gndld.model import gnd_id
from gndld.model.description import Description, Triple
from gndld.model.ntriples import GND, GNDLD, OWL, literal, text_of
from gndld.model.record import KeptField
from gndld.model.record_types import tags
from gndld.model.vocabulary import Vocabulary

_RECORD_NUMBER = re.compile("[0-9]{8,9}[0-9X]")  # anything shorter is a placeholder
_CHECKED_SOURCES = ("isni", "orcid")
_CHECKED_ADDRESS = re.compile(r"https?://(?:www\.)?(?:isni\.org(?:/isni)?|orcid\.org)/")
_ISNI = re.compile("[0-9]{15}[0-9X]")
_OF_OTHER_FILES = frozenset(tags("7"))
_WITH_ADDRESS = frozenset(map(literal, (*_OF_OTHER_FILES, "670", "678")))
_UNUSUAL_SUBFIELD = re.compile(r"\$(?:u(?!https?://)|L(?!(?:eng|fre|ger|ita|spa)[$\"]))")
_ALWAYS_READ = ('"024"', '"034"')
FIELD_TAGS = frozenset(map(text_of, (*_ALWAYS_READ, *_WITH_ADDRESS)))
_OLD_INDICATOR = re.compile("[ad][cg].?")  # in $S, which names a source today
_PPN, _TARGET, _TAG, _SUBFIELDS = GNDLD.ppn, GNDLD.target, GNDLD.tag, GNDLD.subfields
_FIELD, _SAME_AS = GNDLD.field, OWL.sameAs


def field_triples(description: Description, vocabulary: Vocabulary) -> list[Triple]:
    return _link_numbers(description, vocabulary) + _fields(description)


def _compared(subject: str, predicate: str, node: str, stated: str, computed: str) -> list[Triple]:
    if stated == computed:
        return []
    checks = [(node, GNDLD.statedCheck, literal(stated)), (node, GNDLD.computedCheck, literal(computed))]
    return [(subject, predicate, node), *checks]


@lru_cache(maxsize=8192)
def _differing_digits(value: str) -> tuple[str, str] | None:
    """The last digit of a record number and the right one. A GND id with no hyphen is a record number too."""
    number = GND.name_of(value) or value[1:-1]
    if _RECORD_NUMBER.fullmatch(number) and (computed := gnd_id.check_digit(number)) != number[-1]:
        return number[-1], computed
    return None


def _link_numbers(description: Description, vocabulary: Vocabulary) -> list[Triple]:
    subject = description.subject
    triples = []
    if links := description.links():
        for node, link in links.items():
            number = link.get(_PPN) or link.get(_TARGET)
            if number and (digits := _differing_digits(number)):
                triples += _compared(subject, GNDLD.checkedLink, node, *digits)
    else:
        for target, _ in link_targets(description, vocabulary):
            if digits := _differing_digits(target):
                triples += _compared(subject, GNDLD.checkedLink, target, *digits)
    return triples


def _fields(description: Description) -> list[Triple]:
    subject, nodes = description.subject, description.nodes
    triples: list[Triple] = []
    has_identifier_fields = False
    for node in description.values(_FIELD):
        tag = notation = '""'
        for predicate, value in nodes.get(node, ()):  # hot path: quicker than a dict
            if predicate == _TAG:
                tag = value
            elif predicate == _SUBFIELDS:
                notation = value
        if tag in _ALWAYS_READ or (tag in _WITH_ADDRESS and _UNUSUAL_SUBFIELD.search(notation)):
            triples += _of_field(subject, node, KeptField(text_of(tag), subfields_in(text_of(notation))))
            has_identifier_fields = has_identifier_fields or tag == '"024"'
    if not has_identifier_fields:  # DNB's RDF has only the addresses
        for address in description.values(_SAME_AS):
            if _CHECKED_ADDRESS.match(address, 1):
                triples += _compared(subject, GNDLD.checkedIdentifier, address, *_check_characters(text_of(address)))
    return triples


def _of_field(subject: str, node: str, field: KeptField) -> Iterator[Triple]:
    if field.tag == "024":
        yield from _identifier(subject, node, field)
    elif field.tag == "034":
        yield from _coordinates(node, field)
    else:
        for code, value in field.subfields:
            if code == "u":
                yield node, GNDLD.addressInField, literal(value)
            elif code == "L" and field.tag in _OF_OTHER_FILES:
                yield node, GNDLD.language, literal(value)


def _identifier(subject: str, node: str, field: KeptField) -> Iterator[Triple]:
    source, number = field.value("S").lower(), field.value("0")
    if not source:
        yield subject, GNDLD.bareIdentifier, node
    elif source in _CHECKED_SOURCES:
        yield from _compared(subject, GNDLD.checkedIdentifier, node, *_check_characters(number))


def _check_characters(text: str) -> tuple[str, str]:
    """The last character of an ISNI or ORCID, and the one that ISO 7064 MOD 11-2 gives."""
    number = re.sub("[ -]|%20|/$", "", _CHECKED_ADDRESS.sub("", text)).upper()
    if not _ISNI.fullmatch(number):
        return number[-1:], "none"
    total = 0
    for digit in number[:-1]:
        total = (total + int(digit)) * 2
    return number[-1], "0123456789X"[(12 - total % 11) % 11]


def _coordinates(node: str, field: KeptField) -> Iterator[Triple]:
    indicator = field.value("A") or (field.value("S") if _OLD_INDICATOR.fullmatch(field.value("S")) else "")
    yield node, GNDLD.coordinateForm, literal(indicator)
    for code, value in field.subfields:
        if code in "defg":
            yield node, GNDLD.coordinate, literal(code + value)
