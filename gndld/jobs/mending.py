"""Repairs the entries of one chunk: checks, edits, reads again, until nothing is left to repair."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple
from unicodedata import is_normalized, normalize

from gndld.display import heading_of
from gndld.errors import BadRecordError, InputError, Notice
from gndld.formats.dialects.base import Edit
from gndld.formats.dialects.patching import Changes, changes_for
from gndld.formats.fields import Field
from gndld.jobs.cases import Faults
from gndld.pipeline.entries import Entry, State, catalogue_entry, rdf_entry
from gndld.pipeline.settings import Settings
from gndld.record import Link
from gndld.repairs.case import AmbiguousError
from gndld.repairs.graph_edits import edited_description
from gndld.validation.checker import Checker, Hit

_MOST_ROUNDS = 25


class Fault(NamedTuple):
    rule_id: str
    value: str
    new_link: Link | None = None


@dataclass
class Patient:
    """One entry under repair."""

    entry: Entry
    waiting: list[Fault]  # found across records
    sound: Entry = field(init=False)  # its last state that had no error which it did not have at first
    errors: frozenset[str] | None = None
    made: list[str] = field(default_factory=list)
    kept: int = 0  # how many of `made` led to `sound`
    declined: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.sound = self.entry

    def notices(self, settings: Settings) -> list[Notice]:
        declined = self.declined | dict.fromkeys(self.made[self.kept : self.kept + 1], "it would cause another error")
        heading = heading_of(self.sound.description, settings.vocabulary) if declined else ""
        return [Notice(f"{heading}: {rule} is not repaired: {why}", self.entry.place) for rule, why in declined.items()]


def mend(patients: list[Patient], checker: Checker, settings: Settings) -> None:
    active = [patient for patient in patients if patient.entry.state is State.LIVE]
    for _ in range(_MOST_ROUNDS):
        hits = checker.check([patient.entry.description for patient in active]) if active else []
        active = [patient for patient, found in zip(active, hits, strict=True) if _treat(patient, found, settings)]


def _treat(patient: Patient, hits: list[Hit], settings: Settings) -> bool:
    """Make one round of repairs, and tell whether the entry changed."""
    errors = frozenset(hit.rule.id for hit in hits if hit.rule.severity == "error")
    patient.errors = errors if patient.errors is None else patient.errors
    if errors <= patient.errors:
        patient.sound, patient.kept = patient.entry, len(patient.made)
    if not hits and not patient.waiting:
        patient.declined = {}
        return False
    faults = Faults(patient.entry, settings.vocabulary)
    repairs = _possible(
        patient, faults, patient.waiting + [Fault(hit.rule.id, hit.value) for hit in faults.distinct(hits)]
    )
    # The other repairs depend on the preferred name, so one that changes it goes alone.
    repairs = [repair for repair in repairs if any(edit.role == "names" for edit in repair[1])][:1] or repairs
    edits: list[Edit] = []
    for fault, wanted in repairs:
        if not any(new.old is old.old and (new.old or new == old) for new in wanted for old in edits):
            edits += wanted
            patient.made.append(fault.rule_id)
            patient.waiting = [other for other in patient.waiting if other is not fault]
    if not edits:
        return False
    try:
        patient.entry = _edited(patient.entry, faults, edits, settings)
    except (BadRecordError, InputError) as error:
        patient.declined[patient.made[-1]] = getattr(error, "cause", str(error))
        del patient.made[patient.kept :]
        return False
    return True


def _possible(patient: Patient, faults: Faults, found: list[Fault]) -> list[tuple[Fault, list[Edit]]]:
    repairs, patient.declined = [], {}
    for fault in found:
        try:
            if edits := faults.edits(*fault):
                repairs.append((fault, edits))
        except AmbiguousError as error:
            patient.declined[fault.rule_id] = f"more than one repair is possible; {error}"
    return repairs


def _edited(entry: Entry, faults: Faults, edits: list[Edit], settings: Settings) -> Entry:
    raw = entry.raw
    if not raw:
        return rdf_entry(edited_description(entry.description, faults.record, edits, settings.vocabulary), entry.place)
    changes = changes_for(edits, raw.record, raw.fields, raw.syntax.dialect)
    if _is_decomposed(raw.text.encode("latin-1").decode(errors="ignore") if raw.syntax.is_binary else raw.text):
        changes = _converted(changes, lambda text: normalize("NFD", text))
    return catalogue_entry(raw.syntax.edit(raw.text, raw.fields, changes), raw.syntax, entry.place, settings)


def _is_decomposed(text: str) -> bool:
    return is_normalized("NFD", text) and not is_normalized("NFC", text)


def _converted(changes: Changes, convert: Callable[[str], str]) -> Changes:
    def converted(field: Field) -> Field:
        return field[0], field[1], convert(field[2])

    replaced = {index: field and converted(field) for index, field in changes.replaced.items()}
    return Changes(replaced, [converted(field) for field in changes.added])
