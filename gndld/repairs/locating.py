"""Leads a breach from the graph back to the element of the record that causes it, and to its line."""

from functools import cached_property
from typing import NamedTuple

from gndld.mapping.from_graph import read_record, target_of
from gndld.mapping.properties import PERSON_NAMES
from gndld.mapping.to_graph import node_label, unread_label
from gndld.model import dates
from gndld.model.edits import Code
from gndld.model.ntriples import text_of
from gndld.model.record import LIFE_DATE_CODES, Date, Element, Link, Name, Record, Unread
from gndld.model.vocabulary import Vocabulary
from gndld.pipeline.entries import Entry
from gndld.repairs.code_quotes import CodeQuoter
from gndld.repairs.context import RepairContext, link_label, names_by_text
from gndld.validation.checker import Breach
from gndld.validation.date_nodes import DATE_NODE, date_label


class _Quote(NamedTuple):
    text: str
    element: Element | Unread | Code | None = None


class Locator:
    """For one entry."""

    def __init__(self, entry: Entry, vocabulary: Vocabulary) -> None:
        self.entry = entry
        self.vocabulary = vocabulary
        self.record = entry.raw.record if entry.raw else read_record(entry.description, vocabulary)
        self._codes = CodeQuoter(entry, self.record)

    @cached_property
    def _elements_by_node(self) -> dict[str, Name | Link]:
        key = self.entry.raw.key if self.entry.raw else ""
        elements: list[Name | Link] = [*self.record.names, *self.record.variants, *self.record.links]
        return {node_label(key, element.source): element for element in elements}

    @cached_property
    def _dates_by_node(self) -> dict[str, Date]:
        return {date_label(self.entry.description.subject, date): date for date in self.record.dates}

    @cached_property
    def _names_by_text(self) -> dict[str, list[Name]]:
        return names_by_text(self.record)

    @cached_property
    def _unread_by_node(self) -> dict[str, Unread]:
        key = self.entry.raw.key if self.entry.raw else ""
        return {unread_label(key, unread.source): unread for unread in self.record.unread}

    @cached_property
    def _field_lines(self) -> list[int]:
        raw, line = self.entry.raw, self.entry.place.line
        if not raw or not line:
            return []
        lines = []
        previous_start = 0
        for start, _ in raw.syntax.field_spans(raw.text):
            line += raw.text.count("\n", previous_start, start)
            previous_start = start
            lines.append(line)
        return lines

    def element(self, node: str) -> Name | Link | Date | None:
        """The name, link or date that a node of the graph stands for."""
        if node.startswith(DATE_NODE):
            return self._dates_by_node.get(node)
        if not node:
            return None
        if node[0] == "_":
            return self._elements_by_node.get(node)
        target = target_of(node)
        label = self.vocabulary.labels_by_id.get(target) or text_of(node)
        links = [
            link for link in self.record.links if link.target == target or link_label(link, self.vocabulary) == label
        ]
        # Of two links to one term, the one with obin is the right one.
        return min(links, key=lambda link: link.code == "obin", default=None)

    def context(self, node: str, new_link: Link | None = None, doubt: str = "") -> RepairContext:
        return RepairContext(
            self.record,
            self.vocabulary,
            element=self.element(node),
            new_link=new_link,
            doubt=doubt,
            known_names=self._names_by_text,
            value=node,
            language_of_node=self._codes.language_at(node),
            lacks_name_parts=self._lacks_name_parts,
        )

    @cached_property
    def _lacks_name_parts(self) -> bool:
        description = self.entry.description
        nodes = description.values(PERSON_NAMES.preferred_node) + description.values(PERSON_NAMES.variant_node)
        return not all(map(description.nodes.get, nodes))

    def distinct(self, breaches: list[Breach]) -> list[Breach]:
        """One cause gives one finding, though two shapes of a rule may see it: as a link node and as a triple."""
        return [of_cause[-1] for of_cause in self.by_cause(breaches)]

    def by_cause(self, breaches: list[Breach]) -> list[list[Breach]]:
        groups: dict[tuple[str, int], list[Breach]] = {}
        for breach in filter(self._holds_in_dialect, breaches):
            groups.setdefault((breach.rule.id, id(self.element(breach.value) or breach)), []).append(breach)
        return list(groups.values())

    def _holds_in_dialect(self, breach: Breach) -> bool:
        """The graph does not say which dialect a record came in."""
        raw, dialects = self.entry.raw, breach.rule.dialects
        return not dialects or (raw is not None and raw.syntax.dialect.constant in dialects)

    def quoted(self, breach: Breach) -> tuple[str | None, int | None]:
        """The offending value, and its line."""
        return self.quoted_node(breach.value, breach.rule.shows)

    def quoted_node(self, node: str, shows: str = "") -> tuple[str | None, int | None]:
        quotes = self._quotes(node, shows)
        text = "; ".join(sorted({quote.text for quote in quotes if quote.text}))
        return text or None, self._line_of(quotes[-1].element if quotes else None)

    def _quotes(self, node: str, shows: str) -> list[_Quote]:
        if shows and (quotes := self._codes.quotes(shows, node)):
            return [_Quote(text, Code(text, source)) for text, source in quotes]
        if unread := self._unread_by_node.get(node):
            return [_Quote(f"{unread.tag} {unread.subfields}", unread)]
        element = self.element(node)
        if isinstance(element, Link):
            label = link_label(element, self.vocabulary) or element.target or element.ppn
            return [_Quote(f"{label} ({element.code})" if element.code else label, element)]
        if isinstance(element, Date):
            return [_Quote(f"{dates.fold(element)} ({element.code})", element)]
        if element:
            return [_Quote(element.text(), element)]
        return _quotes_named(shows, self.record)

    def _line_of(self, element: Element | Unread | Code | None) -> int | None:
        if element and isinstance(element.source, int) and element.source < len(self._field_lines):
            return self._field_lines[element.source]
        return self.entry.place.line


def _quotes_named(shows: str, record: Record) -> list[_Quote]:
    """The values that a rule's gndld:shows names."""
    match shows:
        case "life dates":
            coded = [_Quote(dates.in_heading(date), date) for date in record.dates if date.code in LIFE_DATE_CODES]
            return coded or _dates_in(record.names) or _dates_in(record.variants)
        case "heading dates":
            return _dates_in(record.names)
        case "numbering":
            return [_Quote(name.numbering, name) for name in record.names]
        case "qualifier":
            return [_Quote(name.part("g") or name.text(), name) for name in record.names]
        case "entity codes":
            return [_Quote(entity.code, entity) for entity in record.entity_codes]
        case "id":
            return [_Quote(record.gnd_id)]
    return [_Quote(name.text(), name) for name in record.names]


def _dates_in(names: list[Name]) -> list[_Quote]:
    return [_Quote(name.dates, name) for name in names if name.dates]
