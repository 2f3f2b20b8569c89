"""Weighs one candidate: its score, its reasons, and how far they prove it."""

from collections.abc import Iterator
from typing import NamedTuple

from gndld.mapping.identifiers import KEYED_SOURCES
from gndld.matching.evidence import Against, Evidence
from gndld.matching.lives import compare_lives
from gndld.matching.names import NameFit, best_fit
from gndld.matching.profiles import Profile
from gndld.matching.words import Likeness, Speller, Word, all_words, have_one_root, speller_of
from gndld.model.vocabulary import TITLES, Vocabulary
from gndld.names.lexicon import lexicon_of
from gndld.names.segments import place_after_particle

PROOF = 3  # points
_BY_IDENTIFIER = 10
_NAME_SHARE = 0.6  # of the score; the other evidence gives the rest
_OF_A_FURTHER_OBJECTION = 0.9
_LEAST_CLOSENESS_WITH_ID = 0.3
_FIXED_NAMES_SINCE = 1800  # from then on, Paul and Paula or Meier and Meiser are two people
_HOW = {
    Likeness.SAME: "the same name",
    Likeness.SOUND: "the name in another spelling",
    Likeness.FORM: "another form of the name",
    Likeness.SLIP: "nearly the same name",
    Likeness.INITIAL: "the name fits the initials",
}
_FACT_POINTS = {"profession": 0.5, "birthplace": 1.0, "deathplace": 1.0, "workplace": 0.5}


class Weight(NamedTuple):
    score: float  # from 0 to 100
    points: float
    reasons: list[str]
    closeness: float  # of the name
    is_identified: bool  # by an identifier
    is_person: bool
    is_unopposed: bool  # nothing speaks against it
    can_be_sure: bool  # and the name or an identifier fits well enough


def weigh(wanted: Profile, held: Profile, vocabulary: Vocabulary, is_named_by_id: bool = False) -> Weight:
    speller = speller_of(vocabulary)
    is_person = bool(held.forms)
    if is_person:
        fit = best_fit(wanted.forms, held.forms, speller)
    else:
        fit = best_fit(wanted.plain_forms, held.plain_forms, speller)
    closeness = fit.closeness if fit else 0
    evidence = list(_identifiers(wanted, held, is_named_by_id))
    is_identified = any(item.points for item in evidence)
    if is_identified and (wanted.forms or wanted.plain_forms) and closeness < _LEAST_CLOSENESS_WITH_ID:
        if wanted.gnd_id or not is_named_by_id:  # else the text was the key itself
            evidence.append(Evidence("another name", against=Against.DOUBT))
    elif fit:
        evidence.append(_personal_name(fit, held, speller) if is_person else _plain_name(fit))
    if is_person:
        dates = compare_lives(wanted.life, held.life)
        evidence += _office(wanted, held, vocabulary, is_dated=any(item.points >= 1 for item in dates))
        evidence += _epithets(wanted, held, fit, speller)
        evidence += dates
        evidence += _other_facts(wanted, held, vocabulary)
    elif not is_identified and (wanted.life.born or wanted.life.died or wanted.gender) and not _is_same(fit):
        evidence.append(Evidence("no person", against=Against.DOUBT))
    points = sum(item.points for item in evidence)
    support = points / (abs(points) + PROOF)
    score = 100 if is_identified else 100 * closeness * (_NAME_SHARE + (1 - _NAME_SHARE) * support)
    objections = [item.against.value for item in evidence if item.against is not Against.NOTHING]
    if objections:
        score *= min(objections) * _OF_A_FURTHER_OBJECTION ** (len(objections) - 1)
    is_unopposed = not objections
    return Weight(
        score=round(score, 1),
        points=points,
        reasons=[item.reason if item.against is Against.NOTHING else f"but {item.reason}" for item in evidence],
        closeness=closeness,
        is_identified=is_identified,
        is_person=is_person,
        is_unopposed=is_unopposed,
        can_be_sure=is_unopposed and (is_identified or _may_prove(fit)),
    )


