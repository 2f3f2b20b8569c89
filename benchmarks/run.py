"""Runs gndld and its peers side by side: `make bench BENCH="--records 100000 speed"`."""

import shutil
import sys
import tempfile
from pathlib import Path

import click

from benchmarks import matching, serving
from benchmarks.inputs import SUFFIXES, write_input
from benchmarks.measuring import medians, peer, program, seconds, seconds_and_megabytes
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
            seconds(program("gndld", "convert", made(folder, "marc", count), "--to", "ntriples", "-o", path))
    return path


def compare(job, time, against, other_time, count):
    print(
        f"{job:<26}{time:7.2f} s {count / time:9,.0f} records/s   {time / other_time:.2f} times {against} "
        f"({other_time:.2f} s)"
    )


def speed(folder, count, rounds):
    files = {name: made(folder, name, count) for name in (*SUFFIXES, "ntriples")}
    print(f"{files['marc'].stat().st_size / count:.0f} bytes an ISO 2709 record")
    commands = {
        "pymarc": peer("read_marc", files["marc"]),
        "pymarc on each core": peer("read_marc_on_each_core", files["marc"]),
        "pymarc on XML": peer("read_marcxml", files["marcxml"]),
    }
    for name, path in files.items():
        if name != "ntriples":
            commands[f"{name} to ntriples"] = program("gndld", "convert", path, "--to", "ntriples")
    commands["marc to turtle"] = program("gndld", "convert", files["marc"], "--to", "turtle")
    for name in ("marc", "ntriples"):
        commands[f"validate {name}"] = program("gndld", "validate", files[name])
    times = medians(commands, rounds)
    for job, against in (
        ("pymarc on each core", "pymarc"),  # 1 if the cores do not slow each other
        ("marc to ntriples", "pymarc"),
        ("pica to ntriples", "marc to ntriples"),
        ("marcxml to ntriples", "pymarc on XML"),
        ("marc to turtle", "marc to ntriples"),
        ("validate marc", "marc to ntriples"),
    ):
        compare(job, times[job], against, times[against], count)
    ours, theirs = count / times["validate ntriples"], pyshacl_rate(folder)
    print(
        f"{'validate ntriples':<26}{times['validate ntriples']:7.2f} s {ours:9,.0f} records/s   "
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
        "ours": program("gndld", "headings", made(folder, "marc", 1)),
        "theirs": [sys.executable, "-c", "import rdflib, pyshacl"],
    }
    times = medians(commands, 7 * rounds)
    compare("headings on one record", times["ours"], "import rdflib, pyshacl", times["theirs"], 1)


def _grown(command, name, folder, count):
    """One run on `count` records, and one on ten times as many."""
    ours = folder / "store"
    figures = []
    for size in (count, 10 * count):
        shutil.rmtree(ours, ignore_errors=True)
        options = ["--store", ours] if command == "load" else []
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
    convert = program("gndld", "convert", made(folder, "marc", count), "--to", "ntriples")
    times = medians({"convert": convert, "load": [*load, "--no-graph"]}, rounds, clear)
    compare("load --no-graph", times["load"], "marc to ntriples", times["convert"], count)
    print(f"store without graph: {_bytes_in(ours) / count:,.0f} bytes a record")
    reader = StoreReader(ours)
    with triples.open("w", encoding="utf-8") as file:
        file.writelines(reader.description(summary).ntriples() for summary in reader.everything())
    reader.close()
    times = medians({"theirs": peer("bulk_load", triples, theirs), "ours": load}, rounds, clear)
    compare("load", times["ours"], "Oxigraph's bulk load", times["theirs"], count)
    print(f"store: {_bytes_in(ours) / count:,.0f} bytes a record")
    serving.report(ours)


def match(folder, count, rounds):
    matching.report(folder, count)


PARTS = {part.__name__: part for part in (speed, start, store, match, growth, rdf_growth, store_growth)}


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
