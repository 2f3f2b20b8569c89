"""What the findings of the rules for codes, fields and links quote, by the gndld:shows of their shapes."""

from collections.abc import Iterable
from functools import cached_property
from urllib.parse import unquote

from gndld.formats.dialects.patching import fields_of_list, holds_code
from gndld.mapping.notation import written
from gndld.mapping.to_graph import node_label
from gndld.model import dates
from gndld.model.ntriples import GND, GNDLD, text_of
from gndld.model.record import CREATOR_CODES, KeptField, Link, Name, Record, Source
from gndld.pipeline.entries import Entry

Quotes = list[tuple[str, Source]]

_LISTS = {
    "country": "countries", "language": "languages", "category": "categories", "subset": "subsets", "usage": "usages"
}  # fmt: skip
_LINK_CODES = {
    "first creators": CREATOR_CODES,
    "links of persons": ("ortg", "orts", "berc", "beru"),
    "links of events": ("ortv",),
}


class CodeQuoter:
    """For one entry."""

    def __init__(self, entry: Entry, record: Record) -> None:
        self.entry = entry
        self.record = record

    @cached_property
    def _by_node(self) -> dict[str, Name | Link | KeptField]:
        record, key = self.record, self.entry.raw.key if self.entry.raw else ""
        elements: list[Name | Link | KeptField] = [*record.kept, *record.links]
        elements += [*record.names, *record.variants, *record.original_names]
        return {node_label(key, element.source): element for element in elements if element.source is not None}

    def language_at(self, node: str) -> str:
        element = self._by_node.get(node) if node.startswith("_") else None
        if isinstance(element, KeptField):
            return element.value("L")
        return element.language if isinstance(element, Name) else ""

    def quotes(self, shows: str, value: str) -> Quotes:
        """Empty if `shows` is none of these rules'."""
        if shows in _LISTS:
            return self._codes(_LISTS[shows], value)
        if shows in _LINK_CODES:
            return [_link(link) for link in self.record.links if link.code in _LINK_CODES[shows]]
        if value.startswith("_"):
            return self._of_node(shows, value)
        return self._of_record(shows, value)

    def _of_node(self, shows: str, node: str) -> Quotes:
        element = self._by_node.get(node)
        match shows, element:
            case "link field", Link() as link:
                return [_link(link)]
            case "link number", Link() as link:
                return [(link.ppn or link.target, link.source)]
            case "language of name", Name() | KeptField() as named:
                return [(self.language_at(node), named.source)]
            case "address", KeptField() as field:
                return [(text, field.source) for code, text in field.subfields if code == "u"]
            case "identifier", KeptField() as field:
                return [(field.value("0"), field.source)]
            case "field", KeptField() as field:
                return [(written(field.subfields), field.source)]
        return []

    def _of_record(self, shows: str, value: str) -> Quotes:
        record = self.record
        match shows.split():
            case ["record", "type"]:
                return self._type()
            case ["type", "and", "heading"]:
                return [*self._type(), *_names(record.names, "1")]
            case ["gender", "field"]:
                codes = record.odd_genders or record.genders
                return [(f"375 {';'.join(codes)}", next(iter(self._fields("genders")), None))]
            case ["variants", tag]:
                return _names((name for name in record.variants if name.tag_end == tag[1:]), "4")
            case ["variant", "code"]:
                coded = [name for name in record.variants if name.code == text_of(value)]
                return [(f"{name.text()} ({name.code})", name.source) for name in coded]
            case ["see", "reference"]:
                fields = [field for field in record.kept if field.tag == "260"]
                return [(f"260 {written(field.subfields)}", field.source) for field in fields] or self._type()
            case ["event", "dates"]:
                return [(dates.fold(date), date.source) for date in record.dates if date.code == "datv"]
            case ["conference", "numbering"]:
                return [(text, name.source) for name in record.names for code, text in name.parts if code == "n"]
            case ["identifier"] | ["link", "number"]:
                return [(GND.name_of(value) or text_of(value), None)]
        return []

    def _fields(self, role: str) -> list[int]:
        raw = self.entry.raw
        return fields_of_list(role, raw.fields, raw.syntax.dialect) if raw else []

    def _type(self) -> Quotes:
        return [(self.entry.description.text(GNDLD.recordType), next(iter(self._fields("type")), None))]

    def _codes(self, role: str, value: str) -> Quotes:
        raw, indexes = self.entry.raw, self._fields(role)
        if not value:  # there are too many
            return [(code, indexes[-1] if indexes else None) for code in getattr(self.record, role)]
        code = text_of(value)
        if value[0] == "<":
            code = unquote(code.rpartition("#" if "#" in code else "/")[2])
        return [(code, next((index for index in indexes if raw and holds_code(raw.fields[index], code)), None))]


def _link(link: Link) -> tuple[str, Source]:
    text = f"{link.tag} {link.name.text() or link.target or link.ppn}"
    return f"{text} ({link.code})" if link.code else text, link.source


def _names(names: Iterable[Name], block: str) -> Quotes:
    return [(f"{block}{name.tag_end} {name.text()}", name.source) for name in names]
