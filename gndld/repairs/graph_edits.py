"""Edits of a record as changes to its triples. Triples that an edit does not concern stay."""

from gndld.mapping.to_graph import describe, digest
from gndld.model.description import Description, Triple
from gndld.model.edits import Edit, edited
from gndld.model.ntriples import GNDLD, literal
from gndld.model.record import PROFESSION_CODES, Link, Record
from gndld.model.vocabulary import Vocabulary


def edited_description(
    description: Description, record: Record, edits: list[Edit], vocabulary: Vocabulary
) -> Description:
    if any(_is_profession(edit.old) or _is_profession(edit.new) for edit in edits):
        description = description.with_direct_professions()
    removed, added = triple_changes(description, record, edits, vocabulary)
    kept = [triple for triple in description.triples() if triple not in removed]
    return Description.of(description.subject, kept + added)


def triple_changes(
    description: Description, record: Record, edits: list[Edit], vocabulary: Vocabulary
) -> tuple[list[Triple], list[Triple]]:
    """The triples to remove and to add. DNB's RDF gets no more of the extension than the repair needs."""
    has_extension = _has_extension(description)
    key = digest(description.ntriples())

    def mapped(version: Record) -> dict[Triple, None]:
        whole = describe(version, description.iri, key, vocabulary)
        return dict.fromkeys((whole if has_extension else whole.without_extension()).triples())

    before, after = mapped(record), mapped(edited(record, edits))
    held = dict.fromkeys(description.triples())
    dropped = {triple for triple in before if triple not in after}
    # A value may be written otherwise than we write it: where all of ours go, all of theirs go.
    emptied = {triple[:2] for triple in dropped} - {triple[:2] for triple in before if triple in after}

    def is_removed(triple: Triple) -> bool:
        is_written_otherwise = triple[:2] in emptied and triple not in after and not triple[2].startswith("_:")
        return triple in dropped or is_written_otherwise

    added = [triple for triple in after if triple not in before and triple not in held]
    if not has_extension:
        added += _instance_labels(description.subject, edits)
    return list(filter(is_removed, held)), added


def _is_profession(element: object) -> bool:
    return isinstance(element, Link) and element.code in PROFESSION_CODES


def _has_extension(description: Description) -> bool:
    """An instance label alone does not count, since an earlier repair may have added it."""
    return any(GNDLD.name_of(predicate) not in ("", "instanceLabel") for _, predicate, _ in description.triples())


def _instance_labels(subject: str, edits: list[Edit]) -> list[Triple]:
    """The ontology has no way to link a term whose GND id is not known."""
    links = [edit.new for edit in edits if isinstance(edit.new, Link)]
    unknown = [link for link in links if link.code == "obin" and not link.target]
    return [(subject, GNDLD.instanceLabel, literal(link.name.text())) for link in unknown]