def _is_same(fit: NameFit | None) -> bool:
    return fit is not None and fit.is_whole and fit.likeness is Likeness.SAME


def _may_prove(fit: NameFit | None) -> bool:
    if not fit or fit.likeness <= Likeness.INITIAL:
        return False
    return fit.is_whole or (fit.paired > 1 and not (fit.lacks and fit.adds))


def _identifiers(wanted: Profile, held: Profile, is_named_by_id: bool) -> Iterator[Evidence]:
    if is_named_by_id:
        is_merged = wanted.gnd_id not in ("", held.gnd_id)
        yield Evidence(f"{wanted.gnd_id} was merged into it" if is_merged else "the same id", _BY_IDENTIFIER)
        return
    if wanted.gnd_id and held.gnd_id:
        yield Evidence(f"its GND id is not {wanted.gnd_id}", against=Against.DOUBT)
    for source in KEYED_SOURCES:
        ours, theirs = ({key for key in side.identifiers if key.startswith(source)} for side in (wanted, held))
        if ours & theirs:
            yield Evidence(f"the same id {min(ours & theirs)}", _BY_IDENTIFIER)
        elif ours and theirs:
            yield Evidence(f"{min(theirs)}, not {min(ours)}", against=Against.DOUBT)


def _name_reason(fit: NameFit) -> str:
    how = _HOW.get(fit.likeness, "") if fit.is_whole else "part of the name"
    order = " in another order" if fit.is_reordered else ""
    return how + order + ("" if fit.is_preferred else f', as "{fit.held.text}"')


def _plain_name(fit: NameFit) -> Evidence:
    """Only a person's heading may be that of another person too."""
    is_in_order = [word.text for word in fit.wanted.core] == [word.text for word in fit.held.core]
    is_spelt_alike = all(
        our.spellings & their.spellings for our, their in zip(fit.wanted.core, fit.held.core, strict=False)
    )
    if is_in_order and is_spelt_alike:
        reason = _name_reason(fit._replace(likeness=Likeness.SAME))
        return Evidence(reason, PROOF if fit.is_preferred else PROOF - 1)
    return Evidence(_name_reason(fit), 1 if fit.is_whole else 0)


def _personal_name(fit: NameFit, held: Profile, speller: Speller) -> Evidence:
    is_modern = all(span.last >= _FIXED_NAMES_SINCE for span in held.life.spans()) and bool(fit.held.surname)
    core = fit.held.core
    points = 1.0 if fit.held.surname or len(core) > 1 or not speller.is_common(core[0]) else 0.0
    if fit.likeness is Likeness.SOUND:
        points -= 0.5
    elif fit.likeness is not Likeness.SAME and is_modern:
        points -= 2.5
    elif fit.likeness is not Likeness.SAME:
        points -= 0.5 if fit.likeness is Likeness.FORM else 1.5
    if not fit.is_whole:
        points -= 2
    if fit.is_reordered:
        points -= 1
    return Evidence(_name_reason(fit), points)


def _office(wanted: Profile, held: Profile, vocabulary: Vocabulary, is_dated: bool) -> Iterator[Evidence]:
    numberings = wanted.numberings & held.numberings
    if numberings:
        yield Evidence(f"numbering {min(numberings)}", 1)
    elif wanted.numberings and held.numberings:
        reason = f"numbering {min(held.numberings)}, not {min(wanted.numberings)}"
        yield Evidence(reason, against=Against.CONTRADICTION)
    elif (wanted.numberings or held.numberings) and not is_dated:
        yield Evidence("only one of the two has a numbering", -1)
    titles = wanted.titles & held.titles
    if titles:
        yield Evidence(f"title {min(titles)}", 0.5)
    elif wanted.titles and held.titles:
        yield Evidence(f"title {min(held.titles)} for {min(wanted.titles)}", -1)
    their_words = _words_around_name(held)
    places = [text for text, words in wanted.places.items() if _is_among(words, their_words)]
    if places:
        yield Evidence(f"place {places[0]}", 1.5)
    elif wanted.places and (their_places := held.places or _sees_in_epithets(held, vocabulary)):
        yield Evidence(f"place {min(their_places)}, not {min(wanted.places)}", against=Against.DOUBT)
    is_pope = not titles.isdisjoint(vocabulary.labels("PapalTitle"))
    if numberings and titles and (places or is_pope):
        yield Evidence("one holder of the office has this numbering", 2)


