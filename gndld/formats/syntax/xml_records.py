"""MARCXML and PICA XML, bare or in any envelope.

Each record is found in the text and parsed alone. So a broken one costs no other, a repair leaves
the rest of the file as it was, and no DTD is ever read.
"""

import re
from collections.abc import Iterator
from functools import cache
from html import escape, unescape
from typing import TYPE_CHECKING

from gndld.common.errors import FILE_IS_CUT_OFF, BadRecordError, CutOffError, CutOffRecordError, InputError
from gndld.formats.dialects.base import Dialect
from gndld.formats.dialects.marc import MARC
from gndld.formats.dialects.pica import PICA_PLUS
from gndld.formats.fields import END_OF_FIELD, MARK, Field, is_control, subfields, tidy_fields
from gndld.formats.syntax.base import CUT_WINDOW, Span, Syntax
from gndld.formats.syntax.iso2709 import ISO_2709
from gndld.formats.syntax.pica_normalized import PICA_NORMALIZED

if TYPE_CHECKING:
    from lxml import etree

_PREFIX = r"(?:[\w.-]+:)?"
_COMMENT = r"<!--.*?(?:-->|\Z)"
# An envelope has elements called "record" too, so a field must follow.
_START = rf"<{_PREFIX}record(?:\s[^<>]*)?>(?:\s|<!--[^>]*-->)*<{_PREFIX}(?:leader|controlfield|datafield)[\s>/]"
_DELETION = r"""<header\s[^<>]*status=["']deleted["']"""
_NEXT = re.compile(rf"{_COMMENT}|(?P<record>{_START})|(?P<deletion>{_DELETION})", re.DOTALL)
_END = re.compile(rf"</{_PREFIX}record\s*>")
_START_BYTES = re.compile(_START.encode())
_FIELD = re.compile(rf"{_COMMENT}|<({_PREFIX}(?:leader|controlfield|datafield))\b[^<>]*?(?:/>|>.*?</\1\s*>)", re.DOTALL)
_ROOT = re.compile(rb"<!--.*?-->|<(?P<name>[A-Za-z_][\w.:-]*)(?P<attributes>[^<>]*)>", re.DOTALL)
# How far from the end a closing tag is looked for.
_RECORD_END_WINDOW = 80
_ROOT_END_WINDOW = 4096
# SRU's diagnostic or OAI-PMH's error. An empty result is none.
_SERVICE_ERROR = re.compile(
    rf"<{_PREFIX}(?:diagnostic[\s>]|error\s+code=(?!.noRecordsMatch))(.*?)</{_PREFIX}(?:diagnostic|error)>", re.DOTALL
)


@cache
def _parser() -> "etree.XMLParser":
    from lxml import etree

    return etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)


def _parsed(text: str) -> "etree._Element":
    from lxml import etree

    # The prefixes are declared somewhere in the envelope.
    prefixes = set(re.findall(r"[<\s]([A-Za-z_][\w.-]*):", text[: text.find(">")])) - {"xml", "xmlns"}
    declarations = "".join(f' xmlns:{prefix}="urn:{index}"' for index, prefix in enumerate(prefixes))
    try:
        return etree.fromstring(f"<x{declarations}>{text}</x>", _parser())[0]
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? line \d+(, column \d+)?", "", error.msg)
        raise BadRecordError(f"the XML is broken: {cause}", (error.lineno or 1) - 1) from None


class XmlRecords(Syntax):
    header = '<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
    footer = "</collection>\n"

    def __init__(self, name: str, dialect: Dialect, shown_as: Syntax) -> None:
        self.name = name
        self.dialect = dialect
        self.shown_as = shown_as

    def cut(self, block: bytes) -> int:
        for window in (CUT_WINDOW, len(block)):
            starts = [match.start() for match in _START_BYTES.finditer(block, max(0, len(block) - window))]
            if starts:
                comment = block.rfind(b"<!--", 0, starts[-1])
                return comment if comment > block.rfind(b"-->", 0, starts[-1]) else starts[-1]
        return 0

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        match = _NEXT.search(text)
        while match:
            following = _NEXT.search(text, match.end())
            while following and not following.lastgroup:  # a comment
                following = _NEXT.search(text, following.end())
            if match["deletion"]:
                yield match.span()
            elif match["record"]:
                limit = following.start() if following else len(text)
                end = _END.search(text, match.end(), limit)
                yield match.start(), end.end() if end else limit
            match = following

    def check_ending(self, head: bytes, tail: bytes) -> InputError | None:
        if error := _SERVICE_ERROR.search(tail.decode(errors="replace")):
            return InputError(
                "the service answered with an error: " + unescape(re.sub(r"<[^>]*>|[>\"]", " ", error[1]))
            )
        if b"&lt;record" in head:
            return InputError("the records are packed as strings; ask the service for recordPacking=xml")
        root = next((match for match in _ROOT.finditer(head) if match["name"]), None)
        if not root or root["attributes"].endswith(b"/"):
            return None
        if re.search(rb"</%s\s*>" % re.escape(root["name"]), tail[-_ROOT_END_WINDOW:]):
            return None
        starts = list(_START_BYTES.finditer(tail))
        if starts and not _END.search(tail[starts[-1].start() :].decode("latin-1")):
            return None  # its last record says so
        return CutOffError(FILE_IS_CUT_OFF)

    def parse(self, text: str) -> list[Field]:
        if text.startswith("<header"):
            return [("097", "  ", f"{MARK}anotice")]  # OAI-PMH names a deleted record by its PPN alone
        if not _END.search(text[-_RECORD_END_WINDOW:]):
            raise CutOffRecordError
        heads, contents = [], []
        for element in _parsed(text):
            kind = str(element.tag).rpartition("}")[2]
            if kind == "datafield":
                get = element.get
                if self.dialect is MARC:
                    indicators = (get("ind1") or " ")[:1] + (get("ind2") or " ")[:1]
                else:
                    indicators = get("occurrence", "")
                heads.append((get("tag", ""), indicators))
                contents.append("".join([f"{MARK}{sub.get('code') or '?'}{sub.text or ''}" for sub in element]))
            elif kind in ("controlfield", "leader"):
                heads.append((element.get("tag", "LDR"), ""))
                contents.append(element.text or "")
        if not all(tag for tag, _ in heads):
            raise BadRecordError("a datafield has no tag")
        tidied = tidy_fields(END_OF_FIELD.join(contents))
        return [(tag, indicators, content) for (tag, indicators), content in zip(heads, tidied, strict=False)]

    def field_spans(self, text: str) -> list[Span]:
        return [match.span() for match in _FIELD.finditer(text) if match[1]]

    def render(self, field: Field, like: str = "") -> str:
        tag, indicators, content = field
        sample = re.search(rf"<({_PREFIX})datafield[^<>]*>(\s*)<.*?(\s*)</\1datafield", like, re.DOTALL)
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

    def listing(self, text: str) -> list[str]:
        return [self.show(field) for field in self.parse(text)]

    def write(self, fields: list[Field]) -> str:
        body = "".join(f"    {self.render(field)}\n" for field in fields)
        return f'  <record type="Authority">\n{body}  </record>\n'


MARCXML = XmlRecords("marcxml", MARC, ISO_2709)
PICA_XML = XmlRecords("pica-xml", PICA_PLUS, PICA_NORMALIZED)
