"""What the tests share."""

import io
import json
import os
import re
import socket
import subprocess
import sys
import threading
import time
import zipfile
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

import gndld
from gndld.formats.inputs import from_bytes
from gndld.jobs import convert
from gndld.jobs.fix import Fixer
from gndld.model import gnd_id
from gndld.pipeline.running import Run
from gndld.validation.checker import RuleChoice
from tests import launcher

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
EXAMPLES = ROOT / "examples"
CORPUS = ROOT.parent / "shared" / "corpus"
REFERENCE = ROOT.parent / "shared" / "reference"
REAL = ROOT.parent / "shared" / "real"
COMMAND = [sys.executable, "-m", "gndld"]

needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="the real GND records of ../shared are not here")


def how_many(usual, thorough):
    """The size of a sample. `make test-thorough` takes the larger one."""
    return thorough if os.environ.get("THOROUGH") else usual


def as_bytes(data):
    return data.encode() if isinstance(data, str) else data.read_bytes() if isinstance(data, Path) else data


def cli(*arguments, stdin="", **options):
    """Run the command line; `out` and `err` are text."""
    arguments = list(map(str, arguments))
    if options.keys() <= {"cwd"} and sys.platform == "linux":
        result = launcher.run(arguments, as_bytes(stdin), options.get("cwd", "."))
    else:
        command = [*COMMAND, *arguments]
        result = subprocess.run(
            command, input=as_bytes(stdin), capture_output=True, timeout=launcher.TIMEOUT, **options
        )
    result.out, result.err = result.stdout.decode(errors="replace"), result.stderr.decode()
    assert "Traceback" not in result.err, result.err
    return result


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def converted(data, to="ntriples", plain=False):
    return b"".join(convert.converted(Run([as_bytes(data)]), to, plain))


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


def fixed(data, messages=None, unsafe=False, select=()):
    source = from_bytes(as_bytes(data))
    run = Run([], on_message=([] if messages is None else messages).append)
    with source.open() as stream:
        return b"".join(Fixer(run, RuleChoice(select=select), unsafe).fix(source, stream, as_diff=False))


@dataclass
class RuleCase:
    title: str
    text: str = ""
    expected: dict = field(default_factory=dict)

    def ids(self, mark):
        return set(self.expected.get(mark, "").split())

    def named_rules(self):
        return set().union(*map(self.ids, ("!!", "??", "--", "::")))


def rule_cases():
    return cases_in("rules*.txt")


@cache
def cases_in(pattern):
    """The cases of some files in tests/cases, whose heads explain their marks."""
    cases = []
    for path in sorted(CASES.glob(pattern)):
        for block in path.read_text("utf-8").split("\n## ")[1:]:
            title, *lines = block.splitlines()
            marks = {line[:2]: line[3:] for line in lines if re.match(r"(=>|!!|\?\?|--|~>|~!|::|==)( |$)", line)}
            text = "\n".join(line for line in lines if line[:2] not in marks).strip() + "\n"
            cases.append(RuleCase(title, text, marks))
    return cases


def graph_of(data, **options):
    return gndld.convert(as_bytes(data), **options)


def numbered_id(number):
    digits = str(150_000_000 + number)
    return digits + gnd_id.check_digit(digits + "0")


def many_records(count, version="Anna", words=60):
    """PICA3 records with distinct ids; every fiftieth is a saint without the marker."""
    return "\n".join(
        f"005 Tp1\n035 gnd/{numbered_id(number)}\n100 Nummer{number}, {version}\n400 Zahl{number}, {version}\n"
        f"548 1900$b1980$4datl\n550 !...!{'Musiker$4berc' if number % 50 else 'Heilige$4obin'}\n"
        f"678 $b{'Text ' * words}\n"
        for number in range(count)
    )


def wait_for(condition, what):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.01)
    return result


@contextmanager
def serving(*arguments):
    with subprocess.Popen([*COMMAND, "serve", "--port", "0", *map(str, arguments)], stderr=subprocess.PIPE) as process:
        try:
            lines = (line.decode() for line in process.stderr)
            yield next(match[0] for line in lines if (match := re.search(r"http://127\.0\.0\.1:\d+", line)))
        finally:
            process.terminate()
        assert b"Traceback" not in (errors := process.stderr.read()), errors.decode()


@contextmanager
def stand_in(answer):
    """An HTTP server on loopback, as its address and the requests so far.

    `answer` gets a request, and gives a body, or a status, headers and a body.
    """
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.parameters = dict(parse_qsl(urlsplit(self.path).query))
            self.body, self.time = self.rfile.read(int(self.headers.get("Content-Length", 0))), time.monotonic()
            requests.append(self)
            reply = answer(self)
            status, headers, body = reply if isinstance(reply, tuple) else (200, {}, reply)
            self.send_response(status)
            for name, value in ({"Content-Length": len(as_bytes(body))} | headers).items():
                self.send_header(name, str(value))
            self.end_headers()
            with suppress(ConnectionError):
                self.wfile.write(as_bytes(body))

        do_POST = do_PUT = do_GET

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/service", requests
        finally:
            server.shutdown()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
