"""Searches a store for a name as it was typed, as the grammar of names understands it, and in other spellings."""

from gndld.mapping.identifiers import identifier_key
from gndld.matching.retrieval import Spellings
from gndld.matching.words import speller_of
from gndld.model.vocabulary import Vocabulary
from gndld.names.lexicon import lexicon_of
from gndld.names.running import read_running_text
from gndld.names.whole_names import read_whole_name
from gndld.store import folding
from gndld.store.reading import MOST_HITS, Hit, StoreReader

_MOST_CHARACTERS = 1000
MOST_WORDS = 12
_OF_ANOTHER_SPELLING = 0.1  # the highest closeness, which is below that of any name with the very words


def forms_of(text: str, vocabulary: Vocabulary) -> list[str]:
    """The text, and each reading of it that has other words: "Benedikt XVI., Papst" for "Papst Benedikt 16"."""
    text = text[:_MOST_CHARACTERS]
    forms = {tuple(sorted(folding.words(text))): text}
    for reading in read_running_text(text, vocabulary):
        forms.setdefault(tuple(sorted(folding.words(reading.text()))), reading.text())
    return list(forms.values())


def search(reader: StoreReader, text: str, vocabulary: Vocabulary) -> list[Hit]:
    """Up to MOST_HITS records, the closest first. Slips and dropped titles count only if nothing else is found."""
    if (key := identifier_key(text)) and (identified := reader.with_identifier(key)):
        return [Hit(summary, closeness=1) for summary in identified]
    forms = forms_of(text, vocabulary)
    hits = [hit for form in forms for hit in reader.search(form)]
    if len(hits) < MOST_HITS:
        hits += _in_other_spellings(reader, forms, vocabulary, with_slips=False)
    if not hits:
        hits = _in_other_spellings(reader, forms, vocabulary, with_slips=True)
        if bare := _without_titles(text, vocabulary):
            hits += _in_other_spellings(reader, [bare], vocabulary, with_slips=False)
    closest: dict[int, Hit] = {}
    for hit in sorted(hits, key=lambda hit: (-hit.closeness, hit.summary.heading)):
        closest.setdefault(hit.summary.row_id, hit)
    return list(closest.values())[:MOST_HITS]


def is_of_another_spelling(hit: Hit) -> bool:
    return hit.closeness < _OF_ANOTHER_SPELLING


def _without_titles(text: str, vocabulary: Vocabulary) -> str:
    """Höffner for "Kardinal Höffner", since a surname form takes no title. Empty if no title can be dropped."""
    whole = read_whole_name(text[:_MOST_CHARACTERS], lexicon_of(vocabulary))
    # Without his see, "Otto, Bischof von Worms" would be any Otto.
    if not whole.titles or any(title.place for title in whole.titles):
        return ""
    return f"{whole.in_direct_order} {whole.numbering} {whole.dates}"


def _in_other_spellings(reader: StoreReader, forms: list[str], vocabulary: Vocabulary, with_slips: bool) -> list[Hit]:
    """Particles are left out here, so that "Willibald von Eichstätt" finds "Willibald, Eichstätt, Bischof"."""
    speller = speller_of(vocabulary)
    spellings = Spellings(reader, speller)
    hits = []
    for words in dict.fromkeys(speller.words(form)[-MOST_WORDS:] for form in forms):
        if not words:
            continue
        groups = [spellings.of(word, with_slips) for word in words]
        found, _ = reader.with_words(groups, MOST_HITS, takes_class=lambda name: True)
        for record in found:
            heading = set(record.names[0].split())
            share = sum(not heading.isdisjoint(group) for group in groups) / (len(heading) + len(groups))
            hits.append(Hit(record.summary, _OF_ANOTHER_SPELLING * share))
    return hits
