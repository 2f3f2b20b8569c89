"""A record of lobid-gnd's JSON as the graph that DNB gives it.

lobid's keys are the local names of the GND ontology, but for those listed here, so its context is not needed.
"""

import re
from functools import lru_cache
from typing import Any

from gndld.common.errors import BadRecordError, excerpt
from gndld.formats.rdf.generic_names import specific_classes, specific_properties
from gndld.mapping.lobid_links import add_link_nodes
from gndld.mapping.properties import NOTES
from gndld.mapping.to_graph import digest
from gndld.model.description import Description, Nodes, Pairs
from gndld.model.ntriples import (
    DCATDE,
    DCTERMS,
    DNBT,
    FOAF,
    GEO,
    GNDO,
    OWL,
    RDF,
    RDFS,
    SIMPLE_FEATURES,
    SKOS,
    WDRS,
    XSD,
    Namespace,
    iri_of,
    literal,
    web_address,
)
from gndld.model.vocabulary import Vocabulary

JsonObject = dict[str, Any]

_AGRELON = Namespace("https://d-nb.info/standards/elementset/agrelon#")

_CONTEXT = re.compile(r"https?://(?:[\w-]+\.)?lobid\.org/gnd/context\.jsonld")
_LOCAL_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_LANGUAGE_TAG = re.compile(r"[A-Za-z]{2,8}(?:-[A-Za-z0-9]{1,8})*")
_RELATION = re.compile(r"(?:has|is)(?!Relation)[A-Z]\w*|\w+sWith")  # how AgRelOn names its properties
_PREDICATES = {
    "sameAs": OWL.sameAs,
    "deprecated": OWL.deprecated,
    "deprecatedUri": DNBT.deprecatedUri,
    "canonicalUri": DNBT.canonicalUri,
    "describedBy": WDRS.describedby,
    "wikipedia": FOAF.page,
    "page": FOAF.page,
    "hasGeometry": GEO.hasGeometry,
    "asWKT": GEO.asWKT,
    "license": DCTERMS.license,
    "dateModified": DCTERMS.modified,
    "maintainer": DCATDE.maintainer,
    **{f"{kind}Match": SKOS[f"{kind}Match"] for kind in ("exact", "close", "related", "broad", "narrow")},
}
_NO_STATEMENTS = frozenset(("@context", "id", "type", "label"))
_ENRICHMENT = frozenset(("depiction", "collection"))
# lobid adds links to portals and encyclopedias, from Entity Facts. These are the files that DNB's RDF links itself.
_SAME_AS_HOSTS = (
    "d-nb.info", "viaf.org", "isni.org", "wikidata.org", "id.loc.gov", "orcid.org", "ror.org", "geonames.org",
    "dbpedia.org", "filmportal.de", "scopus.com", "musicbrainz.org", "zdb-services.de",
)  # fmt: skip
_SUFFIXES = dict(NOTES.values()) | {DCTERMS.modified: f"^^{XSD.dateTime}", GEO.asWKT: f"^^{GEO.wktLiteral}"}
_LIFE_DATE = re.compile(r"-?[0-9]{4}(?:-[0-9]{2}){0,2}")
_DATE_TYPES = (XSD.gYear, XSD.gYearMonth, XSD.date)
# Early versions of the format give links as bare strings. These properties hold text, even if it is an address.
_TEXT_PROPERTIES = re.compile(r"Uri>|Literal>|Name|Information>|#(?:publication|definition|usingInstructions)>")


def lobid_triples(record: JsonObject, contexts: list[Any], vocabulary: Vocabulary) -> str | None:
    """The record as N-Triples; None if it is not lobid's."""
    if not _is_lobid(record, contexts):
        return None
    if record.get("@graph") == []:  # its records have been read already
        return ""
    subject = iri_of(record["id"]) if isinstance(record.get("id"), str) else ""
    if not subject:
        raise BadRecordError('this record of lobid-gnd has no IRI as its "id"')
    # By content, so that a record that stands twice in a file has its nodes once.
    key = digest(repr(record))
    mapper = _Mapper(key)
    mapper.add_node(subject, record)
    pairs = mapper.nodes[subject]
    specific = specific_properties(pairs)
    if "preferredName" in record and not specific:
        raise BadRecordError('this record of lobid-gnd has no "type" of the GND ontology')
    if not pairs:
        raise BadRecordError('this record of lobid-gnd holds nothing but its "id"')
    pairs[:] = [(specific.get(predicate, predicate), value) for predicate, value in pairs]
    return add_link_nodes(Description(subject, mapper.nodes), mapper.labels, key, vocabulary).ntriples()


def _is_lobid(record: JsonObject, contexts: list[Any]) -> bool:
    if any(isinstance(context, str) and _CONTEXT.fullmatch(context) for context in contexts):
        return True
    # A record may have been taken out of its reply, or have the context written into it.
    if "id" not in record or "preferredName" not in record:
        return False
    if not contexts:
        return "gndIdentifier" in record or "AuthorityResource" in _listed(record.get("type"))
    return "AuthorityResource" in _listed(record.get("type")) and all(
        isinstance(context, dict) and _reads_like_lobid(context, record) for context in contexts
    )


