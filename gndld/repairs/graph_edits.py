"""Edits of a record as changes to its triples. Triples that an edit does not concern stay."""

from gndld.mapping.properties import PERSON_NAMES
from gndld.mapping.to_graph import describe, digest
from gndld.model.description import Description, Triple
from gndld.model.edits import Edit, edited
from gndld.model.ntriples import GNDLD, literal, suffix_of
from gndld.model.record import PROFESSION_CODES, Link, Record
from gndld.model.vocabulary import Vocabulary


def edited_description(
    description: Description, record: Record, edits: list[Edit], vocabulary: Vocabulary
) -> Description:
    if any(_is_profession(edit.old) or _is_profession(edit.new) for edit in edits):
        description = description.with_direct_professions()
    removed, added = triple_changes(description, record, edits, vocabulary)
    gone = set(removed)
    kept = [triple for triple in description.triples() if triple not in gone]
    return Description.of(description.subject, kept + added)


def triple_changes(
    description: Description, record: Record, edits: list[Edit], vocabulary: Vocabulary
) -> tuple[list[Triple], list[Triple]]:
    """The triples to remove and to add. DNB's RDF gets no more of the extension than the repair needs."""
    has_extension = _has_extension(description)
    lacking = _lacking_name_nodes(description)
    key = digest(description.ntriples())

    def mapped(version: Record) -> dict[Triple, None]:
        whole = describe(version, description.iri, key, vocabulary)
        if not has_extension:
            whole = whole.without_extension()
        return dict.fromkeys(_without_nodes(whole, lacking))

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
    removed = list(filter(is_removed, held))
    return removed, [_with_language_tag(triple, removed) for triple in added]


def _lacking_name_nodes(description: Description) -> set[str]:
    """The predicates of the name nodes that this record does without. A repair does not bring them in."""
    lacking = set()
    if not description.values(PERSON_NAMES.preferred_node):
        lacking.add(PERSON_NAMES.preferred_node)
    if not description.values(PERSON_NAMES.variant_node) and (lacking or description.values(PERSON_NAMES.variant)):
        lacking.add(PERSON_NAMES.variant_node)
    return lacking


def _without_nodes(description: Description, predicates: set[str]) -> list[Triple]:
    nodes = {node for predicate in predicates for node in description.values(predicate)}
    return [triple for triple in description.triples() if triple[0] not in nodes and triple[2] not in nodes]


def _with_language_tag(triple: Triple, removed: list[Triple]) -> Triple:
    """A new preferred name keeps the language tag of the old one."""
    subject, predicate, value = triple
    if predicate != PERSON_NAMES.preferred:
        return triple
    return subject, predicate, value + next((suffix_of(old[2]) for old in removed if old[1] == predicate), "")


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
