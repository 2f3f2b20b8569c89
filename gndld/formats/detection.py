"""Recognises a format from the start of a file. Its name says nothing: DNB's Turtle is often saved as .rdf."""

import re
from collections.abc import Callable

from gndld.common import encoding
from gndld.common.errors import excerpt
from gndld.formats.rdf.syntaxes import FORMATS, RDF_REPLY
from gndld.formats.syntax import iso2709, json_records, marc_lines, pica_import, pica_lines, typed_lines, xml_records
from gndld.formats.syntax.base import Syntax
from gndld.formats.syntax.lines import LineSyntax
from gndld.formats.syntax.pica_normalized import PICA_NORMALIZED
from gndld.formats.syntax.text_lines import visible
from gndld.formats.tables import even_delimiter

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
RDF_FORMATS = tuple(FORMATS)
TABLE = "table"
INPUT_FORMATS = (*SYNTAXES, *RDF_FORMATS, TABLE)
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_SPACED_TAG = re.compile(r"^ *=?\d{3}[A-Z@]?[ \xa0]+[^\s,;|]", re.MULTILINE)
_TAG_AND_TAB = re.compile(r"\d{3}\t")  # a table opens with its header or a title
_HEADING_LINE = re.compile(r"^[> ]*1[01]0 +(?:[0-3_#]{1,2} +)?[$ƒǂ]", re.MULTILINE)
_OPENINGS = {"marcxml": "<", "pica-xml": "<", "marc-json": "[{", "pica-json": "[{"}
_NODE = r"(?:<[^<>\s]*>|_:\S+)"
_TRIPLE = re.compile(rf"{_NODE}\s*<[^<>\s]*>\s*(?:{_NODE}|\".*\S)\s*\.\s*(?:#.*)?$")
_LITERAL = r'"(?:[^"\\]|\\.)*+"(?:@[\w-]+|\^\^<[^<>\s]*>)?'
_QUAD = re.compile(rf"{_NODE}\s*<[^<>\s]*>\s*(?:<[^<>\s]*>|_:\S++|{_LITERAL})\s*{_NODE}\s*\.\s*(?:#.*)?$")
_GRAPH = re.compile(rf"(?i:graph\s+)?(?:{_NODE}\s*)?\{{\s*(?:<|_:|$)|(?i:graph\s+){_NODE}$")
# Whatever may hold a brace in Turtle: texts, even if cut off, IRIs and comments.
_QUOTED = re.compile(
    r"""(?s:\"\"\".*?(?:\"\"\"|\Z)|'''.*?(?:'''|\Z))|"(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?|<[^<>\s]*>?|#.*"""
)
_TURTLE = re.compile(
    r"(?i:@?prefix\s+[\w-]*:\s*<|@?base\s+<)"  # a directive
    rf"|(?:{_NODE}|\[\s*\]?)\s*(?:<\w+:[^<>\s]*[/:][^<>\s]*>|a\s|$)"  # a subject, and a predicate or nothing
)
# An element must be told from an IRI in angle brackets.
_XML_NAME = r"[A-Za-z_][\w.-]*(?::[\w.-]+)?"
_XML_ATTRIBUTE = r"\s+[\w:.-]+\s*="
_XML_NEXT_TAG = r"\s*/?>\s*(?:<[^:>]*(?::[\w.-]+)?[\s>]|\Z)"
_XML = re.compile(rf"<(?:\?xml|!--|!DOCTYPE|{_XML_NAME}(?:{_XML_ATTRIBUTE}|{_XML_NEXT_TAG}))")
_ROOT = re.compile(rf"<!--.*?-->|<(?P<name>{_XML_NAME})(?P<attributes>[^<>]*)", re.DOTALL)
_PREFIX = r"(?:[\w.-]+:)?"
_REPLY = rf"<{_PREFIX}(?:OAI-PMH|searchRetrieveResponse)\b"
_RDF_ELEMENT = rf"(?:<|&lt;)(?:{_PREFIX}RDF\b|[\w.:-]+\s[^<>]{{0,2000}}?:about\s*=)"
_RDF_PAYLOAD = rf"<{_PREFIX}(?:metadata|recordData)\b[^<>]*>\s*(?:<!\[CDATA\[\s*)?{_RDF_ELEMENT}"
_ASKED_FOR_RDF = r"""(?i)metadataPrefix=["']rdf|recordSchema>\s*rdf"""
# In Turtle, "[]" is a subject.
_JSON_OPENING = r'(?!\[\s*\]\s*[<\w:])[\[{][\s\[{]*["\]}]|\[\s*-?[\d.]+\s*,[\s\d.,-]*\]?\s*\Z'
_JSON_LD = (
    r'"@(?:context|id|graph|type)"\s*:'
    r'|"gndIdentifier"\s*:|"AuthorityResource"|"totalItems"\s*:\s*\d+\s*,\s*"member"'  # lobid, without its context
)
_PICA_FIELD = r"(?:^|\x1e)[0-2]\d\d[A-Z@](?:/\d+)? ?\x1f"
_END_OF_DIRECTORY = r"\d{9}\x1e"
_LEADER_AND_ENTRY = r"\d{5}[ -~]{5}22\d{5}[ -~]{7}\d{12}"
_MARC_ELEMENT = rf"<{_PREFIX}(?:leader|controlfield|collection|OAI-PMH|searchRetrieveResponse|diagnostics)\b"
_PPXML_FIELD = r"""<(?:[\w.-]+:)?tag\s[^<>]*?id=["']\d{3}[A-Z@]"""
_SAMPLE_LINES = 400
_KEY_WINDOW = 2000


