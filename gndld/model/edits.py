"""A change to a record, whatever format the record came in."""

from copy import copy
from dataclasses import dataclass
from typing import Literal

from gndld.model.record import Element, Record

# The list of the record that an element belongs to.
Role = Literal["names", "variants", "original_names", "links", "dates", "notes", "entity_codes"]


@dataclass(frozen=True)
class Edit:
    """One element replaced, added or removed."""

    role: Role
    old: Element | None
    new: Element | None

    @classmethod
    def adding(cls, role: Role, element: Element) -> "Edit":
        return cls(role, old=None, new=element)

    @classmethod
    def removing(cls, role: Role, element: Element) -> "Edit":
        return cls(role, old=element, new=None)

    @property
    def subject(self) -> object:
        """Two edits conflict if this is equal: they change the same element, or add the same one."""
        return id(self.old) if self.old is not None else (self.role, repr(self.new))


def edited(record: Record, edits: list[Edit]) -> Record:
    """A copy of the record with the edits made."""
    record = copy(record)
    for role in {edit.role for edit in edits}:
        of_role = [edit for edit in edits if edit.role == role]
        replaced = {id(edit.old): edit.new for edit in reversed(of_role) if edit.old is not None}
        elements = [replaced.get(id(element), element) for element in getattr(record, role)]
        elements += [edit.new for edit in of_role if edit.old is None]
        setattr(record, role, [element for element in elements if element is not None])
    return record
