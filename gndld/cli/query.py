"""gndld query"""

import difflib
import os
import re
import sys
from pathlib import Path

import click

from gndld.cli import completion, options
from gndld.cli.closing_count import LOADED
from gndld.cli.endings import format_for
from gndld.cli.session import started
from gndld.common.encoding import whole_text
from gndld.common.errors import GndldError
from gndld.jobs.query import answer_to
from gndld.pipeline.settings import Settings
from gndld.reports.results import result_csv, table_lines
from gndld.store.opening import store_for
from gndld.store.sparql import JSON_LD, SOLUTIONS_JSON, TABLE, TURTLE, Query, named_queries, query_titles

# For each --format, the media type of solutions and that of a graph.
_TYPES = {"table": (TABLE, TURTLE), "csv": (TABLE, TABLE), "json": (SOLUTIONS_JSON, JSON_LD)}
_GRAPH_FORMATS = {"turtle": "table", "jsonld": "json"}  # the --format that gives each


def _list_queries(context: click.Context, parameter: click.Parameter, wanted: bool) -> None:
    if wanted:
        for name, title in query_titles().items():
            click.echo(f"{name:<22}{title}")
        context.exit()


@click.command()
@click.argument("text", metavar="QUERY", shell_complete=completion.files)
@options.optional_inputs
@options.store
@options.output
@options.output_format(_TYPES, default="table")
@click.option(
    "--list", is_flag=True, is_eager=True, expose_value=False, callback=_list_queries, help="List the named queries."
)
@options.reading
def query(
    text: str, inputs: tuple[str, ...], store: str | None, output: str | None, form: str | None, settings: Settings
) -> None:
    """Run SPARQL over files or a store.

    QUERY is the query itself, a file that holds it, or a named query. The usual prefixes are known.
    """
    store = options.store_unless_inputs(inputs, store)
    also_read = [name for name in (text, store) if name and (name == "-" or os.path.exists(name))]
    is_chosen = form is not None
    named = format_for(output, (*_TYPES, *_GRAPH_FORMATS), default="table", chosen=form)
    form = _GRAPH_FORMATS.get(named, named)
    text = _query_text(text)
    with started(inputs, settings, also_read) as session, store_for(session.run, store) as folder:
        solution_type, graph_type = _TYPES[form]
        answer = answer_to(Query(folder, text, solution_type, graph_type))
        if not is_chosen and named in _GRAPH_FORMATS and answer.media_type != graph_type:
            format_for(output, _TYPES, default="table")  # the query gives no graph, so only .json is left
        if answer.media_type != TABLE:
            session.write([answer.body.rstrip(b"\n") + b"\n"], output)
        elif form == "csv":
            session.write(result_csv(answer, for_excel=bool(output)), output)
        else:
            session.write(table_lines(answer), output)
        if inputs:
            session.finish(LOADED)


def _query_text(argument: str) -> str:
    named = named_queries()
    if argument in named:
        return named[argument]
    if argument == "-":
        return whole_text(sys.stdin.buffer.read())
    if os.path.isfile(argument):
        return whole_text(Path(argument).read_bytes())
    if re.fullmatch(r"[^\s{]*", argument):  # one word, so it was meant as a name
        close = difflib.get_close_matches(argument, named, n=1)
        hint = f'did you mean "{close[0]}"?' if close else "`gndld query --list` has the named ones"
        raise GndldError(f'"{argument}" is no query, no file and no named query; {hint}')
    return argument
