"""Finds the messages in the source that a page may show. As a program, it prints those that lack their German."""

import ast
import json
import re
from itertools import count

from gndld.common.translations import translations
from tests.support import ROOT

SOURCES = (
    "common/encoding.py", "common/errors.py", "formats/**/*.py", "facts/*.py", "pipeline/*.py", "repairs/**/*.py",
    "matching/*.py", "mapping/lobid*.py", "jobs/check*.py",
    "web/check*.py", "jobs/fix.py", "reports/matches.py", "store/sparql.py", "web/sandbox.py",
)  # fmt: skip
# Their texts are for the command line and the Python API alone, or are keys.
OTHER_FILES = {
    "composing", "title_choice", "records", "person", "python_sources", "settings", "code_quotes", "types",
    "local_findings",
}  # fmt: skip
OTHER_TEXTS = {
    "Expecting property", "Invalid control", "Illegal trailing", "Unexpected end", "graph name", "life dates",
    "heading dates", "entity codes", "{0} oder {1}", "--- Seite 100 von 1000 ---", "an authority record in use",
    "redirected or deleted", "a title record, or a record of a type that is not selected", "RDF about something else",
}  # fmt: skip
# A word in lower case beside another word or a placeholder.
PROSE = re.compile(r"(?<![\w$\\-])[a-z]{2,}[:,;]? [\w{\"($-]|[\w}][:,;]? [a-z]{2,}\b")
NO_MESSAGE = re.compile(r"\(\?|\\[sSdwb1]|\[[\^L]|\w\|\w|^(\{0})?\s*<|\n|\b(SELECT|INSERT|CREATE|WHERE)\b|.{300}")
OTHER_CALLS = {
    "compile", "startswith", "endswith", "removeprefix", "removesuffix", "partition", "split", "translate",
    "HTTPException",
}  # fmt: skip


def template_of(node):
    if isinstance(node, ast.Constant):
        return node.value
    numbers = count()
    return "".join(part.value if isinstance(part, ast.Constant) else f"{{{next(numbers)}}}" for part in node.values)


def templates_in(node):
    if isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str)):
        if PROSE.search(template := template_of(node)) and not NO_MESSAGE.search(template):
            yield template.strip(" ;,")
        children = [part for part in getattr(node, "values", ()) if isinstance(part, ast.FormattedValue)]
    elif isinstance(node, ast.Compare | ast.Assert) or is_docstring(node) or takes_no_message(node):
        children = []
    else:
        children = ast.iter_child_nodes(node)
    for child in children:
        yield from templates_in(child)


def takes_no_message(node):
    return isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] in OTHER_CALLS


def is_docstring(node):
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def message_templates():
    """The file of each template."""
    found = {}
    for pattern in SOURCES:
        for path in sorted((ROOT / "gndld").glob(pattern)):
            for template in templates_in(ast.parse(path.read_text("utf-8"))):
                if path.stem not in OTHER_FILES and template not in OTHER_TEXTS:
                    found.setdefault(template, path.relative_to(ROOT).as_posix())
    return found


def missing_entries():
    known = translations("de", "messages")
    return [
        f'#: {file}\nmsgid {json.dumps(template, ensure_ascii=False)}\nmsgstr ""\n'
        for template, file in message_templates().items()
        if template not in known
    ]


if __name__ == "__main__":
    print("\n".join(missing_entries()))
