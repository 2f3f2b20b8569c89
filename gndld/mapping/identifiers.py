"""Identifiers of other files, and the addresses that DNB's RDF gives them."""

import re

from gndld.model.description import Description
from gndld.model.ntriples import GND, OWL, path_segment, text_of, web_address

_ADDRESSES = {
    "viaf": "http://viaf.org/viaf/",
    "wikidata": "http://www.wikidata.org/entity/",
    "isni": "https://isni.org/isni/",
    "orcid": "https://orcid.org/",
    "ror": "https://ror.org/",
    "geonames": "https://sws.geonames.org/",
    "scopus": "https://www.scopus.com/authid/detail.uri?authorId=",
    "musicb": "https://musicbrainz.org/artist/",
    "filmportal": "https://www.filmportal.de/",
    "lccn": "http://id.loc.gov/rwo/agents/",
}

# An address, the number after the name of its source, or a number that shows its source.
_KEYS = {
    "viaf": r"(?:https?://(?:www\.)?viaf\.org/(?:\w\w/)?viaf/|\(?viaf(?: id)?[):/ ] ?)([0-9]+)/?",
    "wikidata": r"(?:https?://(?:www\.)?wikidata\.org/(?:entity|wiki)/|\(?(?:wikidata|wd)[): ] ?)?(Q[0-9]+)",
    "orcid": r"(?:https?://orcid\.org/|\(?orcid[): ] ?)?((?:[0-9]{4}-){3}[0-9]{3}[0-9X])",
    "isni": r"(?:https?://(?:www\.)?isni\.org/(?:isni/)?|\(?isni[): ] ?)?((?:[0-9]{4}[ -]?){3}[0-9]{3}[0-9X])",
}
_KEY_PATTERNS = {source: re.compile(pattern, re.IGNORECASE) for source, pattern in _KEYS.items()}
KEYED_SOURCES = tuple(_KEYS)


def identifier_key(text: str) -> str:
    """Such as "viaf:24602065", however the identifier is written. Empty for any other text."""
    for source, pattern in _KEY_PATTERNS.items():
        if match := pattern.fullmatch(text.strip()):
            return f"{source}:{match[1].replace(' ', '').replace('-', '').upper()}"
    return ""


def identifier_keys(description: Description) -> tuple[str, ...]:
    if not (nodes := description.values(OWL.sameAs)):
        return ()
    addresses = [text_of(node) for node in nodes if not GND.name_of(node)]
    return tuple(filter(None, map(identifier_key, addresses)))


def address_of(source: str, number: str) -> str:
    """The IRI of an identifier; empty where its source has no known address."""
    if number.startswith("http"):
        return web_address(number)
    prefix = _ADDRESSES.get(source.lower())
    return f"<{prefix}{path_segment(number.replace(' ', ''))}>" if prefix and number else ""


def identifier_at(address: str) -> tuple[str, str]:
    """The source and number that an address stands for."""
    for source, prefix in _ADDRESSES.items():
        if address.startswith(prefix) and "%" not in address:
            return source, address.removeprefix(prefix)
    return "uri", address
