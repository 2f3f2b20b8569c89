"""From parts to the forms of a name that the rules ask for. Building a record and repairing one both need them."""

import re
from collections.abc import Iterable
from dataclasses import replace

from gndld.model.record import Link, Name, plain_name
from gndld.model.vocabulary import Vocabulary
from gndld.names.lexicon import DESIGNATIONS, lexicon_of
from gndld.names.segments import Kind, Segment, parse_addition, segment_of

_LETTER = r"[^\W\d_]"
# "E." of "E.W.", and what follows it.
_ABBREVIATION = re.compile(rf"(?<!{_LETTER})({_LETTER}{{1,3}}\.)(?=({_LETTER}{{1,3}}\.|{_LETTER}(?: |$)))")
_STARRED = re.compile(rf"(?<!{_LETTER})({_LETTER})\.?\*+ ?")
_PARENTHESES = re.compile(r",? ?\(([^()]*)\)")
_SHORTEST_SURE_NOUN = 7  # letters: "A Physican" is a phrase, and "A Lai" may be a name


def segments_of(name: Name, vocabulary: Vocabulary) -> list[Segment]:
    return parse_addition(name.addition, vocabulary, of_surname_form=bool(name.surname))


def with_segments(name: Name, texts: Iterable[str]) -> Name:
    return replace(name, addition=", ".join(filter(None, texts)))


def with_terms(name: Name, labels: Iterable[str], vocabulary: Vocabulary) -> Name:
    """Add markers and designations in their order: all else, the saint marker, a scripture designation."""
    lexicon = lexicon_of(vocabulary)
    segments: list[Segment] = []
    for text in name.segments + [label for label in labels if label not in name.segments]:
        segment = segment_of(text, lexicon)
        if segment.kind is not Kind.MARKER or segment not in segments:
            segments.append(segment)
    return with_segments(name, (segment.text for segment in sorted(segments, key=_closing_position)))


def out_of_parentheses(name: Name, vocabulary: Vocabulary) -> Name:
    """Make segments of the designations that stand in parentheses, and of whatever stands in $g."""
    designations = vocabulary.labels(*DESIGNATIONS)
    moved: list[str] = []

    def take_out(match: re.Match[str]) -> str:
        texts = match[1].split(", ")
        if designations.isdisjoint(texts):
            return match[0]
        moved.extend(texts)
        return ""

    bare = replace(
        name,
        personal=_PARENTHESES.sub(take_out, name.personal),
        surname=_PARENTHESES.sub(take_out, name.surname),
        forename=_PARENTHESES.sub(take_out, name.forename),
        addition=_PARENTHESES.sub(take_out, name.addition).removeprefix(", "),
        qualifier="",
    )
    if name.qualifier:
        moved += name.qualifier.split(", ")
    return with_terms(bare, moved, vocabulary) if moved else name


def in_heading_order(segments: list[Segment]) -> list[Segment]:
    """Epithet, place, titles, and then what closes an addition."""
    return sorted(segments, key=lambda segment: (_closing_position(segment), _opening_position(segment)))


def title_position(segment: Segment) -> int:
    """A see's title, a secular one, then Kardinal or Oberster Patriarch (EH-P-09, RDA F.10.1.4.3)."""
    if segment.is_a("CardinalTitle", "FollowsSecularTitle"):
        return 2
    return 1 if segment.kind is Kind.SECULAR_TITLE else 0


def _opening_position(segment: Segment) -> tuple[int, int]:
    if segment.kind in (Kind.EPITHET, Kind.PLACE, Kind.UNKNOWN):
        return 0, 0
    return (1, title_position(segment)) if segment.is_title else (2, 0)


def _closing_position(segment: Segment) -> int:
    if segment.kind is Kind.DATES:
        return 3
    if segment.is_a("ScriptureDesignation"):
        return 2
    return 1 if segment.is_a("SaintMarker") and segment.is_standard else 0


def spaced_initials(text: str) -> str:
    """E. W. for "E.W.", and J. W. for "J*** W*****" (RDA 8.5.6.1, 9.2.2.21)."""

    def spaced(match: re.Match[str]) -> str:
        abbreviation, following = match.groups()
        return f"{abbreviation} " if abbreviation[0].isupper() and following[0].isupper() else abbreviation

    return _ABBREVIATION.sub(spaced, _STARRED.sub(r"\1. ", text).strip())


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


def may_be_no_article(phrase: str, vocabulary: Vocabulary) -> bool:
    """Whether the first word may be a name, as in "An Lushan"."""
    first, _, rest = phrase.partition(" ")
    if not rest or " " in rest or first not in vocabulary.labels("NameLikeArticle"):
        return False
    fitting_english_article = "An" if rest[0] in "AEIOU" else "A"
    return first != fitting_english_article or len(rest) < _SHORTEST_SURE_NOUN


def term_link(label: str, code: str, vocabulary: Vocabulary) -> Link:
    """A 550 link to a term, with its GND id where that is known."""
    return Link("550", code, plain_name(label), target=vocabulary.ids.get(label, ""), linked=True)
