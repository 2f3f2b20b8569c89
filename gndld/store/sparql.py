"""Runs a SPARQL query on a store. It runs in a worker, so that it can be stopped."""

import io
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import pyoxigraph

from gndld.common import service_keyword
from gndld.common.errors import GndldError
from gndld.common.limits import MEGABYTE
from gndld.model.ntriples import GENDER, GND, PREFIXES
from gndld.store import graph
from gndld.store.hierarchy import reading_with_hierarchy

QUERY_PREFIXES = PREFIXES | {
    "gnd": GND.address,
    "gender": GENDER.address,
    "skos": "http://www.w3.org/2004/02/skos/core#",
}
SOLUTIONS_JSON = "application/sparql-results+json"
SOLUTIONS_XML = "application/sparql-results+xml"
SOLUTION_TYPES = (SOLUTIONS_JSON, SOLUTIONS_XML, "text/csv", "text/tab-separated-values")
TURTLE = "text/turtle"
JSON_LD = "application/ld+json"
GRAPH_TYPES = (TURTLE, "application/n-triples", "application/rdf+xml", JSON_LD)
TABLE = "table"  # in place of a media type: the result as rows of nodes
_QUERY_FOLDER = Path(__file__).parent.parent / "queries"
_MOST_EXPECTED = 6  # a longer list of what could follow helps nobody
# Strings, IRIs and comments are passed over whole.
_TOKEN = re.compile(r"""'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|<[^<>\s]*>|#.*|:subClassOf\b""")


class QueryError(GndldError):
    pass


class TooLargeError(GndldError):
    pass


class NotAcceptableError(GndldError):
    pass


@dataclass(frozen=True)
class Query:
    folder: Path
    text: str
    solution_type: str | None  # None if the client accepts none
    graph_type: str | None
    most_bytes: int | None = None
    most_rows: int | None = None  # of a table
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()


class Answer(NamedTuple):
    media_type: str
    body: bytes = b""
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()  # nodes; empty where unbound
    is_cut: bool = False
    is_graph: bool = False  # the rows are triples


def named_queries() -> dict[str, str]:
    """Each query's text by its name. Its first line says what it shows."""
    return {path.stem: path.read_text("utf-8") for path in sorted(_QUERY_FOLDER.glob("*.rq"))}


def query_titles() -> dict[str, str]:
    return {name: text.splitlines()[0].lstrip("# ") for name, text in named_queries().items()}


def _refuse_service(text: str) -> None:
    if service_keyword.is_spelt_with_escapes(text):
        raise QueryError("write the word service without escapes")
    if error := service_keyword.error_without_service(text, QUERY_PREFIXES):
        raise QueryError(f"SERVICE is not allowed here. If the query has none, it has a {_briefly(error)}")


def _asks_for_hierarchy(text: str) -> bool:
    return any(token.endswith(("#subClassOf>", ":subClassOf")) and token[0] != "#" for token in _TOKEN.findall(text))


def _briefly(error: SyntaxError) -> str:
    """The position, and of the parser's list of all that could follow only the words."""
    place, _, expected = " ".join(str(error).split()).partition(": expected ")
    if "Prefix not found" in expected:
        return f"syntax {place}: the prefix before this place is not declared"
    words = [
        item for item in expected.removeprefix("one of ").split(", ") if re.fullmatch(r'".{1,3}"|[A-Za-z_ ]+', item)
    ]
    if 0 < len(words) <= _MOST_EXPECTED:
        return f"syntax {place}: expected {', '.join(words)}"
    return f"syntax {place}"


class _Limited(io.BytesIO):
    def __init__(self, most: int | None) -> None:
        super().__init__()
        self.most = most

    def write(self, data: Any) -> int:
        if self.most and self.tell() + len(data) > self.most:
            raise TooLargeError(f"the result is larger than the limit of {self.most // MEGABYTE} MB; add a LIMIT")
        return super().write(data)


def run_query(query: Query) -> Answer:
    try:
        text = unicodedata.normalize("NFC", query.text)  # as all text in the graph is
        _refuse_service(text)
        dataset: dict[str, Any] = {}
        if query.default_graphs or query.named_graphs:
            dataset["default_graph"] = [pyoxigraph.NamedNode(iri) for iri in query.default_graphs]
            dataset["named_graphs"] = [pyoxigraph.NamedNode(iri) for iri in query.named_graphs]
        reading = reading_with_hierarchy if _asks_for_hierarchy(text) else graph.reading
        with reading(query.folder) as store:
            return _answer(store.query(text, prefixes=QUERY_PREFIXES, **dataset), query)
    except SyntaxError as error:
        is_update = re.search(r"(?im)^\s*(INSERT|DELETE|LOAD|CLEAR|DROP)\b", query.text)
        hint = "only queries are allowed, no updates; " if is_update else ""
        raise QueryError(hint + _briefly(error)) from None
    except (RuntimeError, ValueError) as error:
        raise QueryError(f"the query cannot be run: {error}") from None


def _answer(result: Any, query: Query) -> Answer:
    is_graph = isinstance(result, pyoxigraph.QueryTriples)
    media_type = query.graph_type if is_graph else query.solution_type
    if media_type is None:
        raise NotAcceptableError(f"this result comes as {', '.join(GRAPH_TYPES if is_graph else SOLUTION_TYPES)}")
    body = _Limited(query.most_bytes)
    if media_type == TABLE:
        return _table(result, query.most_rows, body)
    if is_graph:
        pyoxigraph.serialize(result, body, pyoxigraph.RdfFormat.from_media_type(media_type), prefixes=PREFIXES)
    else:
        result.serialize(body, pyoxigraph.QueryResultsFormat.from_media_type(media_type))
    return Answer(media_type, body.getvalue())


def _table(result: Any, most_rows: int | None, meter: _Limited) -> Answer:
    if isinstance(result, pyoxigraph.QueryBoolean):
        node = str(pyoxigraph.Literal(bool(result)))
        return Answer(TABLE, columns=("answer",), rows=((node,),))
    is_graph = isinstance(result, pyoxigraph.QueryTriples)
    columns = ("subject", "predicate", "object") if is_graph else tuple(variable.value for variable in result.variables)
    rows: list[tuple[str, ...]] = []
    for solution in result:
        if len(rows) == most_rows:
            return Answer(TABLE, columns=columns, rows=tuple(rows), is_cut=True, is_graph=is_graph)
        row = tuple("" if node is None else str(node) for node in solution)
        rows.append(row)
        if meter.most:
            meter.write("".join(row).encode())  # only to stop at the limit
    return Answer(TABLE, columns=columns, rows=tuple(rows), is_graph=is_graph)
