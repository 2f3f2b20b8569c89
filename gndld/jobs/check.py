"""The check page: headings, findings and corrected records for one small input."""

import base64
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

from gndld.common import encoding
from gndld.common.errors import GndldError, InputError, Notice, UnrecognisedError
from gndld.common.translations import translate
from gndld.formats.compression import compression_named
from gndld.formats.detection import TABLE
from gndld.formats.inputs import from_bytes, opened
from gndld.jobs.convert import converted
from gndld.jobs.fix import Fixer
from gndld.jobs.headings import list_headings
from gndld.jobs.validate import find_all
from gndld.mapping.headings import Heading
from gndld.model.finding import Finding
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import format_of
from gndld.validation.checker import RuleChoice

_MOST_RECORDS = 500
_MOST_MESSAGES = 100
_MOST_SHOWN_BYTES = 200_000


@dataclass(frozen=True)
class Submission:
    name: str
    data: bytes
    dialect: str  # in which the records of a table are written
    language: str
    settings: Settings


@dataclass
class Review:
    checked: int = 0
    unreadable: int = 0  # records and files
    severities: Counter[str] = field(default_factory=Counter)
    records: list[tuple[Heading, list[list[Finding]]]] = field(default_factory=list)  # findings by rule
    messages: list[tuple[str, str]] = field(default_factory=list)  # severity and text
    is_table: bool = False
    corrected: str = ""  # if it is text, and short enough to show
    download: str = ""  # Base64
    file_name: str = ""


def review(submission: Submission) -> Review:
    return _Reviewer(submission).review()


class _Reviewer:
    def __init__(self, submission: Submission) -> None:
        self.submission = submission
        self.settings = replace(submission.settings, jobs=1, input_format=None)
        self.choice = RuleChoice(vocabulary_files=self.settings.vocabulary_files)
        self.result = Review()
        self.severity_by_message: dict[str, str] = {}  # the input is read three times, and each message counts once

    def review(self) -> Review:
        self.list_records(self.check())
        if self.result.checked:
            try:
                self.correct()
            except GndldError as error:
                self.note(Notice(str(error)))
        shown = sorted(self.severity_by_message.items(), key=lambda item: item[1] != "error")[:_MOST_MESSAGES]
        self.result.messages = [(severity, text) for text, severity in shown]
        return self.result

    def new_run(self) -> Run:
        return Run([from_bytes(self.submission.data, self.submission.name)], self.settings, self.note)

    def note(self, message: InputError | Notice) -> None:
        if isinstance(message, UnrecognisedError):  # its own text speaks of --from, which the page lacks
            cause = translate(self.submission.language, "This is no format that gndld reads.")
            message = InputError(cause, message.place)
        self.severity_by_message[str(message)] = "error" if isinstance(message, InputError) else "info"

    def check(self) -> dict[str, dict[str, list[Finding]]]:
        """The findings by record and rule."""
        run = self.new_run()
        findings: dict[str, dict[str, list[Finding]]] = {}
        for finding in find_all(run, self.choice, self.submission.language):
            self.result.severities[finding.severity] += 1
            findings.setdefault(finding.record, {}).setdefault(finding.rule, []).append(finding)
        self.result.checked = run.tally.live
        self.result.unreadable = run.errors
        if passed_over := run.tally.total - run.tally.live - run.tally.unreadable:
            self.note(Notice(f"not checked, being retired or no authority record: {passed_over}"))
        return findings

    def list_records(self, findings: dict[str, dict[str, list[Finding]]]) -> None:
        by_id = {heading.id: heading for heading, _ in list_headings(self.new_run(), "gnd")}
        headings = list(by_id.values())
        if len(headings) > _MOST_RECORDS:
            headings.sort(key=lambda heading: heading.id not in findings)  # the clean ones are left out first
        for heading in headings[:_MOST_RECORDS]:
            self.result.records.append((heading, list(findings.get(heading.id, {}).values())))

    def correct(self) -> None:
        submission, result = self.submission, self.result
        files = opened([from_bytes(submission.data, submission.name)])
        first = next(files)
        if isinstance(first, InputError):
            return
        source, stream = first
        name = PurePosixPath(source.name)
        if compression_named(source.name):
            name = name.with_suffix("")
        result.is_table = format_of(stream, self.settings) == TABLE
        if result.is_table:
            result.file_name = f"{name.stem}.{submission.dialect}"
            data = b"".join(converted(self.new_run(), submission.dialect))
        else:
            result.file_name = f"{name.stem}-corrected{name.suffix or '.txt'}"
            data = b"".join(Fixer(self.new_run(), self.choice).fix(source, stream, as_diff=False))
        if source.in_archive and next(files, None):
            raise GndldError("corrected records come for one file at a time, and this archive holds several")
        result.download = base64.b64encode(data).decode()
        text = encoding.decode(data)[0]
        is_binary = "\x1e" in text or "\x00" in text
        if len(data) <= _MOST_SHOWN_BYTES and not is_binary:
            result.corrected = encoding.UNDECODABLE.sub("\ufffd", text)
