"""Finds the candidates for a profile in a store, and gives the verdict."""

from functools import lru_cache, partial
from typing import NamedTuple

from gndld.matching.profiles import Profile, profile_of_record
from gndld.matching.retrieval import Pool, Spellings
from gndld.matching.types import types_of
from gndld.matching.weighing import PROOF, Weight, weigh
from gndld.matching.words import speller_of
from gndld.model.vocabulary import Vocabulary
from gndld.store.reading import StoreReader, Summary

SURE, POSSIBLE, NONE = "sure", "possible", "none"
_WEIGHED = 6  # records in each of the two rounds, unless more candidates are asked for
_MOST_WEIGHED = 30
_LEAST_CLOSENESS = 0.35  # of the name of a candidate
_LEAST_SCORE = 20
_LEAST_POSSIBLE_SCORE = 35
_LEAD = 2  # points by which a sure candidate is ahead of any other that it could be
_MORE_FOR_A_COMMON_NAME = 0.5
_REMEMBERED = 500  # profiles


class Weighed(NamedTuple):
    summary: Summary
    weight: Weight


class Outcome(NamedTuple):
    verdict: str
    candidates: list[Weighed]  # the best first


class Matcher:
    """It remembers what it has read, so make a new one where the store may have changed."""

    def __init__(self, reader: StoreReader, vocabulary: Vocabulary) -> None:
        self._reader = reader
        self._vocabulary = vocabulary
        self._spellings = Spellings(reader, speller_of(vocabulary))
        self._profile = lru_cache(_REMEMBERED)(self._read_profile)

    def _read_profile(self, summary: Summary) -> Profile:
        return profile_of_record(self._reader.description(summary), self._vocabulary)

    def match(self, wanted: Profile, count: int = 5) -> Outcome:
        takes_class = partial(self._takes_class, wanted)
        found = [item for item in self._identified(wanted) if takes_class(item.summary.class_name)]
        if _verdict(found, PROOF) == SURE:
            return Outcome(SURE, _ranked(found, SURE)[:count])
        pool = Pool(self._reader, self._spellings, wanted, takes_class)
        verdict = NONE
        for fill in (pool.gather, pool.widen):
            fill()
            known = {item.summary for item in found}
            summaries = pool.take(min(max(count, _WEIGHED), _MOST_WEIGHED))
            weighed = (self._weighed(wanted, summary) for summary in summaries if summary not in known)
            found += filter(_is_candidate, weighed)
            proof = PROOF + _MORE_FOR_A_COMMON_NAME if _is_common(pool, found) else PROOF
            verdict = _verdict(found, proof)
            if verdict == SURE and not pool.is_complete:
                verdict = POSSIBLE
            if any(item.weight.can_be_sure and item.weight.points >= PROOF for item in found):
                break
        return Outcome(verdict, _ranked(found, verdict)[:count])

    def _takes_class(self, wanted: Profile, class_name: str) -> bool:
        types = types_of(class_name, self._vocabulary)
        fitting = [name in types for name in wanted.types]
        return all(fitting) if wanted.needs_all_types or not fitting else any(fitting)

    def _identified(self, wanted: Profile) -> list[Weighed]:
        named = self._reader.with_id(wanted.gnd_id or wanted.key) if wanted.gnd_id or wanted.key else None
        if named and not wanted.gnd_id and wanted.key.isalpha() and wanted.key.istitle():
            named = None  # a key such as "Albrecht" is a name as well, and proves nothing
        others = {summary for key in wanted.identifiers for summary in self._reader.with_identifier(key)} - {named}
        found = [self._weighed(wanted, summary) for summary in others if summary]
        return [self._weighed(wanted, named, is_named_by_id=True), *found] if named else found

    def _weighed(self, wanted: Profile, summary: Summary, is_named_by_id: bool = False) -> Weighed:
        weight = weigh(wanted, self._profile(summary), self._vocabulary, is_named_by_id)
        if summary.class_name == "UndifferentiatedPerson" and not weight.is_identified:
            reasons = [*weight.reasons, "but the record stands for a name, not for one person"]
            weight = weight._replace(can_be_sure=False, reasons=reasons)
        return Weighed(summary, weight)


def _is_common(pool: Pool, found: list[Weighed]) -> bool:
    """Whether it is a person's name that many bear. Any other heading is unique, however common its words are."""
    return pool.is_crowded and any(item.weight.is_person for item in _leaders(found)[:1])


def _is_candidate(item: Weighed) -> bool:
    return item.weight.closeness >= _LEAST_CLOSENESS and item.weight.score >= _LEAST_SCORE


def _leaders(found: list[Weighed]) -> list[Weighed]:
    """Those against which nothing speaks, the best proved first."""
    return sorted((item for item in found if item.weight.is_unopposed), key=lambda item: -item.weight.points)


def _verdict(found: list[Weighed], proof: float) -> str:
    if leaders := _leaders(found):
        best, *rivals = (item.weight for item in leaders)
        is_ahead = all(best.points - rival.points >= _LEAD and not rival.is_identified for rival in rivals)
        # An identifier that points elsewhere outweighs any likeness.
        is_overruled = not best.is_identified and any(item.weight.is_identified for item in found)
        if best.can_be_sure and best.points >= proof and is_ahead and not is_overruled:
            return SURE
    is_possible = any(item.weight.score >= _LEAST_POSSIBLE_SCORE or item.weight.is_identified for item in found)
    return POSSIBLE if is_possible else NONE


def _ranked(found: list[Weighed], verdict: str) -> list[Weighed]:
    sure = _leaders(found)[0] if verdict == SURE else None
    return sorted(
        found, key=lambda item: (item is not sure, -item.weight.score, item.summary.heading, item.summary.path)
    )
