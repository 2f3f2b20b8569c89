"""Writes entries as RDF or as catalogue records."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from gndld import dates
from gndld.description import Description
from gndld.display import is_in_scripture, linked_terms
from gndld.errors import BadRecordError, InputError
from gndld.formats.detection import SYNTAXES
from gndld.formats.rdf.writing import WRITERS
from gndld.formats.syntax.base import Syntax
from gndld.mapping.from_graph import read_record
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.vocabulary import Vocabulary

CATALOGUE_FORMATS = ("marcxml", "marc", "pica", "pica-plain", "pica3", "aleph", "aleph-ids", "alma")
OUTPUT_FORMATS = (*WRITERS, *CATALOGUE_FORMATS)


def convert(run: Run, output_format: str, plain: bool = False) -> Iterator[bytes]:
    if output_format in WRITERS:
        writer = WRITERS[output_format]
        header, separator, footer = writer.header, writer.separator, writer.footer
        pieces = run.results(partial(_as_rdf, output_format, plain))
    else:
        syntax = SYNTAXES[output_format]
        header, separator, footer = syntax.header, syntax.between_records, syntax.footer
        pieces = run.results(partial(_as_records, syntax.name, run.settings))
    yield header.encode()
    for index, piece in enumerate(filter(None, pieces)):
        yield separator.encode() + piece if index and separator else piece
    yield footer.encode()


def published(entries: Iterable[Entry], plain: bool = False) -> Iterator[Description]:
    """The descriptions that go into the graph, with professions linked directly."""
    for entry in entries:
        if entry.state is not State.SKIPPED:
            description = entry.description
            if not entry.raw and entry.state is State.LIVE:
                description = description.with_direct_professions()
            yield description.without_extension() if plain else description


def _as_rdf(output_format: str, plain: bool, entries: Iterator[Entry], tally: Tally) -> bytes:
    return WRITERS[output_format].write(published(entries, plain))


def catalogue_text(description: Description, syntax: Syntax, vocabulary: Vocabulary) -> str:
    record = read_record(description, vocabulary)
    life = next((dates.fold(date) for date in record.dates if date.code == "datl"), "")
    stated = record.names[0].dates if record.names else ""
    generated = stated or (
        "" if is_in_scripture(record.names, linked_terms(description, vocabulary), vocabulary) else life
    )
    for names in (record.names, record.variants, record.original_names):
        names[:] = [name if name.parts or name.dates else replace(name, dates=generated) for name in names]
    return syntax.write(syntax.dialect.write(record))


def _as_records(name: str, settings: Settings, entries: Iterator[Entry], tally: Tally) -> bytes:
    syntax, texts = SYNTAXES[name], []
    for entry in entries:
        if entry.state in (State.LIVE, State.RETIRED):
            try:
                texts.append(catalogue_text(entry.description, syntax, settings.vocabulary))
            except BadRecordError as error:
                tally.messages.append(InputError(str(error), entry.place))
    return syntax.between_records.join(texts).encode("latin-1" if syntax.is_binary else "utf-8")
