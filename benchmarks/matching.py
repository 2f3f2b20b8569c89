"""How many rows a second `gndld match` looks up, and how fast pages come, among many invented people."""

import csv
import json
import random
from collections import Counter
from itertools import accumulate
from typing import NamedTuple

from benchmarks import serving
from benchmarks.measuring import program, seconds
from gndld.model import gnd_id
from gndld.model.vocabulary import load_vocabulary
from gndld.pipeline.pool import default_jobs
from gndld.pipeline.running import Run
from gndld.pipeline.settings import DEFAULT_BASE, Settings
from gndld.store.writing import writing

ROWS = 1000
SURNAMES = 200_000
COMMON_SURNAMES = ["Müller", "Schmidt", "Schneider", "Fischer", "Weber", "Meyer", "Wagner", "Becker", "Schulz"]
COMMON_FORENAMES = ["Johann", "Hans", "Karl", "Peter", "Maria", "Heinrich", "Friedrich", "Wilhelm"]
SYLLABLES = [start + vowel + end for start in "bdfghklmnprstwz" for vowel in "aeiou" for end in ("", "n", "r", "l")]
SEES = ["Köln", "Mainz", "Trier", "Speyer", "Worms", "Würzburg", "Bamberg", "Passau", "Münster", "Konstanz"]
NUMBERINGS = ["I.", "II.", "III.", "IV.", "V."]


class Person(NamedTuple):
    key: str
    surname: str  # a bishop has none
    forename: str
    see: str
    born: int
    died: int


def people(count):
    """By Zipf's law: more than one in a hundred is a Müller, and one in fifteen a Johann."""
    chance = random.Random(1)
    invented = ("".join(chance.choices(SYLLABLES, k=chance.choice((2, 3, 3)))).title() for _ in range(SURNAMES))
    surnames = [*COMMON_SURNAMES, *invented]
    forenames = [*COMMON_FORENAMES, *sorted(load_vocabulary().labels("Forename"))]
    surname_weights = list(accumulate(1 / (rank + 8) for rank in range(len(surnames))))
    forename_weights = list(accumulate(1 / (rank + 3) for rank in range(len(forenames))))
    for number in range(count):
        digits = str(150_000_000 + number)
        key = digits + gnd_id.check_digit(digits + "0")
        (surname,) = chance.choices(surnames, cum_weights=surname_weights)
        forename, second = chance.choices(forenames, cum_weights=forename_weights, k=2)
        if chance.random() < 0.03:
            born = chance.randrange(900, 1750)
            yield Person(key, "", f"{forename} {chance.choice(NUMBERINGS)}", chance.choice(SEES), born, born + 60)
        else:
            born = chance.randrange(1600, 1930)
            forename = f"{forename} {second}" if chance.random() < 0.3 else forename
            yield Person(key, surname, forename, "", born, born + chance.randrange(30, 90))


def _record(person):
    if person.surname:
        names = f"100 {person.surname}, {person.forename}\n400 {person.surname}, {person.forename[0]}."
    else:
        name, _, number = person.forename.rpartition(" ")
        names = f"100 $P{name}$n{number}$l{person.see}, Bischof\n400 $P{name}$lvon {person.see}"
    return f"005 Tp1\n035 gnd/{person.key}\n{names}\n548 {person.born}$b{person.died}$4datl\n\n"


def _write_table(path, wanted):
    """Every fifth name has a slip of the pen, and every fourth row no dates."""
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["id", "surname", "forename", "titles", "born", "died"])
        for number, person in enumerate(wanted):
            surname = person.surname[:3] + person.surname[4:] if number % 5 == 0 else person.surname
            years = ("", "") if number % 4 == 0 else (person.born, person.died)
            table.writerow([f"row{number}", surname, person.forename, person.see and f"Bischof ({person.see})", *years])


def report(folder, count):
    """A third of the rows are people that the store does not have."""
    everyone = list(people(count + ROWS // 3))
    stored, absent = everyone[:count], everyone[count:]
    store, records, table, result = (folder / f"match-{count}{end}" for end in ("", ".txt", ".csv", ".jsonl"))
    if not store.exists():
        records.write_text("".join(map(_record, stored)), "utf-8")
        with writing(store, DEFAULT_BASE, with_graph=False) as writer:
            writer.load(Run([records], Settings(jobs=default_jobs())))
    wanted = random.Random(2).choices(stored, k=ROWS - len(absent)) + absent
    _write_table(table, wanted)
    time = seconds(program("gndld", "match", table, "--store", store, "-o", result, "--jobs", 1))
    counts = Counter()
    for person, line in zip(wanted, map(json.loads, result.read_text("utf-8").splitlines()), strict=True):
        is_first = bool(line["candidates"]) and line["candidates"][0]["id"] == gnd_id.ADDRESS + person.key
        counts["first"] += is_first
        counts["sure" if is_first else "wrong"] += line["verdict"] == "sure"
    print(
        f"match: {ROWS / time:.0f} rows/s in one process; of {ROWS - len(absent)} that are there, {counts['first']} "
        f"rank first and {counts['sure']} are sure; {counts['wrong']} of all {ROWS} are sure and wrong"
    )
    serving.report(store, has_graph=False)
