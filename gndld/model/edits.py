"""A change to a record, whatever format the record came in."""

from copy import copy
from dataclasses import dataclass, field, replace
from typing import Literal

from gndld.model.record import Element, Record, Source

# The list of the record that an element belongs to.
Role = Literal["names", "variants", "original_names", "links", "dates", "notes", "entity_codes"]
# A list of plain codes. The last stands for the $L of all names.
CodeRole = Literal["countries", "languages", "genders", "name_languages"]


@dataclass(frozen=True)
class Code:
    """One code of a list. The record holds no element for it, so it is known by its text."""

    text: str
    source: Source = field(default=None, compare=False)


@dataclass(frozen=True)
class Edit:
    """One element replaced, added or removed."""

    role: Role | CodeRole
    old: Element | Code | None
    new: Element | Code | None

    @classmethod
    def adding(cls, role: Role, element: Element) -> "Edit":
        return cls(role, old=None, new=element)

    @classmethod
    def removing(cls, role: Role, element: Element) -> "Edit":
        return cls(role, old=element, new=None)

    @classmethod
    def replacing_code(cls, role: CodeRole, old: str, new: str) -> "Edit":
        """Replace a code wherever the list has it. If the list has the new one already, the old one just goes."""
        return cls(role, Code(old), Code(new))

    @property
    def subject(self) -> object:
        """Two edits conflict if this is equal: they change the same element, or add the same one."""
        if isinstance(self.old, Code):
            return self.role, self.old
        return id(self.old) if self.old is not None else (self.role, repr(self.new))


def edited(record: Record, edits: list[Edit]) -> Record:
    """A copy of the record with the edits made."""
    record = copy(record)
    for role in {edit.role for edit in edits if not isinstance(edit.old, Code)}:
        of_role = [edit for edit in edits if edit.role == role]
        replaced = {id(edit.old): edit.new for edit in reversed(of_role) if edit.old is not None}
        elements = [replaced.get(id(element), element) for element in getattr(record, role)]
        elements += [edit.new for edit in of_role if edit.old is None]
        setattr(record, role, [element for element in elements if element is not None])
    for edit in edits:
        if isinstance(edit.old, Code) and isinstance(edit.new, Code):
            _replace_code(record, edit.role, edit.old.text, edit.new.text)
    return record


def _replace_code(record: Record, role: str, old: str, new: str) -> None:
    if role == "name_languages":
        for attribute in ("names", "variants", "original_names"):
            names = [
                replace(name, language=new) if name.language == old else name for name in getattr(record, attribute)
            ]
            setattr(record, attribute, names)
        record.kept = [
            replace(kept, subfields=tuple(("L", new) if pair == ("L", old) else pair for pair in kept.subfields))
            for kept in record.kept
        ]
        return
    codes = [new if code == old else code for code in getattr(record, role)]
    if role == "genders" and old in record.odd_genders:
        record.odd_genders = [code for code in record.odd_genders if code != old]
        codes.append(new)
    setattr(record, role, list(dict.fromkeys(codes)))
