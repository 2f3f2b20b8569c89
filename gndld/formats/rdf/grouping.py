"""Cuts RDF into chunks of whole records, whatever the order of its triples.

A first pass checks that no record spans two chunks, as holds for DNB's dumps. If one does, the lines
are sorted by record in a temporary database.
"""

import re
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import chain, groupby, islice

from gndld.common import limits
from gndld.common.errors import InputError, Place
from gndld.formats.chunks import TOO_LARGE
from gndld.formats.rdf.parsing import BLOCK_BYTES, TripleSource

_SUBJECTS = re.compile(rb"\n[ \t]*(<[^>\n]*>|_:[^\s<]+)")
_BLANK_OBJECTS = re.compile(rb">[ \t]*(_:\S*[^\s.])")
_LONGEST_SUBJECT = 2000
_Piece = tuple[bytes, Sequence[int]]  # lines, and the number of each


@dataclass
class RdfChunk:
    file: str
    syntax: str
    data: bytes  # N-Triples
    line_numbers: Sequence[int]  # meaningful only if the file is N-Triples
    key: str  # sets its blank nodes apart from those of every other chunk
    broken: frozenset[str] = frozenset()
    document: bytes = b""  # the file itself, if it is small, to find a record's line in
    has_graph_names: bool = False  # the lines are N-Quads
    open_line: int | None = None  # the file's last line, if no line end follows it
    unreadable: int = 0  # records that gave no triples


def rdf_chunks(source: TripleSource, position: int) -> Iterator[RdfChunk | InputError]:
    pieces: Iterable[_Piece | InputError]
    first_pass = _pieces(source.blocks())
    pieces = opening = list(islice(first_pass, 2))
    document = b""
    if len(opening) > 1 or any(len(data) > limits.RECORD_BYTES for data, _ in opening):
        grouped = _is_grouped(chain(opening, first_pass))
        for _ in first_pass:  # for its errors
            continue
        pieces = _pieces(source.blocks()) if grouped else _regrouped(source)
    elif source.syntax in ("turtle", "rdfxml"):
        with source.source.open() as stream:
            document = stream.read(BLOCK_BYTES)
    broken = source.broken_subjects()
    for count, piece in enumerate(pieces):
        if isinstance(piece, InputError):
            yield piece
        else:
            data, line_numbers = piece
            yield RdfChunk(
                file=source.source.name,
                syntax=source.syntax,
                data=data,
                line_numbers=line_numbers,
                key=f"b{position}c{count}",
                broken=broken,
                document=document,
                has_graph_names=source.format == "nquads",
                open_line=source.open_line,
            )
    if source.unreadable:
        yield RdfChunk(source.source.name, source.syntax, b"", line_numbers=(), key="", unreadable=source.unreadable)
    yield from source.errors


def _record_of(subject: bytes) -> bytes:
    return subject.removesuffix(b"/about>") + b">" if subject.endswith(b"/about>") else subject


def _subject(line: bytes) -> bytes:
    match = _SUBJECTS.match(b"\n" + line[:_LONGEST_SUBJECT])
    return _record_of(match[1]) if match else b""


def _pieces(blocks: Iterator[bytes]) -> Iterator[_Piece]:
    buffer = b""
    line = 1
    for block in chain(blocks, [None]):
        if block is None:  # the end of the file
            end = len(buffer)
        elif len(buffer) > BLOCK_BYTES // 2:
            end = _last_record_start(buffer)
        else:
            end = 0
        if end:
            count = buffer.count(b"\n", 0, end)
            yield buffer[:end], range(line, line + count)
            line += count
        buffer = buffer[end:] + (block or b"")


def _last_record_start(buffer: bytes) -> int:
    """Walk back line by line until the subject changes. 0 if the buffer holds one record only."""
    record = b""
    start = end = len(buffer)
    referenced: set[bytes] = set()
    while end > 0 and len(buffer) - end < limits.RECORD_BYTES:
        begin = buffer.rfind(b"\n", 0, end - 1) + 1
        line = buffer[begin:end]
        subject = _subject(line)
        is_iri = subject.startswith(b"<")
        if is_iri and record and subject != record:
            return start
        # A parser gives the triples of "[ … ]" before the one that refers to them.
        if is_iri or not record or subject in referenced:
            if is_iri:
                record = subject
            start = begin
            referenced.update(_BLANK_OBJECTS.findall(line))
        end = begin
    return len(buffer) if end else 0


