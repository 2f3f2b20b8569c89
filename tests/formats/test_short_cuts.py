"""Small fast paths of the readers, each against the general way."""

import random

from gndld.common.errors import BadRecordError
from gndld.formats.chunks import parse_record
from gndld.formats.detection import SYNTAXES
from gndld.formats.syntax.xml_envelopes import record_spans
from tests.support import how_many

XML_PIECES = [
    "<record>", '<record type="Authority">', "<m:record>", "</record>", "</m:record >", "<recordData>", "</recordData>",
    "<leader>", "</leader>", '<datafield tag="record">', "<m:controlfield/>", "record", "a record", "<", ">", "\n",
]  # fmt: skip


def test_records_in_xml_are_found_by_their_word_as_by_every_tag():
    chance, found = random.Random(1), 0
    for _ in range(how_many(3000, 50_000)):
        text = "".join(chance.choices(XML_PIECES, k=20))
        spans = list(record_spans(f"{text} present"))
        assert spans == list(record_spans(f"{text} deleted")), text  # that word rules the fast path out
        found += len(spans)
    assert found > 1000


def test_a_binary_record_is_refused_exactly_if_a_subfield_code_is_invalid():
    syntax = SYNTAXES["marc"]
    for code in map(chr, [*range(0x21, 0x7F), 0xE4, 0x416]):
        text = syntax.write([("LDR", "", "00000nz  a2200000nc 4500"), ("100", "1 ", f"\x1faMeier\x1f{code}Anna")])
        try:
            is_read = bool(parse_record(text, syntax))
        except BadRecordError:
            is_read = False
        assert is_read == (code.isascii() and code.isalnum()), code
