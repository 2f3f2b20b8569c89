"""What files share that hold many small RDF documents, each of which is parsed alone."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import pyoxigraph

from gndld.common.errors import InputError

_BLANK_SUBJECT = re.compile(rb"^_:", re.MULTILINE)
_BLANK_OBJECT = re.compile(rb"^(\S+ \S+ )_:", re.MULTILINE)


class Unreadable(NamedTuple):
    """A record that cannot be read."""

    error: InputError | None  # None if an earlier error stands for it
    node: str = ""  # if it is only a blank node, which takes its record with it


def label_prefix(document: int) -> str:
    """Sets the blank nodes of a document apart from those of the others in its file."""
    return f"_:d{document}x"


def merged(quads: Iterable[pyoxigraph.Quad]) -> bytes:
    """As N-Triples, without the names of their graphs."""
    return pyoxigraph.serialize((quad.triple for quad in quads), format=pyoxigraph.RdfFormat.N_TRIPLES) or b""


def with_own_labels(lines: bytes, document: int) -> bytes:
    prefix = label_prefix(document).encode()
    return _BLANK_OBJECT.sub(rb"\1" + prefix, _BLANK_SUBJECT.sub(prefix, lines)) if b"_:" in lines else lines
