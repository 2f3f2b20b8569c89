"""The format that the name of an output asks for."""

from collections.abc import Collection

import click

from gndld.formats.compression import compression_named

_JSON = ("jsonld", "json", "dvrf", "marc-json", "pica-json")
# What each ending can stand for, the usual first. They are the names that --to, --format and --from take.
_FORMATS = {
    "ttl": ("turtle", "shacl", "ntriples"), "n3": ("turtle", "shacl", "ntriples"), "nt": ("ntriples",),
    "nq": ("nquads",), "trig": ("trig",), "rdf": ("rdfxml",), "owl": ("rdfxml",), "jsonld": ("jsonld",), "json": _JSON,
    **dict.fromkeys(("jsonl", "ndjson"), ("jsonl", "marc-json", "pica-json")),
    "xml": ("marcxml", "rdfxml", "pica-xml"), "marcxml": ("marcxml",), "mrc": ("marc",), "mrk": ("mrk",),
    "dat": ("pica", "marc", "pica-import"), "pp": ("pica-plain",),
    "csv": ("csv",), "tsv": ("tsv",), "html": ("html",), "htm": ("html",), "yaml": (), "yml": (), "srx": (),
}  # fmt: skip
# No text passes for one of these, whatever format is asked for with a flag.
_BINARY = ("xlsx", "xls", "ods", "docx", "odt", "pdf", "parquet", "sqlite", "hdt", "zip", "tar", "tgz", "7z")


def endings_of(name: str | None) -> list[str]:
    """The last comes first, and that of a compression does not count: "txt", "pica3" for records.pica3.txt.gz."""
    _, *endings = (name or "").lower().rpartition("/")[2].split(".")
    if endings and compression_named(name or ""):
        endings.pop()
    return endings[::-1]


def format_for(output: str | None, written: Collection[str], default: str, chosen: str | None = None) -> str:
    """The one of the formats `written` that a flag has chosen, or else the name of the output asks for."""
    endings = endings_of(output)
    for position, ending in enumerate(endings):
        fitting = [name for name in (ending, *_FORMATS.get(ending, ())) if name in written]
        is_last = position == 0
        asks_for_a_format = ending in _BINARY or (ending in _FORMATS and not chosen)
        if is_last and asks_for_a_format and not fitting:
            raise click.UsageError(f"{output}: this command cannot write .{ending} here, only {', '.join(written)}")
        if fitting:
            return chosen or fitting[0]
        if default in ("text", "table"):  # so records.csv.txt is text
            break
    return chosen or default
