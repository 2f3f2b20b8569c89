"""Takes the records from the store whose GND ids are pasted into the check page."""

from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gndld.common.errors import BadRecordError, InputError, Notice, RecordError
from gndld.formats.detection import SYNTAXES
from gndld.mapping.to_catalogue import catalogue_text
from gndld.model import gnd_id
from gndld.model.vocabulary import Vocabulary
from gndld.store.reading import StoreReader

_MOST_IDS = 500


class StoredRecords(NamedTuple):
    data: bytes
    paths: dict[str, str]  # of their pages, by IRI
    messages: list[InputError | Notice]


def ids_in(data: bytes) -> list[str]:
    """Empty unless each line is a GND id and nothing else."""
    lines = data.decode("utf-8-sig", "replace").splitlines()
    ids = dict.fromkeys(gnd_id.parse(line.strip()) for line in lines if line.strip())
    return [] if "" in ids else list(ids)


def stored_records(folder: Path, ids: list[str], dialect: str, vocabulary: Vocabulary) -> StoredRecords:
    syntax = SYNTAXES[dialect]
    texts: dict[str, str] = {}
    paths: dict[str, str] = {}
    messages: list[InputError | Notice] = []
    if len(ids) > _MOST_IDS:
        messages.append(InputError(f"only the first {_MOST_IDS} ids are checked"))
    with closing(StoreReader(folder)) as reader:
        name_of = partial(reader.name_of_target, vocabulary=vocabulary)
        for wanted in ids[:_MOST_IDS]:
            found = reader.with_id(wanted)
            if not found:
                was_there = reader.at_path(f"gnd/{wanted}")
                messages.append(RecordError(f"{wanted} was deleted" if was_there else f"{wanted} is not in the store"))
                continue
            if found.key != wanted:
                messages.append(Notice(f"{wanted} was merged into {found.key}, which is checked in its place"))
            try:
                texts[found.iri] = catalogue_text(reader.description(found), syntax, vocabulary, name_of)
                paths[found.iri] = found.path
            except BadRecordError as error:
                messages.append(RecordError(f"{wanted}: {error}"))
    text = syntax.header + syntax.between_records.join(texts.values()) + syntax.footer if texts else ""
    return StoredRecords(text.encode(), paths, messages)
