"""The validation report of the W3C's SHACL recommendation, in Turtle."""

from collections.abc import Iterable, Iterator

from gndld.common.errors import InputError
from gndld.model.finding import Finding, ValidationResult
from gndld.model.ntriples import GNDLD, RULE, SH, literal
from gndld.reports.context import Context
from gndld.reports.lines import printable
from gndld.reports.spooling import spooled_text
from gndld.validation.rules import SEVERITY_NODES
from gndld.validation.shape_graph import ShapeGraph, short


def shacl_report(findings: Iterable[Finding], context: Context) -> Iterator[str]:
    shapes = ShapeGraph(context.rule_set.triples)
    texts = (
        _result(_completed(result, finding, shapes, context), finding)
        for finding in findings
        for result in finding._results
    )
    with spooled_text(texts) as results:
        yield f"@prefix sh: <{SH.address}> .\n@prefix rule: <{RULE.address}> .\n\n[] a sh:ValidationReport ;\n"
        if context.run.errors:
            yield f"    {GNDLD.unreadableCount} {context.run.errors} ;\n"
        yield from map(_unreadable_result, context.run.first_errors, context.listed_errors())
        yield from results
        fails = context.counts or context.baseline.known or context.run.errors
        yield f"    sh:conforms {'false' if fails else 'true'} .\n"


def _completed(result: ValidationResult, finding: Finding, shapes: ShapeGraph, context: Context) -> ValidationResult:
    """A result of a built-in rule comes without what its shape says, so that the other reports do not pay for it."""
    if result.severity:
        return result
    rule, path = context.rule_set.by_shape[result.shape], shapes.path_of(result.shape)
    language = f"@{context.language}" if context.language in rule.messages else ""
    is_query = result.component == SH.SPARQLConstraintComponent
    return result._replace(
        path=path.turtle() if path else "",
        severity=SEVERITY_NODES[rule.severity],
        messages=(literal(finding.message) + language,),
        constraint=shapes.value(result.shape, SH.sparql) if is_query else "",
    )


def _result(result: ValidationResult, finding: Finding) -> str:
    name = RULE.name_of(result.shape)
    return _result_text(
        ("sh:focusNode", result.focus),
        ("sh:resultSeverity", _prefixed(result.severity)),
        ("sh:sourceShape", f"rule:{name}" if name.replace("-", "").isalnum() else result.shape),
        ("sh:sourceConstraintComponent", _prefixed(result.component)),
        ("sh:sourceConstraint", result.constraint),
        ("sh:resultPath", result.path),
        ("sh:value", result.value),
        ("sh:resultMessage", ", ".join(result.messages) or literal(finding.message)),
    )


def _prefixed(node: str) -> str:
    return short(node) if SH.name_of(node).isalpha() else node


def _unreadable_result(error: InputError, message: str) -> str:
    """SHACL wants a result for every failure. Input that is not read has no node, so its place stands for it."""
    return _result_text(
        ("sh:focusNode", literal(printable(str(error.place)))),
        ("sh:resultSeverity", "sh:Violation"),
        ("sh:sourceShape", GNDLD.ReadableInput),
        ("sh:sourceConstraintComponent", "sh:NodeConstraintComponent"),
        ("sh:resultMessage", literal(printable(message))),
    )


def _result_text(*pairs: tuple[str, str]) -> str:
    statements = "".join(f" ;\n        {predicate} {node}" for predicate, node in pairs if node)
    return f"    sh:result [\n        a sh:ValidationResult{statements}\n    ] ;\n"
