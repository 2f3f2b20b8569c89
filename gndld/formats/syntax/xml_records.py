"""MARCXML, PICA XML, and the PicaPlus-xml of DNB's services."""

import re
from collections.abc import Iterator
from functools import cache
from html import escape
from typing import TYPE_CHECKING

from gndld.common.errors import BadRecordError, InputError, Notice, excerpt
from gndld.formats import service_replies
from gndld.formats.dialects.base import DELETION_NOTICE, Dialect
from gndld.formats.dialects.marc import MARC
from gndld.formats.dialects.pica import PICA_PLUS
from gndld.formats.fields import (
    END_OF_FIELD,
    INVALID_CODE,
    MARK,
    Field,
    is_control,
    refuse_loose_text,
    subfields,
    tidy_fields,
)
from gndld.formats.syntax import xml_envelopes
from gndld.formats.syntax.base import Span, Syntax
from gndld.formats.syntax.iso2709 import ISO_2709
from gndld.formats.syntax.pica_normalized import PICA_NORMALIZED
from gndld.formats.syntax.plain_marcxml import plain_fields
from gndld.formats.syntax.xml_envelopes import COMMENT, PREFIX

if TYPE_CHECKING:
    from lxml import etree

_FIELD = re.compile(
    rf"{COMMENT}|<({PREFIX}(?:leader|controlfield|datafield|tag))\b[^<>]*?(?:/>|>.*?</\1\s*>)", re.DOTALL
)


@cache
def _parser() -> "etree.XMLParser":
    from lxml import etree

    return etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)


def _parsed(text: str) -> "etree._Element":
    from lxml import etree

    # The prefixes are declared somewhere in the envelope.
    first_two_tags = text[: text.find(">", text.find(">") + 1)]
    prefixes = set(re.findall(r"[<\s]([A-Za-z_][\w.-]*):", first_two_tags)) - {"xml", "xmlns"}
    declarations = "".join(f' xmlns:{prefix}="urn:{index}"' for index, prefix in enumerate(prefixes))
    try:
        return etree.fromstring(f"<x{declarations}>{text}</x>", _parser())[0]
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? line \d+(, column \d+)?", "", error.msg)
        raise BadRecordError(f"the XML is broken: {cause}", (error.lineno or 1) - 1) from None


def _content(field: "etree._Element", code_attribute: str) -> str:
    parts = []
    for subfield in field:
        code = subfield.get(code_attribute, "")
        # Markup inside a subfield is no part of either format, but its text is the user's.
        text = "".join(map(str, subfield.itertext())) if len(subfield) else subfield.text or ""
        parts.append(f"{MARK}{code if len(code) == 1 else INVALID_CODE}{text}")
        if (loose := subfield.tail) and not loose.isspace():
            refuse_loose_text(_tag_of(field), loose)
    if (loose := field.text) and not loose.isspace():
        if not parts:
            raise BadRecordError(f"field {_tag_of(field)} has text, but no subfield")
        refuse_loose_text(_tag_of(field), loose)
    if (loose := field.tail) and not loose.isspace():
        raise BadRecordError(f"text stands outside of any field, after {_tag_of(field)}: {excerpt(loose.strip())}")
    return "".join(parts)


def _tag_of(field: "etree._Element") -> str:
    return field.get("tag") or field.get("id", "")


def _occurrence(number: str) -> str:
    """PicaPlus-xml leaves out the leading zero."""
    return number.zfill(2) if number.strip("0") else ""


def _is_ppxml(record: str) -> bool:
    first = next((match[1] for match in _FIELD.finditer(record) if match[1]), "")
    return first.rpartition(":")[2] == "tag"


def _ppxml_field(field: Field, like: str) -> str:
    tag, occurrence, content = field
    sample = re.search(rf"<({PREFIX})tag\s[^<>]*>(\s*)<.*?(\s*)</\1tag", like, re.DOTALL)
    prefix, before_subfield, before_end = sample.groups() if sample else ("", "", "")
    children = "".join(
        f'{before_subfield}<{prefix}subf id="{escape(code)}">{escape(value, quote=False)}</{prefix}subf>'
        for code, value in subfields(content)
    )
    return f'<{prefix}tag id="{escape(tag)}" occ="{escape(occurrence)}">{children}{before_end}</{prefix}tag>'


