"""Searches a store for a name as it was typed, and as the grammar of names understands it."""

from gndld.model.vocabulary import Vocabulary
from gndld.names.running import read_running_text
from gndld.store import folding
from gndld.store.reading import MOST_HITS, Hit, StoreReader


def forms_of(text: str, vocabulary: Vocabulary) -> list[str]:
    """The text, and each reading of it that has other words: "Benedikt XVI., Papst" for "Papst Benedikt 16"."""
    forms = {tuple(sorted(folding.words(text))): text}
    for reading in read_running_text(text, vocabulary):
        forms.setdefault(tuple(sorted(folding.words(reading.text()))), reading.text())
    return list(forms.values())


def search(reader: StoreReader, text: str, vocabulary: Vocabulary, loosely: bool = False) -> list[Hit]:
    """Up to MOST_HITS records, the closest first. With `loosely`, single words count if nothing else is found."""
    closest: dict[int, Hit] = {}
    for form in forms_of(text, vocabulary):
        for hit in reader.search(form):
            known = closest.setdefault(hit.summary.row_id, hit)
            if hit.closeness > known.closeness:
                closest[hit.summary.row_id] = hit
    if loosely and not closest:
        return reader.search(text, loosely=True)
    return sorted(closest.values(), key=lambda hit: (-hit.closeness, hit.summary.heading))[:MOST_HITS]
