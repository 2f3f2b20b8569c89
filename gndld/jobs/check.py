"""The check page: headings, findings and corrected records for one small input."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from gndld.common import encoding
from gndld.common.errors import GndldError, InputError, Notice, UnrecognisedError
from gndld.common.messages import translate_message
from gndld.formats.compression import compression_named
from gndld.formats.detection import TABLE
from gndld.formats.inputs import from_bytes, opened
from gndld.jobs.check_changes import Correction, ListedRecord, correction, in_order_of, listed_records
from gndld.jobs.check_ids import ids_in, stored_records
from gndld.jobs.convert import converted
from gndld.jobs.fix import Fixer
from gndld.jobs.validate import find_all
from gndld.model.finding import Finding
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import format_of
from gndld.validation.checker import RuleChoice, checker_for

MOST_RECORDS = 500  # of those with findings, and of those without
_MOST_MESSAGES = 100
_MOST_SHOWN_BYTES = 200_000

Message = InputError | Notice


@dataclass(frozen=True)
class Submission:
    name: str
    data: bytes
    dialect: str  # in which the records of a table or of the store are written
    language: str
    settings: Settings
    store: Path | None = None


class Download(NamedTuple):
    file_name: str
    data: bytes


@dataclass
class RecordReview:
    record: ListedRecord
    path: str = ""  # of its page, if it comes from the store
    findings: dict[str, list[Finding]] = field(default_factory=dict)  # by rule
    safe: Correction | None = None
    unsafe: Correction | None = None  # on top of the safe one
    remarks: list[str] = field(default_factory=list)  # why a repair is not made


@dataclass
class Review:
    checked: int = 0
    unreadable: int = 0  # records and files
    severities: Counter[str] = field(default_factory=Counter)
    flagged: list[RecordReview] = field(default_factory=list)  # with a finding or a repair
    clean: list[RecordReview] = field(default_factory=list)
    flagged_count: int = 0  # the lists may be cut
    clean_count: int = 0
    rule_titles: dict[str, str] = field(default_factory=dict)
    messages: list[tuple[str, str]] = field(default_factory=list)  # severity and text
    further_messages: int = 0
    is_table: bool = False
    corrected: str = ""  # if it is text, and short enough to show
    download: Download | None = None
    unsafe_download: Download | None = None


def review(submission: Submission) -> Review:
    return _Reviewer(submission).review()


def _ignore(message: Message) -> None:
    pass


class _Reviewer:
    def __init__(self, submission: Submission) -> None:
        self.submission = submission
        self.data = submission.data
        self.settings = replace(submission.settings, jobs=1, input_format=None)
        self.choice = RuleChoice(vocabulary_files=self.settings.vocabulary_files)
        self.result = Review()
        self.records: list[RecordReview] = []
        self.messages: dict[str, Message] = {}  # the input is read several times, and each message counts once

    def review(self) -> Review:
        paths = self.take_from_store()
        if self.data:
            listed = listed_records(self.new_run(self.note))
            self.records = [RecordReview(record, paths.get(record.heading.id, "")) for record in listed]
            self.check()
        if self.records:
            try:
                self.correct()
            except GndldError as error:
                self.note(Notice(str(error)))
        self.sum_up()
        return self.result

    def new_run(self, on_message: Callable[[Message], None]) -> Run:
        return Run([from_bytes(self.data, self.submission.name)], self.settings, on_message)

    def note(self, message: Message) -> None:
        if isinstance(message, UnrecognisedError):  # its own text speaks of --from, which the page lacks
            message = InputError("This is no format that gndld reads.", message.place)
        self.messages[str(message)] = message

    def take_from_store(self) -> dict[str, str]:
        """Put the stored records in the place of pasted ids, and give the paths of their pages."""
        submission = self.submission
        if not submission.store or not (ids := ids_in(self.data)):
            return {}
        stored = stored_records(submission.store, ids, submission.dialect, self.settings.vocabulary)
        self.data = stored.data
        for message in stored.messages:
            self.note(message)
            self.result.unreadable += isinstance(message, InputError)
        return stored.paths

    def check(self) -> None:
        run = self.new_run(self.note)
        language = self.submission.language
        rules = checker_for(self.choice).rule_set
        by_id: dict[str, list[RecordReview]] = {}
        for item in self.records:
            by_id.setdefault(item.record.heading.id, []).append(item)
        for finding in find_all(run, self.choice, language):
            self.result.severities[finding.severity] += 1
            self.result.rule_titles[finding.rule] = rules.rule(finding.rule).name(language)
            if versions := by_id.get(finding.record):
                _holder_of(finding, versions).findings.setdefault(finding.rule, []).append(finding)
        self.result.checked = run.tally.live
        self.result.unreadable += run.errors
        if passed_over := run.tally.total - run.tally.live - run.tally.unreadable:
            self.note(Notice(f"not checked, being retired or no authority record: {passed_over}"))

    def correct(self) -> None:
        files = opened([from_bytes(self.data, self.submission.name)])
        first = next(files)
        if isinstance(first, InputError):
            return
        source, stream = first
        name = PurePosixPath(source.name)
        if compression_named(source.name):
            name = name.with_suffix("")
        self.result.is_table = format_of(stream, self.settings) == TABLE
        if source.in_archive and next(files, None):
            raise GndldError("corrected records come for one file at a time, and this archive holds several")
        if self.result.is_table:
            dialect = self.submission.dialect
            self.offer(Download(f"{name.stem}.{dialect}", b"".join(converted(self.new_run(self.note), dialect))))
        else:
            self.repair(name.stem, name.suffix or ".txt")

    def repair(self, stem: str, suffix: str) -> None:
        safe_data, has_unsafe = self.repaired_file(self.note_of_repair, unsafe=False)
        self.offer(Download(f"{stem}-corrected{suffix}", safe_data))
        safely = self.records_in(safe_data)
        for item, safe in zip(self.records, safely, strict=True):
            item.safe = correction(item.record.lines, safe.lines)
        if has_unsafe:
            unsafe_data, _ = self.repaired_file(_ignore, unsafe=True)
            self.result.unsafe_download = Download(f"{stem}-corrected-unsafe{suffix}", unsafe_data)
            for item, safe, unsafe in zip(self.records, safely, self.records_in(unsafe_data), strict=True):
                item.unsafe = correction(safe.lines, unsafe.lines)

    def repaired_file(self, on_message: Callable[[Message], None], unsafe: bool) -> tuple[bytes, bool]:
        """The repaired file, and whether unsafe repairs are left."""
        fixer = Fixer(self.new_run(on_message), self.choice, unsafe)
        files = opened([from_bytes(self.data, self.submission.name)])
        first = next(files)
        if isinstance(first, InputError):
            raise first
        return b"".join(fixer.fix(*first, as_diff=False)), fixer.left_as_unsafe > 0

    def note_of_repair(self, message: Message) -> None:
        """What only the repair has to say about a record is shown with that record."""
        if isinstance(message, Notice) and str(message) not in self.messages:
            concerned = [item for item in self.records if item.findings and item.record.place == message.place]
            if len(concerned) == 1 and (message.place.line or message.place.detail):
                concerned[0].remarks.append(translate_message(self.submission.language, message.text))
                return
        self.note(message)

    def records_in(self, repaired: bytes) -> list[ListedRecord]:
        originals = [item.record for item in self.records]
        if repaired == self.data:
            return originals
        run = Run([from_bytes(repaired, self.submission.name)], self.settings, _ignore)
        return in_order_of(originals, listed_records(run))

    def offer(self, download: Download) -> None:
        self.result.download = download
        if len(download.data) <= _MOST_SHOWN_BYTES:
            text = encoding.decode(download.data)[0]
            is_binary = "\x1e" in text or "\x00" in text
            self.result.corrected = "" if is_binary else encoding.with_damage_shown(text)

    def sum_up(self) -> None:
        result = self.result
        flagged = [item for item in self.records if item.findings or item.safe or item.unsafe]
        clean = [item for item in self.records if not (item.findings or item.safe or item.unsafe)]
        result.flagged, result.flagged_count = flagged[:MOST_RECORDS], len(flagged)
        result.clean, result.clean_count = clean[:MOST_RECORDS], len(clean)
        errors_first = sorted(self.messages.values(), key=lambda message: isinstance(message, Notice))
        for message in errors_first[:_MOST_MESSAGES]:
            severity, text = ("info", message.text) if isinstance(message, Notice) else ("error", message.cause)
            result.messages.append((severity, translate_message(self.submission.language, text, message.place)))
        result.further_messages = len(errors_first) - len(result.messages)


def _holder_of(finding: Finding, versions: list[RecordReview]) -> RecordReview:
    """Of the records with the finding's id, the last that begins before it."""
    same_file = [item for item in versions if item.record.place.file == finding.file] or versions
    before = [item for item in same_file if (item.record.place.line or 0) <= (finding.line or 0)]
    if finding.line and before:
        return before[-1]
    return next((item for item in same_file if item.record.heading.heading == finding.heading), same_file[0])