def detect(head: bytes, is_table: Callable[[str], bool]) -> Syntax | str | None:
    """A record syntax, one of RDF_FORMATS, RDF_REPLY or TABLE."""
    if head.startswith(WORKBOOK_SIGNATURES):
        return TABLE
    text = _opening(head)
    if binary := _binary(text):
        return binary
    if _XML.match(text):
        return _xml(text)
    if re.match(_JSON_OPENING, text):
        return _json(text)
    if re.match(r'.*\n\{"', text) and re.search(_JSON_LD, text):  # JSON lines, of which the first is broken
        return "jsonld"
    lines = [line for line in map(visible, text.splitlines()) if line and line[0] != "#"]
    if lines and (_TURTLE.match(lines[0]) or _GRAPH.match(lines[0])):
        if re.search(r"\{(?!\|)", _QUOTED.sub("", text)):
            return "trig"
        return _turtle_or_lines(lines[:-1] or lines, lines[-1])  # the last line may be cut
    # A title above pasted records may look like a header.
    has_fields = len(_SPACED_TAG.findall(text)) >= len(lines) / 2 or _HEADING_LINE.search(text)
    if not has_fields and not _TAG_AND_TAB.match(text) and is_table(text):
        return TABLE
    # A table whose headers are all unknown is still told by its shape.
    return _line_syntax(lines[:_SAMPLE_LINES]) or (TABLE if even_delimiter(text) else None)


def chosen(name: str, head: bytes) -> Syntax | str | None:
    """The format that --from names, if the file can be that. "pica" and "marc" also stand for their whole families."""
    if name in ("pica", "marc"):
        found = detect(head, lambda text: False)
        if isinstance(found, Syntax) and found.dialect is SYNTAXES[name].dialect:
            return found
    if name == "rdfxml" and _xml(_opening(head)) == RDF_REPLY:
        return RDF_REPLY
    if name in _OPENINGS:  # these look for their records, and would find none in silence
        text = _opening(head)
        if not text.startswith(tuple(_OPENINGS[name])):
            return None
        if text[0] == "<" and "datafield " in text and _xml(text) is not SYNTAXES[name]:
            return None
    return SYNTAXES.get(name, name)


