"""What a reply of SRU or OAI-PMH says about itself, whatever form its records have."""

import re
from html import unescape

from gndld.common.errors import InputError, Notice

_PREFIX = r"(?:[\w.-]+:)?"
_LONGEST_ERROR = 300


def plain_text(xml: bytes) -> str:
    return " ".join(unescape(re.sub(rb"<[^>]*>", b" ", xml).decode(errors="replace")).split())


def _text_of(name: str, xml: bytes) -> str:
    match = re.search(rf"<{_PREFIX}{name}(?:\s[^<>]*)?(?<!/)>([^<]*)".encode(), xml)
    return plain_text(match[1]) if match else ""


def service_error(element: bytes) -> str:
    """The cause for SRU's diagnostic or OAI-PMH's error."""
    code = re.match(rb"""<[^<>]*\scode=["'](\w+)""", element)
    name = code[1].decode() if code else _text_of("uri", element)
    message = _text_of("message", element) or _text_of("details", element)
    if code or not (name or message):
        message = plain_text(element)
    said = f"{name} {message}".strip()
    return f"the service answered with an error: {said[:_LONGEST_ERROR]}"


def missing_records(reply: bytes) -> InputError | None:
    """For a reply that holds no record."""
    count = _text_of("numberOfRecords", reply)
    if not (count.isdigit() and count.strip("0")):
        return None
    return InputError(
        f"the reply says numberOfRecords {count}, but holds no record; check startRecord and maximumRecords"
    )


def further_pages(xml: bytes) -> Notice | None:
    if b"resumptionToken" in xml and _text_of("resumptionToken", xml):
        return Notice("the reply is one page of several: it has a resumptionToken for the next")
    return None
