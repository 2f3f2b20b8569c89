"""Repairs one chunk of a file, and leaves all else in it as it was."""

import difflib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from gndld.description import Description, Triple
from gndld.errors import InputError, Notice
from gndld.formats.chunks import RecordChunk
from gndld.formats.rdf.grouping import RdfChunk
from gndld.formats.rdf.reading import NEW, OLD, RdfReader
from gndld.formats.rdf.writing import WRITERS, abbreviated
from gndld.jobs.mending import Fault, Patient, mend
from gndld.jobs.validating import Extracted, extracted
from gndld.pipeline.entries import Entry, Tally, catalogue_entry, rdf_entries
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import Part
from gndld.validation.checker import RuleChoice, checker_for

Plan = dict[int, list[Fault]]  # by the record's position among the readable ones of its chunk


@dataclass
class Mended:
    data: bytes = b""
    diff: str = ""
    tally: Tally = field(default_factory=Tally)
    made: Counter[str] = field(default_factory=Counter)
    extract: Extracted = field(default_factory=Extracted)


def mend_part(choice: RuleChoice, settings: Settings, work: tuple[Part, Plan]) -> Mended:
    part, plan = work
    mended = Mended()

    def treated(entries: list[Entry]) -> list[Entry]:
        patients = [Patient(entry, list(plan.get(position, ()))) for position, entry in enumerate(entries)]
        mend(patients, checker_for(choice), settings)
        for patient in patients:
            mended.tally.count(patient.sound)
            mended.tally.messages += patient.notices(settings)
            mended.made.update(patient.made[: patient.kept])
        sound = [patient.sound for patient in patients]
        mended.extract = extracted(sound, settings.vocabulary)
        return sound

    if isinstance(part, RecordChunk):
        _mend_records(part, settings, mended, treated)
    elif isinstance(part, RdfChunk):
        _mend_triples(part, mended, treated)
    elif isinstance(part, InputError | Notice):
        mended.tally.messages.append(part)
    return mended


Treatment = Callable[[list[Entry]], list[Entry]]


def _mend_records(chunk: RecordChunk, settings: Settings, mended: Mended, treated: Treatment) -> None:
    text, encoding = chunk.decoded()
    spans, entries = [], []
    for (start, end), place in chunk.records(text):
        try:
            entries.append(catalogue_entry(text[start:end], chunk.syntax.for_record(text[start:end]), place, settings))
            spans.append((start, end))
        except InputError as error:
            mended.tally.reject(error)
    pieces, position = [], 0
    for (start, end), old, new in zip(spans, entries, treated(entries), strict=True):
        if old.raw and new.raw and new is not old:
            pieces += [text[position:start], new.raw.text]
            position = end
            mended.diff += _hunk(old, *map(old.raw.syntax.listing, (old.raw.text, new.raw.text)))
    mended.data = ("".join(pieces) + text[position:]).encode(encoding, "surrogateescape")


def _mend_triples(chunk: RdfChunk, mended: Mended, treated: Treatment) -> None:
    reader = RdfReader(chunk, keeps_originals=True)
    originals = reader.originals or {}
    entries = rdf_entries(reader, mended.tally)
    descriptions = []
    for old, new in zip(entries, treated(entries), strict=True):
        held = dict.fromkeys(old.description.triples())
        before = [originals.get(triple, triple) for triple in held]
        is_old = before[0][0].startswith(OLD, 1)
        after = [
            originals.get(t, t) if t in held or not is_old else _in_old_namespace(t) for t in new.description.triples()
        ]
        descriptions.append(Description.of(before[0][0], after))
        descriptions[-1].shares_nodes = old.description.shares_nodes
        if new is not old:
            mended.diff += _hunk(
                old, *([" ".join(map(abbreviated, triple)) + " ." for triple in triples] for triples in (before, after))
            )
    mended.data = WRITERS[chunk.syntax].write(descriptions)


def _in_old_namespace(triple: Triple) -> Triple:
    subject, predicate, value = (term.replace(NEW, OLD) if term[0] == "<" else term for term in triple)
    return subject, predicate, value


def _hunk(entry: Entry, before: list[str], after: list[str]) -> str:
    """The changes of one record, under the place where it begins."""
    lines = list(difflib.unified_diff(before, after, lineterm="", n=1))[2:]
    return f"@@ {entry.place} @@\n" + "".join(f"{line}\n" for line in lines if not line.startswith("@@"))
