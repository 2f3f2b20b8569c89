"""MARC and PICA+ as JSON: a record is an array of field arrays, or an object with "fields".

Records may stand alone, in an array, or one after another.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from gndld.common.errors import FILE_IS_CUT_OFF, BadRecordError, CutOffError, CutOffRecordError, InputError
from gndld.formats.dialects.base import Dialect
from gndld.formats.dialects.marc import MARC
from gndld.formats.dialects.pica import PICA_PLUS
from gndld.formats.fields import INVALID_CODE, MARK, Field, refuse_loose_text, subfields, tidy
from gndld.formats.syntax.base import Span, Syntax
from gndld.formats.syntax.iso2709 import ISO_2709
from gndld.formats.syntax.pica_normalized import PICA_NORMALIZED

_SCALAR_MEMBER = r'\s*"[^"]{0,40}"\s*:\s*(?:"[^"]{0,200}"|[\w.-]{1,20})\s*,'
_ARRAY_START = r'\[\s*(?=\[\s*"\w{3}[A-Z@]?"\s*,)'  # [["001", …
_OBJECT_START = rf'\{{(?:{_SCALAR_MEMBER}){{0,8}}\s*"fields"\s*:\s*\['  # {"leader": "…", "fields": [
RECORD_START = f"{_ARRAY_START}|{_OBJECT_START}"
_CONTROL_CODE = "_"  # stands for the text of a control field
_START = re.compile(RECORD_START)
_START_BYTES = re.compile(RECORD_START.encode())
# A member with a plain value, or the name of the one that the next record is, or opens.
_WRAPPING = re.compile(r'"[^"]{0,40}"\s*:\s*(?:"[^"]{0,200}"|[\w.-]{1,20}|\[?\s*\Z)')
_UNFINISHED_VALUE = re.compile(r"[\\\w]{0,6}\s*")
_GAP = re.compile(r"[\s,]*")
_DECODER = json.JSONDecoder()


class JsonRecords(Syntax):
    separator = ","

    def __init__(self, name: str, dialect: Dialect, shown_as: Syntax) -> None:
        self.name = name
        self.dialect = dialect
        self.shown_as = shown_as

    def cut(self, block: bytes) -> int:
        return max((match.start() for match in _START_BYTES.finditer(block)), default=0)

    def record_spans(self, text: str, at_start: bool) -> Iterator[Span]:
        starts = [match.start() for match in _START.finditer(text)]
        if at_start:
            yield from _broken_span(text, 0, starts[0] if starts else len(text))
        for start, limit in zip(starts, [*starts[1:], len(text)], strict=False):
            try:
                end = start + _DECODER.raw_decode(text[start:limit])[1]
            except (ValueError, RecursionError):
                end = limit
            yield start, end
            yield from _broken_span(text, end, limit)

    def check_ending(self, head: bytes, tail: bytes) -> InputError | None:
        in_array = re.match(rb"\s*\[\s*(\{|\[\s*\[)", head)
        if in_array and tail.rstrip()[-1:] in (b"}", b",") and _ends_between(tail):
            return CutOffError(FILE_IS_CUT_OFF)
        return None

    def parse(self, text: str) -> list[Field]:
        try:
            record = json.loads(text)
            fields = [self._field(item) for item in (record if isinstance(record, list) else record["fields"])]
            if isinstance(record, dict) and "leader" in record:
                fields.append(("LDR", "", _string(record["leader"])))
            return fields
        except json.JSONDecodeError as error:
            if error.msg.startswith("Unterminated string") or _UNFINISHED_VALUE.fullmatch(text, error.pos):
                raise CutOffRecordError from None
            raise BadRecordError(f"the JSON is broken: {error.msg}", error.lineno - 1) from None
        except RecursionError:
            raise BadRecordError("the JSON is nested too deeply") from None
        except (ValueError, LookupError, TypeError, AttributeError):
            raise BadRecordError(f"this JSON is no record in the form {self.name}") from None

    def _field(self, item: Any) -> Field:
        if isinstance(item, list):  # tag, indicators or occurrence, then codes and values in turn
            first_code = 3 if self.dialect is MARC else 2
            tag, heads, rest = item[0], item[1:first_code], item[first_code:]
            pairs = list(zip(rest[::2], rest[1::2], strict=True))
        elif "name" in item:
            tag = item["name"]
            heads = [item.get("occurrence")]
            pairs = [(sub["name"], sub["value"]) for sub in item["subfields"]]
        else:
            ((tag, body),) = item.items()
            body = {"subfields": [{_CONTROL_CODE: body}]} if isinstance(body, str) else body
            heads = [body.get("ind1"), body.get("ind2")]
            pairs = [pair for sub in body["subfields"] for pair in sub.items()]
        if not tag[0].isalnum():
            raise ValueError(tag)
        clean = [
            (code if len(code) == 1 else INVALID_CODE, re.sub("[\x1d-\x1f]", " ", value or "")) for code, value in pairs
        ]
        if clean and clean[0][0] == _CONTROL_CODE:
            _, value = clean.pop(0)
            refuse_loose_text(_string(tag), value)
            if value.strip() or not clean:  # Catmandu may open a data field with an empty one
                return tag, "", tidy(value)
        indicators = "".join((head or " ")[0] for head in heads) if self.dialect is MARC else heads[0] or ""
        return _string(tag), _string(indicators), tidy("".join(MARK + code + value for code, value in clean))

    def field_spans(self, text: str) -> list[Span]:
        opening = re.search(r'^\[|"fields"\s*:\s*\[', text)
        spans = []
        position = opening.end() if opening else len(text)
        while (gap := _GAP.match(text, position)) and text[gap.end() : gap.end() + 1] in ("[", "{"):
            position = _DECODER.raw_decode(text, gap.end())[1]
            spans.append((gap.end(), position))
        return spans

    def render(self, field: Field, like: str = "") -> str:
        tag, indicators, content = field
        pairs = subfields(content)
        item: Any
        if like.startswith("["):
            heads = list(indicators) if self.dialect is MARC else [indicators or None]
            item = [tag, *heads, *(part for pair in pairs for part in pair)]
        elif self.dialect is MARC:
            item = {
                tag: {
                    "ind1": indicators[0],
                    "ind2": indicators[1],
                    "subfields": [{code: value} for code, value in pairs],
                }
            }
        else:
            item = {"name": tag, "subfields": [{"name": code, "value": value} for code, value in pairs]}
        return json.dumps(item, ensure_ascii=False, separators=(",", ":"))

    def show(self, field: Field, like: str = "") -> str:
        return self.shown_as.show(field)


def _broken_span(text: str, start: int, end: int) -> Iterator[Span]:
    """Anything between two records is a broken one, unless it only wraps them, as Catmandu does."""
    gap = text[start:end]
    if _WRAPPING.sub("", gap).strip(" \t\r\n,[]{}\x1e\ufeff"):
        yield end - len(gap.lstrip(" \t\r\n,")), end


def _string(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value


def _ends_between(tail: bytes) -> bool:
    """Whether the last record is whole. If it is not, it says so itself."""
    starts = [match.start() for match in _START_BYTES.finditer(tail)]
    try:
        return bool(starts and _DECODER.raw_decode(tail[starts[-1] :].decode("latin-1")))
    except (ValueError, RecursionError):
        return False


MARC_JSON = JsonRecords("marc-json", MARC, ISO_2709)
PICA_JSON = JsonRecords("pica-json", PICA_PLUS, PICA_NORMALIZED)
