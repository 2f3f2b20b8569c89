"""The fast path for MARCXML gives what the XML parser gives, or leaves the record to it."""

import random
import re

import pytest

from gndld.formats.syntax.plain_marcxml import plain_fields
from gndld.formats.syntax.xml_records import MARCXML
from tests.formats.fuzzing import mutated
from tests.formats.samples import samples

RECORDS = re.findall(r"<record.*?</record>", samples()["marcxml"].decode(), re.DOTALL)
PIECES = [*"\"'<>&\r\n\t \x98\x0cé", "&amp;", "&lt;", "&#152;", "&#x9C;", "&#31;", "&amp;lt;", "&#13;", '">', "]]>"]


@pytest.mark.parametrize("record", RECORDS)
@pytest.mark.parametrize("prefix", ["", "marc:"])
def test_both_paths_give_the_same(record, prefix):
    record = re.sub("<(/?)", rf"<\1{prefix}", record)
    assert plain_fields(record) == MARCXML.parse_any_form(record)
    taken = 0
    for seed in range(600):
        chance = random.Random(seed)
        at = chance.choice([match.end() for match in re.finditer('">|[a-z] ', record)])
        changed = record[:at] + "".join(chance.choices(PIECES, k=2)) + record[at:]
        text = mutated(record.encode(), chance).decode(errors="replace") if seed % 2 else changed
        if (fields := plain_fields(text)) is not None:
            assert fields == MARCXML.parse_any_form(text), seed
            taken += 1
    assert taken > 30
