"""The words of a name, and how alike two of them are."""

import re
import unicodedata
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA, Prefix

from gndld.model.vocabulary import Vocabulary
from gndld.store import folding

SHORTEST_WITH_SLIP = 4  # letters of a stem
_LONG_WORD = 9  # letters; it may have two slips
_SHORTEST_ROOT = 4
_TOKEN = re.compile(r"[^\s,.;:()\[\]<>/\-‐–]+")
_ELIDED_PARTICLE = re.compile(r"^(?:[dl]|dell|dall)['’](?=\w)", re.IGNORECASE)


class Likeness(IntEnum):
    NONE = 0
    INITIAL = 1
    SLIP = 2  # Wilibald and Wilibad
    FORM = 3  # Heinrich and Henricus
    SOUND = 4  # Josef and Joseph
    SAME = 5


class Word(NamedTuple):
    text: str  # as the index has it
    spellings: frozenset[tuple[str, ...]]
    sound: str
    stem: str
    joined: str  # with an elided particle, which the index does not part from it: "dephese"


class Speller:
    """Knows the particles and the forenames of a vocabulary."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.particles = {word for label in vocabulary.labels("Particle") for word in folding.words(label)}
        self._forenames = set()
        self._forms: dict[str, set[str]] = {}
        for label in vocabulary.labels("Forename"):
            forms = (label, *vocabulary.terms[label].foreign_forms)
            stems = {folding.stem(word) for form in forms for word in folding.words(form)}
            self._forenames |= stems
            if len(stems) > 1:
                for stem in stems:
                    self._forms.setdefault(stem, set()).update(stems)

    def words(self, text: str) -> tuple[Word, ...]:
        """Without particles. One that opens the text with a capital may be a name: Ben, Le, Das."""
        words = all_words(text)
        is_name = text[:1].isupper() and len(words) == 1 and words[0].text not in ("von", "der", "de", "van", "zu")
        return words if is_name else tuple(word for word in words if word.text not in self.particles)

    def is_common(self, word: Word) -> bool:
        return word.stem in self._forenames

    def stems(self, word: Word) -> list[str]:
        """Its own, and those of its forms in other languages."""
        return [word.stem, *sorted(self._forms.get(word.stem, set()) - {word.stem})]

    def likeness(self, one: Word, other: Word) -> Likeness:
        if one.text == other.text:
            if len(one.text) == 1 and one.text.isascii() and one.text.isalpha():
                return Likeness.INITIAL
            return Likeness.SAME if one.spellings & other.spellings else Likeness.FORM  # Michael is not Michal
        if not (one.text.isalpha() and other.text.isalpha()):
            return Likeness.NONE
        if min(len(one.text), len(other.text)) == 1:
            return Likeness.INITIAL if one.text[0] == other.text[0] else Likeness.NONE
        if one.sound == other.sound:
            return Likeness.SOUND
        if one.stem == other.stem or other.stem in self._forms.get(one.stem, ()):
            return Likeness.FORM
        if _is_slip(one.stem, other.stem) or _is_slip(one.text, other.text):
            return Likeness.SLIP
        return Likeness.NONE


def _is_slip(one: str, other: str) -> bool:
    lengths = (len(one), len(other))
    allowed = 2 if min(lengths) >= _LONG_WORD else 1
    return max(lengths) > SHORTEST_WITH_SLIP and OSA.distance(one, other, score_cutoff=allowed) <= allowed


def have_one_root(one: Word, other: Word) -> bool:
    """For epithets and places, which take many endings: Alexandrie and Alexandrinus, Crète and Cretensis."""
    if one.stem == other.stem:
        return True
    shared = Prefix.similarity(one.stem, other.stem)
    return shared >= max(_SHORTEST_ROOT, min(len(one.stem), len(other.stem)) - 1)


@lru_cache(maxsize=20_000)
def all_words(text: str) -> tuple[Word, ...]:
    return tuple(word for token in _TOKEN.findall(unicodedata.normalize("NFC", text)) for word in _words_in(token))


@lru_cache(maxsize=50_000)
def _words_in(token: str) -> tuple[Word, ...]:
    bare = _ELIDED_PARTICLE.sub("", token)
    spellings = frozenset(folding.spellings(bare))
    return tuple(
        Word(text, spellings, folding.sound(text), folding.stem(text), joined)
        for text, joined in zip(folding.words(bare), folding.words(token), strict=False)
    )


@cache
def speller_of(vocabulary: Vocabulary) -> Speller:
    return Speller(vocabulary)
