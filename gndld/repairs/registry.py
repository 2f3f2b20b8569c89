"""Finds the repair for a rule."""

from gndld.formats.dialects.base import Edit
from gndld.repairs import dignitaries, general, office_holders, saints, scripture, special_names
from gndld.repairs.case import Case, Repair

REPAIRS: dict[str, Repair] = {
    **saints.REPAIRS,
    **scripture.REPAIRS,
    **dignitaries.REPAIRS,
    **special_names.REPAIRS,
    **office_holders.REPAIRS,
    **general.REPAIRS,
}


def edits_for(rule_id: str, case: Case) -> list[Edit]:
    """The edits that repair one finding: none if its rule has no repair, AmbiguousError if it has two."""
    if rule_id not in REPAIRS:
        return []
    return [edit for edit in REPAIRS[rule_id](case) if edit.old != edit.new]
