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

    def conflicts_with(self, other: "Edit") -> bool:
        """Whether both change the same element, or add the same one."""
        if self.old is not None:
            return self.old is other.old
        return self == other


def edited(record: Record, edits: list[Edit]) -> Record:
    """A copy of the record with the edits made."""
    record = copy(record)
    for edit in edits:
        elements = [edit.new if element is edit.old else element for element in getattr(record, edit.role)]
        if edit.old is None:
            elements.append(edit.new)
        setattr(record, edit.role, [element for element in elements if element is not None])
    return record
