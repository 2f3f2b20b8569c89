"""/rules, /ns and /interfaces: the shapes, the vocabulary and the routes, for people and for machines."""

import re
from collections.abc import Callable

import pyoxigraph
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from gndld.common.resources import turtle_files
from gndld.model.ntriples import GNDLD, RDFS
from gndld.model.vocabulary import NAMESPACE_FILE
from gndld.pages.facets import largest_sees
from gndld.pages.record import DATA_FORMATS
from gndld.reports.rule_reference import traits
from gndld.store.sparql import GRAPH_TYPES
from gndld.validation.loading import exported, load_rules
from gndld.validation.rules import FAMILIES
from gndld.web.negotiation import HTML, negotiate
from gndld.web.service import page, service_of

_TURTLE = pyoxigraph.RdfFormat.TURTLE


def interfaces(request: Request) -> Response:
    """The examples are taken from the store, so that they find something."""
    reader = service_of(request).reader
    record = next(iter(reader.listed("", offset=0, count=1)), None)
    words = re.findall(r"\w{3,}", record.heading) if record else []
    return page(
        request,
        "interfaces.html",
        origin=str(request.base_url).rstrip("/"),
        record=record,
        word=words[0] if words else "Benedikt",
        see=next((see.value for see in largest_sees(reader)), ""),
    )


def rules(request: Request) -> Response:
    data = _as_data(request, lambda: exported(service_of(request).settings.vocabulary_files))
    return data or page(request, "rules.html", rules=load_rules().rules.values(), families=FAMILIES, traits=traits)


def namespace(request: Request) -> Response:
    texts = {path.name: path.read_text("utf-8") for path in turtle_files("vocab")}
    if data := _as_data(request, lambda: "\n".join([texts.pop(NAMESPACE_FILE), *texts.values()])):
        return data
    vocabulary = service_of(request).settings.vocabulary
    comments = {
        GNDLD.name_of(str(quad.subject)): quad.object.value
        for quad in pyoxigraph.parse(texts[NAMESPACE_FILE], _TURTLE)
        if str(quad.predicate) == RDFS.comment and isinstance(quad.object, pyoxigraph.Literal)
    }
    terms = [(name, comment, sorted(vocabulary.labels(name))) for name, comment in comments.items()]
    return page(request, "namespace.html", address=GNDLD.address, terms=terms)


def _as_data(request: Request, turtle: Callable[[], str]) -> Response | None:
    """None if the client wants the page."""
    suffix = request.path_params.get("suffix")
    if not suffix:
        media_type = negotiate(request, (HTML, *GRAPH_TYPES))
    elif suffix in DATA_FORMATS:
        media_type = DATA_FORMATS[suffix].media_type
    else:
        media_type = None
    if media_type == HTML:
        return None
    if media_type not in GRAPH_TYPES:
        raise HTTPException(404 if suffix else 406, "This comes as HTML, Turtle, JSON-LD, RDF/XML or N-Triples.")
    syntax = pyoxigraph.RdfFormat.from_media_type(media_type)
    body = turtle() if syntax == _TURTLE else pyoxigraph.serialize(pyoxigraph.parse(turtle(), _TURTLE), format=syntax)
    return Response(body, media_type=media_type, headers={"Vary": "Accept"})
