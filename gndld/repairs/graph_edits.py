"""Edits of a record as changes to its triples. Triples that an edit does not concern stay."""

from copy import copy

from gndld.description import Description, Triple
from gndld.formats.dialects.base import Edit
from gndld.mapping.to_graph import describe, digest
from gndld.record import PROFESSION_CODES, Link, Record
from gndld.terms import GNDLD, literal
from gndld.vocabulary import Vocabulary


def edited(record: Record, edits: list[Edit]) -> Record:
    record = copy(record)
    for edit in edits:
        elements = [edit.new if element is edit.old else element for element in getattr(record, edit.role)]
        setattr(record, edit.role, [element for element in (*elements, None if edit.old else edit.new) if element])
    return record


def triple_changes(
    description: Description, record: Record, edits: list[Edit], vocabulary: Vocabulary
) -> tuple[list[Triple], list[Triple]]:
    """The triples to remove and to add. DNB's RDF gets no more of the extension than the repair needs."""
    subject = description.subject
    is_extended = any(GNDLD.name_of(p) not in ("", "instanceLabel") for _, p, _ in description.triples())
    key = digest(description.ntriples())

    def mapped(version: Record) -> dict[Triple, None]:
        whole = describe(version, description.iri, key, vocabulary)
        return dict.fromkeys((whole if is_extended else whole.without_extension()).triples())

    before, after = mapped(record), mapped(edited(record, edits))
    held = dict.fromkeys(description.triples())
    removed = [triple for triple in before if triple not in after]
    # A value may be written otherwise than we write it: where all of ours go, all of theirs go.
    emptied = {triple[:2] for triple in removed} - {triple[:2] for triple in before if triple in after}
    gone = [
        triple
        for triple in held
        if triple in removed or (triple[:2] in emptied and triple not in after and not triple[2].startswith("_:"))
    ]
    added = [triple for triple in after if triple not in before and triple not in held]
    if not is_extended:
        unmapped = (
            edit.new for edit in edits if isinstance(edit.new, Link) and edit.new.code == "obin" and not edit.new.target
        )
        added += [(subject, GNDLD.instanceLabel, literal(link.name.text())) for link in unmapped]
    return gone, added


def edited_description(
    description: Description, record: Record, edits: list[Edit], vocabulary: Vocabulary
) -> Description:
    if any(isinstance(link, Link) and link.code in PROFESSION_CODES for edit in edits for link in (edit.old, edit.new)):
        description = description.with_direct_professions()
    gone, added = triple_changes(description, record, edits, vocabulary)
    kept = [triple for triple in description.triples() if triple not in gone]
    return Description.of(description.subject, kept + added)
