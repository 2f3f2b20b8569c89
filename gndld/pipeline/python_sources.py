"""What a Python program may give as a source, as the inputs of a run. Neither pandas nor pymarc is imported for it."""

import csv
import io
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any

from gndld.common.errors import GndldError
from gndld.formats.inputs import Input, Source, from_bytes
from gndld.formats.rdf.rdflib_bridge import node_text
from gndld.formats.syntax.xml_records import MARCXML
from gndld.formats.tables import cell_text

_DEEPEST_LIST = 10
_MISSING_TYPES = ("NAType", "NaTType")  # of pandas
_SOURCES = "a path, bytes, an open file, an rdflib graph, pymarc records, dicts, a DataFrame or a list of these"


def inputs_of(sources: Iterable[Any]) -> Iterator[Source | Input]:
    """Dicts in a row are one table, and pymarc records in a row one file."""
    for kind, group in groupby(_flattened(sources, depth=0), key=_kind_of):
        if kind == "row":
            yield _table(list(group))
        elif kind == "marc":
            yield _marcxml(group)
        else:
            yield from map(_single, group)


def _is_a(value: object, module: str, class_name: str) -> bool:
    """An object of that class can exist only if its module has been imported."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], class_name))


def _flattened(sources: Iterable[Any], depth: int) -> Iterator[Any]:
    for source in sources:
        if _is_a(source, "pymarc", "Reader"):
            # In place of a record that pymarc cannot read, its bytes: they get an error, or are read after all.
            for number, record in enumerate(source, 1):
                yield (
                    from_bytes(source.current_chunk, f"item {number} of the pymarc reader")
                    if record is None
                    else record
                )
        elif _kind_of(source) or hasattr(source, "read"):  # pymarc records and files are iterators too
            yield source
        elif isinstance(source, list | tuple | Iterator) and depth < _DEEPEST_LIST:
            yield from _flattened(source, depth + 1)
        else:
            yield source


def _kind_of(source: object) -> str:
    if isinstance(source, Mapping):
        return "row"
    return "marc" if _is_a(source, "pymarc", "Record") else ""


def _single(source: Any) -> Source | Input:
    if _is_a(source, "rdflib", "Graph"):
        # A graph has no order, so its triples are sorted: the same graph gives the same result.
        lines = sorted(" ".join(map(node_text, triple)) + " .\n" for triple in source.triples((None, None, None)))
        return from_bytes("".join(lines).encode(), "graph")
    if hasattr(source, "columns") and hasattr(source, "to_dict"):
        frame = source.reset_index() if getattr(source.index, "name", None) else source
        return _table(frame.to_dict("records"))
    if isinstance(source, bytearray | memoryview):
        return bytes(source)
    if isinstance(source, str | bytes | os.PathLike | Input) or callable(getattr(source, "read", None)):
        known: Source | Input = source
        return known
    raise GndldError(f"a source cannot be {type(source).__name__}; give {_SOURCES}")


def _marcxml(records: Iterable[Any]) -> Input:
    try:
        texts = b"\n".join(map(sys.modules["pymarc"].record_to_xml, records))
    except (TypeError, ValueError, AttributeError) as error:
        raise GndldError(f"a pymarc record cannot be written as MARCXML: {error}") from None
    return from_bytes(MARCXML.header.encode() + texts + MARCXML.footer.encode(), "pymarc records")


def _table(rows: list[Mapping[Any, Any]]) -> Input:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t")
    if rows:
        writer.writerow(columns)
    writer.writerows([value_as_cell(row.get(column)) for column in columns] for row in rows)
    return from_bytes(text.getvalue().encode(errors="surrogateescape"), "table")


def value_as_cell(value: object) -> str:
    """A list stands for ";", and a missing value is empty."""
    if isinstance(value, list | tuple):
        return "; ".join(filter(None, map(value_as_cell, value)))
    is_missing = type(value).__name__ in _MISSING_TYPES or (str(value) == "nan" and not isinstance(value, str))
    return "" if is_missing else cell_text(value)
