"""A repair as the cataloguer would type it: the corrected field, in the input's own dialect."""

from typing import NamedTuple

from gndld.formats.dialects.patching import changes_for
from gndld.formats.rdf.writing import abbreviated
from gndld.mapping.to_graph import describe
from gndld.model.description import Description, Triple
from gndld.model.edits import Edit
from gndld.model.ntriples import GNDLD
from gndld.model.record import Name, Record
from gndld.model.vocabulary import Vocabulary
from gndld.pipeline.entries import RawRecord
from gndld.repairs.graph_edits import triple_changes

_REMOVED = "remove: "
_MOST_LINES = 6
_MANY_VARIANTS = 20


class Suggestion(NamedTuple):
    text: str
    is_safe: bool


def field_suggestion(edits: list[Edit], raw: RawRecord) -> str:
    changes = changes_for(edits, raw.record, raw.fields, raw.syntax.dialect)
    lines = []
    for index, field in changes.replaced.items():
        if field:
            lines.append(raw.syntax.show(field, like=raw.text))
        else:
            lines.append(_REMOVED + raw.syntax.show(raw.fields[index], like=raw.text))
    lines += [raw.syntax.show(field, like=raw.text) for field in changes.added]
    return _joined(lines)


def triple_suggestion(edits: list[Edit], record: Record, description: Description, vocabulary: Vocabulary) -> str:
    if len(record.variants) > _MANY_VARIANTS and all(edit.role == "variants" for edit in edits):
        # Each of them may need a repair, and mapping them all for each would take quadratic time.
        concerned = [edit.old for edit in edits if isinstance(edit.old, Name)]
        record = Record(kind=record.kind, entity_codes=record.entity_codes, names=record.names, variants=concerned)
        description = describe(record, description.iri, key="", vocabulary=vocabulary)
    removed, added = triple_changes(description.with_direct_professions(), record, edits, vocabulary)
    replaced_predicates = {predicate for _, predicate, _ in added}
    only_removed = [triple for triple in removed if triple[1] not in replaced_predicates]
    lines = _statements(added, description.subject)
    lines += [_REMOVED + line for line in _statements(only_removed, description.subject)]
    return _joined(lines)


def _statements(triples: list[Triple], subject: str) -> list[str]:
    """Only the record's own statements in the GND ontology, if there are any: all others follow from them."""
    own = [triple for triple in triples if triple[0] == subject and not triple[2].startswith("_")]
    in_ontology = [triple for triple in own if not GNDLD.name_of(triple[1])]
    shown = in_ontology or own or triples
    return sorted(f"{abbreviated(predicate)} {abbreviated(value)}" for _, predicate, value in shown)


def _joined(lines: list[str]) -> str:
    if len(lines) > _MOST_LINES:
        lines = [*lines[:_MOST_LINES], "…"]
    return "\n".join(lines)
