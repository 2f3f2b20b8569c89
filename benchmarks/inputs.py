"""Benchmark input of any size: real records, repeated with distinct ids and names."""

import random
import re
import unicodedata
from pathlib import Path

from gndld.formats.detection import SYNTAXES
from gndld.formats.dialects.marc import MARC
from gndld.mapping.to_catalogue import catalogue_text
from gndld.model import gnd_id
from gndld.model.vocabulary import load_vocabulary
from gndld.pipeline.entries import State
from gndld.pipeline.running import Run
from gndld.validation.loading import load_rules

ROOT = Path(__file__).parent.parent
CORPUS = ROOT.parent / "shared" / "corpus"
SUFFIXES = {"marc": "mrc", "marcxml": "xml", "pica": "dat"}
# Both keep their length when they are replaced, so ISO 2709's directory holds.
ID, NAME = "1999999999", "qqqqqq"
# Links to persons, bodies and places differ in every record too; only subjects repeat.
VARIED = ("100", "110", "400", "410", "500", "510", "551")
FAULTY_SHARE = 0.03
LONGEST = 2500  # bytes; Goethe's 200 variants are no real mix
UNMAPPED_IN_PICA = {"079": "008A", "667": "050C", "670": "050E", "913": "047C"}


def _entries(sources):
    batches = Run(sources, on_message=lambda message: None).results(lambda entries, _: list(entries))
    return [entry for batch in batches for entry in batch if entry.state is State.LIVE]


def _marc_fields(entry):
    """A MARC record's own fields, with those that gndld passes over; any other record as we write it."""
    if entry.raw and entry.raw.syntax.dialect is MARC:
        fields = entry.raw.fields
    else:
        fields = SYNTAXES["marc"].parse(catalogue_text(entry.description, SYNTAXES["marc"], load_vocabulary()))
    kept = [field for field in fields if field[0].isdigit() and field[0] not in ("001", "024", "035")]
    # Before a comma, an initial or the end, so that a fault in the name stays one.
    named = [
        (tag, indicators, re.sub(r"(\x1fa[^\x1f,. ]*)", rf"\1{NAME}", content, count=1) if tag in VARIED else content)
        for tag, indicators, content in kept
    ]
    own = [
        ("001", "", ID),
        ("024", "7 ", f"\x1fa{ID}\x1f0http://d-nb.info/gnd/{ID}\x1f2gnd"),
        ("035", "  ", f"\x1fa(DE-101){ID}"),
        ("035", "  ", f"\x1fa(DE-588){ID}"),
        ("035", "  ", f"\x1fz(DE-588a){ID}\x1f9v:zg"),
    ]
    return [("LDR", "", "00000nz  a2200000nc 4500"), *sorted(own + named, key=lambda field: field[0])]


def _template(entry):
    """One record in each format, decomposed as DNB's data is."""
    marc = _marc_fields(entry)
    pica = SYNTAXES["pica"].dialect.write(MARC.read(marc))
    pica = [field for field in pica if field[0] != "050E"]
    pica += [(UNMAPPED_IN_PICA[tag], "", content) for tag, _, content in marc if tag in UNMAPPED_IN_PICA]
    texts = {}
    for name, fields in (("marc", marc), ("marcxml", marc), ("pica", sorted(pica, key=lambda field: field[0]))):
        decomposed = [(tag, indicators, unicodedata.normalize("NFD", text)) for tag, indicators, text in fields]
        texts[name] = SYNTAXES[name].write(decomposed).encode("latin-1" if name == "marc" else "utf-8")
    return texts


def templates():
    """Those of real records, and those of the rules' wrong examples."""
    real = [CORPUS / "marc-iso2709", CORPUS / "marcxml"] if CORPUS.is_dir() else [ROOT / "examples" / "persons.csv"]
    usual = [texts for texts in map(_template, _entries(real)) if len(texts["marc"]) <= LONGEST]
    wrong = [rule.wrong.encode() for rule in load_rules().rules.values() if not rule.spans_records]
    return usual, [_template(entry) for entry in _entries(wrong)]


def write_input(path, name, count):
    """The same records in the same order, whatever the format."""
    usual, faulty = templates()
    chance, syntax = random.Random(1), SYNTAXES[name]
    with path.open("wb") as file:
        file.write(syntax.header.encode())
        for number in range(count):
            template = chance.choice(faulty if chance.random() < FAULTY_SHARE else usual)[name]
            digits = str(150_000_000 + number)
            letters = bytes(97 + number // 26**power % 26 for power in range(len(NAME)))
            own_id = digits + gnd_id.check_digit(digits + "0")
            file.write(template.replace(ID.encode(), own_id.encode()).replace(NAME.encode(), letters))
        file.write(syntax.footer.encode())
    return path