def _is_grouped(pieces: Iterable[_Piece]) -> bool:
    with closing(sqlite3.connect("")) as seen:
        seen.execute("CREATE TABLE record (hash INTEGER PRIMARY KEY)")
        for data, _ in pieces:
            subjects = set(_SUBJECTS.findall(b"\n" + data)).difference(_BLANK_OBJECTS.findall(data))
            if any(subject[0] != ord("<") for subject in subjects) or len(data) > limits.RECORD_BYTES:
                return False
            try:
                seen.executemany(
                    "INSERT INTO record VALUES (?)", {(hash(_record_of(subject)),) for subject in subjects}
                )
            except sqlite3.IntegrityError:
                return False
    return True


_SORT_BY_RECORD = """
    CREATE INDEX line_subject ON line (subject);
    CREATE INDEX edge_parent ON edge (parent);
    CREATE INDEX edge_child ON edge (child);
    CREATE TABLE member AS
        WITH RECURSIVE reach (record, subject) AS (
            SELECT min(number), subject FROM line WHERE subject NOT IN (SELECT child FROM edge) GROUP BY subject
            UNION
            SELECT record, child FROM reach JOIN edge ON parent = subject
        )
        SELECT * FROM reach;
    CREATE INDEX member_subject ON member (subject);
    -- Blank nodes that only refer to each other.
    INSERT INTO member SELECT DISTINCT 0, child FROM edge WHERE child NOT IN (SELECT subject FROM member);
"""


def _regrouped(source: TripleSource) -> Iterator[_Piece | InputError]:
    with closing(sqlite3.connect("")) as database:  # on disk, and gone with the process
        database.execute("CREATE TABLE line (number INTEGER PRIMARY KEY, subject BLOB, text BLOB)")
        database.execute("CREATE TABLE edge (parent BLOB, child BLOB)")
        number = 1
        for block in source.blocks():
            rows = [(index, _subject(line), line) for index, line in enumerate(block.split(b"\n")[:-1], number)]
            number += len(rows)
            rows = [(index, subject, line) for index, subject, line in rows if subject or not _says_nothing(line)]
            database.executemany("INSERT INTO line VALUES (?, ?, ?)", rows)
            edges = [
                (subject, child)
                for _, subject, line in rows
                if b'"' not in line
                for child in _BLANK_OBJECTS.findall(line)
            ]
            database.executemany("INSERT INTO edge VALUES (?, ?)", edges)
        database.executescript(_SORT_BY_RECORD)
        ordered = database.execute("SELECT record, number, text FROM member JOIN line USING (subject) ORDER BY 1, 2")
        yield from _filled(ordered, source.source.name)


def _says_nothing(line: bytes) -> bool:
    return line.strip()[:1] in (b"", b"#")


def _filled(rows: Iterable[tuple[int, int, bytes]], file: str) -> Iterator[_Piece | InputError]:
    lines: list[tuple[int, bytes]] = []
    size = 0
    for _, group in groupby(rows, key=lambda row: row[0]):
        start = len(lines)
        size_before = size
        for _, number, text in group:
            lines.append((number, text))
            size += len(text)
            if size - size_before > limits.RECORD_BYTES:
                _, first_line = lines[start]
                yield InputError(TOO_LARGE, Place(file, detail=_subject(first_line).decode(errors="replace")))
                del lines[start:]
                size = size_before
                break
        if size > BLOCK_BYTES:
            yield _joined(lines)
            lines = []
            size = 0
    if lines:
        yield _joined(lines)


def _joined(lines: list[tuple[int, bytes]]) -> _Piece:
    return b"".join(text + b"\n" for _, text in lines), [number for number, _ in lines]
