"""What the tests share."""

import json
import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import pytest

import gndld
from gndld.formats.inputs import from_bytes
from gndld.jobs import converting
from gndld.jobs.fixing import Fixer
from gndld.pipeline.running import Run
from gndld.validation.checker import RuleChoice

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
EXAMPLES = ROOT / "examples"
CORPUS = ROOT.parent / "shared" / "corpus"
REFERENCE = ROOT.parent / "shared" / "reference"
COMMAND = [sys.executable, "-m", "gndld"]

needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="the real GND records of ../shared are not here")


def as_bytes(data):
    return data.encode() if isinstance(data, str) else data.read_bytes() if isinstance(data, Path) else data


def cli(*arguments, stdin="", **options):
    """Run the command line; `out` and `err` are text."""
    result = subprocess.run(
        [*COMMAND, *map(str, arguments)], input=as_bytes(stdin), capture_output=True, timeout=120, **options
    )
    result.out, result.err = result.stdout.decode(errors="replace"), result.stderr.decode()
    assert "Traceback" not in result.err, result.err
    return result


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def converted(data, to="ntriples", plain=False):
    return b"".join(converting.convert(Run([as_bytes(data)]), to, plain))


def headings(data, **options):
    return [item.heading for item in gndld.headings(as_bytes(data), **options)]


def names(data):
    return [(item.heading, item.variants) for item in gndld.headings(as_bytes(data))]


def rules_broken(data, **options):
    return sorted(finding.rule for finding in gndld.validate(as_bytes(data), **options))


def read_leniently(data, **options):
    """The headings that could be read, and the errors as text."""
    errors = []
    return headings(data, on_error=errors.append, **options), [str(error) for error in errors]


def fixed(data, messages=None):
    source = from_bytes(as_bytes(data))
    run = Run([], on_message=([] if messages is None else messages).append)
    with source.open() as stream:
        return b"".join(Fixer(run, RuleChoice()).fix(source, stream, as_diff=False))


@dataclass
class RuleCase:
    title: str
    text: str = ""
    expected: dict = field(default_factory=dict)

    def ids(self, mark):
        return set(self.expected.get(mark, "").split())


def rule_cases():
    """The cases of tests/cases/rules*.txt, whose heads explain their marks."""
    cases = []
    for path in sorted(CASES.glob("rules*.txt")):
        for block in path.read_text("utf-8").split("\n## ")[1:]:
            title, *lines = block.splitlines()
            marks = dict(line.split(" ", 1) for line in lines if re.match(r"(=>|!!|\?\?|--|~>|==) ", line))
            text = "\n".join(line for line in lines if line[:2] not in marks).strip() + "\n"
            cases.append(RuleCase(title, text, marks))
    return cases
