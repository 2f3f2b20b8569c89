"""Everything at once for one small input: headings, findings, and the records corrected."""

import base64
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import PurePosixPath

from gndld.display import Heading
from gndld.errors import GndldError, InputError, Notice
from gndld.finding import Finding
from gndld.formats import encoding
from gndld.formats.detection import SYNTAXES, TABLE
from gndld.formats.inputs import from_bytes, opened
from gndld.jobs.converting import convert
from gndld.jobs.fixing import Fixer
from gndld.jobs.listing import list_headings
from gndld.jobs.validating import validate
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import UNRECOGNISED, format_of
from gndld.translations import translate
from gndld.validation.checker import RuleChoice

_MOST_RECORDS, _MOST_MESSAGES, _MOST_SHOWN_BYTES = 500, 100, 200_000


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
    severities: Counter[str] = field(default_factory=Counter)
    records: list[tuple[Heading, list[list[Finding]]]] = field(default_factory=list)
    messages: list[tuple[str, str]] = field(default_factory=list)  # severity and text
    is_table: bool = False
    corrected: str = ""  # if it is text, and short enough to show
    download: str = ""  # Base64
    file_name: str = ""


def review(submission: Submission) -> Review:
    result, messages = Review(), dict[str, str]()
    settings = replace(submission.settings, jobs=1, input_format=None)
    choice = RuleChoice(vocabulary_files=settings.vocabulary_files)

    def note(message: InputError | Notice) -> None:
        # The page has no --from.
        text = str(message).replace(UNRECOGNISED, translate(submission.language, "This is no format that gndld reads."))
        messages[text] = "error" if isinstance(message, InputError) else "info"

    def run() -> Run:
        return Run([from_bytes(submission.data, submission.name)], settings, note)

    checking, entries = run(), dict[str, dict[str, list[Finding]]]()
    for finding in validate(checking, choice, submission.language):
        result.severities[finding.severity] += 1
        entries.setdefault(finding.record, {}).setdefault(finding.rule, []).append(finding)
    result.checked = checking.tally.live
    if passed_over := checking.tally.total - checking.tally.live - checking.tally.unreadable:
        note(Notice(f"not checked, being retired or no person, family or body: {passed_over}"))
    headings = {heading.id: heading for heading, _ in list_headings(run(), "gnd")}
    shown = (
        sorted(headings.values(), key=lambda heading: heading.id not in entries)
        if len(headings) > _MOST_RECORDS
        else headings.values()
    )
    result.records = [(heading, list(entries.get(heading.id, {}).values())) for heading in islice(shown, _MOST_RECORDS)]
    if result.checked:
        try:
            _correct(result, submission, run(), choice)
        except GndldError as error:
            note(Notice(str(error)))
    result.messages = [(severity, text) for text, severity in islice(messages.items(), _MOST_MESSAGES)]
    return result


def _correct(result: Review, submission: Submission, run: Run, choice: RuleChoice) -> None:
    files = opened([from_bytes(submission.data, submission.name)])
    item = next(files)
    if isinstance(item, InputError):
        return
    source, stream = item
    name = PurePosixPath(source.name.removesuffix(".gz"))
    if format_of(stream, run.settings) == TABLE:
        result.is_table, result.file_name = True, f"{name.stem}.{submission.dialect}"
        data = b"".join(convert(run, SYNTAXES[submission.dialect].name))
    else:
        result.file_name = f"{name.stem}-corrected{name.suffix or '.txt'}"
        data = b"".join(Fixer(run, choice).fix(source, stream, as_diff=False))
    if source.in_archive and next(files, None):
        raise GndldError("corrected records come for one file at a time, and this archive holds several")
    result.download = base64.b64encode(data).decode()
    text = encoding.decode(data)[0]
    if len(data) <= _MOST_SHOWN_BYTES and "\x1e" not in text and "\x00" not in text:
        result.corrected = encoding.UNDECODABLE.sub("\ufffd", text)
