"""Holds the findings of a report back, since what stands above them is known only at the end of the input."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from gndld.common.limits import MEGABYTE


@contextmanager
def spooled_text(pieces: Iterable[str]) -> Iterator[Iterator[str]]:
    """Use up `pieces`, and give their text again in blocks."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="surrogatepass", newline="") as file:
        file.writelines(pieces)
        file.seek(0)
        yield iter(lambda: file.read(MEGABYTE), "")
