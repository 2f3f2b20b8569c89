"""Descriptions as RDF text, in pieces that can be joined.

Turtle is written here: going through pyoxigraph costs a parse of every triple, and cannot nest name nodes.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache

import pyoxigraph

from gndld.common.errors import GndldError
from gndld.formats.rdf.syntaxes import FORMATS
from gndld.model.description import Description
from gndld.model.ntriples import PREFIXES, RDF

_DEEPEST_NESTING = 40
_LOCAL_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*")
# XML 1.0 has no way to write these.
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class RdfWriter:
    write: Callable[[Iterable[Description]], bytes]
    header: str = ""
    separator: str = ""  # between two pieces
    footer: str = ""

    def document(self, descriptions: Iterable[Description]) -> bytes:
        return self.header.encode() + self.write(descriptions) + self.footer.encode()


@lru_cache(maxsize=4096)
def abbreviated(node: str) -> str:
    for prefix, address in PREFIXES.items():
        if node.startswith(address, 1) and _LOCAL_NAME.fullmatch(node, len(address) + 1, len(node) - 1):
            return f"{prefix}:{node[len(address) + 1 : -1]}"
    return node


def _statements(description: Description, node: str, unwritten: dict[str, None], depth: int) -> list[str]:
    """Blank nodes are nested in brackets, down to _DEEPEST_NESTING. Those written so leave `unwritten`."""
    statements = []
    for predicate, value in description.nodes[node]:
        if predicate == _TYPE:
            statements.append(f"a {abbreviated(value)}")
            continue
        if value[0] == "_":
            if depth < _DEEPEST_NESTING and value in unwritten:
                del unwritten[value]
                value = f"[ {' ; '.join(_statements(description, value, unwritten, depth + 1))} ]"
        elif value[-1] == ">" and value[0] == '"':  # a literal with a datatype
            text, _, datatype = value.rpartition("^^")
            value = f"{text}^^{abbreviated(datatype)}"
        statements.append(f"{abbreviated(predicate)} {value}")
    return statements


def _turtle(descriptions: Iterable[Description]) -> bytes:
    blocks = []
    for description in descriptions:
        unwritten = dict.fromkeys(description.nodes)
        # A node that two triples refer to, or one in a ring, keeps its label.
        keeps_labels = description.shares_nodes or description.subject[0] == "_"
        depth = _DEEPEST_NESTING if keeps_labels else 1
        while unwritten:
            node = next(iter(unwritten))
            del unwritten[node]
            if statements := _statements(description, node, unwritten, depth):
                blocks.append((f"\n{node}\n    " + " ;\n    ".join(statements) + " .\n").encode())
    return b"".join(blocks)


def _ntriples(descriptions: Iterable[Description]) -> bytes:
    return b"".join([description.ntriples().encode() for description in descriptions])


def _serialized(ntriples: str | bytes, syntax: str) -> str:
    triples = pyoxigraph.parse(ntriples, FORMATS["ntriples"], lenient=True)
    try:
        return (pyoxigraph.serialize(triples, format=FORMATS[syntax], prefixes=PREFIXES) or b"").decode()
    except (OSError, ValueError) as error:
        raise GndldError(f"the graph cannot be written as {syntax}: {error}") from None


def _jsonld(descriptions: Iterable[Description]) -> bytes:
    arrays = (_serialized(description.ntriples(), "jsonld") for description in descriptions)
    members = (array[1:-1] for array in arrays)
    return ",\n".join(filter(None, members)).encode()


def _rdfxml(descriptions: Iterable[Description]) -> bytes:
    text = _serialized(_ntriples(descriptions), "rdfxml")
    start = text.index(">", text.index("<rdf:RDF")) + 1
    body = text[start : text.rindex("</rdf:RDF>")].rstrip("\n")
    return _NOT_XML.sub("\ufffd", body).replace("\r", "&#13;").encode()


_TYPE = RDF.type
_EMPTY_XML = _serialized("", "rdfxml")
WRITERS = {
    "turtle": RdfWriter(
        _turtle, header="".join(f"@prefix {name}: <{address}> .\n" for name, address in PREFIXES.items())
    ),
    "ntriples": RdfWriter(_ntriples),
    "jsonld": RdfWriter(_jsonld, header="[\n", separator=",\n", footer="\n]\n"),
    "rdfxml": RdfWriter(_rdfxml, header=_EMPTY_XML.removesuffix("</rdf:RDF>").rstrip(), footer="\n</rdf:RDF>\n"),
}
