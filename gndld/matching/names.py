"""How well the names of a candidate fit the names that are looked for."""

from typing import NamedTuple

from gndld.matching.profiles import NameForm
from gndld.matching.words import Likeness, Speller, Word, have_one_root

_WORTH = {
    Likeness.NONE: 0.0,
    Likeness.INITIAL: 0.6,
    Likeness.SLIP: 0.8,
    Likeness.FORM: 0.92,
    Likeness.SOUND: 0.96,
    Likeness.SAME: 1.0,
}
_MOST_WANTED_FORMS = 8
_OF_A_VARIANT = 0.98
_OF_ANOTHER_ORDER = 0.9
_OF_ANOTHER_SURNAME = 0.5
_OF_OTHER_FORENAMES = 0.75
_WEIGHT_OF_EPITHET = 0.15


class NameFit(NamedTuple):
    closeness: float  # from 0 to 1
    wanted: NameForm
    held: NameForm
    likeness: Likeness  # of the least alike of the words that are paired
    paired: int
    lacks: int  # wanted words that the record's name does not have
    adds: int  # and the other way round
    is_reordered: bool  # the surname of one is a forename of the other
    is_preferred: bool

    @property
    def is_whole(self) -> bool:
        return not (self.lacks or self.adds)


def best_fit(wanted: list[NameForm], held: list[NameForm], speller: Speller) -> NameFit | None:
    ours = wanted[:_MOST_WANTED_FORMS]
    our_words = {word for form in ours for word in form.core + form.extra}
    alike = {
        (our, their): likeness
        for their in {word for form in held for word in form.core + form.extra}
        for our in our_words
        if (likeness := speller.likeness(our, their))
    }
    known = {their for (_, their), likeness in alike.items() if likeness > Likeness.INITIAL}
    fits = [
        _fit(our, their, alike, is_preferred=index == 0)
        for index, their in enumerate(held)
        if not known.isdisjoint(their.core)
        for our in ours
    ]
    return max(fits, key=lambda fit: fit.closeness, default=None)


def _fit(wanted: NameForm, held: NameForm, alike: dict[tuple[Word, Word], Likeness], is_preferred: bool) -> NameFit:
    """One side's epithet may be the other's surname, so each core is looked for in the other's whole name."""
    ours, theirs = wanted.core + wanted.extra, held.core + held.extra
    options = sorted(
        (-alike[our, their], our_index, their_index)
        for our_index, our in enumerate(ours)
        for their_index, their in enumerate(theirs)
        if (our, their) in alike
    )
    our_pairs: dict[int, Likeness] = {}
    their_pairs: dict[int, Likeness] = {}
    for negated, our_index, their_index in options:
        if our_index not in our_pairs and their_index not in their_pairs:
            our_pairs[our_index] = their_pairs[their_index] = Likeness(-negated)
    our_core = [our_pairs.get(index, Likeness.NONE) for index in range(len(wanted.core))]
    their_core = [their_pairs.get(index, Likeness.NONE) for index in range(len(held.core))]
    lacks, adds = our_core.count(Likeness.NONE), their_core.count(Likeness.NONE)
    closeness = 0.6 * _mean_worth(our_core) + 0.4 * _mean_worth(their_core)
    if lacks and adds:
        closeness *= _OF_OTHER_FORENAMES
    if held.surname and max(their_core[: len(held.surname)]) <= Likeness.INITIAL:
        closeness *= _OF_ANOTHER_SURNAME
    is_reordered = bool(wanted.surname and held.surname) and not any(
        (our, their) in alike for our in wanted.surname for their in held.surname
    )
    if is_reordered:
        closeness *= _OF_ANOTHER_ORDER
    if wanted.extra:
        missing = [
            word
            for index, word in enumerate(wanted.extra, len(wanted.core))
            if index not in our_pairs and not any(have_one_root(word, their) for their in held.extra)
        ]
        closeness *= 1 - _WEIGHT_OF_EPITHET * len(missing) / len(wanted.extra)
    return NameFit(
        closeness=closeness * (1 if is_preferred else _OF_A_VARIANT),
        wanted=wanted,
        held=held,
        likeness=min(filter(None, our_core + their_core), default=Likeness.NONE),
        paired=len(our_core) - lacks,
        lacks=lacks,
        adds=adds,
        is_reordered=is_reordered,
        is_preferred=is_preferred,
    )


def _mean_worth(likenesses: list[Likeness]) -> float:
    return sum(_WORTH[likeness] for likeness in likenesses) / len(likenesses)
