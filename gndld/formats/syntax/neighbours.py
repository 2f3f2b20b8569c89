"""The records around one whose encoding is in doubt."""

from collections.abc import Callable

from gndld.formats.syntax.record_encoding import Votes, votes_of


class Neighbours:
    """Those of its chunk, else those that open the file. Neither depends on the command or the number of workers."""

    def __init__(self, data: bytes, head: bytes, split: Callable[[bytes], list[bytes]]) -> None:
        self._data = data
        self._head = head
        self._split = split
        self._votes: Votes | None = None

    def __call__(self) -> Votes:
        if self._votes is None:
            self._votes = votes_of(self._split(self._data)) or votes_of(self._split(self._head)[:-1])
        return self._votes
