"""Replies in the formats of the SRU and OAI-PMH services."""

import re

import pytest
from click.testing import CliRunner

from gndld.cli import gndld
from gndld.common import http_client
from gndld.fetch import replies
from tests.support import converted, numbered_id


def marc(pica3):
    record = re.search(r"<record.*</record>", converted(pica3, "marcxml").decode(), re.S)[0]
    return record.replace("<record", '<record xmlns="http://www.loc.gov/MARC21/slim"', 1)


def person(number, name="Anna"):
    return marc(f"005 Tp1\n035 gnd/{numbered_id(number)}\n100 Nummer{number}, {name}")


def sru(records, total=None, diagnostic=None):
    items = "".join(
        f"<record><recordSchema>MARC21-xml</recordSchema><recordData>{record}</recordData></record>"
        for record in records
    )
    problem = (
        '<diagnostics><diag:diagnostic xmlns:diag="http://www.loc.gov/zing/srw/diagnostic/">'
        f"<diag:uri>info:srw/diagnostic/1/{diagnostic}</diag:uri><diag:details>xyz</diag:details>"
        "</diag:diagnostic></diagnostics>"
    )
    return (
        '<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/"><version>1.1</version>'
        f"<numberOfRecords>{len(records) if total is None else total}</numberOfRecords><records>{items}</records>"
        f"{problem if diagnostic else ''}</searchRetrieveResponse>"
    )


def oai(records=(), token="", deleted=(), error="", now="2026-02-01T03:00:00Z"):
    items = [f"<header><identifier>oai:x/{hash(r)}</identifier></header><metadata>{r}</metadata>" for r in records]
    items += [f'<header status="deleted"><identifier>oai:dnb.de/authorities/{n}</identifier></header>' for n in deleted]
    listed = "".join(f"<record>{item}</record>" for item in items) + f"<resumptionToken>{token}</resumptionToken>"
    body = f"<ListRecords>{listed}</ListRecords>" if items else f'<error code="{error or "noRecordsMatch"}"/>'
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>{now}</responseDate>{body}</OAI-PMH>'


def fetch(address, *arguments, types="person,body"):
    """Run `gndld fetch` against this address, with short pauses."""
    if types and "--since" in arguments:
        arguments = (*arguments, "--type", types)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(replies, "PAUSE", 0)
        patch.setattr(http_client, "FIRST_WAIT", 0.001)
        return CliRunner(catch_exceptions=False).invoke(gndld, ["fetch", "--endpoint", address, *map(str, arguments)])
