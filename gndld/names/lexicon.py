"""Looks words up in the vocabulary, in whatever form they are written."""

import difflib
from enum import Enum
from functools import cache
from typing import NamedTuple

from gndld.model.vocabulary import TITLES, Term, Vocabulary

MARKERS = ("SaintMarker", "BlessedMarker")
DESIGNATIONS = ("ScriptureDesignation", "Apostle", "FictionDesignation", "Occupation")
# The terms that can be a segment of an addition.
_SEGMENT_KINDS = (*TITLES, "ForeignRank", *MARKERS, *DESIGNATIONS, "Address", "FamilyType")
_LEAST_SIMILARITY = 0.82  # "Heliger" is a slip for Heiliger, but "Königsberg" none for König


class Form(Enum):
    STANDARD = "as the vocabulary has it"
    FOREIGN = "in Latin, English or French"
    ABBREVIATED = "such as Ebf."
    OTHER = "in another case, or another form that a variant may have"


class Word(NamedTuple):
    """A term as a text has it. "Saint" can mean two terms."""

    terms: tuple[Term, ...]
    form: Form

    def is_a(self, *kinds: str) -> bool:
        return self.terms[0].is_a(*kinds)


class Lexicon:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._particles = vocabulary.labels("Particle")
        self._forenames = vocabulary.labels("Forename")
        self._places = vocabulary.labels("Place", "ImperialPrincipality")
        self._endings = tuple(vocabulary.labels("EpithetEnding"))
        self._orders = {order.casefold() for order in vocabulary.labels("Order")}
        self._standard = {
            label: Word((vocabulary.terms[label],), Form.STANDARD) for label in vocabulary.labels(*_SEGMENT_KINDS)
        }
        self._any_case: dict[str, Word] = {}
        self._forms: dict[tuple[str, ...], dict[str, str]] = {}
        terms = [vocabulary.terms[label] for label in sorted(self._standard)]
        terms.sort(key=lambda term: bool(term.masculine))  # of two terms that a word can mean, the masculine is first
        for term in terms:
            self._add_forms(term, Form.FOREIGN, term.foreign_forms)
            self._add_forms(term, Form.ABBREVIATED, term.abbreviations)
        for term in terms:
            self._add_forms(term, Form.OTHER, (term.label, *term.other_forms))

    def _add_forms(self, term: Term, form: Form, texts: tuple[str, ...]) -> None:
        for text in texts:
            known = self._any_case.setdefault(text.casefold(), Word((term,), form))
            if known.form is form and term not in known.terms:
                self._any_case[text.casefold()] = Word((*known.terms, term), form)

    def word(self, text: str) -> Word | None:
        return self._standard.get(text) or self._any_case.get(text.casefold())

    def resembles_term(self, text: str) -> bool:
        """Whether this may be a misspelt title, marker or designation."""
        from rapidfuzz import fuzz, process  # few names need it

        # difflib is slow, and its ratio is never above that of RapidFuzz.
        word = text.casefold()[:40]
        near = process.extract_iter(word, list(self._any_case), scorer=fuzz.ratio, score_cutoff=99 * _LEAST_SIMILARITY)
        return bool(difflib.get_close_matches(word, [form for form, _, _ in near], n=1, cutoff=_LEAST_SIMILARITY))

    def is_particle(self, word: str) -> bool:
        return word in self._particles

    def opens_with_particle(self, text: str) -> bool:
        """As "von Kues" and "d'Arc" do."""
        first, _, rest = text.partition(" ")
        return (bool(rest) and first in self._particles) or (first[:2] in self._particles and first[1:2] in "'’")

    def is_forename(self, word: str) -> bool:
        """Of "Hans-Jürgen" the first half decides."""
        return word.partition("-")[0] in self._forenames

    def may_be_forename(self, word: str) -> bool:
        """A known one, or one that ends as Wilderich and Giselbert do."""
        return self.is_forename(word) or word.endswith(tuple(self.vocabulary.labels("ForenameEnding")))

    def listed(self, text: str, *kinds: str) -> str:
        """The label of the term of these classes that the text is a form of, in any case; empty if there is none."""
        if kinds not in self._forms:
            terms = [self.vocabulary.terms[label] for label in sorted(self.vocabulary.labels(*kinds))]
            other_forms = {form.casefold(): term.label for term in reversed(terms) for form in term.other_forms}
            self._forms[kinds] = other_forms | {term.label.casefold(): term.label for term in terms}
        return self._forms[kinds].get(text.casefold(), "")

    def is_place(self, text: str) -> bool:
        """Of "Pfalz-Simmern" and of "Münster und Paderborn" the first part decides."""
        return text in self._places or text.partition(" und ")[0].partition("-")[0] in self._places

    def is_epithet(self, text: str) -> bool:
        if text in self.vocabulary.labels("Epithet") or self.opens_with_particle(text):
            return True
        return text.isalpha() and text.endswith(self._endings) and not self.is_forename(text)

    def is_sure_epithet(self, text: str) -> bool:
        """Whether it cannot be a forename as well."""
        return self.opens_with_particle(text) or text.endswith(tuple(self.vocabulary.labels("SureEpithetEnding")))

    def has_classical_ending(self, word: str) -> bool:
        return word.endswith(tuple(self.vocabulary.labels("ClassicalEnding")))

    def is_order(self, text: str) -> bool:
        """OFMCap, O.F.M.Cap. and O. F. M. Cap. alike."""
        has_capitals = sum(letter.isupper() for letter in text[:12]) > 1
        return has_capitals and text.replace(".", "").replace(" ", "").casefold() in self._orders


@cache
def lexicon_of(vocabulary: Vocabulary) -> Lexicon:
    return Lexicon(vocabulary)
