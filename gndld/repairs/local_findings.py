"""Makes findings of the results of an institution's own shapes."""

import re
from collections.abc import Iterator

from gndld.mapping.headings import heading_of
from gndld.mapping.to_graph import is_made_up
from gndld.model.finding import Finding, ValidationResult
from gndld.model.ntriples import SH, literal, prefixed, suffix_of, text_of
from gndld.model.vocabulary import Vocabulary
from gndld.pipeline.entries import State
from gndld.repairs.locating import Locator
from gndld.validation.evaluator import LocalResult
from gndld.validation.literals import language_of
from gndld.validation.local_check import BreachesOfEntry
from gndld.validation.local_shapes import LocalShapes
from gndld.validation.rules import LANGUAGES, SEVERITY_NODES
from gndld.validation.shape_graph import ShapeGraph, local_name

_PLACEHOLDER = re.compile(r"\{[?$](\w+)\}")
_IRI = re.compile("<[^<>]*>")
_SEVERITIES = {node: name for name, node in SEVERITY_NODES.items()}


def local_findings(
    found: BreachesOfEntry, local: LocalShapes, language: str, vocabulary: Vocabulary
) -> Iterator[Finding]:
    entry, shapes = found.entry, local.graph
    is_record = entry is not None and entry.state is State.LIVE
    locator = Locator(entry, vocabulary) if entry and is_record else None
    heading = heading_of(entry.description, vocabulary) if entry and is_record else ""
    for root, result, is_repeated in found.breaches:
        subject = entry.description.subject if entry else result.focus
        node = result.value or result.focus
        value = None
        line = entry.place.line if entry else None
        if node[0] != "_":
            value = None if node == subject and node[0] == "<" else text_of(node)
        elif locator:
            value, line = locator.quoted_node(node)
        severity = shapes.value(result.shape, SH.severity) or SH.Violation
        stated = ValidationResult(
            focus=result.focus,
            shape=result.shape,
            component=result.component,
            value=result.value,
            path=result.path.turtle() if result.path else "",
            severity=severity,
            messages=tuple(literal(_filled(text, result, value)) + suffix_of(text) for text in _stated(shapes, result)),
            constraint=result.source if result.component == SH.SPARQLConstraintComponent else "",
        )
        outer = shapes.values(root, SH.message)
        wordings = {each: _message(shapes, result, each, value, outer) for each in LANGUAGES}
        if heading and is_made_up(text_of(subject)):
            wordings = {each: text.replace(text_of(subject), heading) for each, text in wordings.items()}
        yield Finding(
            record=text_of(subject),
            heading=heading,
            rule=local.roots[root],
            severity=_SEVERITIES.get(severity, "error"),
            message=wordings[language],
            value=value,
            file=entry.place.file if entry else None,
            line=line,
            suggestion=None,
            _results=() if is_repeated else (stated,),
            _wordings=tuple(wordings.values()),
        )


def _stated(shapes: ShapeGraph, result: LocalResult) -> list[str]:
    if result.bindings and result.bindings.get("message", "").startswith('"'):
        return [result.bindings["message"]]
    nodes = (result.shape, result.source, result.component)
    return next((messages for node in nodes if (messages := shapes.values(node, SH.message))), [])


def _message(shapes: ShapeGraph, result: LocalResult, language: str, value: str | None, outer: list[str]) -> str:
    by_language = {language_of(text)[:2]: text for text in _stated(shapes, result) or outer}
    text = by_language.get(language) or by_language.get("en") or next(iter(by_language.values()), "")
    message = _filled(text, result, value)
    path = _IRI.sub(lambda match: prefixed(match[0]), result.path.sparql()) if result.path else ""
    if result.component == SH.ClosedConstraintComponent:
        return f"{message} ({path})" if message else f"sh:closed does not allow {path}"
    if result.details:
        inner = shapes.values(result.parameter, SH.message)
        reasons = [_message(shapes, detail, language, None, inner) for detail in result.details]
        return " ".join(dict.fromkeys(filter(None, [message, *reasons])))
    if message:
        return message
    name = local_name(result.component).removesuffix("ConstraintComponent").replace("SPARQL", "sparql")
    constraint = f"sh:{name[:1].lower()}{name[1:]}" if SH.name_of(result.component) else name
    if result.parameter.startswith('"'):
        constraint += f" {text_of(result.parameter)}"
    elif result.parameter.startswith("<"):
        constraint += f" {prefixed(result.parameter)}"
    return f"{constraint} fails for {path}" if path else f"{constraint} fails"


def _filled(message: str, result: LocalResult, quoted: str | None) -> str:
    """The text of a message, with values for SHACL's placeholders."""
    nodes = {"this": result.focus, "value": result.value, **(result.bindings or {})}
    texts = {name: text_of(node) for name, node in nodes.items()}
    if quoted and result.value.startswith("_"):
        texts["value"] = quoted
    return _PLACEHOLDER.sub(lambda match: texts.get(match[1], match[0]), text_of(message))
