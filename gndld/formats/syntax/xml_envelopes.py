"""Finds the records in an XML file, bare or in any envelope, and whatever stands in their place.

Each record is found in the text and parsed alone. So a broken one costs no other, a repair leaves
the rest of the file as it was, and no DTD is ever read.
"""

import re
from collections.abc import Callable, Iterator

from gndld.common.errors import FILE_IS_CUT_OFF, BadRecordError, CutOffError, CutOffRecordError, InputError
from gndld.formats import service_replies
from gndld.formats.syntax.base import CUT_WINDOW, Span

_Search = Callable[[re.Pattern[str], str, int, int], re.Match[str] | None]

PREFIX = r"(?:[\w.-]+:)?"
COMMENT = r"<!--.*?(?:-->|\Z)"
_ATTRIBUTES = r"(?:\s[^<>]*)?"
_SPACE = r"(?:\s|<!--[^>]*-->)*"
_FIELD_NAME = "leader|controlfield|datafield"
# An envelope has elements called "record" too, so a field must follow. PICA import XML has its fields in <metadata>.
_START = rf"<{PREFIX}(?:record|metadata){_ATTRIBUTES}>{_SPACE}<{PREFIX}(?:{_FIELD_NAME}|global)[\s>/]"
_DELETION = rf"""<{PREFIX}header\s[^<>]*status=["']deleted["']"""
_NEXT = re.compile(rf"{COMMENT}|(?P<record>{_START})|(?P<deletion>{_DELETION})", re.DOTALL)
_END = re.compile(rf"</{PREFIX}(?:record|metadata)\s*>")
_START_TEXT = re.compile(_START)
_START_BYTES = re.compile(_START.encode())
DELETION = re.compile(_DELETION)

_ENVELOPE_CHILD = r"header|metadata|collection|record\w*"
# What stands where a record should, and is none.
_NO_RECORD = re.compile(
    rf"{COMMENT}"
    rf"|<{PREFIX}(?:record|metadata|recordData){_ATTRIBUTES}>{_SPACE}"
    rf"<(?!{PREFIX}(?:{_ENVELOPE_CHILD})[\s>/])(?P<foreign>[A-Za-z_][\w.:-]*)"
    rf"|(?P<empty><{PREFIX}record{_ATTRIBUTES}(?:/>|>[^<]*</))"
    rf"|(?P<stray><{PREFIX}(?:{_FIELD_NAME}|subfield|subf)[\s>/]).*",
    re.DOTALL,
)
_SHORTEST_NO_RECORD = len("<record/>")
# All that a reply or collection with no records holds, up to where a service adds what it likes.
_ELEMENTS_OF_EMPTY_FILE = frozenset(
    "collection records OAI-PMH responseDate request error ListRecords GetRecord resumptionToken "  # noqa: SIM905
    "searchRetrieveResponse version numberOfRecords nextRecordPosition resultSetId resultSetIdleTime "
    "resultCountPrecision diagnostics".split()
)
_FREE_ELEMENTS = ("echoedSearchRetrieveRequest", "extraResponseData")
_ELEMENT = re.compile(rb"<!--.*?-->|<(?P<name>[A-Za-z_][\w.:-]*)(?P<attributes>[^<>]*)>", re.DOTALL)
# How far from the end a closing tag is looked for.
_RECORD_END_WINDOW = 80
_ROOT_END_WINDOW = 4096
# SRU's diagnostic or OAI-PMH's error. An empty result is none.
_SERVICE_ERROR = re.compile(
    rf"<{PREFIX}(?:diagnostic[\s>]|error\s+code=(?!.noRecordsMatch))(.*?)</{PREFIX}(?:diagnostic|error)>", re.DOTALL
)


def cut(block: bytes) -> int:
    for window in (CUT_WINDOW, len(block)):
        starts = [match.start() for match in _START_BYTES.finditer(block, max(0, len(block) - window))]
        if starts:
            comment = block.rfind(b"<!--", 0, starts[-1])
            return comment if comment > block.rfind(b"-->", 0, starts[-1]) else starts[-1]
    return 0


