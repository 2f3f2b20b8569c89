"""Repairs entries in rounds: checks, edits and reads again, until nothing is left to repair."""

from typing import NamedTuple
from unicodedata import is_normalized, normalize

from gndld.common.errors import BadRecordError, InputError, Notice
from gndld.formats.dialects.patching import Changes, changes_for
from gndld.formats.fields import Field
from gndld.mapping.headings import heading_of
from gndld.model.edits import Edit
from gndld.pipeline.entries import Entry, Raw, State, catalogue_entry, rdf_entry
from gndld.pipeline.settings import Settings
from gndld.repairs.across_records import PendingRepair
from gndld.repairs.context import AmbiguousError
from gndld.repairs.graph_edits import edited_description
from gndld.repairs.locating import Locator
from gndld.repairs.registry import edits_for
from gndld.validation.checker import Breach, Checker

_MOST_ROUNDS = 25


class _PossibleRepair(NamedTuple):
    pending: PendingRepair
    edits: list[Edit]


class EntryUnderRepair:
    def __init__(self, entry: Entry, across_records: list[PendingRepair], settings: Settings) -> None:
        self.result = entry  # its last state that had no error which it did not have at first
        self.made: list[str] = []  # the rules of the repairs that led to `result`
        self.draft = entry  # its latest state, which the next round checks
        self._unconfirmed: list[str] = []  # the rules of the repairs that led from `result` to `draft`
        self._across_records = across_records
        self._settings = settings
        self._first_errors: set[str] = set()
        self._rounds = 0
        self._declined: dict[str, str] = {}  # the reason, by rule

    def notices(self) -> list[Notice]:
        declined = dict(self._declined)
        if self._unconfirmed:
            declined[self._unconfirmed[0]] = "it would cause another error"
        if not declined:
            return []
        heading = heading_of(self.result.description, self._settings.vocabulary)
        return [Notice(f"{heading}: {rule} is not repaired: {why}", self.draft.place) for rule, why in declined.items()]

    def make_round(self, breaches: list[Breach]) -> bool:
        """Take the breaches of the draft, repair some, and tell whether there is a new draft."""
        self._confirm_draft(breaches)
        self._declined = {}
        if not breaches and not self._across_records:
            return False
        locator = Locator(self.draft, self._settings.vocabulary)
        own = [PendingRepair(breach.rule.id, breach.value) for breach in locator.distinct(breaches)]
        edits: list[Edit] = []
        for repair in _for_one_round(self._possible_repairs(locator, self._across_records + own)):
            if not any(new.conflicts_with(old) for new in repair.edits for old in edits):
                edits += repair.edits
                self._unconfirmed.append(repair.pending.rule_id)
                self._across_records = [other for other in self._across_records if other is not repair.pending]
        if not edits:
            return False
        try:
            self.draft = _edited(locator, edits, self._settings)
        except (BadRecordError, InputError) as error:
            self._declined[self._unconfirmed[-1]] = error.cause if isinstance(error, InputError) else str(error)
            self._unconfirmed = []
            return False
        return True

    def _confirm_draft(self, breaches: list[Breach]) -> None:
        errors = {breach.rule.id for breach in breaches if breach.rule.severity == "error"}
        if self._rounds == 0:
            self._first_errors = errors
        self._rounds += 1
        if errors <= self._first_errors:
            self.result = self.draft
            self.made += self._unconfirmed
            self._unconfirmed = []

    def _possible_repairs(self, locator: Locator, all_pending: list[PendingRepair]) -> list[_PossibleRepair]:
        possible = []
        for pending in all_pending:
            try:
                if edits := edits_for(pending.rule_id, locator.context(pending.value, pending.new_link)):
                    possible.append(_PossibleRepair(pending, edits))
            except AmbiguousError as error:
                self._declined[pending.rule_id] = f"more than one repair is possible; {error}"
        return possible


def repair_all(entries: list[EntryUnderRepair], checker: Checker) -> None:
    active = [entry for entry in entries if entry.draft.state is State.LIVE]
    for _ in range(_MOST_ROUNDS):
        if not active:
            break
        all_breaches = checker.check([entry.draft.description for entry in active])
        active = [entry for entry, breaches in zip(active, all_breaches, strict=True) if entry.make_round(breaches)]


def _for_one_round(repairs: list[_PossibleRepair]) -> list[_PossibleRepair]:
    """The other repairs depend on the preferred name, so one that changes it goes alone."""
    for repair in repairs:
        if any(edit.role == "names" for edit in repair.edits):
            return [repair]
    return repairs


def _edited(locator: Locator, edits: list[Edit], settings: Settings) -> Entry:
    entry = locator.entry
    raw = entry.raw
    if not raw:
        return rdf_entry(edited_description(entry.description, locator.record, edits, settings.vocabulary), entry.place)
    changes = changes_for(edits, raw.record, raw.fields, raw.syntax.dialect)
    if _is_decomposed(raw):
        changes = _decomposed(changes)
    return catalogue_entry(raw.syntax.edit(raw.text, raw.fields, changes), raw.syntax, entry.place, settings)


def _is_decomposed(raw: Raw) -> bool:
    text = raw.text.encode("latin-1").decode(errors="ignore") if raw.syntax.is_binary else raw.text
    return is_normalized("NFD", text) and not is_normalized("NFC", text)


def _decomposed(changes: Changes) -> Changes:
    def in_nfd(field: Field) -> Field:
        tag, indicators, content = field
        return tag, indicators, normalize("NFD", content)

    replaced = {index: in_nfd(field) if field else None for index, field in changes.replaced.items()}
    return Changes(replaced, [in_nfd(field) for field in changes.added])
