"""Recognises a format from the start of a file. Its name says nothing: DNB's Turtle is often saved as .rdf."""

import re
from collections.abc import Callable

from gndld.formats import encoding
from gndld.formats.syntax import iso2709, json_records, marc_lines, pica_import, pica_lines, typed_lines, xml_records
from gndld.formats.syntax.base import Syntax
from gndld.formats.syntax.lines import LineSyntax, visible
from gndld.formats.syntax.pica_normalized import PICA_NORMALIZED

_TYPED = (pica_lines.PICA3_LINES, marc_lines.ALEPH_LINES, marc_lines.ALEPH_IDS_LINES, marc_lines.ALMA_LINES)
_TAGGED = (pica_lines.PICA_PLAIN, marc_lines.ALEPH_SEQUENTIAL, marc_lines.MNEMONIC)
SYNTAXES: dict[str, Syntax] = {
    syntax.name: syntax
    for syntax in (
        *_TYPED,
        *_TAGGED,
        PICA_NORMALIZED,
        pica_import.PICA_IMPORT,
        xml_records.PICA_XML,
        json_records.PICA_JSON,
        iso2709.ISO_2709,
        xml_records.MARCXML,
        json_records.MARC_JSON,
    )
}
RDF_FORMATS = ("turtle", "ntriples", "jsonld", "rdfxml")
TABLE = "table"
INPUT_FORMATS = (*SYNTAXES, *RDF_FORMATS, TABLE)
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_SPACED_TAG = re.compile(r"^ *=?\d{3}[A-Z@]?[ \xa0]+[^\s,;|]", re.MULTILINE)
_OPENINGS = {"marcxml": "<", "pica-xml": "<", "marc-json": "[{", "pica-json": "[{"}
_NODE = r"(?:<[^<>\s]*>|_:\S+)"
_TRIPLE = re.compile(rf"{_NODE}\s*<[^<>\s]*>\s*(?:{_NODE}|\".*\S)\s*\.\s*(?:#.*)?$")
_TURTLE = re.compile(
    r"(?i:@?prefix\s+[\w-]*:\s*<|@?base\s+<)"  # a directive
    rf"|(?:{_NODE}|\[\s*\]?)\s*(?:<\w+:[^<>\s]*[/:][^<>\s]*>|a\s|$)"  # a subject, and a predicate or nothing
)
# An element must be told from an IRI in angle brackets.
_XML_NAME = r"[A-Za-z_][\w.-]*(?::[\w.-]+)?"
_XML_ATTRIBUTE = r"\s+[\w:.-]+\s*="
_XML_NEXT_TAG = r"\s*/?>\s*(?:<[^:>]*(?::[\w.-]+)?[\s>]|\Z)"
_XML = re.compile(rf"<(?:\?xml|!--|!DOCTYPE|{_XML_NAME}(?:{_XML_ATTRIBUTE}|{_XML_NEXT_TAG}))")
_JSON_OPENING = r'[\[{][\s\[{]*["\]}]'
_PICA_FIELD = r"(?:^|\x1e)[0-2]\d\d[A-Z@](?:/\d+)? ?\x1f"
_END_OF_DIRECTORY = r"\d{9}\x1e"
_LEADER_AND_ENTRY = r"\d{5}[ -~]{5}22\d{5}[ -~]{7}\d{12}"
_MARC_ELEMENT = r"<(?:[\w.-]+:)?(?:leader|controlfield|collection|OAI-PMH|searchRetrieveResponse|diagnostics)\b"
_PPXML_FIELD = r"""<(?:[\w.-]+:)?tag\s[^<>]*?id=["']\d{3}[A-Z@]"""
_SAMPLE_LINES = 400


def detect(head: bytes, is_table: Callable[[str], bool]) -> Syntax | str | None:
    """A record syntax, one of RDF_FORMATS, or TABLE."""
    if head.startswith(WORKBOOK_SIGNATURES):
        return TABLE
    text = _opening(head)
    if binary := _binary(text):
        return binary
    if _XML.match(text):
        return _xml(text)
    if re.match(_JSON_OPENING, text) and (found := _json(text)):
        return found
    lines = [line for line in map(visible, text.splitlines()) if line and line[0] != "#"]
    if lines and _TURTLE.match(lines[0]):
        return _turtle_or_ntriples(lines[:-1] or lines)  # the last line may be cut
    # A title above pasted records may look like a header.
    if is_table(text) and len(_SPACED_TAG.findall(text)) < len(lines) / 2:
        return TABLE
    return _line_syntax(lines[:_SAMPLE_LINES])


def chosen(name: str, head: bytes) -> Syntax | str | None:
    """The format that --from names, if the file can be that. "pica" and "marc" also stand for their whole families."""
    if name in ("pica", "marc"):
        found = detect(head, lambda text: False)
        if isinstance(found, Syntax) and found.dialect is SYNTAXES[name].dialect:
            return found
    if name in _OPENINGS:  # these look for their records, and would find none in silence
        text = _opening(head)
        if not text.startswith(tuple(_OPENINGS[name])):
            return None
        if text[0] == "<" and "datafield " in text and _xml(text) is not SYNTAXES[name]:
            return None
    return SYNTAXES.get(name, name)


def _opening(head: bytes) -> str:
    return encoding.decode(head)[0].lstrip(" \t\r\n\ufeff")


def _turtle_or_ntriples(lines: list[str]) -> str:
    if any(line[-1] in ";,[" or line[0] == "@" or line[: len("PREFIX")].upper() == "PREFIX" for line in lines):
        return "turtle"
    triples = [line for line in lines if _TRIPLE.match(line)]
    return "ntriples" if len(triples) >= len(lines) / 2 else "turtle"


def _binary(text: str) -> Syntax | None:
    if re.search(pica_import.OPENING, text):
        return pica_import.PICA_IMPORT
    if re.search(_PICA_FIELD, text):
        return PICA_NORMALIZED
    if re.search(_END_OF_DIRECTORY, text) or re.match(_LEADER_AND_ENTRY, text):
        return iso2709.ISO_2709
    return None


def _xml(text: str) -> Syntax | str | None:
    if datafield := re.search(r"""datafield\s[^<>]*?tag=["']([^"']*)""", text):
        return xml_records.PICA_XML if len(datafield[1]) == len("028A") else xml_records.MARCXML
    if re.search(_PPXML_FIELD, text):
        return xml_records.PICA_XML
    if re.search(_MARC_ELEMENT, text):
        return xml_records.MARCXML
    return "rdfxml" if "22-rdf-syntax-ns#" in text and not re.search(r"<html\b", text, re.IGNORECASE) else None


def _json(text: str) -> Syntax | str | None:
    if re.search(r'"@(?:context|id|graph|type)"\s*:', text) or re.fullmatch(r"\[\s*\]\s*", text):
        return "jsonld"
    if re.search(json_records.RECORD_START, text):
        is_pica = re.search(r'(?:\[|"name"\s*:)\s*"\d{3}[A-Z@]"', text)
        return json_records.PICA_JSON if is_pica else json_records.MARC_JSON
    return None


def _line_syntax(lines: list[str]) -> Syntax | None:
    usual = typed_lines.guess("\n".join(lines)) or pica_lines.PICA3_LINES
    candidates: list[LineSyntax] = [*_TAGGED, typed_lines.TypedLines(usual)]
    counts = [sum(bool(syntax.tag_pattern.match(line)) for line in lines) for syntax in candidates]
    return candidates[counts.index(max(counts))] if max(counts) else None
