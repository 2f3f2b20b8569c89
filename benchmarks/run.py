"""Runs gndld and its peers side by side: `make bench BENCH="--records 100000 speed"`."""

import gzip
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

import click

from benchmarks import matching, serving
from benchmarks.inputs import SUFFIXES, write_input
from benchmarks.measuring import peer, program, seconds, seconds_and_megabytes, timed
from gndld.store.layout import RECORDS
from gndld.store.reading import StoreReader

PYSHACL_RECORDS = 40
WHOLE_GND = 10_000_000


def made(folder, name, count):
    """An input file, made once. N-Triples are ours for the same records."""
    path = folder / f"{count}.{SUFFIXES.get(name, 'nt')}"
    if not path.exists():
        if name in SUFFIXES:
            write_input(path, name, count)
        else:
            seconds([*to_ntriples(made(folder, "marc", count)), "-o", path])
    return path


def gzipped(path):
    packed = path.with_name(f"{path.name}.gz")
    if not packed.exists():
        with path.open("rb") as source, gzip.open(packed, "wb", compresslevel=6) as target:
            shutil.copyfileobj(source, target)
    return packed


def to_ntriples(path):
    return program("gndld", "convert", path, "--to", "ntriples")


def compare(times, job, against, count):
    """A ratio is taken within each round."""
    ratios = [ours / theirs for ours, theirs in zip(times[job], times[against], strict=True)]
    time = median(times[job])
    print(
        f"{job:<30}{time:7.2f} s {count / time:9,.0f} records/s   {median(ratios):.2f} times {against} "
        f"({median(times[against]):.2f} s); rounds from {min(ratios):.2f} to {max(ratios):.2f}"
    )


def speed(folder, count, rounds):
    """What can be done with ISO 2709. Jobs that are compared are neighbours."""
    marc = made(folder, "marc", count)
    print(f"{marc.stat().st_size / count:.0f} bytes an ISO 2709 record")
    commands = {
        "pymarc on each core": peer("read_marc_on_each_core", marc),
        "pymarc": peer("read_marc", marc),
        "marc to ntriples": to_ntriples(marc),
        "validate marc": program("gndld", "validate", marc),
    }
    times = timed(commands, rounds)
    compare(times, "pymarc on each core", "pymarc", count)  # 1 if the cores do not slow each other
    compare(times, "marc to ntriples", "pymarc", count)
    compare(times, "validate marc", "marc to ntriples", count)


def formats(folder, count, rounds):
    marc, marcxml = made(folder, "marc", count), made(folder, "marcxml", count)
    commands = {
        "marcxml to ntriples": to_ntriples(marcxml),
        "pymarc on XML": peer("read_marcxml", marcxml),
        "gzipped marcxml to ntriples": to_ntriples(gzipped(marcxml)),
        "pica to ntriples": to_ntriples(made(folder, "pica", count)),
        "marc to ntriples": to_ntriples(marc),
        "marc to turtle": program("gndld", "convert", marc, "--to", "turtle"),
    }
    times = timed(commands, rounds)
    for job in ("marcxml to ntriples", "gzipped marcxml to ntriples"):
        compare(times, job, "pymarc on XML", count)
    for job in ("pica to ntriples", "marc to turtle"):
        compare(times, job, "marc to ntriples", count)


def shacl(folder, count, rounds):
    times = timed({"ours": program("gndld", "validate", made(folder, "ntriples", count))}, rounds)
    time = median(times["ours"])
    ours, theirs = count / time, pyshacl_rate(folder)
    print(
        f"{'validate ntriples':<30}{time:7.2f} s {ours:9,.0f} records/s   "
        f"{ours / theirs:.0f} times the rate of pyshacl ({theirs:.1f} records/s)"
    )


