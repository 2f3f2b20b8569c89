"""Mutates the samples, and runs every job on the result.

For a longer pass than the tests make: python -m tests.formats.fuzzing FIRST_SEED COUNT
"""

import contextlib
import random
import sys
import time
import traceback

import pyoxigraph

import gndld
from gndld.formats.rdf.syntaxes import FORMATS
from gndld.formats.rdf.writing import WRITERS
from gndld.jobs import convert
from gndld.pipeline.running import Run
from tests.formats.samples import samples
from tests.support import CASES, EXAMPLES, converted, fixed, rule_cases

PIECES = [
    *(bytes([byte]) for byte in b"\0\t\n\r\x1b\x1d\x1e\x1f !\"#$%&'(),-./019:;<=>@PX[\\]_a{|}\x80\xc2\xff"),
    *(
        text.encode()
        for text in ("$$", "%%", "\n\n", "ƒ", "\u0308", "\x98", "\x9c", "\ufeff", "\u2028", "²", "٣", "<<", ">>")
    ),
    *(
        b"\\ud800",
        b"&#0;",
        b"&#x1f;",
        b"null",
        b"[]",
        b"{}",
        b"9" * 30,
        b"ca. ",
        b"v0",
        b"...",
        b"_:a",
        b"<!--",
        b"$4datl",
    ),
    *(b", Heiliger", b"$lPapst", b"$n", b"$g", b"$b", b"(", b" IV.", b"!!", b"http://", b"(DE-588)"),
]


def seeds():
    faulty = "\n".join(case.text for case in rule_cases()[::3])
    records = [
        converted(part, name) for part in (faulty, CASES / "biblical.aleph.txt") for name in convert.OUTPUT_FORMATS
    ]
    table = (EXAMPLES / "persons.csv").read_bytes()
    return samples() | {f"case {number}": data for number, data in enumerate(records)} | {"table": table}


def mutated(data, chance):
    data = bytearray(data)
    for _ in range(chance.choice((1, 1, 2, 5, 20))):
        at, size = chance.randrange(len(data) + 1), chance.choice((0, 1, 1, 3, 10, 100))
        other = chance.randrange(len(data) + 1)
        data[at : at + size] = chance.choice(
            (b"", chance.choice(PIECES), chance.choice(PIECES), data[other : other + size])
        )
    return bytes(data[: chance.randrange(len(data) + 1)] if chance.random() < 0.1 else data)


def exercise(data, chance):
    """Each job gives its result or a clean error, and what it writes as RDF is valid."""
    errors = []
    gndld.validate(data, on_error=errors.append)
    gndld.headings(data, style="rda", on_error=errors.append)
    for name in (chance.choice(list(WRITERS)), chance.choice(convert.CATALOGUE_FORMATS)):
        with contextlib.suppress(gndld.GndldError):
            written = b"".join(convert.converted(Run([data], on_message=errors.append), name))
            if name in WRITERS:
                list(pyoxigraph.parse(written, FORMATS[name]))
    with contextlib.suppress(gndld.GndldError):
        fixed(data)
    assert all("\n" not in str(error) and str(error).encode() for error in errors)


if __name__ == "__main__":
    inputs, first, count = list(seeds().items()), *map(int, sys.argv[1:])
    for seed in range(first, first + count):
        chance, started = random.Random(seed), time.monotonic()
        name, data = chance.choice(inputs)
        try:
            exercise(mutated(data, chance), chance)
            assert time.monotonic() - started < 5, "too slow"
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            print(f"seed {seed}, {name}: {frame.filename}:{frame.lineno} {error!r:.200}", flush=True)
