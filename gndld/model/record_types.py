"""The types of GND records. All that differs between them in the catalogue formats is a column of this table."""

from typing import NamedTuple

# A record's kind is the second letter of PICA3 005.
PERSON, UNDIFFERENTIATED, BODY = "p", "n", "b"
CONFERENCE, PLACE, SUBJECT, WORK = "f", "g", "s", "u"


class RecordType(NamedTuple):
    name: str
    kind: str
    tag_end: str  # of its names and of links to it: "50" for 150, 450, 550 and 750
    entity_letter: str  # with which its entity codes begin
    part_codes: str  # the PICA subfields of its names; a person's name has parts of its own
    aleph_code: str  # with which Aleph opens its names


RECORD_TYPES = (
    RecordType("person", PERSON, tag_end="00", entity_letter="p", part_codes="", aleph_code="p"),
    RecordType("body", BODY, tag_end="10", entity_letter="k", part_codes="abgnx", aleph_code="k"),
    RecordType("conference", CONFERENCE, tag_end="11", entity_letter="v", part_codes="abgnxdc", aleph_code="e"),
    RecordType("place", PLACE, tag_end="51", entity_letter="g", part_codes="agxz", aleph_code="g"),
    RecordType("subject", SUBJECT, tag_end="50", entity_letter="s", part_codes="agx", aleph_code="s"),
    RecordType("work", WORK, tag_end="30", entity_letter="w", part_codes="afghklmnoprsx", aleph_code="t"),
)
BY_KIND = {record_type.kind: record_type for record_type in RECORD_TYPES} | {UNDIFFERENTIATED: RECORD_TYPES[0]}
BY_TAG_END = {record_type.tag_end: record_type for record_type in RECORD_TYPES}
BY_ENTITY_LETTER = {record_type.entity_letter: record_type for record_type in RECORD_TYPES}

FAMILY = "family"  # a person by its kind, but a type of its own to users
TYPE_NAMES = ("person", FAMILY, *(record_type.name for record_type in RECORD_TYPES[1:]))
# What stands among authority records and is none.
SKIPPED_KINDS = {"title": "title record", "notice": "deletion notice"}


def type_name(kind: str, is_family: bool) -> str:
    return FAMILY if is_family and kind == PERSON else BY_KIND[kind].name


def tags(block: str) -> list[str]:
    """The tag of each type in a block: 400, 410 and so on for "4"."""
    return [block + tag_end for tag_end in BY_TAG_END]
