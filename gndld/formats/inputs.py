"""From what the user names to files: folders, standard input and zip and tar archives."""

import io
import os
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from gndld.common.errors import InputError, Notice, Place, UnreadError
from gndld.formats import unlisted
from gndld.formats.stream import READ_ERRORS, Stream
from gndld.formats.tar import is_tar, tar_members

Source = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]
Tell = Callable[[Notice], None]
STANDARD_INPUT = "-"
_ZIP = b"PK\x03\x04"
_ARCHIVE_DEPTH = 2
_ARCHIVE_ERRORS = (*READ_ERRORS, RuntimeError, ValueError)


@dataclass
class Input:
    name: str
    opener: Callable[[], AbstractContextManager[IO[bytes]]]
    is_repeatable: bool = True
    in_archive: bool = False

    @contextmanager
    def open(self) -> Iterator[Stream]:
        with self.opener() as file:
            yield Stream(file)


def from_bytes(data: bytes, name: str = "input") -> Input:
    return Input(name, lambda: io.BytesIO(data))


@contextmanager
def spooled(name: str, stream: Stream) -> Iterator[Input]:
    """The rest of a stream as an input that can be read again. The file has no name, so none is left behind."""
    with tempfile.TemporaryFile() as file:
        file.writelines(stream.blocks())

        def rewound() -> AbstractContextManager[IO[bytes]]:
            file.seek(0)
            return nullcontext(file)

        yield Input(name, rewound)


def _tell_nobody(notice: Notice) -> None:
    pass


def expand(sources: Iterable[Source | Input], tell: Tell = _tell_nobody) -> Iterator[Input]:
    for source in sources:
        if isinstance(source, Input):
            yield source
        elif isinstance(source, bytes):
            yield from_bytes(source)
        elif source == STANDARD_INPUT:
            yield Input("<stdin>", lambda: nullcontext(sys.stdin.buffer), is_repeatable=False)
        elif isinstance(source, str | os.PathLike):
            yield from map(_file_input, files_under(Path(source), tell))
        else:
            data = source.read()
            yield from_bytes(data.encode() if isinstance(data, str) else data, str(getattr(source, "name", "input")))


def files_under(path: Path, tell: Tell = _tell_nobody) -> list[Path]:
    """A file itself, or the files of a folder in a fixed order, without the hidden ones and linked folders."""
    if not os.path.isdir(path):
        return [path]
    files: list[Path] = []
    skipped = []
    # A folder that cannot be listed stays among the files, where opening it gives the error.
    for folder, subfolders, names in os.walk(path, onerror=lambda error: files.append(Path(error.filename))):
        for name in (*subfolders, *names):
            entry = Path(folder, name)
            if name.startswith(".") or (entry.is_symlink() and not os.path.isfile(entry)):
                skipped.append(_printable(entry.relative_to(path)))
            elif os.path.isfile(entry):
                files.append(entry)
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
    _tell_skipped(_printable(path), skipped, tell)
    return sorted(files)


def _tell_skipped(holder: str, paths: Iterable[str], tell: Tell) -> None:
    if notice := unlisted.notice(holder, paths):
        tell(notice)


def _printable(path: Path) -> str:
    """A name that is not UTF-8 must still be fit for a report."""
    return str(path).encode(errors="replace").decode()


def _file_input(path: Path) -> Input:
    return Input(_printable(path), lambda: path.open("rb"), is_repeatable=os.path.isfile(path))


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return not {"xl/workbook.xml", "content.xml"}.isdisjoint(archive.namelist())


def opened(
    inputs: Iterable[Input], tell: Tell = _tell_nobody, depth: int = 0
) -> Iterator[tuple[Input, Stream] | InputError]:
    """Each input with its stream, which is open until the next is asked for. An archive gives its members."""
    for source in inputs:
        with ExitStack() as stack:
            try:
                stream = stack.enter_context(source.open())
                archive = None
                if stream.head.startswith(_ZIP):
                    if stream.compression or source.in_archive or not source.is_repeatable:
                        source = stack.enter_context(spooled(source.name, stream))
                        if stream.failure:
                            yield stream.failure.at(Place(source.name))
                            continue
                    archive = zipfile.ZipFile(stack.enter_context(source.opener()))
                    stream = stack.enter_context(source.open())
            except _ARCHIVE_ERRORS as error:
                yield InputError(getattr(error, "strerror", None) or f"cannot be opened: {error}", Place(source.name))
                continue
            holds_files = not is_workbook(archive) if archive else is_tar(stream.head)
            if not holds_files:
                yield source, stream
            elif depth == _ARCHIVE_DEPTH:
                yield InputError(f"archives are nested more than {_ARCHIVE_DEPTH} deep", Place(source.name))
            elif archive:
                yield from opened(_zip_members(source.name, archive, tell), tell, depth + 1)
            else:
                try:
                    yield from opened(_tar_members(source.name, stream, tell), tell, depth + 1)
                except UnreadError as error:
                    yield error.at(Place(source.name))


def _tar_members(name: str, stream: Stream, tell: Tell) -> Iterator[Input]:
    def unclosed(file: IO[bytes]) -> AbstractContextManager[IO[bytes]]:
        return nullcontext(file)

    skipped: set[str] = set()
    for path, file in tar_members(stream, on_link=lambda link: skipped.add(unlisted.hidden_part(link) or link)):
        if hidden := unlisted.hidden_part(path):
            skipped.add(hidden)
        else:
            yield Input(f"{name}/{path}", partial(unclosed, file), is_repeatable=False, in_archive=True)
    _tell_skipped(name, skipped, tell)


def _zip_members(name: str, archive: zipfile.ZipFile, tell: Tell) -> Iterator[Input]:
    def opener(member: zipfile.ZipInfo) -> Callable[[], IO[bytes]]:
        return lambda: archive.open(member)

    members = [(member, unlisted.hidden_part(member.filename)) for member in archive.infolist() if not member.is_dir()]
    _tell_skipped(name, [hidden for _, hidden in members if hidden], tell)
    for member, hidden in members:
        if not hidden:
            yield Input(f"{name}/{member.filename}", opener(member), in_archive=True)
