"""Lists what a program can depend on, one promise a line.

At a release, `python -m tests.release.surface > tests/release/surface-COMMIT.txt` records it.
"""

import csv
import dataclasses
import inspect
import json

import click
import rdflib
import requests

import gndld
from gndld.cli import gndld as command_line
from tests.support import EXAMPLES, ROOT, cli, json_lines, serving

RECORDS, TABLE = EXAMPLES / "records.pica3.txt", EXAMPLES / "persons.csv"
POPE = "118598546"
QUERY = "SELECT ?heading { ?record gndld:heading ?heading }"
RECONCILIATION = json.dumps({"q0": {"query": "Ratzinger, Joseph"}})
DATA_SUFFIXES = ("ttl", "jsonld", "json", "rdf", "nt", "marcxml", "xml", "html")
REQUESTS = [
    *(("GET", path, {}) for path in ("/", "/browse", "/sparql", "/check", "/rules", "/ns", "/style.css")),
    *(("GET", path, {}) for path in ("/rules.ttl", "/ns.ttl", "/reconcile", "/reconcile/", "/local/albrecht")),
    *(("GET", f"/gnd/{POPE}.{suffix}", {}) for suffix in DATA_SUFFIXES),
    ("GET", f"/gnd/{POPE}", {}),
    ("GET", "/search", {"q": "Benedikt"}),
    ("GET", "/browse", {"term": "Papst", "page": "1"}),
    ("GET", "/sparql", {"query": QUERY}),
    ("GET", "/sparql", {"name": "popes", "format": "spreadsheet"}),
    ("POST", "/sparql", {"query": QUERY}),
    ("POST", "/check", {"text": "100 $PHagar", "dialect": "alma"}),
    ("GET", "/reconcile", {"queries": RECONCILIATION}),
    ("POST", "/reconcile", {"queries": RECONCILIATION}),
    ("GET", "/reconcile/suggest/entity", {"prefix": "Bened"}),
    ("GET", "/reconcile/suggest/type", {"prefix": "Person"}),
    ("GET", "/reconcile/suggest/property", {"prefix": "date"}),
    ("GET", "/reconcile/preview", {"id": POPE}),
    ("GET", "/reconcile/view", {"id": POPE}),
]


def commands():
    context = click.Context(command_line)
    for name in command_line.list_commands(context):
        yield f"command {name}"
        for parameter in command_line.get_command(context, name).params:
            if isinstance(parameter, click.Argument):
                taken = parameter.metavar or parameter.name.upper()
                yield f"command {name} takes {taken}"
                yield f"command {name} takes {taken.strip('[]')}"  # an argument that may be left out may be given
                continue
            kind = "switch" if parameter.is_flag else "repeatable" if parameter.multiple else "option"
            for flag in parameter.opts:
                yield f"command {name} {flag} ({kind})"
                for choice in getattr(parameter.type, "choices", ()):
                    yield f"command {name} {flag} {choice}"
    for line in cli("query", "--list").out.splitlines():
        yield f"named query {line.split()[0]}"


def json_paths(value, path=""):
    if isinstance(value, dict):
        for key, member in value.items():
            yield f"{path}.{key}"
            yield from json_paths(member, f"{path}.{key}")
    elif isinstance(value, list):
        for member in value:
            yield from json_paths(member, f"{path}[]")


def output_fields():
    for arguments in (("validate", "--format", "jsonl"), ("headings", "--format", "jsonl", "--explain")):
        for path in json_paths(json_lines(cli(*arguments, RECORDS, TABLE).out)):
            yield f"output of {' '.join(arguments)}: {path}"
    for path in json_paths(json.loads(cli("validate", "--format", "dvrf", RECORDS).out)):
        yield f"output of validate --format dvrf: {path}"
    for arguments in (("validate", "--format", "csv"), ("headings", "--format", "csv", "--variants", "--explain")):
        header = next(csv.reader(cli(*arguments, RECORDS, TABLE).out.lstrip("\ufeff").splitlines()))
        for position, column in enumerate(header, 1):
            yield f"output of {' '.join(arguments)}: column {position} is {column}"


def routes():
    with serving(RECORDS, TABLE) as address:
        for method, path, parameters in REQUESTS:
            sent = {"params" if method == "GET" else "data": parameters}
            reply = requests.request(method, address + path, allow_redirects=False, **sent)
            media_type = reply.headers.get("content-type", "").partition(";")[0]
            route = f"route {method} {path}({', '.join(parameters)})"
            yield f"{route} answers {reply.status_code} {media_type}".strip()
            if media_type == "application/json":
                yield from (f"{route} has {field}" for field in json_paths(reply.json()))


def rules():
    for line in cli("rules").out.splitlines():
        yield f"rule {line.split()[0]}" if line.startswith(" ") else f"family {line}"


def vocabulary():
    graph = rdflib.Graph()
    for path in ROOT.glob("vocab/*.ttl"):
        graph.parse(path)
    namespace = "https://w3id.org/gndld/ns#"
    for subject, kind in graph.subject_objects(rdflib.RDF.type):
        if subject.startswith(namespace):
            yield f"vocabulary gndld:{subject.removeprefix(namespace)}"
        elif kind.startswith(namespace):
            for label in graph.objects(subject, rdflib.RDFS.label):
                yield f"vocabulary gndld:{kind.removeprefix(namespace)} has {label}"


def python():
    for name in gndld.__all__:
        yield f"python {name}"
        value = getattr(gndld, name)
        if not callable(value):
            continue
        if isinstance(value, type):
            yield from (f"python {name} is a {base.__name__}" for base in value.__mro__[1:-1])
        if dataclasses.is_dataclass(value):
            public = (field.name for field in dataclasses.fields(value) if not field.name.startswith("_"))
            yield from (f"python {name} field {position} is {field}" for position, field in enumerate(public, 1))
        elif value is not gndld.GndldError:
            for parameter in inspect.signature(value).parameters.values():
                default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
                yield f"python {name} takes {parameter.name}{default} ({parameter.kind.description})"


PARTS = (commands, output_fields, routes, rules, vocabulary, python)

if __name__ == "__main__":
    for part in PARTS:
        print(f"# {part.__name__}", *sorted(set(part())), sep="\n")
