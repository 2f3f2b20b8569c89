"""An addition, such as "Mainz, Erzbischof, Kurfürst", as typed segments."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple

from gndld.model import dates
from gndld.model.record import Date
from gndld.model.vocabulary import TITLES, Term, Vocabulary
from gndld.names import numbering
from gndld.names.lexicon import DESIGNATIONS, MARKERS, Form, Lexicon, Word, lexicon_of

_YEAR = "v?[0-9][0-9X]{2,3}"
_SHORT_YEAR = "v?[0-9][0-9X]{0,3}"
_CIRCA = "((ca\\.|um|circa) ?){0,2}"
_DASH = " ?[-–] ?"
# Years as a segment. The shapes use it too, so it keeps to what every engine's regular expressions can do.
DATES = (
    f"{_CIRCA}({_SHORT_YEAR}{_DASH}{_CIRCA}{_SHORT_YEAR}|{_YEAR}({_DASH})?|[-–]{_CIRCA}{_SHORT_YEAR}"
    f"|(\\*|†|geb\\.|gest\\.) ?{_YEAR}|[0-9]{{1,2}}\\.(/[0-9]{{1,2}}\\.)? Jh\\.)( [vn]\\. ?Chr\\.)?"
)
_DATES = re.compile(DATES)
_COMMA = re.compile(r" *,(?![0-9]{1,2}\b) *")  # that of "1,5" parts nothing
_LONGEST_TITLE = 3  # words, as in Pfalzgraf bei Rhein


class Kind(Enum):
    EPITHET = "von Kues, der Ältere, Treverensis"
    PLACE = "a see or territory"
    CHURCH_TITLE = "Bischof, Dalai Lama XIV., and in running form Bischof von Troyes"
    SECULAR_TITLE = "König, and in running form Graf von Nassau"
    RANK = "a rank of nobility with its particle: Freiherr von der"
    ADDRESS = "Fra, Miss"
    ORDER = "OSB"
    MARKER = "Heiliger, Selige"
    DESIGNATION = "Biblische Person, Apostel, Gott, Musiker"
    FAMILY = "Familie : 1133-1802"
    NUMBERING = "a numbering that has strayed into the addition"
    DATES = "453-523"
    UNKNOWN = "anything else; it stays where it is, and no repair is made around it"


_TITLE_KINDS = (Kind.CHURCH_TITLE, Kind.SECULAR_TITLE)
_KIND_BY_CLASSES = (
    (("ChurchTitle", "ReligiousTitle"), Kind.CHURCH_TITLE),
    (("SecularTitle", "ForeignRank"), Kind.SECULAR_TITLE),
    (MARKERS, Kind.MARKER),
    (DESIGNATIONS, Kind.DESIGNATION),
    (("Address",), Kind.ADDRESS),
    (("FamilyType",), Kind.FAMILY),
)


@dataclass(frozen=True, slots=True)
class Segment:
    kind: Kind
    text: str
    words: tuple[Word, ...] = ()  # the terms in it; "Erzbischof und Kurfürst von Mainz" has two
    place: str = ""  # of a title in running form
    numbering: str = ""  # beside a title, as it is written
    is_told_by_position: bool = False  # the vocabulary does not know this place or epithet

    @property
    def term(self) -> Term | None:
        """The first term that it can mean."""
        return self.words[0].terms[0] if self.words else None

    @property
    def is_title(self) -> bool:
        return self.kind in _TITLE_KINDS

    @property
    def is_standard(self) -> bool:
        """Whether it is one term alone, written as the vocabulary has it."""
        return self.term is not None and self.term.label == self.text

    def is_a(self, *classes: str) -> bool:
        return any(word.is_a(*classes) for word in self.words)


class FoundTerm(NamedTuple):
    word: Word
    end: int  # the index of the word after it


def split_at_commas(text: str) -> list[str]:
    return [piece for piece in _COMMA.split(text.strip()) if piece]


def parse_addition(addition: str, vocabulary: Vocabulary, of_surname_form: bool = False) -> list[Segment]:
    return typed_segments(split_at_commas(addition), lexicon_of(vocabulary), of_surname_form)


def addition_text(segments: Iterable[Segment]) -> str:
    return ", ".join(segment.text for segment in segments)


def typed_segments(texts: list[str], lexicon: Lexicon, of_surname_form: bool) -> list[Segment]:
    """Each text by its words, and what they leave open by its position."""
    segments = [segment_of(text, lexicon) for text in texts]
    for index, segment in enumerate(segments):
        if segment.kind is not Kind.UNKNOWN or _may_hide_a_term(segment.text, lexicon):
            continue
        if index + 1 < len(segments) and _takes_place(segments[index + 1]):
            segments[index] = replace(segment, kind=Kind.PLACE, is_told_by_position=True)
        elif index == 0 and not of_surname_form:
            segments[index] = replace(segment, kind=Kind.EPITHET, is_told_by_position=True)
    return segments


def segment_of(text: str, lexicon: Lexicon) -> Segment:
    """A segment by its own words."""
    if word := lexicon.word(text):
        return Segment(kind_of(word), text, (word,))
    if numbering.is_numbering(text):
        return Segment(Kind.NUMBERING, text, numbering=text)
    if _DATES.fullmatch(text):
        return Segment(Kind.DATES, text)
    if (word := lexicon.word(text.partition(" :")[0])) and word.is_a("FamilyType"):
        return Segment(Kind.FAMILY, text, (word,))
    if title := _title_phrase(text, lexicon):
        return title
    if lexicon.is_order(text):
        return Segment(Kind.ORDER, text)
    if lexicon.is_place(text):
        return Segment(Kind.PLACE, text)
    return Segment(Kind.EPITHET if lexicon.is_epithet(text) else Kind.UNKNOWN, text)


def date_in(text: str) -> Date:
    """The life dates that a segment of the kind DATES gives."""
    text = re.sub(_DASH, "-", text)
    text = re.sub("((ca\\.|um|circa) ?)+", "ca. ", text)
    if birth := re.fullmatch(r"(?:\*|geb\.) ?(.*)", text):
        return Date("datl", start=birth[1])
    if death := re.fullmatch(r"(?:†|gest\.) ?(.*)", text):
        return Date("datl", end=death[1])
    if "Jh" not in text and (before_christ := re.fullmatch(r"(.*) v\. ?Chr\.", text)):
        text = re.sub("v?([0-9][0-9X]*)", r"v\1", before_christ[1])
    return dates.unfold("datl", text)


def kind_of(word: Word) -> Kind:
    return next(kind for classes, kind in _KIND_BY_CLASSES if word.is_a(*classes))


def term_at(words: list[str], start: int, lexicon: Lexicon, *classes: str) -> FoundTerm | None:
    """The longest term of these classes that begins at this word."""
    for end in range(min(start + _LONGEST_TITLE, len(words)), start, -1):
        word = lexicon.word(" ".join(words[start:end]))
        if word and word.is_a(*classes):
            return FoundTerm(word, end)
    return None


def place_after_particle(words: list[str], lexicon: Lexicon) -> str:
    """Troyes for "von Troyes", and Arles for "d'Arles"."""
    particles = lexicon.vocabulary.labels("PlaceParticle")
    text = " ".join(words)
    if len(words) > 1 and words[0] in particles:
        return " ".join(words[1:])
    return text[2:] if text[:2] in particles and text[1:2] in "'’" else ""


def _title_phrase(text: str, lexicon: Lexicon) -> Segment | None:
    """One or more titles with a numbering, a particle or a place."""
    words = text.split()
    position = 0
    number = ""
    if len(words) > 1 and numbering.is_numbering(words[0]):
        number, position = words[0], 1
    titles = []
    while found := term_at(words, position, lexicon, *TITLES, "ForeignRank"):
        title, position = found
        titles.append(title)
        if words[position : position + 1] != ["und"]:
            break
        position += 1
    if not titles:
        return None
    rest = words[position:]
    if rest and not number and numbering.is_numbering(rest[0]):
        number = rest.pop(0)
    segment = Segment(kind_of(titles[0]), text, tuple(titles), numbering=number)
    if not rest:
        return segment
    if all(map(lexicon.is_particle, rest)):
        return replace(segment, kind=Kind.RANK) if segment.kind is Kind.SECULAR_TITLE else None
    place = place_after_particle(rest, lexicon)
    return replace(segment, place=place) if place else None


def _takes_place(segment: Segment) -> bool:
    return segment.is_title and not segment.place and not segment.is_a("LamaTitle")


def _may_hide_a_term(text: str, lexicon: Lexicon) -> bool:
    """As "Heliger", "Heiliger Bischof" and "Siena (Heilige)" do."""
    for position, piece in enumerate(re.findall(r"[^ ()/]+", text)):
        word = lexicon.word(piece)
        if not word or not word.is_a(*TITLES, *MARKERS, "ScriptureDesignation"):
            continue
        opens_name_of_place = position == 0 and word.is_a(*MARKERS) and word.form is not Form.STANDARD  # Sankt Ottilien
        if not opens_name_of_place:
            return True
    return lexicon.resembles_term(text)
