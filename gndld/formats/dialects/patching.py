"""Edits of a record as changes to its raw fields. Subfields that an edit does not concern stay."""

import re
from dataclasses import dataclass, field

from gndld.formats.dialects.base import Dialect
from gndld.formats.fields import Field, Subfields, content_of, subfields
from gndld.model.edits import Edit
from gndld.model.record import EntityCode, Record


@dataclass
class Changes:
    replaced: dict[int, Field | None] = field(default_factory=dict)  # by index; None removes
    added: list[Field] = field(default_factory=list)


def changes_for(edits: list[Edit], record: Record, fields: list[Field], dialect: Dialect) -> Changes:
    changes = Changes()
    for edit in edits:
        index = edit.old.source if edit.old else None
        new = dialect.field_for(edit.role, edit.new, record) if edit.new else None
        if not isinstance(index, int) or not edit.old:
            changes.added += [new] if new else []
        elif isinstance(edit.old, EntityCode):
            raw = changes.replaced.get(index) or fields[index]
            changes.replaced[index] = _with_code(
                raw, edit.old.code, edit.new.code if isinstance(edit.new, EntityCode) else ""
            )
        else:
            old = dialect.field_for(edit.role, edit.old, record)
            changes.replaced[index] = new and _patched(fields[index], old, new, dialect)
    return changes


def _with_code(raw: Field, old: str, new: str) -> Field | None:
    """An entity code shares its field with other codes."""
    pairs = [
        (code, ";".join(filter(None, (new if part.strip() == old else part for part in value.split(";")))))
        for code, value in subfields(raw[2])
    ]
    return (raw[0], raw[1], content_of(pairs)) if any(value and code != "2" for code, value in pairs) else None


def _key(code: str, value: str) -> str:
    """MARC writes $v as $9v:, and once wrote $4 as $94:."""
    return value[0] if code == "9" and re.match(r"\w:", value) else code


def _patched(raw: Field, old: Field, new: Field, dialect: Dialect) -> Field:
    pairs = subfields(raw[2])
    groups = (dialect.target_codes, dialect.text_codes, dialect.relator_codes)
    for position, codes in enumerate(groups):
        before, after = ([pair for pair in subfields(f[2]) if _key(*pair) in codes] for f in (old, new))
        if before == after:
            continue
        held = [index for index, pair in enumerate(pairs) if _key(*pair) in codes]
        if codes == dialect.relator_codes and held:
            after = _in_style_of([pairs[index] for index in held], after)
        at = held[0] if held else len(pairs) if position == len(groups) - 1 else 0
        pairs = pairs[:at] + after + [pair for pair in pairs[at:] if _key(*pair) not in codes]
    indicators = raw[1] if old[1] == new[1] or not raw[1].strip() else new[1][:1] + raw[1][1:]
    return raw[0], indicators, content_of(pairs)


def _in_style_of(held: Subfields, wanted: Subfields) -> Subfields:
    """The new relator code, with just those companions that the old one had."""
    by_code = dict(reversed(wanted))
    address = next((value for code, value in wanted if code == "4" and value.startswith("http")), "")
    restyled = []
    for code, value in held:
        if code == "9":
            restyled.append((code, f"4:{by_code['4']}"))
        else:
            restyled.append(
                (code, address if value.startswith("http") else by_code.get("i" if code == "e" else code, ""))
            )
    return restyled
