"""Reads an institution's shapes files, with the local files that they import."""

import os
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import pyoxigraph

from gndld.common import encoding
from gndld.common.errors import GndldError, Place
from gndld.model.description import Triple
from gndld.model.ntriples import OWL, RDF, SH, text_of
from gndld.validation.shape_graph import local_name

_XML_DECLARATION = re.compile(r"^\s*<\?xml[^>]*>")


class ShapesFile(NamedTuple):
    name: str
    text: str
    triples: list[Triple]

    def place(self, shape: str, predicate: str) -> Place:
        """The parser tells no lines, so this is where the property is first written after the shape's name."""
        start = self._find(shape, 0) or 0
        at = self._find(predicate, start) or self._find(predicate, 0) or start
        return Place(self.name, self.text.count("\n", 0, at) + 1 if at else None)

    def _find(self, node: str, start: int) -> int | None:
        if not node.startswith("<"):
            return None
        name = rf"[:#/<]{re.escape(local_name(node))}(?![\w-])"
        for pattern in (rf"(?m)^\S*{name}", name):  # a shape is rather defined at the start of a line
            if match := re.compile(pattern).search(self.text, start):
                return match.end()
        return None


def read_shapes_files(names: tuple[str, ...]) -> list[ShapesFile]:
    """Each file once, however often it is named or imported."""
    files: dict[Path, ShapesFile] = {}
    remote: list[tuple[ShapesFile, str]] = []
    waiting = [(name, "") for name in names]
    for name, importer in waiting:  # grows on the way
        path = Path(name).resolve()
        if path in files:
            continue
        file = files[path] = _read(name, importer, len(files))
        for _, predicate, value in file.triples:
            if predicate == OWL.imports:
                if imported := _local_file(value):
                    waiting.append((imported, name))
                else:
                    remote.append((file, value))
    at_hand = {
        subject
        for file in files.values()
        for subject, predicate, value in file.triples
        if (predicate, value) == (RDF.type, OWL.Ontology) or predicate == SH.declare
    }
    for file, address in remote:
        if address not in at_hand:
            raise GndldError(
                f"{file.place('', OWL.imports)}: owl:imports {address} is refused, since it is no local file; "
                "save a copy, and import that"
            )
    return list(files.values())


def _local_file(node: str) -> str:
    from urllib.request import url2pathname  # slow to import

    if not node.startswith("<file:"):
        return ""
    address = urlsplit(text_of(node))
    is_local = address.netloc in ("", "localhost") and not address.path.startswith("//")
    return url2pathname(address.path) if is_local else ""


def _read(name: str, importer: str, position: int) -> ShapesFile:
    path = Path(name)
    syntax = pyoxigraph.RdfFormat.from_extension(path.suffix[1:].replace("txt", "ttl"))
    labels: dict[str, str] = {}

    def node(term: object) -> str:
        text = str(term)
        return labels.setdefault(text, f"_:shape{position}n{len(labels)}") if text[0] == "_" else text

    try:
        text = unicodedata.normalize("NFC", encoding.whole_text(path.read_bytes()))  # as the input is
        text = _XML_DECLARATION.sub("", text)
        quads = pyoxigraph.parse(text, syntax or pyoxigraph.RdfFormat.TURTLE, base_iri=path.absolute().as_uri())
        return ShapesFile(name, text, [(node(quad.subject), node(quad.predicate), node(quad.object)) for quad in quads])
    except (OSError, SyntaxError, ValueError) as error:
        cause = getattr(error, "strerror", None) or getattr(error, "msg", error)
        origin = f" (imported by {importer})" if importer else ""
        raise GndldError(f"{name}{origin}: the shapes cannot be read: {cause}") from None


def with_imports(shapes: tuple[str, ...]) -> list[str]:
    """The names of these shapes files, and of those that they import."""
    if not all(map(os.path.isfile, shapes)):  # a pipe can be read only once
        return list(shapes)
    return [file.name for file in read_shapes_files(shapes)]
