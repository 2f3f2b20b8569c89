"""What /sparql says about itself, as SPARQL 1.1 Service Description."""

import pyoxigraph

from gndld.model.ntriples import GNDLD, GNDO

_TEMPLATE = """
[] a sd:Service ;
    sd:endpoint {endpoint} ;
    sd:supportedLanguage sd:SPARQL11Query ;
    sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML, formats:SPARQL_Results_CSV,
        formats:SPARQL_Results_TSV, formats:Turtle, formats:N-Triples, formats:RDF_XML, formats:JSON-LD ;
    sd:defaultDataset [
        a sd:Dataset ;
        sd:defaultGraph [ a sd:Graph, void:Dataset ; void:entities {records} ; void:vocabulary <{gndo}>, <{gndld}> ]
    ] .
"""
_PREFIXES = {
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "formats": "http://www.w3.org/ns/formats/",
    "void": "http://rdfs.org/ns/void#",
}


def service_description(endpoint: str, records: int, media_type: str) -> bytes:
    """Raises ValueError if the endpoint is no IRI."""
    turtle = "".join(f"@prefix {name}: <{address}> .\n" for name, address in _PREFIXES.items())
    turtle += _TEMPLATE.format(
        endpoint=pyoxigraph.NamedNode(endpoint), records=records, gndo=GNDO.address, gndld=GNDLD.address
    )
    syntax = pyoxigraph.RdfFormat.from_media_type(media_type)
    if syntax == pyoxigraph.RdfFormat.TURTLE:
        return turtle.encode()
    triples = pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE)
    return pyoxigraph.serialize(triples, format=syntax, prefixes=_PREFIXES) or b""
