"""Reports for programs and spreadsheets: JSON Lines, CSV, DVRF, a W3C validation report, and a list of ids."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import unquote

from gndld.model import gnd_id
from gndld.model.finding import FIELDS, Finding
from gndld.model.ntriples import RULE, SH, literal
from gndld.reports.context import Context, printable
from gndld.validation.rules import SEVERITY_NODES

_CONTENT_HASH = re.compile(r"[0-9a-f]{16}|.*-office-\d+")

_FORMULA_START = re.compile(r"[\t\r]|\s*[=+@-]")


def json_line(value: object) -> str:
    # These three end a line for some readers.
    text = json.dumps(value, ensure_ascii=False)
    return text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085") + "\n"


def csv_lines(rows: Iterable[Sequence[object]], delimiter: str = ",") -> Iterator[str]:
    """CSV that Excel opens as UTF-8, and in which no cell runs as a formula."""
    yield "\ufeff"
    for row in rows:
        line = io.StringIO()
        csv.writer(line, delimiter=delimiter).writerow(map(_never_a_formula, row))
        yield line.getvalue()


def _never_a_formula(cell: object) -> object:
    if isinstance(cell, str) and _FORMULA_START.match(cell):
        return "'" + cell
    return cell


def jsonl_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    return (json_line({name: getattr(finding, name) for name in FIELDS}) for finding in findings)


def csv_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    def rows() -> Iterator[Sequence[object]]:
        yield FIELDS
        yield from ([getattr(finding, name) for name in FIELDS] for finding in findings)

    return csv_lines(rows(), ";" if context.language == "de" else ",")  # as a German Excel expects


def ids_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    """GND ids, else record numbers. A record that has neither is in no catalogue to load it from."""
    seen = set()
    for finding in findings:
        number = gnd_id.parse(finding.record) or unquote(re.split("[/#:=]", finding.record)[-1])
        if number not in seen and not _CONTENT_HASH.fullmatch(number):
            seen.add(number)
            yield printable(number) + "\n"


def dvrf_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    yield '{"errors": ['
    for index, finding in enumerate(findings):
        position = {"id": finding.record, "file": finding.file, "line": finding.line}
        error = {
            "message": finding.message,
            "types": [finding.rule],
            "level": finding.severity,
            "position": {dimension: str(address) for dimension, address in position.items() if address},
        }
        separator = ",\n" if index else "\n"
        yield separator + json_line(error).removesuffix("\n")
    yield f'\n], "totalErrors": {context.counts.total()}}}\n'


def shacl_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    yield f"@prefix sh: <{SH.address}> .\n@prefix rule: <{RULE.address}> .\n\n[] a sh:ValidationReport ;\n"
    for finding in findings:
        yield _shacl_result(finding, context)
    yield f"    sh:conforms {'false' if context.counts else 'true'} .\n"


def _shacl_result(finding: Finding, context: Context) -> str:
    shape, component, value = finding._constraint
    rule = context.rule_set.by_shape[shape]
    if not value.startswith(("<", '"')):
        # A blank node of the data graph cannot be named from here, so its text stands for it.
        value = literal(finding.value) if finding.value else ""
    message = literal(finding.message)
    if context.language in rule.messages:
        message += f"@{context.language}"
    pairs = (
        ("a", "sh:ValidationResult"),
        ("sh:focusNode", f"<{finding.record}>"),
        ("sh:resultSeverity", f"sh:{SH.name_of(SEVERITY_NODES[finding.severity])}"),
        ("sh:sourceShape", f"rule:{finding.rule}" if RULE.name_of(shape) else shape),
        ("sh:sourceConstraintComponent", f"sh:{component}"),
        ("sh:resultPath", rule.path),
        ("sh:value", value),
        ("sh:resultMessage", message),
    )
    statements = " ;\n        ".join(f"{predicate} {node}" for predicate, node in pairs if node)
    return f"    sh:result [\n        {statements}\n    ] ;\n"
