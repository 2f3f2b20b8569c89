"""Identifiers of other files, and the addresses that DNB's RDF gives them."""

from gndld.model.ntriples import path_segment, web_address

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
