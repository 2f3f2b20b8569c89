"""Records by query and by id, over SRU 1.1."""

from collections.abc import Callable, Iterable, Iterator

from gndld.common.errors import InputError, Notice, Place
from gndld.common.http_client import Client, ServiceError
from gndld.fetch.replies import Element, Page, ask, marc_records, text_at
from gndld.formats.syntax.xml_records import MARCXML
from gndld.model import gnd_id
from gndld.pipeline.entries import catalogue_entry
from gndld.pipeline.settings import Settings

ENDPOINT = "https://services.dnb.de/sru/authorities"
PAGE_SIZE = 100
CEILING = 99_000  # the last position at which a page may begin
IDS_A_REQUEST = 50
_DIAGNOSTICS = {
    "1": "the service has an internal error",
    "2": "the service is unavailable for now",
    "7": "a parameter is missing",
    "8": "a parameter is not supported",
    "10": "the query has a syntax error",
    "16": "the query uses an index that the service does not have",
    "19": "the query uses a relation that the service does not have",
    "61": "the result goes beyond the service's ceiling",
    "66": "the service does not offer MARC21-xml",
}
Report = Callable[[InputError | Notice], None]


def _diagnostic(reply: Element) -> str:
    diagnostic = next(reply.iter("{*}diagnostic"), None)
    if diagnostic is None:
        return ""
    meaning = _DIAGNOSTICS.get(text_at(diagnostic, "uri").rpartition("/")[2], "the service refuses the request")
    details = "; ".join(filter(None, (text_at(diagnostic, "message"), text_at(diagnostic, "details"))))
    return f"{meaning} ({details or text_at(diagnostic, 'uri')})"


def by_query(client: Client, query: str, report: Report) -> Iterator[Page]:
    position = 1
    while True:
        reply = ask(
            client,
            ("searchRetrieveResponse", "diagnostics"),
            version="1.1",
            operation="searchRetrieve",
            query=query,
            recordSchema="MARC21-xml",
            maximumRecords=PAGE_SIZE,
            startRecord=position,
        )
        records = marc_records(reply)
        diagnostic = _diagnostic(reply)
        stated = text_at(reply, "numberOfRecords")
        if not records and position == 1 and (diagnostic or not stated.isdecimal()):
            raise ServiceError(client.name, diagnostic or "the reply does not say how many records there are")
        if position == 1:
            total = int(stated) if stated.isdecimal() else len(records)
        if total > CEILING:
            raise ServiceError(
                client.name,
                f"the query finds {total} records, beyond the service's ceiling of {CEILING}; "
                "narrow it, or start from a dump",
            )
        if position <= total and not records:
            cause = diagnostic or "the rest may lie beyond its ceiling"
            report(InputError(f"the service gave only {position - 1} of {total} records: {cause}", Place(client.name)))
        elif diagnostic:
            report(InputError(diagnostic, Place(client.name)))
        yield Page(records, total)
        position += max(len(records), len(reply.findall("{*}records/{*}record")))
        if not records or position > total:
            return


def checked_ids(texts: Iterable[tuple[str, Place]], report: Report) -> list[str]:
    ids = []
    for text, place in texts:
        if not (found := gnd_id.parse(text)):
            report(InputError(f'"{text[:60]}" is no GND id or address', place))
        elif gnd_id.check_digit(found) != found[-1]:
            report(InputError(f"{found} fails its check digit, and is not asked for", place))
        else:
            ids.append(found)
    return list(dict.fromkeys(ids))


def by_id(client: Client, ids: list[str], report: Report) -> Iterator[Page]:
    for start in range(0, len(ids), IDS_A_REQUEST):
        batch = ids[start : start + IDS_A_REQUEST]
        query = " or ".join(f"nid={wanted}" for wanted in batch)
        records = [record for page in by_query(client, query, report) for record in page.records]
        fates = _fates(records, client.name)
        for wanted in batch:
            if wanted not in fates:
                report(InputError(f"{wanted} is unknown to the service"))
            elif fates[wanted]:
                report(Notice(f"{wanted} {fates[wanted]}"))
        yield Page(records, len(ids))


def _fates(records: list[bytes], service: str) -> dict[str, str]:
    """What has become of each id that the records name; empty for one that is in use."""
    own: dict[str, str] = {}
    former: dict[str, str] = {}
    for text in records:
        if raw := catalogue_entry(text.decode().strip(), MARCXML, Place(service), Settings()).raw:
            record = raw.record
            if record.replaced_by:
                own[record.gnd_id] = f"was merged into {record.replaced_by}"
            elif record.status:
                own[record.gnd_id] = f"was {record.status}"
            else:
                own[record.gnd_id] = ""
            for former_id in record.former_ids:  # such as (DE-588)118540238
                former[former_id.partition(")")[2]] = f"was merged into {record.gnd_id}"
    return former | own
