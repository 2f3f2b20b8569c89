"""Descriptions as RDF text, in pieces that can be joined.

Turtle is written here: going through pyoxigraph costs a parse of every triple, and cannot nest name nodes.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache

import pyoxigraph

from gndld.common.errors import GndldError
from gndld.formats.rdf.parsing import FORMATS
from gndld.model.description import Description
from gndld.model.ntriples import PREFIXES, RDF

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
def abbreviated(term: str) -> str:
    for prefix, address in PREFIXES.items():
        if term.startswith(address, 1) and _LOCAL_NAME.fullmatch(term, len(address) + 1, len(term) - 1):
            return f"{prefix}:{term[len(address) + 1 : -1]}"
    return term


def _statements(description: Description, node: str, unwritten: dict[str, None], indent: str) -> list[str]:
    statements = []
    for predicate, value in description.nodes[node]:
        if predicate == _TYPE:
            statements.append(f"a {abbreviated(value)}")
            continue
        if value[0] == "_":
            if indent and value in unwritten and len(indent) < 40:
                del unwritten[value]
                value = f"[ {' ; '.join(_statements(description, value, unwritten, indent + ' '))} ]"
        elif value[-1] == ">" and value[0] == '"':
            text, _, datatype = value.rpartition("^^")
            value = f"{text}^^{abbreviated(datatype)}"
        statements.append(f"{abbreviated(predicate)} {value}")
    return statements


def _turtle(descriptions: Iterable[Description]) -> bytes:
    blocks = []
    for description in descriptions:
        unwritten = dict.fromkeys(description.nodes)
        # A node that two triples refer to, or one in a ring, keeps its label.
        indent = "" if description.shares_nodes or description.subject[0] == "_" else " "
        while unwritten:
            node = next(iter(unwritten))
            del unwritten[node]
            if statements := _statements(description, node, unwritten, indent):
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
    return ",\n".join(filter(None, (_serialized(d.ntriples(), "jsonld")[1:-1] for d in descriptions))).encode()


def _rdfxml(descriptions: Iterable[Description]) -> bytes:
    text = _serialized(_ntriples(descriptions), "rdfxml")
    body = text[text.index(">", text.index("<rdf:RDF")) + 1 : text.rindex("</rdf:RDF>")].rstrip("\n")
    return _NOT_XML.sub("\ufffd", body).replace("\r", "&#13;").encode()


_TYPE = RDF.type
_EMPTY_XML = _serialized("", "rdfxml")
WRITERS = {
    "turtle": RdfWriter(_turtle, "".join(f"@prefix {name}: <{address}> .\n" for name, address in PREFIXES.items())),
    "ntriples": RdfWriter(_ntriples),
    "jsonld": RdfWriter(_jsonld, "[\n", ",\n", "\n]\n"),
    "rdfxml": RdfWriter(_rdfxml, _EMPTY_XML.removesuffix("</rdf:RDF>").rstrip(), "", "\n</rdf:RDF>\n"),
}