def pyshacl_rate(folder):
    """Records a second on a sample, without the time that it takes to start and to read the shapes."""
    seconds(program("gndld", "rules", "--export", folder / "shapes.ttl"))
    one, sample = (
        seconds(program("pyshacl", "-s", folder / "shapes.ttl", made(folder, "ntriples", count)))
        for count in (1, PYSHACL_RECORDS + 1)
    )
    return PYSHACL_RECORDS / (sample - one)


def start(folder, count, rounds):
    commands = {
        "headings on one record": program("gndld", "headings", made(folder, "marc", 1)),
        "import rdflib, pyshacl": [sys.executable, "-c", "import rdflib, pyshacl"],
    }
    compare(timed(commands, 7 * rounds), *commands, 1)


def _grown(command, name, folder, count):
    """One run on `count` records, and one on ten times as many."""
    ours = folder / "store"
    figures = []
    for size in (count, 10 * count):
        shutil.rmtree(ours, ignore_errors=True)
        options = {"load": ["--store", ours], "convert": ["--to", "ntriples"]}.get(command, [])
        figures.append(seconds_and_megabytes(program("gndld", command, made(folder, name, size), *options)))
    (time, memory), (long_time, long_memory) = figures
    print(
        f"{command} {name}: {time:.1f} s and {memory:.0f} MB; ten times the records: {long_time:.1f} s "
        f"({long_time / time:.1f} times) and {long_memory:.0f} MB ({long_memory / memory:.2f} times); "
        f"{long_time * WHOLE_GND / (10 * count) / 60:.0f} minutes for ten million"
    )


def growth(folder, count, rounds):
    for command in ("convert", "validate"):
        _grown(command, "marc", folder, count)


def rdf_growth(folder, count, rounds):
    _grown("validate", "ntriples", folder, count)


def store_growth(folder, count, rounds):
    _grown("load", "marc", folder, count)
    whole, records = _bytes_in(folder / "store"), (folder / "store" / RECORDS).stat().st_size
    print(f"the larger store: {whole / count / 10:,.0f} bytes a record, and {records / count / 10:,.0f} without graph")


def _bytes_in(folder):
    return sum(path.stat().st_size for path in folder.rglob("*"))


def store(folder, count, rounds):
    ours, theirs, triples = folder / "store", folder / "bare", folder / "stored.nt"

    def clear():
        for path in (ours, theirs):
            shutil.rmtree(path, ignore_errors=True)

    load = program("gndld", "load", made(folder, "marc", count), "--store", ours)
    commands = {"marc to ntriples": to_ntriples(made(folder, "marc", count)), "load --no-graph": [*load, "--no-graph"]}
    compare(timed(commands, rounds, clear), "load --no-graph", "marc to ntriples", count)
    print(f"store without graph: {_bytes_in(ours) / count:,.0f} bytes a record")
    reader = StoreReader(ours)
    with triples.open("w", encoding="utf-8") as file:
        file.writelines(reader.description(summary).ntriples() for summary in reader.everything())
    reader.close()
    commands = {"Oxigraph's bulk load": peer("bulk_load", triples, theirs), "load": load}
    compare(timed(commands, rounds, clear), "load", "Oxigraph's bulk load", count)
    print(f"store: {_bytes_in(ours) / count:,.0f} bytes a record")
    serving.report(ours)


def match(folder, count, rounds):
    matching.report(folder, count)


PARTS = {part.__name__: part for part in (speed, formats, shacl, start, store, match, growth, rdf_growth, store_growth)}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(tuple(PARTS)))
@click.option("--records", default=100_000, show_default=True, help="The growth parts also take ten times as many.")
@click.option("--rounds", default=3, show_default=True, help="A time is the median of so many runs.")
@click.option("--folder", type=click.Path(exists=True, path_type=Path), help="Keep the input here for the next run.")
def main(parts, records, rounds, folder):
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory(prefix="gndld-bench-") as temporary:
        for name in parts or PARTS:
            print(f"\n== {name}, {records:,} records")
            PARTS[name](folder or Path(temporary), records, rounds)


if __name__ == "__main__":
    main()
