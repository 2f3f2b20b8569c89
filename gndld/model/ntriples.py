"""RDF nodes as N-Triples strings, which are hashed, compared and written far faster than objects.

The first character tells them apart: <an IRI>, "a literal" or _:a_blank_node. Hot paths test it directly.
"""

import re
from functools import lru_cache
from urllib.parse import quote

import pyoxigraph

from gndld.model import gnd_id


class Namespace:
    def __init__(self, address: str) -> None:
        self.address = address

    def __getitem__(self, name: str) -> str:
        return f"<{self.address}{name}>"

    def __getattr__(self, name: str) -> str:
        if name.startswith("__"):
            raise AttributeError(name)
        node = self.__dict__[name] = self[name]  # kept, so that the next look-up is a plain attribute
        return node

    def name_of(self, node: str) -> str:
        """The local name of a node of this namespace, else the empty string."""
        # The offsets skip the angle brackets.
        return node[len(self.address) + 1 : -1] if node.startswith(self.address, 1) else ""


GND = Namespace(gnd_id.ADDRESS)
GNDO = Namespace("https://d-nb.info/standards/elementset/gnd#")
GNDLD = Namespace("https://w3id.org/gndld/ns#")
RULE = Namespace("https://w3id.org/gndld/rules#")
DNBT = Namespace("https://d-nb.info/standards/elementset/dnb#")
GENDER = Namespace("https://d-nb.info/standards/vocab/gnd/gender#")
AREA = Namespace("https://d-nb.info/standards/vocab/gnd/geographic-area-code#")
CATEGORY = Namespace("https://d-nb.info/standards/vocab/gnd/gnd-sc#")
LEVEL = Namespace("https://d-nb.info/standards/vocab/gnd/description-level#")
LANGUAGE = Namespace("http://id.loc.gov/vocabulary/iso639-2/")
ORGANISATION = Namespace("https://ld.zdb-services.de/resource/organisations/")
RDF = Namespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#")
RDFS = Namespace("http://www.w3.org/2000/01/rdf-schema#")
OWL = Namespace("http://www.w3.org/2002/07/owl#")
XSD = Namespace("http://www.w3.org/2001/XMLSchema#")
SH = Namespace("http://www.w3.org/ns/shacl#")
FOAF = Namespace("http://xmlns.com/foaf/0.1/")
DCTERMS = Namespace("http://purl.org/dc/terms/")
DCATDE = Namespace("http://dcat-ap.de/def/dcatde/")
SKOS = Namespace("http://www.w3.org/2004/02/skos/core#")
GEO = Namespace("http://www.opengis.net/ont/geosparql#")
SIMPLE_FEATURES = Namespace("http://www.opengis.net/ont/sf#")
WDRS = Namespace("http://www.w3.org/2007/05/powder-s#")

PREFIXES = {
    "gndo": GNDO.address,
    "gndld": GNDLD.address,
    "dnbt": DNBT.address,
    "rdf": RDF.address,
    "rdfs": RDFS.address,
    "owl": OWL.address,
    "xsd": XSD.address,
    "foaf": FOAF.address,
    "dcterms": DCTERMS.address,
    "dcatde": DCATDE.address,
    "wdrs": WDRS.address,
}
TRUE = f'"true"^^{XSD.boolean}'

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})
_ESCAPED = re.compile(r"\\(?:u(?P<short>[0-9A-Fa-f]{4})|U(?P<long>[0-9A-Fa-f]{8})|(?P<character>.))")
_UNESCAPED = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f"}
_SAFE_NAME = re.compile(r"[A-Za-z0-9._-]+")


def prefixed(iri: str, prefixes: dict[str, str] = PREFIXES) -> str:
    """Such as gndo:surname, if one of the prefixes fits. The local name need not be one that Turtle allows."""
    for prefix, address in prefixes.items():
        if iri.startswith(address, 1):
            return f"{prefix}:{iri[len(address) + 1 : -1]}"
    return iri


def literal(text: str) -> str:
    # Hot path: five searches cost less than one needless translation.
    if '"' in text or "\\" in text or "\n" in text or "\r" in text or "\t" in text:
        text = text.translate(_ESCAPES)
    return f'"{text}"'


def text_of(node: str) -> str:
    """The text of a literal, or the address of an IRI."""
    if not node or node[0] != '"':
        return node[1:-1] if node[:1] == "<" else node
    text = node[1:-1] if node[-1] == '"' else node[1 : node.rindex('"')]
    return _ESCAPED.sub(_unescape, text) if "\\" in text else text


def _unescape(match: re.Match[str]) -> str:
    if character := match["character"]:
        return _UNESCAPED.get(character, character)
    return chr(int(match["short"] or match["long"], 16))


def suffix_of(node: str) -> str:
    """What follows a literal's text: "@de", "^^<datatype>" or nothing."""
    return node[node.rindex('"') + 1 :] if node[0] == '"' else ""


@lru_cache(maxsize=2048)
def path_segment(text: str) -> str:
    """Make a user's text safe as the end of an IRI."""
    return text if _SAFE_NAME.fullmatch(text) else quote(text, safe="")


def iri_of(text: str) -> str:
    """The node for an absolute IRI; empty if the text is none."""
    try:
        return str(pyoxigraph.NamedNode(text))
    except ValueError:
        return ""


def web_address(text: str) -> str:
    """The node for an http(s) address, escaped where it has to be. Anything else gives the empty string."""
    if not text.startswith(("http://", "https://")):
        return ""
    return iri_of(text) or iri_of(quote(text, safe="%/:?#@!$&'()*+,;="))