def _reads_like_lobid(context: JsonObject, record: JsonObject) -> bool:
    if "d-nb.info/standards/elementset/gnd#" not in str(context):
        return False
    for key in record.keys() - _NO_STATEMENTS - _ENRICHMENT - _PREDICATES.keys():
        meaning = context.get(key, f":{key}")
        meaning = meaning.get("@id", f":{key}") if isinstance(meaning, dict) else meaning
        if not _LOCAL_NAME.fullmatch(key) or not str(meaning).endswith((f":{key}", f"#{key}")):
            return False
    return True


class _Mapper:
    def __init__(self, key: str) -> None:
        self.nodes: Nodes = {}
        self.labels: dict[str, str] = {}  # of the linked records
        self._key = key

    def add_node(self, node: str, source: JsonObject) -> None:
        pairs = self.nodes.setdefault(node, [])
        pairs += _classes(source)
        for key, values in source.items():
            if key in _NO_STATEMENTS or key in _ENRICHMENT:
                continue
            predicate = _predicate(key, node.endswith("/about>"))
            objects = [self._object(predicate, value) for value in _listed(values) if not _is_enrichment(key, value)]
            if predicate == GNDO.professionOrOccupation and objects:
                objects = [self._sequence(objects)]
            pairs += [(predicate, value) for value in objects]

    def _object(self, predicate: str, value: Any) -> str:
        if isinstance(value, str):
            is_link = value.startswith(("http://", "https://")) and not _TEXT_PROPERTIES.search(predicate)
            return iri_of(value) if is_link and iri_of(value) else _text(predicate, value)
        if isinstance(value, bool):
            return f'"{str(value).lower()}"^^{XSD.boolean}'
        if not isinstance(value, dict):
            return _text(predicate, str(value))
        if "@value" in value:
            language = str(value.get("@language", ""))
            text = str(value["@value"])
            return (
                f"{literal(text)}@{language.lower()}" if _LANGUAGE_TAG.fullmatch(language) else _text(predicate, text)
            )
        address = str(value.get("id", "_:"))
        if address.startswith("_:"):
            return self._blank_node(value)
        node = iri_of(address) or web_address(address)
        if not node:
            raise BadRecordError(f"the link {excerpt(address)} is no IRI")
        label = value.get("label")
        if predicate == WDRS.describedby and node.endswith("/about>"):
            self.add_node(node, value)
        elif isinstance(label, str) and label != address:  # lobid repeats the address where it knows no label
            self.labels[node] = label
        return node

    def _new_node(self) -> str:
        node = f"_:l{self._key}n{len(self.nodes)}"
        self.nodes[node] = []
        return node

    def _blank_node(self, source: JsonObject) -> str:
        node = self._new_node()
        self.add_node(node, source)
        if not self.nodes[node] and isinstance(source.get("label"), str):
            self.nodes[node].append((RDFS.label, literal(source["label"])))
        return node

    def _sequence(self, members: list[str]) -> str:
        node = self._new_node()
        self.nodes[node] = [(RDF.type, RDF.Seq), *((RDF[f"_{n}"], member) for n, member in enumerate(members, 1))]
        return node


def _listed(value: Any) -> list[Any]:
    if isinstance(value, dict) and "@list" in value:
        value = value["@list"]
    if not isinstance(value, list):
        return [] if value is None else [value]
    return [member for item in value for member in _listed(item)]


def _term(name: Any, namespace: Namespace) -> str:
    """A key or type that lobid's context lacks stands as a whole IRI."""
    if isinstance(name, str) and _LOCAL_NAME.fullmatch(name):
        return namespace[name]
    if isinstance(name, str) and (node := web_address(name)):
        return node
    raise BadRecordError(f"{excerpt(str(name))} is no key or type of lobid-gnd")


def _classes(source: JsonObject) -> Pairs:
    namespace = SIMPLE_FEATURES if "asWKT" in source else GNDO
    names = [str(name) for name in _listed(source.get("type"))]
    return [(RDF.type, _term(name, namespace)) for name in specific_classes(names)]


@lru_cache(maxsize=1024)
def _predicate(key: str, is_about_record: bool) -> str:
    if key == "creator" and is_about_record:
        return DCTERMS.creator
    return _PREDICATES.get(key) or _term(key, _AGRELON if _RELATION.fullmatch(key) else GNDO)


def _is_enrichment(key: str, value: Any) -> bool:
    if key != "sameAs" or not isinstance(value, dict) or "collection" not in value:
        return False
    address = str(value.get("id"))
    host = address.partition("//")[2].partition("/")[0]
    return address.endswith("/about") or not host.endswith(_SAME_AS_HOSTS)


def _text(predicate: str, text: str) -> str:
    if predicate in (GNDO.dateOfBirth, GNDO.dateOfDeath) and _LIFE_DATE.fullmatch(text):
        return f'"{text}"^^{_DATE_TYPES[text.count("-", 1)]}'
    return literal(text) + _SUFFIXES.get(predicate, "")
