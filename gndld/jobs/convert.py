"""Writes entries as RDF or as catalogue records."""

from collections.abc import Iterable, Iterator
from functools import partial

from gndld.common.errors import BadRecordError
from gndld.formats.detection import SYNTAXES
from gndld.formats.rdf.writing import WRITERS
from gndld.model.description import Description
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings

CATALOGUE_FORMATS = ("marcxml", "marc", "pica", "pica-plain", "pica3", "aleph", "aleph-ids", "alma")
OUTPUT_FORMATS = (*WRITERS, *CATALOGUE_FORMATS)


def converted(run: Run, output_format: str, plain: bool = False) -> Iterator[bytes]:
    if output_format in WRITERS:
        writer = WRITERS[output_format]
        pieces = run.results(partial(_as_rdf, output_format, plain))
        return _document(writer.header, pieces, writer.separator, writer.footer)
    syntax = SYNTAXES[output_format]
    pieces = run.results(partial(_as_records, syntax.name, run.settings))
    return _document(syntax.header, pieces, syntax.between_records, syntax.footer)


def _document(header: str, pieces: Iterable[bytes], separator: str, footer: str) -> Iterator[bytes]:
    yield header.encode()
    for index, piece in enumerate(filter(None, pieces)):
        if index > 0:
            yield separator.encode()
        yield piece
    yield footer.encode()


def published(entries: Iterable[Entry], plain: bool = False) -> Iterator[Description]:
    """The descriptions that go into the graph, with professions linked directly."""
    for entry in entries:
        if entry.state is State.SKIPPED:
            continue
        description = entry.description
        if not entry.raw and entry.state is State.LIVE:
            description = description.with_direct_professions()
        yield description.without_extension() if plain else description


def _as_rdf(output_format: str, plain: bool, entries: Iterator[Entry], tally: Tally) -> bytes:
    return WRITERS[output_format].write(published(entries, plain))


def _as_records(syntax_name: str, settings: Settings, entries: Iterator[Entry], tally: Tally) -> bytes:
    from gndld.mapping.to_catalogue import catalogue_text  # only here, since it would slow the way to RDF

    syntax = SYNTAXES[syntax_name]
    texts = []
    for entry in entries:
        if entry.state in (State.LIVE, State.RETIRED):
            try:
                texts.append(catalogue_text(entry.description, syntax, settings.vocabulary))
                if entry.raw:
                    tally.left_out.update(syntax.dialect.unwritten(entry.raw.record))
            except BadRecordError as error:
                tally.count_as_unwritten(entry, str(error))
    return syntax.between_records.join(texts).encode("latin-1" if syntax.is_binary else "utf-8")
