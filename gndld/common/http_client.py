"""A polite HTTP client: time-outs, a modest rate, bounded retries and a cap on the reply."""

import html
import re
import time
from collections.abc import Callable
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any
from urllib.parse import urlsplit

import requests

from gndld.common.errors import GndldError, excerpt, printable_text
from gndld.common.limits import MEGABYTE
from gndld.version import __version__

ATTEMPTS = 5
# In seconds.
FIRST_WAIT = 0.5
LONGEST_WAIT = 600
CONNECT_TIMEOUT = 10
REPLY_TIMEOUT = 120  # for the whole reply

MOST_BYTES = 50 * MEGABYTE
_PIECE_BYTES = 16 * 1024
_SEARCHED_BYTES = 16 * 1024  # of a refusal, for its explanation
_QUOTED_CHARACTERS = 300
_PASSING_STATUSES = frozenset((408, 429, 500, 502, 503, 504))


class ServiceError(GndldError):
    def __init__(self, service: str, cause: str, status: int | None = None) -> None:
        self.service = service
        self.cause = printable_text(cause)
        self.status = status  # of HTTP, if the service refused with one
        super().__init__(f"{service}: {self.cause}")


class UnavailableError(ServiceError):
    """Every attempt failed."""


class WaitError(ServiceError):
    """The service asks for a longer pause than a run can make."""


class PassingError(Exception):
    """A failure that another attempt may not meet."""

    def __init__(self, cause: str, wait: float | None = None) -> None:
        super().__init__(cause)
        self.wait = wait


class Client:
    def __init__(self, url: str, pause: float = 0, on_retry: Callable[[str], None] = lambda text: None) -> None:
        try:
            parts = urlsplit(url)
        except ValueError:
            parts = urlsplit("")
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise GndldError("the address of the service must begin with http:// or https://")
        self.url = url
        self.pause = pause
        self.on_retry = on_retry
        _, _, host = parts.netloc.rpartition("@")  # messages must not show a password
        self.name = host + parts.path
        self.session = requests.Session()
        self.session.headers["User-Agent"] = f"gndld/{__version__} (GND linked-data client)"
        self._last_request = 0.0

    def request(
        self, method: str, read: Callable[[bytes], Any] = bytes, attempts: int = ATTEMPTS, **options: Any
    ) -> Any:
        """What `read` makes of the reply. It may raise PassingError too."""
        for attempt in range(1, attempts + 1):
            time.sleep(max(0, self._last_request + self.pause - time.monotonic()))
            self._last_request = time.monotonic()
            try:
                return read(self._once(method, options))
            except PassingError as error:
                wait = max(error.wait or 0, FIRST_WAIT * 2 ** (attempt - 1))
                if wait > LONGEST_WAIT:
                    raise WaitError(
                        self.name, f"{error}, and asks to wait {wait:.0f} seconds; try again then"
                    ) from None
                if attempt == attempts:
                    raise UnavailableError(self.name, f"{error} ({attempts} attempts)") from None
                if error.wait:
                    self.on_retry(f"{self.name}: {error}; waiting {wait:.0f} s")
                time.sleep(wait)
        raise AssertionError

    def _once(self, method: str, options: dict[str, Any]) -> bytes:
        try:
            # A redirect would turn a POST into a GET, which succeeds and loads nothing.
            with self.session.request(
                method,
                self.url,
                timeout=(CONNECT_TIMEOUT, REPLY_TIMEOUT),
                stream=True,
                allow_redirects=method == "GET",
                **options,
            ) as reply:
                if reply.status_code < 300:
                    return self._body(reply)
                cause = f"the service answers {reply.status_code} {reply.reason}{_explanation(reply)}"
                if reply.status_code in _PASSING_STATUSES:
                    raise PassingError(cause, _seconds(reply.headers.get("Retry-After", "")))
                raise ServiceError(self.name, cause, reply.status_code)
        except requests.exceptions.SSLError:
            raise ServiceError(self.name, "no secure connection can be made; check its certificate") from None
        except requests.Timeout:
            raise PassingError("the service does not answer in time") from None
        except (requests.exceptions.ChunkedEncodingError, requests.exceptions.ContentDecodingError):
            raise PassingError("the reply is cut off") from None
        except requests.ConnectionError:
            raise PassingError("the service cannot be reached; check the address and the network") from None
        except requests.RequestException as error:
            raise ServiceError(self.name, f"the request failed ({type(error).__name__})") from None

    def _body(self, reply: requests.Response) -> bytes:
        body = bytearray()
        deadline = time.monotonic() + REPLY_TIMEOUT
        for piece in reply.iter_content(_PIECE_BYTES):
            body += piece
            if len(body) > MOST_BYTES:
                raise ServiceError(self.name, f"the reply is larger than the limit of {MOST_BYTES // MEGABYTE} MB")
            if time.monotonic() > deadline:
                raise requests.Timeout
        return bytes(body)


def _explanation(reply: requests.Response) -> str:
    """The words of a refusal without their markup, as the end of a message."""
    try:
        start = next(reply.iter_content(_SEARCHED_BYTES), b"").decode(errors="replace")
    except requests.RequestException:
        return ""  # the status says enough
    if start.lstrip().startswith("<"):
        start = re.sub(r"(?is)<(style|script)\b.*?(</\1>|$)", " ", start)
        start = html.unescape(re.sub(r"<[^>]*>?", " ", start))
    text = printable_text(start)
    return f": {excerpt(text, _QUOTED_CHARACTERS)}" if text else ""


def _seconds(retry_after: str) -> float | None:
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return max(0, (parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds())
    except (ValueError, TypeError):
        return None
