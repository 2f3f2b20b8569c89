"""Edits of a record as changes to its raw fields. Subfields that an edit does not concern stay."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from gndld.formats.dialects.base import Dialect
from gndld.formats.dialects.pica import PicaPlus
from gndld.formats.dialects.pica_reading import NUMBERS
from gndld.formats.fields import CONTENT, INDICATORS, TAG, Field, Subfields, content_of, subfields
from gndld.model.edits import Code, Edit
from gndld.model.record import EntityCode, Record

# The fields that hold a list of codes, by their PICA3 tags and their MARC tags.
_PICA_TAGS = {
    "countries": "043", "languages": "377", "genders": "375", "categories": "065", "name_languages": "[147]..",
    "subsets": "011", "usages": "012", "type": "005",
}  # fmt: skip
_MARC_TAGS = _PICA_TAGS | {
    "name_languages": "[147]..|880", "subsets": "079|098", "usages": "079|096", "type": "042|075|079|09[57]"
}  # fmt: skip
_ISO_GENDERS = {"m": "1", "f": "2"}


@dataclass
class Changes:
    replaced: dict[int, Field | None] = field(default_factory=dict)  # by index; None removes
    added: list[Field] = field(default_factory=list)


def changes_for(edits: list[Edit], record: Record, fields: list[Field], dialect: Dialect) -> Changes:
    changes = Changes()
    for edit in edits:
        if isinstance(edit.old, Code) and isinstance(edit.new, Code):
            _replace_code(changes, edit.role, edit.old.text, edit.new.text, fields, dialect)
            continue
        index = edit.old.source if edit.old else None
        new = dialect.field_for(edit.role, edit.new, record) if edit.new else None
        if not isinstance(index, int) or not edit.old:
            if new:
                changes.added.append(_with_indicators_of_origin(new, edit, record, fields))
        elif isinstance(edit.old, EntityCode):
            raw = changes.replaced.get(index) or fields[index]
            new_code = edit.new.code if isinstance(edit.new, EntityCode) else ""
            changes.replaced[index] = _with_code(raw, edit.old.code, new_code)
        else:
            old = dialect.field_for(edit.role, edit.old, record)
            changes.replaced[index] = (
                _patched(changes.replaced.get(index) or fields[index], old, new, dialect) if new else None
            )
    return changes


def fields_of_list(role: str, fields: list[Field], dialect: Dialect) -> list[int]:
    """The indexes of the fields that hold this list of codes."""
    pattern = (_PICA_TAGS if isinstance(dialect, PicaPlus) else _MARC_TAGS)[role]
    return [index for index, raw in enumerate(fields) if _is_tag_of(pattern, raw[TAG])]


@lru_cache(maxsize=4096)
def _is_tag_of(pattern: str, tag: str) -> bool:
    return bool(re.fullmatch(pattern, NUMBERS.get(tag, tag)))


def holds_code(raw: Field, code: str) -> bool:
    return any(part.strip() == code for _, value in subfields(raw[CONTENT]) for part in value.split(";"))


def _replace_code(changes: Changes, role: str, old: str, new: str, fields: list[Field], dialect: Dialect) -> None:
    current = {index: changes.replaced.get(index, fields[index]) for index in fields_of_list(role, fields, dialect)}
    held = {index: raw for index, raw in current.items() if raw}
    for index, raw in held.items():
        if role == "name_languages":
            if (changed := _with_language(raw, old, new)) != raw:
                changes.replaced[index] = changed
        elif holds_code(raw, old):
            code = _ISO_GENDERS.get(new, new) if role == "genders" and holds_code(raw, "iso5218") else new
            is_there = any(holds_code(other, code) for other in held.values())
            changes.replaced[index] = _with_code(raw, old, "" if is_there else code)


def _with_language(raw: Field, old: str, new: str) -> Field:
    better = {("L", old): ("L", new), ("9", f"L:{old}"): ("9", f"L:{new}")}
    pairs = subfields(raw[CONTENT])
    if better.keys().isdisjoint(pairs):
        return raw
    return raw[TAG], raw[INDICATORS], content_of(better.get(pair, pair) for pair in pairs)


def _with_indicators_of_origin(new: Field, edit: Edit, record: Record, fields: list[Field]) -> Field:
    """A variant that is made of a body's preferred name has that name's indicators, which no rule can tell."""
    index = record.names[0].source if record.names else None
    if edit.role == "variants" and new[TAG] == "410" and isinstance(index, int) and fields[index][TAG] == "110":
        return new[TAG], fields[index][INDICATORS], new[CONTENT]
    return new


def _with_code(raw: Field, old: str, new: str) -> Field | None:
    """A code shares its field with other codes."""
    tag, indicators, content = raw
    pairs = []
    for code, value in subfields(content):
        entity_codes = [new if part.strip() == old else part for part in value.split(";")]
        pairs.append((code, ";".join(filter(None, entity_codes))))
    if not any(value for code, value in pairs if code != "2"):  # $2 only names the list of codes
        return None
    return tag, indicators, content_of(pairs)


def _meant_code(code: str, value: str) -> str:
    """MARC writes $v as $9v:, and once wrote $4 as $94:."""
    return value[0] if code == "9" and re.match(r"\w:", value) else code


def _patched(raw: Field, old: Field, new: Field, dialect: Dialect) -> Field:
    """The field as it was read, with each group of subfields replaced in which `old` and `new` differ."""
    tag, indicators, content = raw
    pairs = subfields(content)
    for codes in (dialect.target_codes, dialect.text_codes, dialect.relator_codes):
        wanted = _group(new, codes)
        if wanted == _group(old, codes):
            continue
        is_relator = codes == dialect.relator_codes
        held = [index for index, pair in enumerate(pairs) if _meant_code(*pair) in codes]
        if held:
            at = held[0]
            if is_relator:
                wanted = _in_style_of([pairs[index] for index in held], wanted)
        else:
            at = len(pairs) if is_relator else 0
        others = [pair for pair in pairs[at:] if _meant_code(*pair) not in codes]
        pairs = pairs[:at] + wanted + others
    if old[INDICATORS] != new[INDICATORS] and indicators.strip():
        indicators = new[INDICATORS][:1] + indicators[1:]
    return tag, indicators, content_of(pairs)


def _group(raw: Field, codes: str) -> Subfields:
    return [pair for pair in subfields(raw[CONTENT]) if _meant_code(*pair) in codes]


def _in_style_of(held: Subfields, wanted: Subfields) -> Subfields:
    """The new relator code, with just those companions that the old one had."""
    by_code = dict(reversed(wanted))
    address = next((value for code, value in wanted if code == "4" and value.startswith("http")), "")
    restyled = []
    for code, value in held:
        if code == "9":
            restyled.append((code, f"4:{by_code['4']}"))
        elif value.startswith("http"):
            restyled.append((code, address))
        elif code == "e":  # holds the label, as $i does
            restyled.append((code, by_code.get("i", "")))
        else:
            restyled.append((code, by_code.get(code, "")))
    return restyled
