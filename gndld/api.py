"""The Python API."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

import rdflib

from gndld.common.errors import FactError, GndldError, InputError, Notice
from gndld.facts.columns import COLUMNS, known_value
from gndld.facts.row import Row, errors_of
from gndld.formats.detection import TABLE
from gndld.formats.inputs import expand, opened
from gndld.formats.rdf.rdflib_bridge import to_graph
from gndld.jobs.convert import published
from gndld.jobs.fix import Fixer
from gndld.jobs.headings import list_headings
from gndld.jobs.validate import find_all
from gndld.mapping.headings import STYLES, Heading
from gndld.matching.results import Candidate as Candidate
from gndld.matching.results import Match
from gndld.model.description import Description
from gndld.model.finding import Finding
from gndld.pipeline.python_sources import inputs_of, value_as_cell
from gndld.pipeline.running import Run
from gndld.pipeline.settings import DEFAULT_BASE, Settings
from gndld.pipeline.splitting import format_of
from gndld.pipeline.table_entries import person_entries
from gndld.validation.changed_files import forget_if_changed
from gndld.validation.checker import RuleChoice
from gndld.validation.engines import ENGINES
from gndld.validation.rules import LANGUAGES
from gndld.validation.shape_files import with_imports

FilePath = str | os.PathLike[str]
# A path, the content itself as bytes, an open file, a graph, a pymarc record or reader, a dict as a row of a table,
# a DataFrame, or a list of these. It is Any since neither pymarc nor pandas is imported for it.
Source = Any
OnError = Callable[[InputError], None] | None


def read(
    *sources: Source,
    format: str | None = None,
    base: str = DEFAULT_BASE,
    vocab: Iterable[FilePath] = (),
    plain: bool = False,
    on_error: OnError = None,
) -> Iterator[rdflib.Graph]:
    """One graph for each record, as the input is read.

    Bad input raises InputError. With `on_error`, that is called instead and the other records go on.
    """
    descriptions = _descriptions(_run(sources, format, base, vocab, on_error), plain)
    return (to_graph(description.triples()) for description in descriptions)


def convert(
    *sources: Source,
    format: str | None = None,
    base: str = DEFAULT_BASE,
    vocab: Iterable[FilePath] = (),
    plain: bool = False,
    on_error: OnError = None,
) -> rdflib.Graph:
    """All records as one graph."""
    descriptions = _descriptions(_run(sources, format, base, vocab, on_error), plain)
    return to_graph(triple for description in descriptions for triple in description.triples())


def validate(
    *sources: Source,
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    shapes: Iterable[FilePath] = (),
    engine: str = "fast",
    lang: str = "en",
    format: str | None = None,
    base: str = DEFAULT_BASE,
    vocab: Iterable[FilePath] = (),
    on_error: OnError = None,
) -> list[Finding]:
    """The findings, as `gndld validate` gives them. A shape that was not applied gives a Python warning."""
    run = _run(sources, format, base, vocab, on_error)
    choice = RuleChoice(
        engine=_one_of(engine, ENGINES),
        shapes_files=_names(shapes),
        vocabulary_files=run.settings.vocabulary_files,
        select=_names(select),
        ignore=_names(ignore),
    )
    forget_if_changed(with_imports(choice.shapes_files))
    unapplied: list[Notice] = []
    findings = list(find_all(run, choice, _one_of(lang, LANGUAGES), unapplied))
    for notice in unapplied:
        warnings.warn(str(notice), stacklevel=2)
    return findings


def headings(
    *sources: Source,
    style: str = "gnd",
    format: str | None = None,
    base: str = DEFAULT_BASE,
    vocab: Iterable[FilePath] = (),
    on_error: OnError = None,
) -> list[Heading]:
    """The heading and variants of each record."""
    run = _run(sources, format, base, vocab, on_error)
    return [heading for heading, _ in list_headings(run, _one_of(style, STYLES))]


def fix(
    source: Source,
    *,
    unsafe: bool = False,
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    format: str | None = None,
    base: str = DEFAULT_BASE,
    vocab: Iterable[FilePath] = (),
    on_error: OnError = None,
) -> bytes:
    """The source with its safe repairs, as `gndld fix` writes it. No file is changed."""
    run = _run([source], format, base, vocab, on_error)
    choice = RuleChoice(vocabulary_files=run.settings.vocabulary_files, select=_names(select), ignore=_names(ignore))
    repaired: list[bytes] = []
    for item in opened(expand(run.sources)):
        if isinstance(item, InputError):
            raise item
        if repaired:
            raise GndldError("fix takes one file, and this source holds several")
        file, stream = item
        if format_of(stream, run.settings) == TABLE:
            raise GndldError("a table of facts has nothing to repair: its records are built by the rules")
        repaired.append(b"".join(Fixer(run, choice, unsafe).fix(file, stream, as_diff=False)))
    return b"".join(repaired)


def match(
    *sources: Source,
    store: FilePath | None = None,
    against: Source | None = None,
    format: str | None = None,
    base: str = DEFAULT_BASE,
    vocab: Iterable[FilePath] = (),
    on_error: OnError = None,
) -> list[Match]:
    """For each record, its candidates in a store or among the records of `against`, as `gndld match` gives them."""
    from gndld.jobs.match import matches_in, searched_store  # the other functions need no store

    if (store is None) == (against is None):
        raise GndldError("give either store or against")
    run = _run(sources, format, base, vocab, on_error)
    others = [] if against is None else [against]
    with searched_store(store, _run(others, None, base, run.settings.vocabulary_files, on_error)) as folder:
        return [matched.match for matched in matches_in(folder, run)]


def compose(*, base: str = DEFAULT_BASE, vocab: Iterable[FilePath] = (), **facts: object) -> rdflib.Graph:
    """The graph of one person, from facts named like the columns of a table. A list stands for ";"."""
    try:
        cells = {known_value("", column, COLUMNS, what="fact"): value_as_cell(value) for column, value in facts.items()}
    except FactError as error:
        raise InputError(error.cause) from None
    row = Row({column: text for column, text in cells.items() if text})
    entries = person_entries([row], _settings(None, base, vocab))
    if errors := errors_of([row], is_built=False):
        raise errors[0]
    return to_graph(triple for entry in entries for triple in entry.description.triples())


def _descriptions(run: Run, plain: bool) -> Iterator[Description]:
    return chain.from_iterable(run.results(lambda entries, _: list(published(entries, plain))))


def _names(values: Iterable[FilePath] | FilePath) -> tuple[str, ...]:
    """One name may stand in place of a list."""
    names = [values] if isinstance(values, str | os.PathLike) else list(values)
    if not all(isinstance(name, str | os.PathLike) for name in names):
        raise GndldError("shapes and vocab take the paths of files, and select and ignore take the ids of rules")
    return tuple(map(str, names))


def _one_of(value: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise GndldError(f'"{value}" is not one of {", ".join(choices)}')
    return value


def _run(
    sources: Iterable[Source], input_format: str | None, base: str, vocab: Iterable[FilePath], on_error: OnError
) -> Run:
    def on_message(message: InputError | Notice) -> None:
        if isinstance(message, InputError):
            if on_error is None:
                raise message
            on_error(message)

    inputs = inputs_of(sources)
    return Run(inputs, _settings(input_format, base, vocab), on_message, like_messages=None)


def _settings(input_format: str | None, base: str, vocab: Iterable[FilePath]) -> Settings:
    vocabulary_files = _names(vocab)
    forget_if_changed(vocabulary_files)
    return Settings(base=base, input_format=input_format, vocabulary_files=vocabulary_files)