def record_spans(text: str, at_start: bool = True) -> Iterator[Span]:
    gap_start = 0
    # Hot path: where only a tag with the word "record" can matter, that word is looked for, and not every tag tried.
    search: _Search = (
        re.Pattern.search if "<!--" in text or "metadata" in text or "deleted" in text else _search_record_tags
    )
    match = _next_record(text, 0, search)
    if not at_start:  # a chunk opens with a record, or with the rest of one that was reported as too large
        gap_start = match.start() if match else len(text)
    while match:
        following = _next_record(text, match.end(), search)
        yield from _spans_of_no_record(text, gap_start, match.start())
        gap_start = match.end()
        if match["record"]:
            limit = following.start() if following else len(text)
            end = search(_END, text, match.end(), limit)
            gap_start = end.end() if end else limit
        yield match.start(), gap_start
        match = following
    yield from _spans_of_no_record(text, gap_start, len(text))


def _search_record_tags(pattern: re.Pattern[str], text: str, start: int, end: int) -> re.Match[str] | None:
    position = start
    while (word := text.find("record", position, end)) >= 0:
        tag = text.rfind("<", start, word)
        if tag >= 0 and (match := pattern.match(text, tag, end)):
            return match
        position = text.find("<", word, end)
        if position < 0:
            break
    return None


def _next_record(text: str, position: int, search: _Search) -> re.Match[str] | None:
    match = search(_NEXT, text, position, len(text))
    while match and not match.lastgroup:  # a comment
        match = _NEXT.search(text, match.end())
    return match


def _spans_of_no_record(text: str, start: int, end: int) -> Iterator[Span]:
    if end - start < _SHORTEST_NO_RECORD:
        return
    while match := _NO_RECORD.search(text, start, end):
        start = match.end()
        if match.lastgroup:
            yield match.span()
            if match["foreign"]:  # what it holds is part of the same error
                closing = text.find(f"</{match['foreign']}>", start, end)
                start = max(start, closing)


def require_whole_record(text: str) -> None:
    """Raise BadRecordError for a span that is no record, or only the start of one."""
    if _START_TEXT.match(text):
        if not _END.search(text[-_RECORD_END_WINDOW:]):
            raise CutOffRecordError
    elif (match := _NO_RECORD.match(text)) and match["foreign"]:
        raise BadRecordError(f"the record holds <{match['foreign']}>, which is neither MARCXML nor PICA XML")
    elif match and match["empty"]:
        raise BadRecordError("the record has no fields")
    else:
        raise BadRecordError("these fields stand outside of any <record>")


def check_ending(head: bytes, tail: bytes) -> InputError | None:
    if error := _SERVICE_ERROR.search(tail.decode(errors="replace")):
        return InputError(service_replies.service_error(error[0].encode()))
    if re.search(rf"&lt;{PREFIX}(?:record|RDF)".encode(), head):
        return InputError("the records are packed as strings; ask the service for recordPacking=xml")
    root = next((match for match in _ELEMENT.finditer(head) if match["name"]), None)
    if not root or root["attributes"].endswith(b"/"):
        return None
    if re.search(rb"</%s\s*>" % re.escape(root["name"]), tail[-_ROOT_END_WINDOW:]):
        return _unknown_content(tail) if tail.startswith(head) else None
    starts = list(_START_BYTES.finditer(tail))
    if starts and not _END.search(tail[starts[-1].start() :].decode("latin-1")):
        return None  # its last record says so
    return CutOffError(FILE_IS_CUT_OFF)


def _unknown_content(whole_file: bytes) -> InputError | None:
    """The error for a file that has no records, and is not empty either."""
    if next(record_spans(whole_file.decode("latin-1")), None):
        return None
    for match in _ELEMENT.finditer(whole_file):
        name = (match["name"] or b"").decode().rpartition(":")[2]
        if name in _FREE_ELEMENTS:
            break
        if name and name not in _ELEMENTS_OF_EMPTY_FILE:
            return InputError(f"the XML holds <{name}>, and no MARC or PICA record")
    return service_replies.missing_records(whole_file)
