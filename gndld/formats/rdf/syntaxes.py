"""The syntaxes of RDF that gndld reads, by their names."""

import pyoxigraph

FORMATS = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "ntriples": pyoxigraph.RdfFormat.N_TRIPLES,
    "jsonld": pyoxigraph.RdfFormat.JSON_LD,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
    "nquads": pyoxigraph.RdfFormat.N_QUADS,
    "trig": pyoxigraph.RdfFormat.TRIG,
}
RDF_REPLY = "rdfxml in a reply"
# Formats that wrap the triples of another, in named graphs or in an envelope.
WRAPPED = {"nquads": "ntriples", "trig": "turtle", RDF_REPLY: "rdfxml"}
