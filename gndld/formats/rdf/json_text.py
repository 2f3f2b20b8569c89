"""JSON as a text that is read value by value, and that knows its line.

Streaming parsers stop for good at the first error and name no line, so this is built on the standard decoder.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from gndld.common.errors import FILE_IS_CUT_OFF
from gndld.formats.rdf.causes import TOO_DEEP

_DECODER = json.JSONDecoder()
_SPACE = re.compile(r"[\s\ufeff\x1e]*")  # also what parts joined files, and the records of RFC 7464
_UNFINISHED_WORD = re.compile(r"[\w\\.+-]{0,12}\s*")
_LOOK_BACK = 200  # characters that are kept, for the indentation of the current line
_CAUSES = {
    "Expecting ','": "a comma or a closing bracket is missing",
    "Expecting ':'": "a colon is missing",
    "Expecting property": "a key is missing",
    "Invalid control": "a text is not closed, or holds a control character",
    "Invalid \\": "a backslash begins no known escape",
    "Illegal trailing": "nothing follows a comma",
}


class BrokenJsonError(Exception):
    def __init__(self, cause: str, line: int) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line


class JsonText:
    def __init__(self, pieces: Iterator[str], line: int = 1) -> None:
        self.line = line
        self._pieces = pieces
        self._buffer = ""
        self._at = 0

    def peek(self) -> str:
        """The next character that is no space; empty at the end."""
        while True:
            space = _SPACE.match(self._buffer, self._at)
            self._move_to(space.end() if space else self._at)
            if self._at < len(self._buffer) or not self._read_more():
                return self.ahead(1)

    def ahead(self, size: int) -> str:
        return self._buffer[self._at : self._at + size]

    def take(self, character: str) -> bool:
        """Pass this character, if it comes next."""
        found = self.peek() == character
        if found:
            self._at += 1
        return found

    def expect(self, character: str) -> None:
        if not self.take(character):
            cause = f'the JSON is broken: "{character}" is missing' if self.peek() else FILE_IS_CUT_OFF
            raise BrokenJsonError(cause, self.line)

    def look(self, most: int | None = None) -> tuple[Any, str]:
        """The next value and its text, without passing it. It counts as cut off after `most` characters."""
        self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._buffer, self._at)
            except RecursionError:
                raise BrokenJsonError(TOO_DEEP, self.line) from None
            except json.JSONDecodeError as error:
                failure = self._failure(error)
                is_long = most is not None and len(self._buffer) - self._at > most
                if failure.cause != FILE_IS_CUT_OFF or is_long or not self._read_more():
                    raise failure from None
            except ValueError:
                raise BrokenJsonError("the JSON is broken: a number is too long", self.line) from None
            else:
                if end < len(self._buffer) or not self._read_more():  # a number may go on
                    return value, self._buffer[self._at : end]

    def skip(self, text: str) -> None:
        self._move_to(self._at + len(text))

    def value(self) -> tuple[Any, str]:
        value, text = self.look()
        self.skip(text)
        return value, text

    def indentation(self) -> str:
        line = self._buffer[max(0, self._at - _LOOK_BACK) : self._at].rpartition("\n")[2]
        return line[: len(line) - len(line.lstrip(" \t"))]

    def skip_to_object(self, indentation: str) -> bool:
        """Go to the next object that opens a line with this indentation, and tell whether there is one."""
        opening = re.compile(rf"\n{indentation}(?:[\[\]}},][\[\]}}, ]{{0,20}})?(?=\{{)")
        while not (match := opening.search(self._buffer, self._at)):
            self._move_to(max(self._at, len(self._buffer) - 2 * _LOOK_BACK))
            if not self._read_more():
                self._move_to(len(self._buffer))
                return False
        self._move_to(match.end())
        return True

    def _failure(self, error: json.JSONDecodeError) -> BrokenJsonError:
        if error.msg.startswith("Unterminated") or _UNFINISHED_WORD.fullmatch(self._buffer, error.pos):
            return BrokenJsonError(FILE_IS_CUT_OFF, self.line)
        cause = next((ours for theirs, ours in _CAUSES.items() if error.msg.startswith(theirs)), "a value is missing")
        line = self.line + self._buffer.count("\n", self._at, error.pos)
        return BrokenJsonError(f"the JSON is broken: {cause}", line)

    def _move_to(self, position: int) -> None:
        self.line += self._buffer.count("\n", self._at, position)
        self._at = position

    def _read_more(self) -> bool:
        """At least doubles what lies ahead, so that a long value is decoded only a few times."""
        new = []
        wanted = len(self._buffer) - self._at
        for piece in self._pieces:
            new.append(piece)
            wanted -= len(piece)
            if wanted < 0:
                break
        if not any(new):
            return False
        start = max(0, self._at - _LOOK_BACK)
        self._buffer = self._buffer[start:] + "".join(new)
        self._at -= start
        return True
