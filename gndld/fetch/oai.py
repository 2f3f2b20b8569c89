"""The changes to persons and bodies since a date, over OAI-PMH."""

import re
from collections.abc import Generator
from contextlib import suppress
from datetime import UTC, datetime

from gndld.common.errors import GndldError
from gndld.common.http_client import Client, ServiceError
from gndld.fetch.replies import Element, Page, ask, marc_records, text_at
from gndld.formats.dialects.marc import MARC
from gndld.formats.syntax.xml_records import MARCXML
from gndld.model import gnd_id
from gndld.model.record import BODY, DELETED, PERSON, Record

ENDPOINT = "https://services.dnb.de/oai/repository"
SETS = {"authorities:person": PERSON, "authorities:koerperschaft": BODY}
_RESTARTS = 3
_DATE_LENGTH = len("2026-01-31")


def moment(text: str) -> str:
    """A date, or a time in UTC, as OAI-PMH writes it. Such texts sort by time."""
    try:
        if german := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4})", text):
            day, month, year = german.groups()
            text = f"{year}-{int(month):02}-{int(day):02}"
        parsed = datetime.fromisoformat(text)
    except ValueError:
        raise GndldError(f'"{text}" is no date; write 2026-01-31 or 2026-01-31T12:00:00Z') from None
    if len(text) <= _DATE_LENGTH:
        return parsed.date().isoformat()
    return (parsed.astimezone(UTC) if parsed.tzinfo else parsed).strftime("%Y-%m-%dT%H:%M:%SZ")


class _TokenExpiredError(Exception):
    pass


class Harvest:
    """One set. Once its pages are through, `complete_until` is the time from which to ask next."""

    def __init__(self, client: Client, name: str, since: str) -> None:
        self.client = client
        self.name = name
        self.since = since
        self.complete_until = since
        self._seen: set[int] = set()  # hashes of records, so that a restart repeats none

    def pages(self) -> Generator[Page, None, None]:
        # The list has no order, so after an expired token it must be read again from its start.
        for _ in range(1 + _RESTARTS):
            with suppress(_TokenExpiredError):
                yield from self._whole_list()
                return
        raise ServiceError(f"{self.client.name}: the resumption token expires again and again; try again later")

    def _whole_list(self) -> Generator[Page, None, None]:
        request = {"metadataPrefix": "MARC21-xml", "set": self.name, "from": self.since}
        began = ""
        pages_seen = set()
        while True:
            reply = ask(self.client, ("OAI-PMH",), verb="ListRecords", **request)
            began = began or text_at(reply, "responseDate")
            self._check(reply)
            yield Page(self._new_records(reply), _list_size(reply))
            token = text_at(reply, "ListRecords/resumptionToken")
            if not token:
                # The service's own clock, and its first reading: what changed meanwhile comes again.
                self.complete_until = moment(began) if began else self.since
                return
            # Some services keep one token throughout, but then the records differ.
            has_headers = reply.find(".//{*}header") is not None
            first_id = text_at(reply, "ListRecords/record/header/identifier")
            fingerprint = (token, len(self._seen), has_headers, first_id)
            if fingerprint in pages_seen:
                raise ServiceError(f"{self.client.name}: the service sends the same page again and again")
            pages_seen.add(fingerprint)
            request = {"resumptionToken": token}

    def _check(self, reply: Element) -> None:
        error = reply.find("{*}error")
        code = None if error is None else error.get("code")
        if code == "badResumptionToken":
            raise _TokenExpiredError
        if code != "noRecordsMatch" and (code or reply.find("{*}ListRecords") is None):
            cause = f"{code or 'no list'} {text_at(reply, 'error')}".strip()
            raise ServiceError(f"{self.client.name}: the service refuses the request: {cause}")

    def _new_records(self, reply: Element) -> list[bytes]:
        records = []
        for item in reply.iterfind("{*}ListRecords/{*}record"):
            number = text_at(item, "header/identifier").rpartition("/")[2]
            is_deleted = item.find("{*}header[@status='deleted']") is not None
            found = marc_records(item)
            if not found and is_deleted:
                found = [self._deletion(number)]
            for record in found:
                if hash(record) not in self._seen:
                    self._seen.add(hash(record))
                    records.append(record)
        return records

    def _deletion(self, number: str) -> bytes:
        """A deleted header as the stub that DNB leaves. Only a person's record number is its GND id."""
        kind = SETS[self.name]
        record = Record(kind, gnd_id=gnd_id.parse(number) if kind == PERSON else "", number=number, status=DELETED)
        return MARCXML.write(MARC.write(record)).encode()


def _list_size(reply: Element) -> int | None:
    token = reply.find("{*}ListRecords/{*}resumptionToken")
    size = "" if token is None else token.get("completeListSize", "")
    return int(size) if size.isdecimal() else None
