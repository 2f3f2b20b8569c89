"""Repairs entries in rounds: checks, edits and reads again, until nothing is left to repair."""

from typing import NamedTuple
from unicodedata import is_normalized, normalize

from gndld.common.errors import BadRecordError, InputError, Notice
from gndld.formats.dialects.patching import Changes, changes_for
from gndld.formats.fields import Field
from gndld.mapping.headings import heading_of
from gndld.model.edits import Edit
from gndld.pipeline.entries import Entry, RawRecord, State, catalogue_entry, rdf_entry
from gndld.pipeline.settings import Settings
from gndld.repairs.across_records import PendingRepair
from gndld.repairs.context import AmbiguousError
from gndld.repairs.graph_edits import edited_description
from gndld.repairs.locating import Locator
from gndld.repairs.registry import Repair, repair_for
from gndld.validation.checker import Breach, Checker

_MOST_ROUNDS = 50
# Their repairs make the segments plain that the other rules look for.
_FIRST_RULES = ("title-form", "term-language", "dates-in-addition", "designation-parentheses")


class _PossibleRepair(NamedTuple):
    pending: PendingRepair
    repair: Repair


class EntryUnderRepair:
    """A round of repairs makes a draft. The draft counts once a check finds no error in it that is new."""

    def __init__(self, entry: Entry, across_records: list[PendingRepair], settings: Settings, unsafe: bool) -> None:
        self.result = entry
        self.made: list[str] = []  # the rules of the repairs that led to `result`
        self.left_as_unsafe: list[str] = []
        self.draft = entry
        self._unconfirmed: list[PendingRepair] = []  # the repairs that led from `result` to `draft`
        self._across_records = across_records
        self._settings = settings
        self._makes_unsafe = unsafe
        self._first_errors: set[str] | None = None
        self._goes_singly = False  # after a draft has failed, to find the repair that is to blame
        self._given_up: dict[str, str] = {}  # the reason, by rule
        self._declined: dict[str, str] = {}  # likewise, in the last round

    def notices(self) -> list[Notice]:
        reasons = self._declined | self._given_up
        if not reasons:
            return []
        heading = heading_of(self.result.description, self._settings.vocabulary)
        return [Notice(f"{heading}: {rule} is not repaired: {why}", self.draft.place) for rule, why in reasons.items()]

    def make_round(self, breaches: list[Breach]) -> bool:
        """Take the breaches of the draft, repair some, and tell whether there is a new draft to check."""
        self._confirm_draft(breaches)
        self._declined = {}
        self.left_as_unsafe = []
        waiting = [pending for pending in self._across_records if pending not in self._unconfirmed]
        if not breaches and not waiting:
            return False
        locator = Locator(self.draft, self._settings.vocabulary)
        own = [PendingRepair(breach.rule.id, breach.value) for breach in locator.distinct(breaches)]
        edits: list[Edit] = []
        subjects: set[object] = set()
        for pending, repair in self._for_one_round(self._possible_repairs(locator, waiting + own)):
            if subjects.isdisjoint(edit.subject for edit in repair.edits):
                edits += repair.edits
                subjects.update(edit.subject for edit in repair.edits)
                self._unconfirmed.append(pending)
        if not edits:
            return self._take_back("it would cause another error")
        try:
            draft = _edited(locator, edits, self._settings)
        except (BadRecordError, InputError) as error:
            return self._take_back(error.cause if isinstance(error, InputError) else str(error))
        if set(draft.description.triples()) == set(self.draft.description.triples()):
            return self._take_back("the change cannot be written in this format")
        self.draft = draft
        return True

    def _confirm_draft(self, breaches: list[Breach]) -> None:
        errors = {breach.rule.id for breach in breaches if breach.rule.severity == "error"}
        if self._first_errors is None:
            self._first_errors = errors
        if errors <= self._first_errors:
            self.result = self.draft
            self.made += [pending.rule_id for pending in self._unconfirmed]
            self._across_records = [pending for pending in self._across_records if pending not in self._unconfirmed]
            self._unconfirmed = []

    def _take_back(self, reason: str) -> bool:
        """Drop the draft, and tell whether there was one: then the other repairs are tried without it."""
        if not self._unconfirmed:
            return False
        if self._goes_singly:
            self._given_up[self._unconfirmed[0].rule_id] = reason
        self._goes_singly = True
        self._unconfirmed = []
        self.draft = self.result
        return True

    def _possible_repairs(self, locator: Locator, all_pending: list[PendingRepair]) -> list[_PossibleRepair]:
        possible = []
        for pending in all_pending:
            if pending.rule_id in self._given_up:
                continue
            try:
                repair = repair_for(pending.rule_id, locator.context(pending.value, pending.new_link, pending.doubt))
            except AmbiguousError as error:
                self._declined[pending.rule_id] = f"there is no one right repair; {error}"
                continue
            if repair.edits and (repair.is_safe or self._makes_unsafe):
                possible.append(_PossibleRepair(pending, repair))
            elif repair.edits:
                self._declined[pending.rule_id] = f"the repair is unsafe, since {repair.doubt}"
                self.left_as_unsafe.append(pending.rule_id)
        return possible

    def _for_one_round(self, possible: list[_PossibleRepair]) -> list[_PossibleRepair]:
        """The other repairs depend on the preferred name, so one that changes it goes alone."""
        if renaming := [item for item in possible if item.repair.changes_preferred_name]:
            return [min(renaming, key=lambda item: item.pending.rule_id not in _FIRST_RULES)]
        possible = _one_for_each_target(possible)
        if self._goes_singly:
            return [item for item in possible if item.pending.rule_id == possible[0].pending.rule_id]
        return possible


def _one_for_each_target(possible: list[_PossibleRepair]) -> list[_PossibleRepair]:
    """Two repairs may lead to the same link, and the second must see the first. Changing a link goes before adding."""
    firsts: dict[str, _PossibleRepair] = {}
    for item in sorted(possible, key=lambda item: not item.pending.value):
        if link := item.pending.new_link:
            firsts.setdefault(link.target, item)
    return [item for item in possible if not item.pending.new_link or firsts[item.pending.new_link.target] is item]


def repair_all(entries: list[EntryUnderRepair], checker: Checker) -> None:
    active = [entry for entry in entries if entry.draft.state is State.LIVE]
    for _ in range(_MOST_ROUNDS):
        if not active:
            break
        all_breaches = checker.check([entry.draft.description for entry in active])
        active = [entry for entry, breaches in zip(active, all_breaches, strict=True) if entry.make_round(breaches)]


def _edited(locator: Locator, edits: list[Edit], settings: Settings) -> Entry:
    entry = locator.entry
    raw = entry.raw
    if not raw:
        return rdf_entry(edited_description(entry.description, locator.record, edits, settings.vocabulary), entry.place)
    changes = changes_for(edits, raw.record, raw.fields, raw.syntax.dialect)
    if _is_decomposed(raw):
        changes = _decomposed(changes)
    return catalogue_entry(raw.syntax.edit(raw.text, raw.fields, changes), raw.syntax, entry.place, settings)


def _is_decomposed(raw: RawRecord) -> bool:
    text = raw.text.encode("latin-1").decode(errors="ignore") if raw.syntax.is_binary else raw.text
    return is_normalized("NFD", text) and not is_normalized("NFC", text)


def _decomposed(changes: Changes) -> Changes:
    def in_nfd(field: Field) -> Field:
        tag, indicators, content = field
        return tag, indicators, normalize("NFD", content)

    replaced = {index: in_nfd(field) if field else None for index, field in changes.replaced.items()}
    return Changes(replaced, [in_nfd(field) for field in changes.added])
