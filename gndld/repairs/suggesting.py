"""A repair as the cataloguer would type it: the corrected field, in the input's own dialect."""

from gndld.description import Description
from gndld.formats.dialects.base import Edit
from gndld.formats.dialects.patching import changes_for
from gndld.formats.fields import Field
from gndld.formats.rdf.writing import abbreviated
from gndld.formats.syntax.base import Syntax
from gndld.record import Record
from gndld.repairs.graph_edits import triple_changes
from gndld.terms import GNDLD
from gndld.vocabulary import Vocabulary

REMOVED = "remove: "
_MOST_LINES = 6


def field_suggestion(edits: list[Edit], record: Record, fields: list[Field], syntax: Syntax, like: str) -> str:
    changes = changes_for(edits, record, fields, syntax.dialect)
    lines = [
        syntax.show(field, like) if field else REMOVED + syntax.show(fields[index], like)
        for index, field in changes.replaced.items()
    ]
    return _joined(lines + [syntax.show(field, like) for field in changes.added])


def triple_suggestion(edits: list[Edit], record: Record, description: Description, vocabulary: Vocabulary) -> str:
    """The record's own statements that change. Those of its name nodes follow from them."""
    gone, added = triple_changes(description.with_direct_professions(), record, edits, vocabulary)

    def shown(triples: list[tuple[str, str, str]]) -> list[str]:
        own = [triple for triple in triples if triple[0] == description.subject and triple[2][0] != "_"]
        own = [triple for triple in own if not GNDLD.name_of(triple[1])] or own or triples
        return sorted(f"{abbreviated(predicate)} {abbreviated(value)}" for _, predicate, value in own)

    replaced = {predicate for _, predicate, _ in added}
    return _joined(shown(added) + [REMOVED + line for line in shown([t for t in gone if t[1] not in replaced])])


def _joined(lines: list[str]) -> str:
    return "\n".join(lines[:_MOST_LINES] + ["…"] * (len(lines) > _MOST_LINES))
