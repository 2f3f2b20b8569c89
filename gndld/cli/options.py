"""Options that several commands share."""

import functools
from collections.abc import Callable, Iterable
from typing import Any

import click

from gndld.cli import completion, config
from gndld.facts.layout import Assignments
from gndld.formats.detection import INPUT_FORMATS
from gndld.formats.tables import cell_text
from gndld.model.record_types import TYPE_NAMES
from gndld.pipeline.pool import default_jobs
from gndld.pipeline.settings import DEFAULT_BASE, Settings

Command = Callable[..., Any]


inputs = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, shell_complete=completion.files)
optional_inputs = click.argument("inputs", metavar="[INPUT...]", nargs=-1, shell_complete=completion.files)
output = click.option(
    "-o",
    "--output",
    metavar="FILE",
    shell_complete=completion.files,
    help="Write here, atomically; packed if it ends in .gz, .bz2, .xz or .zst.",
)
language = click.option("--lang", type=click.Choice(["en", "de"]), default="en", help="The language of messages.")
store = click.option(
    "--store", metavar="DIR", shell_complete=completion.folders, help="A store that `gndld load` made."
)
vocab = click.option(
    "--vocab",
    metavar="FILE",
    shell_complete=completion.files,
    multiple=True,
    help="A Turtle file with terms of your own.",
)
select = click.option(
    "--select",
    metavar="RULE",
    shell_complete=completion.rules,
    multiple=True,
    help="Only this rule or family; `all` adds the editorial ones.",
)
ignore = click.option(
    "--ignore", metavar="RULE", shell_complete=completion.rules, multiple=True, help="Not this rule or family."
)
shapes = click.option(
    "--shapes",
    metavar="FILE",
    shell_complete=completion.files,
    multiple=True,
    help="Shapes of your own, on top of ours.",
)
types = click.option(
    "--type",
    "types",
    metavar="TYPE,...",
    multiple=True,
    callback=lambda context, parameter, lists: tuple(name.strip() for names in lists for name in names.split(",")),
    help=f"Only records of these types: {', '.join(TYPE_NAMES)}.",
)


def output_format(choices: Iterable[str], default: str) -> Callable[[Command], Command]:
    """--format, which the command gets as `form`."""
    text = f"By default as the name after -o suggests, else {default}."
    return click.option("--format", "form", type=click.Choice(tuple(choices)), help=text)


def _pairs(context: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> Assignments:
    """A header or a value may hold "=" too, but the name of a column never does."""
    pairs = []
    for text in texts:
        left, equals, right = text.rpartition("=") if parameter.name == "columns" else text.partition("=")
        if not (left.strip() and equals):
            raise click.BadParameter(f'"{text}" is not of the form {parameter.metavar}')
        pairs.append((cell_text(left), cell_text(right)))
    return tuple(pairs)


def reading(command: Command) -> Command:
    """The options of a command that reads input. It gets them as `settings`."""

    @click.option(
        "--from",
        "input_format",
        type=click.Choice(INPUT_FORMATS),
        metavar="FORMAT",
        help=f"Do not guess the format: {', '.join(INPUT_FORMATS)}.",
    )
    @click.option(
        "--base",
        metavar="IRI",
        default=DEFAULT_BASE,
        show_default=True,
        help="The start of the IRI of a record that has no GND id.",
    )
    @click.option(
        "--column",
        "columns",
        metavar="HEADER=COLUMN",
        multiple=True,
        callback=_pairs,
        help="For a table: read this header as that column, as in Bischof=name. HEADER= leaves it out.",
    )
    @click.option(
        "--set",
        "values",
        metavar="COLUMN=VALUE",
        multiple=True,
        callback=_pairs,
        help="For a table: the value for each row that has none, as in titles=Bischof.",
    )
    @vocab
    @types
    @click.option("--require-records", is_flag=True, help="Exit with 2 if the input holds no record.")
    @click.option(
        "-j",
        "--jobs",
        type=click.IntRange(1, 256),
        metavar="N",
        help="Worker processes; by default one a core, up to 8.",
    )
    @functools.wraps(command)
    def with_settings(
        input_format: str | None,
        base: str,
        vocab: tuple[str, ...],
        jobs: int | None,
        types: tuple[str, ...],
        require_records: bool,
        columns: Assignments,
        values: Assignments,
        **rest: Any,
    ) -> Any:
        settings = Settings(
            base=base,
            input_format=input_format,
            vocabulary_files=vocab,
            jobs=jobs or default_jobs(),
            types=types or TYPE_NAMES,
            requires_records=require_records,
            columns=columns,
            values=tuple(pair for pair in values if pair[1]),
        )
        return command(settings=settings, **rest)

    return with_settings


def store_unless_inputs(inputs: tuple[str, ...], store: str | None) -> str | None:
    """For a command that takes one of the two. Input takes the place of a store that only gndld.toml names."""
    if inputs and config.is_source_of("store"):
        return None
    if bool(inputs) == bool(store):
        raise click.UsageError("give either INPUT or --store; `gndld load` adds files to a store")
    return store
