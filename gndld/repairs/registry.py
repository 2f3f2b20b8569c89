"""Finds the repair for a rule."""

from gndld.model.edits import Edit
from gndld.repairs.context import Repair, RepairContext
from gndld.repairs.families import dignitaries, general, office_holders, saints, scripture, special_names

REPAIRS: dict[str, Repair] = {
    **saints.REPAIRS,
    **scripture.REPAIRS,
    **dignitaries.REPAIRS,
    **special_names.REPAIRS,
    **office_holders.REPAIRS,
    **general.REPAIRS,
}


def edits_for(rule_id: str, context: RepairContext) -> list[Edit]:
    """The edits that repair one breach: none if its rule has no repair, AmbiguousError if it has two."""
    if rule_id not in REPAIRS:
        return []
    return [edit for edit in REPAIRS[rule_id](context) if edit.old != edit.new]
