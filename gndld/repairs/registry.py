"""Finds the repair for a rule."""

from typing import NamedTuple

from gndld.model.edits import Edit
from gndld.model.record import Name, Record
from gndld.repairs.context import AmbiguousError, RepairContext, RepairFunction
from gndld.repairs.families import (
    codes,
    dates,
    dignitaries,
    general,
    office_holders,
    persons,
    saints,
    scripture,
    special_names,
)

REPAIRS: dict[str, RepairFunction] = {
    **saints.REPAIRS,
    **scripture.REPAIRS,
    **dignitaries.REPAIRS,
    **special_names.REPAIRS,
    **office_holders.REPAIRS,
    **codes.REPAIRS,
    **general.REPAIRS,
    **dates.REPAIRS,
    **persons.REPAIRS,
}


class Repair(NamedTuple):
    edits: list[Edit]
    doubt: str = ""  # why it is unsafe

    @property
    def is_safe(self) -> bool:
        return not self.doubt

    @property
    def changes_preferred_name(self) -> bool:
        return any(edit.role == "names" for edit in self.edits)


def repair_for(rule_id: str, context: RepairContext) -> Repair:
    """The repair of one breach. It has no edits if the rule has none; AmbiguousError says that there is no one."""
    if rule_id not in REPAIRS:
        return Repair([])
    edits = [edit for edit in REPAIRS[rule_id](context) if edit.old != edit.new]
    _refuse_if_unread(edits, context.record)
    if any(edit.role in ("names", "variants") for edit in edits):
        if context.lacks_name_parts:
            raise AmbiguousError("the parts of a name do not stand with the record")
        for name in (*context.record.names, context.element):
            if isinstance(name, Name) and name.is_split_in_doubt:
                context.mark_unsafe("the name is given as one string, and its parts are in doubt")
    return Repair(edits, context.doubt)


def _refuse_if_unread(edits: list[Edit], record: Record) -> None:
    """A field that was not read whole is left alone. Every repair rests on the preferred name."""
    for unread in record.unread:
        is_preferred_name = unread.tag.startswith("1")
        is_placed = isinstance(unread.source, int)  # the graph does not say which field it was
        for edit in edits:
            is_same_field = edit.old is not None and (edit.old.source == unread.source or not is_placed)
            if is_preferred_name or is_same_field:
                raise AmbiguousError(f"field {unread.tag} was not read whole")
