"""/check: headings, findings and corrected records for what a cataloguer pastes or uploads."""

import base64
from functools import partial
from typing import NamedTuple

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from gndld.common.errors import GndldError
from gndld.common.limits import MEGABYTE
from gndld.common.messages import translate_message
from gndld.common.translations import translate
from gndld.jobs.check import MOST_RECORDS, Review, Submission, review
from gndld.pages.record import DIALECTS
from gndld.pipeline.settings import Settings
from gndld.web.check_matches import TableMatches, table_matches
from gndld.web.negotiation import language_of
from gndld.web.receiving import form_of, while_connected
from gndld.web.service import page, service_of

_SAMPLE = b"005 Tp1\n100 $PBenedikt$nXVI$lPapst\n548 1927$b2022$4datl\n"
_MOST_KEPT_BYTES = 3 * MEGABYTE  # as Base64, such a file is still within the limit for an upload


class _Form(NamedTuple):
    text: str
    dialect: str
    name: str  # of what is checked: the file if there is one, else the text
    data: bytes
    is_file: bool
    changes_language: bool


def warm_up(settings: Settings) -> None:
    """The first check of a process loads the shapes, which takes longer than the check."""
    review(Submission(name="sample", data=_SAMPLE, dialect="pica3", language="en", settings=settings))


async def _read_form(request: Request, language: str) -> _Form:
    form = await form_of(request)
    try:
        text, dialect, kept = form.get("text", ""), form.get("dialect", "pica3"), form.get("keep", "")
        if not (isinstance(text, str) and isinstance(kept, str) and isinstance(dialect, str) and dialect in DIALECTS):
            raise HTTPException(400, "The form cannot be read.")
        upload = form.get("file")
        if isinstance(upload, UploadFile) and (content := await upload.read()):
            name = upload.filename or ""
        else:
            name, content = _unpacked(kept)
        return _Form(
            text,
            dialect,
            name=name or translate(language, "input"),
            data=content or text.encode(),
            is_file=bool(content),
            changes_language="keep" in form,
        )
    finally:
        await form.close()


def _packed(form: _Form) -> str:
    """A browser does not send a file twice, so it travels in the button for the other language."""
    if not form.is_file or len(form.data) > _MOST_KEPT_BYTES:
        return ""
    return f"{form.name}:{base64.b64encode(form.data).decode()}"


def _unpacked(kept: str) -> tuple[str, bytes]:
    name, _, data = kept.rpartition(":")
    try:
        return name, base64.b64decode(data, validate=True)
    except ValueError:
        raise HTTPException(400, "The form cannot be read.") from None


async def _matches(request: Request, submission: Submission, result: Review) -> TableMatches | None:
    """With a time limit of its own, so that slow matching does not cost the result of the check."""
    service = service_of(request)
    headings = {item.record.heading.id: item.record.heading for item in result.flagged + result.clean}
    work = partial(table_matches, headings=headings, store=service.reader.folder)
    if result.checked > MOST_RECORDS:
        cause = f"a table of more than {MOST_RECORDS} records is not matched here; use gndld match"
    else:
        try:
            return await while_connected(request, partial(service.checks.run, work, submission))
        except GndldError as error:
            cause = f"the table is not matched: {error}"
    result.messages.insert(0, ("info", translate_message(submission.language, cause)))
    return None


async def check(request: Request) -> Response:
    if request.method != "POST":
        return page(request, "check.html", dialects=DIALECTS, kept_file="")
    service = service_of(request)
    language = language_of(request)
    form = await _read_form(request, language)
    values: dict[str, object] = {
        "text": form.text,
        "dialect": form.dialect,
        "dialects": DIALECTS,
        "kept_file": _packed(form),
        "has_unused_text": form.is_file and bool(form.text.strip()),
    }
    status = 200
    if form.data.strip():
        submission = Submission(
            name=form.name,
            data=form.data,
            dialect=form.dialect,
            language=language,
            settings=service.settings,
            store=service.reader.folder,
        )
        try:
            result = await while_connected(request, partial(service.checks.run, review, submission))
            values["result"] = result
            values["matches"] = await _matches(request, submission, result) if result.is_table else None
        except GndldError as error:
            values["problem"] = translate_message(language, str(error))
            status = 413
    elif not form.changes_language:
        values["problem"] = translate(language, "Paste records, or choose a file.")
        status = 400
    return await run_in_threadpool(page, request, "check.html", status, **values)