class XmlRecords(Syntax):
    header = '<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
    footer = "</collection>\n"

    def __init__(self, name: str, dialect: Dialect, shown_as: Syntax) -> None:
        self.name = name
        self.dialect = dialect
        self.shown_as = shown_as

    def cut(self, block: bytes) -> int:
        return xml_envelopes.cut(block)

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        return xml_envelopes.record_spans(text, at_start)

    def check_ending(self, head: bytes, tail: bytes) -> InputError | None:
        return xml_envelopes.check_ending(head, tail)

    def notice_of_ending(self, tail: bytes) -> Notice | None:
        return service_replies.further_pages(tail)

    def parse(self, text: str) -> list[Field]:
        return (self.dialect is MARC and plain_fields(text)) or self.parse_any_form(text)

    def parse_any_form(self, text: str) -> list[Field]:
        if xml_envelopes.DELETION.match(text):
            return [(DELETION_NOTICE, "", "")]  # OAI-PMH names a deleted record by its PPN alone
        xml_envelopes.require_whole_record(text)
        heads, contents, unknown = [], [], []
        for element in _parsed(text):
            kind = str(element.tag).rpartition("}")[2]
            if kind == "datafield":
                get = element.get
                if self.dialect is MARC:
                    indicators = (get("ind1") or " ")[:1] + (get("ind2") or " ")[:1]
                else:
                    indicators = get("occurrence", "")
                heads.append((get("tag", ""), indicators))
                contents.append(_content(element, "code"))
            elif kind in ("controlfield", "leader"):
                tag = element.get("tag", "LDR")
                heads.append(("LDR" if tag.lower() in ("leader", "000") else tag, ""))
                contents.append(element.text or "")
                if "010" <= tag < "900":
                    refuse_loose_text(tag, element.text)
            elif kind in ("global", "owner"):  # PicaPlus-xml
                for field in element.iter("{*}tag"):
                    heads.append((field.get("id", ""), _occurrence(field.get("occ", ""))))
                    contents.append(_content(field, "id"))
            else:
                unknown.append((f"<{kind}>", "", ""))  # so that it is counted as left out
        if not heads:
            raise BadRecordError("the record has no fields")
        if not all(tag for tag, _ in heads):
            raise BadRecordError("a datafield has no tag")
        tidied = tidy_fields(END_OF_FIELD.join(contents))
        return [(tag, indicators, content) for (tag, indicators), content in zip(heads, tidied, strict=True)] + unknown

    def field_spans(self, text: str) -> list[Span]:
        return [match.span() for match in _FIELD.finditer(text) if match[1]]

    def render(self, field: Field, like: str = "") -> str:
        if _is_ppxml(like):
            return _ppxml_field(field, like)
        tag, indicators, content = field
        sample = re.search(rf"<({PREFIX})datafield[^<>]*>(\s*)<.*?(\s*)</\1datafield", like, re.DOTALL)
        prefix, before_subfield, before_end = sample.groups() if sample else ("", "\n      ", "\n    ")
        if tag == "LDR":
            return f"<{prefix}leader>{escape(content)}</{prefix}leader>"
        if is_control(field):
            return f'<{prefix}controlfield tag="{escape(tag)}">{escape(content)}</{prefix}controlfield>'
        if self.dialect is MARC:
            attributes = f' ind1="{escape(indicators[0])}" ind2="{escape(indicators[1])}"'
        else:
            attributes = f' occurrence="{escape(indicators)}"' if indicators else ""
        children = "".join(
            f'{before_subfield}<{prefix}subfield code="{escape(code)}">{escape(value, quote=False)}</{prefix}subfield>'
            for code, value in subfields(content)
        )
        return f'<{prefix}datafield tag="{escape(tag)}"{attributes}>{children}{before_end}</{prefix}datafield>'

    def show(self, field: Field, like: str = "") -> str:
        return self.shown_as.show(field)

    def write(self, fields: list[Field]) -> str:
        body = "".join(f"    {self.render(field)}\n" for field in fields)
        return f'  <record type="Authority">\n{body}  </record>\n'


MARCXML = XmlRecords("marcxml", MARC, ISO_2709)
PICA_XML = XmlRecords("pica-xml", PICA_PLUS, PICA_NORMALIZED)
