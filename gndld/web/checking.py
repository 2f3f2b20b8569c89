"""/check: headings, findings and corrected records for what a cataloguer pastes or uploads."""

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response

from gndld.common.errors import GndldError
from gndld.common.translations import translate
from gndld.jobs.check import Submission, review
from gndld.pages.record import DIALECTS
from gndld.web.service import form_of, language_of, page, service_of


async def check(request: Request) -> Response:
    if request.method != "POST":
        return page(request, "check.html", dialects=DIALECTS)
    service, language = service_of(request), language_of(request)
    form = await form_of(request)
    try:
        text, upload, dialect = form.get("text", ""), form.get("file"), form.get("dialect", "pica3")
        if not isinstance(text, str) or not isinstance(dialect, str) or dialect not in DIALECTS:
            raise HTTPException(400, "The form cannot be read.")
        name, data = translate(language, "input"), text.encode()
        if isinstance(upload, UploadFile) and (content := await upload.read()):
            name, data = upload.filename or name, content
    finally:
        await form.close()
    values: dict[str, object] = {"text": text, "dialect": dialect, "dialects": DIALECTS}
    values["has_unused_text"] = text.strip() and data != text.encode()
    status = 200
    try:
        if not data.strip():
            raise GndldError(translate(language, "Paste records, or choose a file."))
        values["result"] = await service.sandbox.run(
            review, Submission(name, data, dialect, language, service.settings)
        )
    except GndldError as error:
        values["problem"], status = str(error), 413 if data.strip() else 400
    return await run_in_threadpool(page, request, "check.html", status, **values)
