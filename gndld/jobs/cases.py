"""Leads a hit back to the field at fault, and to its repair."""

import json
from dataclasses import replace
from functools import cached_property

from gndld import dates, gnd_id
from gndld.description import Description
from gndld.formats.detection import SYNTAXES
from gndld.formats.dialects.base import Edit
from gndld.mapping.from_graph import link_properties, read_record, target_of
from gndld.mapping.notation import name_from
from gndld.mapping.to_graph import node_label
from gndld.pipeline.entries import Entry
from gndld.record import LIFE_DATE_CODES, Element, Link, Name, Record
from gndld.repairs.case import AmbiguousError, Case
from gndld.repairs.registry import edits_for
from gndld.repairs.suggesting import field_suggestion, triple_suggestion
from gndld.terms import text_of
from gndld.validation.checker import Hit
from gndld.validation.extract import CrossHit
from gndld.validation.rules import LOCAL_FAMILY
from gndld.vocabulary import Vocabulary

BACKLINK_RULE = "office-backlink"


class Faults:
    """The hits of one entry, in terms of its record."""

    def __init__(self, entry: Entry, vocabulary: Vocabulary) -> None:
        self.entry, self.vocabulary = entry, vocabulary
        self.record = entry.raw.record if entry.raw else read_record(entry.description, vocabulary)

    @cached_property
    def _by_node(self) -> dict[str, Name | Link]:
        record, key = self.record, self.entry.raw.key if self.entry.raw else ""
        elements: list[Name | Link] = [*record.names, *record.variants, *record.links]
        return {node_label(key, element.source): element for element in elements}

    @cached_property
    def _field_lines(self) -> list[int]:
        raw, line = self.entry.raw, self.entry.place.line
        if not raw or not line:
            return []
        lines, position = [], 0
        for start, _ in raw.syntax.field_spans(raw.text):
            line, position = line + raw.text.count("\n", position, start), start
            lines.append(line)
        return lines

    def element(self, value: str) -> Name | Link | None:
        if not value or value[0] == "_":
            return self._by_node.get(value)
        label = self.vocabulary.labels_by_id.get(target_of(value)) or text_of(value)
        case = Case(self.record, self.vocabulary)
        links = [link for link in self.record.links if link.target == target_of(value) or case.label(link) == label]
        return min(links, key=lambda link: link.code == "obin", default=None)

    def edits(self, rule_id: str, value: str, new_link: Link | None = None) -> list[Edit]:
        return edits_for(rule_id, Case(self.record, self.vocabulary, self.element(value), new_link))

    def distinct(self, hits: list[Hit]) -> list[Hit]:
        """One cause gives one finding, though two shapes of a rule may see it: as a link node and as a triple."""
        causes = {
            (hit.rule.id, id(self.element(hit.value) or hit) if hit.rule.family != LOCAL_FAMILY else index): hit
            for index, hit in enumerate(hits)
        }
        return list(causes.values())

    def quoted(self, hit: Hit) -> tuple[str | None, int | None]:
        """The offending value, and its line."""
        element, record = self.element(hit.value), self.record
        shown: list[tuple[str, Element | None]]
        if hit.rule.family == LOCAL_FAMILY and hit.value[:1] != "_":
            shown = [(text_of(hit.value), None)] if hit.value else []
        elif isinstance(element, Link):
            label = Case(record, self.vocabulary).label(element) or element.target or element.ppn
            shown = [(f"{label} ({element.code})" if element.code else label, element)]
        elif element:
            shown = [(element.text(), element)]
        else:
            shown = _shown(hit.rule.shows, record)
        source = shown[-1][1].source if shown and shown[-1][1] else None
        line = (
            self._field_lines[source]
            if isinstance(source, int) and source < len(self._field_lines)
            else self.entry.place.line
        )
        return "; ".join(sorted({text for text, _ in shown if text})) or None, line

    def suggestion(self, hit: Hit, new_link: Link | None = None) -> str | None:
        entry = self.entry
        try:
            edits = (
                self.edits(hit.rule.id, hit.value, new_link) if hit.rule.is_repairable and entry.reasons is None else []
            )
        except AmbiguousError:
            return None
        if edits and entry.raw:
            return field_suggestion(edits, self.record, entry.raw.fields, entry.raw.syntax, entry.raw.text)
        return (edits and triple_suggestion(edits, self.record, entry.description, self.vocabulary)) or None


def _shown(what: str, record: Record) -> list[tuple[str, Element | None]]:
    """The values that a rule's gndld:shows names."""
    heading_dates: list[tuple[str, Element | None]] = [(name.dates, name) for name in record.names if name.dates]
    match what:
        case "life dates":
            life: list[tuple[str, Element | None]] = [
                (dates.in_heading(d), d) for d in record.dates if d.code in LIFE_DATE_CODES
            ]
            return life or heading_dates or [(name.dates, name) for name in record.variants if name.dates]
        case "heading dates":
            return heading_dates
        case "numbering":
            return [(name.numbering, name) for name in record.names]
        case "qualifier":
            return [(name.part("g") or name.text(), name) for name in record.names]
        case "entity codes":
            return [(entity.code, entity) for entity in record.entity_codes]
        case "id":
            return [(record.gnd_id, None)]
    return [(name.text(), name) for name in record.names]


def wanted_link(cross: CrossHit, vocabulary: Vocabulary) -> Link | None:
    """The link that a repair across records puts in: back to an office, or on to a successor."""
    if cross.hit.rule.id == BACKLINK_RULE:
        office = read_record(cross.row.description(), vocabulary)
        name = replace(office.names[0], source=None, remark="")
        return Link(
            "510",
            "vbal",
            name,
            office.gnd_id or text_of(cross.row.subject),
            office.number if office.gnd_id else "",
            True,
        )
    successor = gnd_id.parse(text_of(cross.successor)) if cross.successor else ""
    return Link("", "", Name(), successor) if successor else None


def cross_suggestion(cross: CrossHit, vocabulary: Vocabulary) -> str | None:
    """The record itself is gone by now, so the field is made anew from the extract."""
    row = cross.others[0] if cross.hit.rule.id == BACKLINK_RULE else cross.row
    if not cross.hit.rule.is_repairable or row.syntax == "table":
        return None
    if cross.hit.value:
        record = Record("p" if row.is_person else "b", links=[_stored_link(row.links, cross.hit.value, vocabulary)])
    else:
        record = read_record(row.description(), vocabulary)
    try:
        edits = edits_for(
            cross.hit.rule.id,
            Case(record, vocabulary, record.links[0] if cross.hit.value else None, wanted_link(cross, vocabulary)),
        )
    except AmbiguousError:
        return None
    if edits and row.syntax in SYNTAXES:
        syntax = SYNTAXES[row.syntax]
        return "\n".join(
            syntax.show(syntax.dialect.field_for(edit.role, edit.new, record)) for edit in edits if edit.new
        )
    return (edits and triple_suggestion(edits, record, Description.of(row.subject, []), vocabulary)) or None


def _stored_link(links: str, target: str, vocabulary: Vocabulary) -> Link:
    _, *texts = next(link for link in json.loads(links) if link[0] == target)
    if len(texts) == 1:
        return Link(*link_properties(vocabulary)[texts[0]], Name(), target_of(target), linked=True)
    tag, code, label, notation = (text and text_of(text) for text in texts)
    return Link(tag, code, name_from(notation, label, is_person=tag == "500"), target_of(target), linked=True)
