"""The figures of docs/matching.md, through `match` and through the text of a reconciliation query."""

import csv
import gzip
import re
from contextlib import closing

import gndld
from gndld.matching.candidates import Matcher
from gndld.matching.profiles import profile_of_text
from gndld.model import gnd_id
from gndld.pipeline.running import Run
from gndld.pipeline.settings import Settings
from gndld.store.opening import store_for
from gndld.store.reading import StoreReader
from tests.support import CORPUS, REAL, needs_corpus

pytestmark = needs_corpus
TABLES = REAL.parent / "cases" / "tables"


def rows_of(path, delimiter):
    return list(csv.reader(path.read_text("utf-8").splitlines(), delimiter=delimiter))[1:]


def both_ways(table, texts, against):
    """Each row's verdict and first id."""
    vocabulary = Settings().vocabulary
    run = Run([against], on_message=lambda message: None)
    with store_for(run, None, with_graph=False) as store, closing(StoreReader(store)) as reader:
        matches = gndld.match(table, store=store, on_error=lambda error: None)
        matcher = Matcher(reader, vocabulary)
        outcomes = [matcher.match(profile_of_text(text, vocabulary)) for text in texts]
    return (
        [(match.verdict, match.candidates and gnd_id.parse(match.candidates[0].id)) for match in matches],
        [(verdict, candidates and candidates[0].summary.key) for verdict, candidates in outcomes],
    )


def counts(results, right_ids):
    """How many rank first, are sure, and are sure and wrong."""
    pairs = [(verdict, bool(right) and key == right) for (verdict, key), right in zip(results, right_ids, strict=True)]
    return sum(is_right for _, is_right in pairs), pairs.count(("sure", True)), pairs.count(("sure", False))


def test_bishops():
    table = TABLES / "bishops-to-match.csv"
    right = [row[2] for row in rows_of(TABLES / "bishops-to-match.expected.tsv", "\t")]
    texts = [f"{name}, {title} von {see}, †{died.strip('?')[-4:]}" for _, name, title, see, died in rows_of(table, ";")]
    present = sum(map(bool, right))
    # For speed, without the many who have a surname and no title, unless they share a word with the table.
    words = {word for text in texts for word in re.findall("[A-Z][a-zäöü]{4,}", text)}
    opening, *records, closing_tag = gzip.decompress((REAL / "rhenish-headings.xml.gz").read_bytes()).splitlines()
    is_kept = re.compile(f'code="c"|tag="100" ind1="0"|code="a">({"|".join(words)})'.encode()).search
    for results in both_ways(table, texts, b"\n".join([opening, *filter(is_kept, records), closing_tag])):
        first, sure, wrong = counts(results, right)
        assert first >= 0.9 * present and sure >= 0.75 * present and wrong == 0


def test_french_labels():
    labels, right, presence = zip(*rows_of(REAL / "french-labels.tsv", "\t"), strict=True)
    present = presence.count("yes")
    for results in both_ways("\n".join(["label", *labels]).encode(), labels, CORPUS / "rdf-turtle" / "lodpeople"):
        first, sure, wrong = counts(results, right)
        assert first >= 0.9 * present and sure >= 0.5 * present and wrong < 0.01 * len(labels)
