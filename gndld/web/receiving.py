"""What comes from a client after the head of its request: a body within the limit, and the end of the connection."""

from collections.abc import Awaitable, Callable
from typing import TypeVar

import anyio
from starlette.datastructures import FormData
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.types import Message

from gndld.common.limits import MEGABYTE

Outcome = TypeVar("Outcome")
UPLOAD_BYTES = 5 * MEGABYTE


def limited(request: Request) -> Request:
    """The request with a body that may not exceed UPLOAD_BYTES, whatever its header says."""
    received = 0

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        if received > UPLOAD_BYTES:
            raise HTTPException(413, "The upload is larger than the limit of 5 MB. The command line has no such limit.")
        return message

    return Request(request.scope, receive)


async def form_of(request: Request) -> FormData:
    try:
        return await limited(request).form(max_files=1, max_fields=50, max_part_size=UPLOAD_BYTES)
    except ValueError:
        raise HTTPException(400, "The form cannot be read.") from None


async def while_connected(request: Request, work: Callable[[], Awaitable[Outcome]]) -> Outcome:
    """Cancel the work when the client goes. The request's body must have been read."""

    async def watch() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        tasks.cancel_scope.cancel()

    failure: Exception = ClientDisconnect()
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(watch)
        try:
            return await work()
        except Exception as error:  # raised outside, where the task group does not wrap it
            failure = error
        finally:
            tasks.cancel_scope.cancel()
    raise failure
