"""Repairs one chunk of a file, and leaves all else in it as it was."""

import difflib
from collections import Counter
from dataclasses import dataclass, field

from gndld.common.errors import InputError, Notice
from gndld.formats.chunks import RecordChunk
from gndld.formats.rdf.grouping import RdfChunk
from gndld.formats.rdf.reading import NEW_NAMESPACE, OLD_NAMESPACE, RdfReader
from gndld.formats.rdf.writing import WRITERS, abbreviated
from gndld.model.description import Description, Triple
from gndld.pipeline.entries import Entry, Tally, catalogue_entry, skip_unless_selected
from gndld.pipeline.rdf_input import rdf_entries
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import Part
from gndld.repairs.across_records import PendingRepair
from gndld.repairs.rounds import EntryUnderRepair, repair_all
from gndld.validation.checker import RuleChoice, checker_for
from gndld.validation.extract import ExtractPart, extract_part

# The repairs across records, by the record's position among the readable ones of its chunk.
Plan = dict[int, list[PendingRepair]]


@dataclass(frozen=True)
class RepairOptions:
    choice: RuleChoice
    unsafe: bool
    with_diff: bool


@dataclass
class RepairedChunk:
    data: bytes = b""
    diff: str = ""
    tally: Tally = field(default_factory=Tally)
    made: Counter[str] = field(default_factory=Counter)
    left_as_unsafe: int = 0
    extract: ExtractPart = field(default_factory=ExtractPart)


def repair_part(options: RepairOptions, settings: Settings, work: tuple[Part, Plan]) -> RepairedChunk:
    part, plan = work
    repairer = _ChunkRepairer(options, settings, plan)
    if isinstance(part, RecordChunk):
        repairer.repair_records(part)
    elif isinstance(part, RdfChunk):
        repairer.repair_triples(part)
    elif isinstance(part, InputError | Notice):
        repairer.result.tally.messages.append(part)
    return repairer.result


class _ChunkRepairer:
    def __init__(self, options: RepairOptions, settings: Settings, plan: Plan) -> None:
        self.options = options
        self.settings = settings
        self.plan = plan
        self.result = RepairedChunk()

    def repaired(self, entries: list[Entry]) -> list[Entry]:
        """An entry that needs no repair comes back as the same object."""
        for original in entries:
            skip_unless_selected(original, self.settings)
        under_repair = [
            EntryUnderRepair(entry, self.plan.get(position, []), self.settings, self.options.unsafe)
            for position, entry in enumerate(entries)
        ]
        repair_all(under_repair, checker_for(self.options.choice))
        for original, entry in zip(entries, under_repair, strict=True):
            self.result.tally.count(original)
            self.result.tally.messages += entry.notices()
            self.result.made.update(entry.made)
            self.result.left_as_unsafe += len(entry.left_as_unsafe)
        repaired = [entry.result for entry in under_repair]
        self.result.extract = extract_part(repaired, self.settings.vocabulary)
        return repaired

    def repair_records(self, chunk: RecordChunk) -> None:
        text, encoding = chunk.decoded()
        spans, entries = [], []
        for (start, end), place in chunk.records(text):
            record_text = text[start:end]
            try:
                entries.append(catalogue_entry(record_text, chunk.syntax.for_record(record_text), place, self.settings))
                spans.append((start, end))
            except InputError as error:
                self.result.tally.reject(chunk.error_of(error, runs_to_end=end == len(text)))
        pieces = []
        copied_up_to = 0
        for (start, end), old, new in zip(spans, entries, self.repaired(entries), strict=True):
            if old.raw and new.raw and new is not old:
                pieces += [text[copied_up_to:start], new.raw.text]
                copied_up_to = end
                if self.options.with_diff:
                    syntax = old.raw.syntax
                    self.result.diff += _hunk(old, syntax.listing(old.raw.text), syntax.listing(new.raw.text))
        pieces.append(text[copied_up_to:])
        self.result.data = "".join(pieces).encode(encoding, "surrogateescape")

    def repair_triples(self, chunk: RdfChunk) -> None:
        reader = RdfReader(chunk, keeps_originals=True)
        originals = reader.originals or {}
        entries = rdf_entries(reader, self.result.tally)
        descriptions = []
        for old, new in zip(entries, self.repaired(entries), strict=True):
            before, after = _as_in_the_file(old.description, new.description, originals)
            subject = before[0][0]
            description = Description.of(subject, after)
            description.shares_nodes = old.description.shares_nodes
            descriptions.append(description)
            if new is not old and self.options.with_diff:
                self.result.diff += _hunk(old, _listing(before), _listing(after))
        self.result.data = WRITERS[chunk.syntax].write(descriptions)


def _as_in_the_file(
    old: Description, new: Description, originals: dict[Triple, Triple]
) -> tuple[list[Triple], list[Triple]]:
    """The triples before and after the repair, in the file's own namespace and normal form."""
    held = {triple: originals.get(triple, triple) for triple in old.triples()}
    before = list(held.values())
    uses_old_namespace = before[0][0].startswith(f"<{OLD_NAMESPACE}")
    after = []
    for triple in new.triples():
        if uses_old_namespace and triple not in held:
            after.append(_in_old_namespace(triple))
        else:
            after.append(originals.get(triple, triple))
    return before, after


def _in_old_namespace(triple: Triple) -> Triple:
    subject, predicate, value = (
        node.replace(NEW_NAMESPACE, OLD_NAMESPACE) if node[0] == "<" else node for node in triple
    )
    return subject, predicate, value


def _listing(triples: list[Triple]) -> list[str]:
    return [" ".join(map(abbreviated, triple)) + " ." for triple in triples]


def _hunk(entry: Entry, before: list[str], after: list[str]) -> str:
    """The changes of one record, under the place where it begins."""
    lines = list(difflib.unified_diff(before, after, lineterm="", n=1))[2:]  # without the two names of files
    return f"@@ {entry.place} @@\n" + "".join(f"{line}\n" for line in lines if not line.startswith("@@"))
