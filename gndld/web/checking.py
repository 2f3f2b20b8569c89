"""/check: headings, findings and corrected records for what a cataloguer pastes or uploads."""

from functools import partial
from typing import NamedTuple

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from gndld.common.errors import GndldError
from gndld.common.translations import translate
from gndld.jobs.check import Submission, review
from gndld.pages.record import DIALECTS
from gndld.pipeline.settings import Settings
from gndld.web.service import form_of, language_of, page, service_of, while_connected

_SAMPLE = b"005 Tp1\n100 $PBenedikt$nXVI$lPapst\n548 1927$b2022$4datl\n"


class _Form(NamedTuple):
    text: str
    dialect: str
    name: str  # of what is checked: the file if there is one, else the text
    data: bytes


def warm_up(settings: Settings) -> None:
    """The first check of a process loads the shapes, which takes longer than the check."""
    review(Submission("sample", _SAMPLE, "pica3", "en", settings))


async def _read_form(request: Request, language: str) -> _Form:
    form = await form_of(request)
    try:
        text = form.get("text", "")
        dialect = form.get("dialect", "pica3")
        if not isinstance(text, str) or not isinstance(dialect, str) or dialect not in DIALECTS:
            raise HTTPException(400, "The form cannot be read.")
        name = translate(language, "input")
        upload = form.get("file")
        if isinstance(upload, UploadFile) and (content := await upload.read()):
            return _Form(text, dialect, name=upload.filename or name, data=content)
        return _Form(text, dialect, name=name, data=text.encode())
    finally:
        await form.close()


async def check(request: Request) -> Response:
    if request.method != "POST":
        return page(request, "check.html", dialects=DIALECTS)
    service = service_of(request)
    language = language_of(request)
    form = await _read_form(request, language)
    values: dict[str, object] = {
        "text": form.text,
        "dialect": form.dialect,
        "dialects": DIALECTS,
        "has_unused_text": bool(form.text.strip()) and form.data != form.text.encode(),
    }
    if not form.data.strip():
        values["problem"] = translate(language, "Paste records, or choose a file.")
        status = 400
    else:
        submission = Submission(form.name, form.data, form.dialect, language, service.settings)
        try:
            values["result"] = await while_connected(request, partial(service.checks.run, review, submission))
            status = 200
        except GndldError as error:
            values["problem"] = str(error)
            status = 413
    return await run_in_threadpool(page, request, "check.html", status, **values)
