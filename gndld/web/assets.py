"""/scripts/NAME.js and /style.css: the files that a page loads."""

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, Response

from gndld.pages.templating import STYLESHEET, scripts
from gndld.web.service import NOT_FOUND


def script(request: Request) -> Response:
    path = scripts().get(request.path_params["name"] + ".js")
    if not path:
        raise HTTPException(404, NOT_FOUND)
    return FileResponse(path, media_type="text/javascript")


def stylesheet(request: Request) -> Response:
    return FileResponse(STYLESHEET, media_type="text/css")
