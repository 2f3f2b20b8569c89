"""The exceptions of gndld, and the place in the input that they name."""

from typing import NamedTuple, Self


def printable_text(text: str) -> str:
    """A user's text fit for a message of one line."""
    return " ".join("".join(character if character.isprintable() else " " for character in text).split())


class Place(NamedTuple):
    file: str | None = None
    line: int | None = None
    detail: str = ""  # "record 7", or the sheet, row and column of a table

    def __str__(self) -> str:
        where = f"{self.file}:{self.line}" if self.line and not self.detail else self.file
        return ": ".join(part for part in (where, self.detail) if part)


class GndldError(Exception):
    """Something that the user can put right. Its text is one line."""


class InputError(GndldError):
    """A file or record that cannot be read."""

    topic = ""  # as that of a Notice

    def __init__(self, cause: str, place: Place | None = None) -> None:
        super().__init__(cause, place)
        self.cause = printable_text(cause)
        self.place = place or Place()

    def __str__(self) -> str:
        return ": ".join(part for part in (str(self.place), self.cause) if part)

    def at(self, place: Place) -> Self:
        """The same error, from a caller that knows where it happened."""
        return type(self)(self.cause, place)


class RecordError(InputError):
    """One record cannot be read or written. Any other InputError means that more of the input is lost."""


class UnrecognisedError(InputError):
    """A file in no format that gndld reads."""


class CutOffError(InputError):
    """A file or record ends before its end."""


class UnreadError(InputError):
    """A part of a file was passed over, so not even its bytes are at hand."""


class CutOffStreamError(CutOffError, UnreadError):
    """A compressed file ends before its end."""


FILE_IS_CUT_OFF = "the file is cut off"


class Notice(NamedTuple):
    """Worth telling, and no failure."""

    text: str
    place: Place = Place()
    once_a_file: bool = False  # further records of the file with the same text get none
    topic: str = ""  # of the messages of a file that share one, only the first few are shown

    def __str__(self) -> str:
        return str(InputError(self.text, self.place))


class FactError(Exception):
    """Raised for one cell of a table of facts."""

    def __init__(self, column: str, cause: str) -> None:
        super().__init__(column, cause)
        self.column = column
        self.cause = cause


class BadRecordError(Exception):
    """Raised by a parser, which knows the cause but not the file."""

    def __init__(self, cause: str, line_offset: int = 0) -> None:
        super().__init__(cause)
        self.line_offset = line_offset

    def at(self, place: Place) -> InputError:
        """As an error of the record that begins at this place."""
        line = place.line + self.line_offset if place.line else None
        return RecordError(str(self), place._replace(line=line))


class CutOffRecordError(BadRecordError):
    def __init__(self) -> None:
        super().__init__("the record is cut off")

    def at(self, place: Place) -> InputError:
        return CutOffError(str(self), place)


def excerpt(text: str, width: int = 40) -> str:
    """Quote the start of a user's text in a message."""
    return f'"{text[:width]}…"' if len(text) > width else f'"{text}"'
