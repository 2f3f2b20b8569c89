"""Reads the tables of the input a second time, as they are, for a result that gives them back."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress

from gndld.common.errors import InputError
from gndld.facts.table import OriginalSheet, sheets_as_written
from gndld.formats import detection
from gndld.formats.inputs import STANDARD_INPUT, Input, Source, expand, from_bytes, opened
from gndld.pipeline.settings import Settings
from gndld.pipeline.splitting import format_of


def repeatable(sources: Iterable[Source | Input]) -> list[Source | Input]:
    """Standard input and pipes are read into memory."""
    kept: list[Source | Input] = []
    for source in sources:
        if not _is_pipe(source):
            kept.append(source)
            continue
        for piped in expand([source]):
            with piped.opener() as file:
                kept.append(from_bytes(file.read(), piped.name))
    return kept


def _is_pipe(source: Source | Input) -> bool:
    if not isinstance(source, str):
        return False
    return source == STANDARD_INPUT or (
        os.path.exists(source) and not os.path.isfile(source) and not os.path.isdir(source)
    )


def original_sheets(sources: Iterable[Source | Input], settings: Settings) -> Iterator[OriginalSheet]:
    """The first reading has reported what cannot be read."""
    for item in opened(expand(sources), lambda notice: None):
        if not isinstance(item, InputError):
            source, stream = item
            with suppress(InputError):
                if format_of(stream, settings) == detection.TABLE:
                    yield from sheets_as_written(source.name, stream, settings.table_options())
