"""Why RDF cannot be read, in our words. The parser's own speak of its buffers and states."""

import re

from gndld.common import limits

NOT_READ_FURTHER = "the rest of the file is not read"
NAMES = {
    "turtle": "Turtle",
    "trig": "TriG",
    "ntriples": "N-Triples",
    "nquads": "N-Quads",
    "jsonld": "JSON-LD",
    "rdfxml": "RDF/XML",
}
TOO_DEEP = f"the JSON is nested deeper than the limit of {limits.NESTING}"

# What the parser says, and what that means. The first that fits counts.
_CAUSES = (
    (r"buffer", "a text is larger than the limit for a record"),
    (r"UTF-?8", "a byte is not UTF-8"),
    (r"[Pp]refix ([\w.-]*):", r"the prefix \1: is not declared"),
    (r"expected `(</[^`]*>)`, but `(</[^`]*>)`", r"\2 stands where \1 is due"),
    (r"while escaping|entity", "an & begins no known entity"),
    (r"followed by a dot|dot is expected", "a statement does not end with a dot"),
    (r"[Ll]ine jump", "a text or statement is not closed at the end of its line"),
    (r"Unexpected end", "a text, an IRI or a statement is not closed"),
    (r"escape", "a backslash begins no known escape"),
    (r"language|subtag", "a language tag is not valid"),
    (r"subject", "a statement has no valid subject"),
    (r"predicate", "a statement has no valid predicate"),
    (r"valid RDF object|object of a triple", "a statement has no valid object"),
    (r"graph name", "a statement has no valid graph name"),
    (r"IRI", "an IRI is not valid"),
    (r"(@[a-z]+)", r"\1 is not used as JSON-LD prescribes"),
)


def message_of(error: Exception) -> str:
    return getattr(error, "msg", None) or str(error)


def cause_of(error: Exception, syntax: str) -> str:
    for pattern, cause in _CAUSES:
        if match := re.search(pattern, message_of(error)):
            return f"the {NAMES[syntax]} is broken: {match.expand(cause)}"
    return f"the {NAMES[syntax]} is broken"


def is_cut_off(error: Exception, open_line: bytes | None) -> bool:
    """Whether the last error of a file comes from its early end. `open_line` is given if no line end follows it."""
    if "Unexpected end" in message_of(error):
        return True
    return open_line is not None and not open_line.rstrip().endswith((b".", b"}"))
