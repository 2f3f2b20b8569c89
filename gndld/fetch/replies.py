"""The XML of a service's reply, and the MARC records in it."""

import re
from typing import Any, NamedTuple

from lxml import etree

from gndld.common.http_client import ATTEMPTS, Client, PassingError, ServiceError
from gndld.formats.syntax.xml_records import MARCXML

Element = Any
PAUSE = 0.25  # seconds between two requests
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)


class Page(NamedTuple):
    records: list[bytes]  # MARCXML
    expected: int | None = None  # how many the whole request will give, if that is known


def collection(records: list[bytes]) -> bytes:
    return MARCXML.header.encode() + b"".join(records) + MARCXML.footer.encode()


def ask(client: Client, roots: tuple[str, ...], attempts: int = ATTEMPTS, /, **parameters: str | int) -> Element:
    """The root of the reply, which must have one of these names."""

    def parsed(body: bytes) -> Element:
        if re.search(rb"(?i)<(!doctype html|html)\b", body[:2000]):
            raise ServiceError(
                client.name, "the answer is an HTML page, not XML; the service may be down, or the address wrong"
            )
        if body.strip() and not body.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            raise ServiceError(client.name, "the answer is not XML")
        try:
            root = etree.fromstring(body.lstrip(), _PARSER)
        except etree.XMLSyntaxError:
            raise PassingError("the reply is cut off or broken") from None
        if etree.QName(root).localname not in roots:
            raise ServiceError(client.name, f"the answer is no {roots[0]}; check --endpoint")
        return root

    return client.request("GET", parsed, attempts, params=parameters)


def text_at(element: Element, path: str) -> str:
    """The text at a path of local names."""
    in_any_namespace = "/".join("{*}" + name for name in path.split("/"))
    return " ".join(element.findtext(in_any_namespace, "").split())


def marc_records(element: Element) -> list[bytes]:
    records = (
        record
        for record in element.iterfind(".//{*}record")
        if record.find("{*}leader") is not None or record.find("{*}datafield") is not None
    )
    return [b"  " + etree.tostring(record, encoding="utf-8", with_tail=False) + b"\n" for record in records]