def _sees_in_epithets(profile: Profile, vocabulary: Vocabulary) -> list[str]:
    """A saint's heading has "von Köln" where a bishop's has "Köln, Erzbischof"."""
    lexicon = lexicon_of(vocabulary)
    places = (place_after_particle(epithet.split(), lexicon) for epithet in profile.epithets)
    return [place for place in places if place and lexicon.listed(place, "Diocese")]


def _words_around_name(profile: Profile) -> set[Word]:
    groups = (*profile.places.values(), *profile.epithets.values(), *(form.surname for form in profile.forms))
    facts = (all_words(label) for labels in profile.facts.values() for label in labels)
    return {word for words in (*groups, *facts) for word in words}


def _is_among(words: tuple[Word, ...], others: set[Word]) -> bool:
    """More than half of them, so that Sachsen-Weimar is not Sachsen-Gotha."""
    return 2 * sum(any(have_one_root(word, other) for other in others) for word in words) > len(words)


def _epithets(wanted: Profile, held: Profile, fit: NameFit | None, speller: Speller) -> Iterator[Evidence]:
    """Each word counts once: not again if it has counted as the surname or as the place of a title."""
    counted = {word for words in wanted.places.values() for word in words}
    epithets = dict(wanted.epithets)
    if fit:
        ours = fit.wanted.core + fit.wanted.extra
        counted.update(our for our in ours for their in fit.held.core if speller.likeness(our, their))
        if fit.is_whole and not fit.held.surname:  # Paulus Diaconus, with no comma
            epithets.setdefault(fit.wanted.text, tuple(word for word in fit.wanted.core if word not in counted))
    epithets = {text: words for text, words in epithets.items() if not counted.issuperset(words)}
    their_words = _words_around_name(held)
    if shared := [text for text, words in epithets.items() if _is_among(words, their_words)]:
        # In antiquity it is what tells namesakes apart. Later it is often the name of a whole house.
        yield Evidence(f'epithet "{shared[0]}"', 2 if held.life.is_ancient else 1)
    elif epithets:
        yield Evidence(f'"{next(iter(epithets))}" is not in the record', -1 if held.epithets else -0.5)


def _other_facts(wanted: Profile, held: Profile, vocabulary: Vocabulary) -> Iterator[Evidence]:
    if marks := wanted.marks & held.marks:
        yield Evidence(min(marks), 0.5)
    if wanted.gender and held.gender:
        if wanted.gender == held.gender:
            yield Evidence("the same gender", 0.1)
        else:
            yield Evidence("another gender", against=Against.CONTRADICTION)
    titles = vocabulary.labels(*TITLES)  # a record links them as professions too
    for fact, values in wanted.facts.items():
        theirs = {_key(value) for value in held.facts.get(fact, ())}
        labels = {vocabulary.labels_by_id.get(value, value) for value in values}
        shared = {value for value in values | labels if _key(value) in theirs}
        shared = {vocabulary.labels_by_id.get(value, value) for value in shared} - titles - wanted.marks
        shared.difference_update(wanted.places)
        if shared:
            yield Evidence(f"{fact} {max(shared)}", _FACT_POINTS[fact])
        elif fact in ("birthplace", "deathplace") and any(key[0].isalpha() for key in theirs if key):
            yield Evidence(f"{fact} {max(held.facts[fact])} for {max(values)}", -1)


def _key(value: str) -> tuple[str, ...]:
    return tuple(word.text for word in all_words(value))
