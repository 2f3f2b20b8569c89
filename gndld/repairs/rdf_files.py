"""Gives repaired RDF back in the form of its file, and says what of that form is lost."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any

import pyoxigraph

from gndld.common import encoding
from gndld.common.errors import GndldError, Notice, Place
from gndld.formats.inputs import Input
from gndld.formats.rdf.jsonld import NAMED_GRAPHS, JsonLdReader
from gndld.formats.rdf.named_graphs import in_their_graphs
from gndld.formats.rdf.syntaxes import FORMATS, RDF_REPLY, WRAPPED
from gndld.formats.stream import Stream
from gndld.mapping.lobid import lobid_triples
from gndld.model.ntriples import PREFIXES
from gndld.pipeline.settings import Settings

_LOST_OF_LINES = "comments, the order of lines and the labels of blank nodes"
_LOST_OF_TEXT = "comments, prefixes and layout, and relative IRIs are resolved against --base"
_LOST = {
    "ntriples": _LOST_OF_LINES,
    "nquads": _LOST_OF_LINES,
    "jsonld": "its context, layout and any key that stands for no IRI, and relative IRIs are resolved against --base",
}


def in_form_of_file(
    repaired: IO[bytes], source: Input, input_format: str, settings: Settings, tell: Callable[[Notice], None]
) -> IO[bytes]:
    """`repaired` holds the triples in the plain syntax that the file has or wraps. It is changed and returned."""
    form = _form_of_jsonld(source, settings) if input_format == "jsonld" else ""
    if input_format == RDF_REPLY:
        form = "RDF/XML inside an SRU or OAI-PMH reply"
    if form not in ("", NAMED_GRAPHS):
        raise GndldError(
            f"{source.name}: nothing is written, since fix cannot write {form}; "
            "run gndld convert first and fix its output, or see the repairs with --diff"
        )
    if input_format == "ntriples" and _names_a_graph(source):
        input_format = "nquads"
    if form or input_format in WRAPPED:
        _restore_graph_names(repaired, source, input_format, settings.base)
    lost = _LOST.get(input_format, _LOST_OF_TEXT)
    tell(Notice(f"the repaired RDF is written anew, so it does not keep {lost}", Place(source.name)))
    return repaired


def _as_utf8(stream: Stream) -> Any:
    if stream.encoding == "utf-8" and encoding.looks_legacy(stream.head):
        stream.transcode(encoding.LEGACY)
    return stream


def _names_a_graph(source: Input) -> bool:
    """N-Quads may name their first graph long after the part by which a format is recognised."""
    with source.open() as stream:
        quads = pyoxigraph.parse(_as_utf8(stream), FORMATS["nquads"])
        return any(not isinstance(quad.graph_name, pyoxigraph.DefaultGraph) for quad in quads)


def _form_of_jsonld(source: Input, settings: Settings) -> str:
    with source.open() as stream:
        reader = JsonLdReader(_as_utf8(stream), settings.base, partial(lobid_triples, vocabulary=settings.vocabulary))
        return next((reader.form for _ in reader if reader.form), "")


def _restore_graph_names(repaired: IO[bytes], source: Input, input_format: str, base: str) -> None:
    repaired.seek(0)
    triples: Iterator[pyoxigraph.Quad] = pyoxigraph.parse(repaired, FORMATS[WRAPPED.get(input_format, input_format)])
    with source.open() as stream:
        try:
            quads = in_their_graphs(triples, pyoxigraph.parse(_as_utf8(stream), FORMATS[input_format], base_iri=base))
        except SyntaxError:
            raise GndldError(f"{source.name}: nothing is written, since its graphs are not one document") from None
    repaired.seek(0)
    repaired.truncate()
    pyoxigraph.serialize(quads, repaired, FORMATS[input_format], prefixes=PREFIXES)
