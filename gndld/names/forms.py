"""The forms of a person's name that both building a record and repairing one need."""

import re
from collections.abc import Iterable
from dataclasses import replace

from gndld.model.record import Link, Name, plain_name
from gndld.model.vocabulary import Vocabulary

_ABBREVIATION = re.compile(r"(?<![^\W\d_])([^\W\d_]{1,3}\.)(?=([^\W\d_]{1,3}\.|[^\W\d_](?: |$)))")
_STARRED = re.compile(r"(?<![^\W\d_])([^\W\d_])\.?\*+ ?")


def spaced_initials(text: str) -> str:
    """E. W. for "E.W.", and J. W. for "J*** W*****" (RDA 8.5.6.1, 9.2.2.21)."""
    text = _STARRED.sub(r"\1. ", text).strip()
    return _ABBREVIATION.sub(lambda match: match[1] + " " * (match[1][0].isupper() and match[2][0].isupper()), text)


def with_segments(name: Name, segments: Iterable[str]) -> Name:
    return replace(name, addition=", ".join(filter(None, segments)))


def with_terms(name: Name, terms: Iterable[str], vocabulary: Vocabulary) -> Name:
    """Add markers and designations in their order: all else, the saint marker, a scripture designation."""
    designations = vocabulary.labels("ScriptureDesignation")
    last = designations | {form for label in designations for form in vocabulary.terms[label].other_forms}
    markers = vocabulary.labels("SaintMarker")
    segments = name.segments + [term for term in terms if term not in name.segments]
    segments = [s for index, s in enumerate(segments) if s not in markers or s not in segments[:index]]
    return with_segments(name, sorted(segments, key=lambda segment: 2 if segment in last else segment in markers))


def usual_variants(name: Name, vocabulary: Vocabulary) -> list[Name]:
    """The direct order of "Read, Miss", the inversion of "E. W.", and a phrase without its article."""
    variants: list[Name] = []
    if not name.personal:
        return variants
    if name.segments and name.segments[0] in vocabulary.labels("Address"):
        variants.append(direct_order(name.segments[0], name.personal))
    initials = spaced_initials(name.personal).split()
    if len(initials) > 1 and all(len(word) == 2 and word[0].isupper() and word[1] == "." for word in initials):
        variants.append(Name(surname=initials[-1], forename=" ".join(initials[:-1])))
    if (bare := without_article(name.personal, vocabulary)) != name.personal:
        variants.append(Name(personal=bare))
    return variants


def direct_order(address: str, name: str) -> Name:
    return Name(personal=f"{address[0].upper()}{address[1:]} {name}")


def without_article(phrase: str, vocabulary: Vocabulary) -> str:
    article, _, rest = phrase.partition(" ")
    return rest if rest and article in vocabulary.labels("Article") else phrase


def term_link(label: str, code: str, vocabulary: Vocabulary) -> Link:
    """A 550 link to a term, with its GND id where that is known."""
    return Link("550", code, plain_name(label), vocabulary.ids.get(label, ""), linked=True)
