"""The requests of OAI-PMH: the list of one set's changes in one window."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from http import HTTPStatus

from gndld.common.errors import GndldError
from gndld.common.http_client import Client, ServiceError, UnavailableError, WaitError
from gndld.fetch.replies import Element, Page, ask, marc_records, text_at
from gndld.fetch.sets import OaiSet
from gndld.fetch.windows import Window, moment
from gndld.formats.dialects.marc import MARC
from gndld.formats.syntax.xml_records import MARCXML
from gndld.model import gnd_id
from gndld.model.record import DELETED, Record
from gndld.model.record_types import PERSON

ENDPOINT = "https://services.dnb.de/oai/repository"
_RESTARTS = 3


class BrokenListError(ServiceError):
    """The service began a list, and did not bring it to its end."""


class _BadArgumentError(ServiceError):
    pass


class _TokenExpiredError(ServiceError):
    pass


_ERRORS = {"badArgument": _BadArgumentError, "badResumptionToken": _TokenExpiredError}


class Repository:
    """A service, and what its replies have shown about it."""

    def __init__(self, client: Client) -> None:
        self.client = client
        self.knows_only_days = False
        # The service's own clock at its first reply. What changes later may be missing from a list.
        self.first_reply_at: datetime | None = None

    def now(self) -> datetime:
        return max(filter(None, (datetime.now(UTC), self.first_reply_at)))

    def is_down(self) -> bool:
        try:
            self._ask(attempts=1, verb="Identify")
        except ServiceError as error:
            return isinstance(error, UnavailableError | WaitError)
        return False

    def pages(self, oai_set: OaiSet, window: Window, attempts: int) -> Iterator[Page]:
        """The list has no order, so after an expired token it comes again from its start."""
        for _ in range(_RESTARTS):
            with suppress(_TokenExpiredError):
                yield from self._whole_list(oai_set, window, attempts)
                return
        try:
            yield from self._whole_list(oai_set, window, attempts)
        except _TokenExpiredError as error:
            raise BrokenListError(error.service, f"the token expires again and again; {error.cause}") from None

    def _whole_list(self, oai_set: OaiSet, window: Window, attempts: int) -> Iterator[Page]:
        reply = self._first_reply(oai_set, window, attempts)
        pages_seen = set()
        received = 0
        size = None
        without_record: list[str] = []
        while True:
            items = reply.findall("{*}ListRecords/{*}record")
            received += len(items)
            size = _list_size(reply) or size  # the protocol lets a service revise it
            by_item = [_records(item, oai_set) for item in items]
            records = [record for of_item in by_item for record in of_item]
            without_record += [
                text_at(item, "header/identifier") for item, found in zip(items, by_item, strict=True) if not found
            ]
            yield Page(records, size)
            token = text_at(reply, "ListRecords/resumptionToken")
            if not token:
                break
            # Some services keep one token throughout, but then the records differ.
            fingerprint = (token, hash(tuple(records)))
            if fingerprint in pages_seen:
                raise BrokenListError(self.client.name, "the service sends the same page again and again")
            pages_seen.add(fingerprint)
            reply = self._next_reply(token, attempts)
        if without_record:
            raise BrokenListError(self.client.name, f'the item "{without_record[0]}" holds no MARC record')
        if size and received < size:
            cause = f"the list ends after {received} of {size} records (its completeListSize)"
            raise BrokenListError(self.client.name, cause)

    def _first_reply(self, oai_set: OaiSet, window: Window, attempts: int) -> Element:
        request = {"metadataPrefix": "MARC21-xml", "set": oai_set.name}
        if not self.knows_only_days and not window.is_whole_days:
            try:
                return self._list(request | window.arguments(as_days=False), attempts)
            except ServiceError as error:
                if not isinstance(error, _BadArgumentError) and error.status != HTTPStatus.BAD_REQUEST:
                    raise
                # Every service must take days. Seconds are optional.
                if "hh" in self._granularity():
                    raise
                self.knows_only_days = True
        return self._list(request | window.arguments(as_days=True), attempts)

    def _granularity(self) -> str:
        with suppress(ServiceError):
            return text_at(self._ask(attempts=1, verb="Identify"), "Identify/granularity")
        return ""

    def _next_reply(self, token: str, attempts: int) -> Element:
        try:
            return self._list({"resumptionToken": token}, attempts)
        except (_TokenExpiredError, UnavailableError, WaitError):
            raise
        except ServiceError as error:
            raise BrokenListError(error.service, error.cause) from None

    def _list(self, request: dict[str, str], attempts: int) -> Element:
        reply = self._ask(attempts, verb="ListRecords", **request)
        errors = [(error.get("code", ""), " ".join(error.itertext())) for error in reply.iterfind("{*}error")]
        is_continued = "resumptionToken" in request  # a token promises more records
        if refusals := [(code, text) for code, text in errors if code != "noRecordsMatch" or is_continued]:
            explanation = "; ".join(f"{code} {text}".strip() for code, text in refusals)
            error_type = _ERRORS.get(refusals[0][0], ServiceError)
            raise error_type(self.client.name, f"the service refuses the request: {explanation}")
        if not errors and reply.find("{*}ListRecords") is None:
            raise ServiceError(self.client.name, "the reply holds no list")
        return reply

    def _ask(self, attempts: int, **parameters: str) -> Element:
        reply = ask(self.client, ("OAI-PMH",), attempts, **parameters)
        if not self.first_reply_at:
            with suppress(GndldError):  # without the service's clock, no mark moves
                self.first_reply_at = moment(text_at(reply, "responseDate"))
        return reply


def _records(item: Element, oai_set: OaiSet) -> list[bytes]:
    records = marc_records(item)
    if not records and item.find("{*}header[@status='deleted']") is not None:
        return [_deletion(text_at(item, "header/identifier").rpartition("/")[2], oai_set.kind)]
    return records


def _deletion(number: str, kind: str) -> bytes:
    """A deleted header as the stub that DNB leaves. Only a person's record number is its GND id."""
    record = Record(kind, gnd_id=gnd_id.parse(number) if kind == PERSON else "", number=number, status=DELETED)
    return MARCXML.write(MARC.write(record)).encode()


def _list_size(reply: Element) -> int | None:
    token = reply.find("{*}ListRecords/{*}resumptionToken")
    size = "" if token is None else token.get("completeListSize", "")
    return int(size) if size.isdecimal() else None