def what_is_found(head: bytes) -> str:
    """What a file in no format of ours is, if it is JSON or XML."""
    text = _opening(head)
    if _XML.match(text) and (root := _root(text)):
        return f"XML with the root element <{root['name']}>, and no MARCXML, PICA XML or RDF/XML"
    if not re.match(_JSON_OPENING, text):
        return ""
    keys = list(dict.fromkeys(re.findall(r'"((?:[^"\\]|\\.){0,100})"\s*:', text[:_KEY_WINDOW])))
    found = f"with the keys {', '.join(excerpt(key, 20) for key in keys[:4])}" if keys else "without any key"
    return f"JSON {found}, and no MARC-in-JSON, PICA JSON, JSON-LD or JSON of lobid-gnd"


def _opening(head: bytes) -> str:
    return encoding.decode(head)[0].lstrip(" \t\r\n\ufeff")


def _turtle_or_lines(lines: list[str], last: str) -> str:
    if any(line[-1] in ";,[" or line[0] == "@" or line[: len("PREFIX")].upper() == "PREFIX" for line in lines):
        return "turtle"
    if sum(bool(_TRIPLE.match(line) or _QUAD.match(line)) for line in lines) < len(lines) / 2:
        return "turtle"
    return "nquads" if any(map(_QUAD.match, [*lines, last])) else "ntriples"


def _binary(text: str) -> Syntax | None:
    if re.search(pica_import.OPENING, text):
        return pica_import.PICA_IMPORT
    if re.search(_PICA_FIELD, text):
        return PICA_NORMALIZED
    if re.search(_END_OF_DIRECTORY, text) or re.match(_LEADER_AND_ENTRY, text):
        return iso2709.ISO_2709
    return None


def _root(text: str) -> re.Match[str] | None:
    return next((match for match in _ROOT.finditer(text) if match["name"]), None)


def _xml(text: str) -> Syntax | str | None:
    root = _root(text)
    if root and root["name"].rpartition(":")[2] == "RDF":
        return "rdfxml"
    is_reply = re.search(_REPLY, text)
    if is_reply and re.search(_RDF_PAYLOAD, text):
        return RDF_REPLY
    if datafield := re.search(r"""datafield\s[^<>]*?tag=["']([^"']*)""", text):
        return xml_records.PICA_XML if len(datafield[1]) == len("028A") else xml_records.MARCXML
    if re.search(_PPXML_FIELD, text):
        return xml_records.PICA_XML
    if is_reply and (re.search(_ASKED_FOR_RDF, text) or re.search(rf"(?:<|&lt;){_PREFIX}RDF\b", text)):
        return RDF_REPLY
    if re.search(_MARC_ELEMENT, text):
        return xml_records.MARCXML
    # RDF/XML may do without rdf:RDF, and open with a description.
    is_description = root and (root["name"].endswith(":Description") or re.search(r":about\s*=", root["attributes"]))
    return "rdfxml" if is_description and "22-rdf-syntax-ns#" in text else None


def _json(text: str) -> Syntax | str | None:
    if re.search(_JSON_LD, text) or re.fullmatch(r"[\[\],\s]*", text):
        return "jsonld"
    if re.search(json_records.RECORD_START, text):
        is_pica = re.search(r'(?:\[|"name"\s*:)\s*"\d{3}[A-Z@]"', text)
        return json_records.PICA_JSON if is_pica else json_records.MARC_JSON
    return None


def _line_syntax(lines: list[str]) -> Syntax | None:
    usual = typed_lines.guess("\n".join(lines)) or pica_lines.PICA3_LINES
    syntaxes: list[LineSyntax] = [*_TAGGED, typed_lines.TypedLines(usual)]
    counts = [sum(bool(syntax.tag_pattern.match(line)) for line in lines) for syntax in syntaxes]
    return syntaxes[counts.index(max(counts))] if max(counts) else None
