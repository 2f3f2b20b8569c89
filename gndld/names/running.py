"""A name as people write it in running text: "Ebf. Kuno II. von Trier", "St. Proba", "Walter Kasper".

A reading gives titles and markers in their standard form, and in the order of a heading.
"""

import re
from dataclasses import dataclass, field, replace

from gndld.model.dates import with_hyphens
from gndld.model.record import Name
from gndld.model.vocabulary import TITLES, Vocabulary
from gndld.names import numbering
from gndld.names.forms import in_heading_order
from gndld.names.heading import read_heading
from gndld.names.lexicon import DESIGNATIONS, MARKERS, Form, Lexicon, Word, lexicon_of
from gndld.names.reading import Reading, is_initial, split_prefix
from gndld.names.segments import Kind, Segment, kind_of, place_after_particle, segment_of, split_at_commas, term_at

_PARENTHESES = re.compile(r" ?\(([^()]*)\)")
GLUED_ABBREVIATION = re.compile(r"^([^\W\d]{2,5}\.)(?=[^\W\d])")  # St.Proba
# Years as other files write them: "0376?-0444", "02..-0300", "0356-0323 av. J.-C."
_FOREIGN_YEAR = re.compile(r"(?P<digits>[0-9][0-9.]{0,3})(?: ?\?)?(?P<bce> (?:av\. J\.?-?C\.?|v\. ?Chr\.|BCE?))?")
_SPAN = re.compile(r"(?P<start>.*?)(?<!J\.)(?<!J)-(?P<end>.*)")
_LEADING = (*TITLES, *MARKERS, "Address", "ScriptureDesignation", "Apostle")
_TRAILING = (*TITLES, *MARKERS, *DESIGNATIONS)
_MOST_WORDS = 30


@dataclass
class _Pieces:
    """What the text says, before it is known which words make the name."""

    name_words: list[str] = field(default_factory=list)
    numbering: str = ""
    phrase: list[str] = field(default_factory=list)  # what follows the name: "von Trier", "der Große"
    segments: list[Segment] = field(default_factory=list)
    dates: str = ""


def read_running_text(text: str, vocabulary: Vocabulary) -> list[Reading]:
    """Every reading that fits, best first. Text in the form of a heading is understood too."""
    lexicon = lexicon_of(vocabulary)
    text = " ".join(text.split())
    remarks = [part for match in _PARENTHESES.finditer(text) for part in re.split(" ?; ?|, ", match[1]) if part]
    parts = split_at_commas(GLUED_ABBREVIATION.sub(r"\1 ", _PARENTHESES.sub("", text)))
    if not parts or len(text.split()) > _MOST_WORDS:
        return []
    readings: list[Reading] = []
    for heading in read_heading(", ".join(parts), vocabulary):
        if heading.name.surname:
            pieces = _Pieces(numbering=heading.name.numbering)
            _add_remarks(pieces, parts[2:] + remarks, lexicon)
            readings.append(_reading(heading.name, [], pieces))
        else:
            pieces = _split(parts[0].split(), lexicon)
            _add_remarks(pieces, parts[1:] + remarks, lexicon)
            readings += _readings(pieces, lexicon, may_be_surname_form=len(parts) == 1 or not heading.segments)
    return [meaning for reading in readings for meaning in _each_meaning(reading, lexicon)]


def without_saint_words(personal_name: str, vocabulary: Vocabulary) -> str:
    """Sebastian for "Heiliger Sebastian" and "St. Sebastian", and Olaf for "Olaf der Heilige"."""
    lexicon = lexicon_of(vocabulary)
    words = GLUED_ABBREVIATION.sub(r"\1 ", personal_name).replace(",", ", ").split()
    count = len(words)
    while len(words) > 1 and term_at(words[:1], 0, lexicon, "SaintMarker"):
        words.pop(0)
    while len(words) > 1 and words[-1].strip("()") in vocabulary.labels("SaintMarker"):
        words.pop()
        if len(words) > 1 and words[-1].capitalize() in vocabulary.labels("Article"):
            words.pop()
    return personal_name if len(words) == count else " ".join(words).rstrip(",")


def _split(words: list[str], lexicon: Lexicon) -> _Pieces:
    pieces = _Pieces()
    start = 0
    # A term is taken only while a name is left: "Fürst von Metternich" and "Heiliger" may be surnames.
    while (found := term_at(words, start, lexicon, *_LEADING)) and opens_name(words[found.end :], lexicon):
        if found.word.form is not Form.STANDARD and lexicon.is_forename(words[start]):
            break  # Regina, Rex
        pieces.segments.append(_standard(found.word))
        start = found.end
    end = next((index for index in range(start + 1, len(words)) if _ends_name(words, index, lexicon)), len(words))
    if end < len(words):
        _add_remarks(pieces, [" ".join(words[end:])], lexicon)
    name_and_phrase = words[start:end]
    phrase_start = next(
        (
            index
            for index in range(1, len(name_and_phrase))
            if lexicon.opens_with_particle(" ".join(name_and_phrase[index:]))
        ),
        len(name_and_phrase),
    )
    pieces.phrase = name_and_phrase[phrase_start:]
    is_titled = any(segment.is_title for segment in pieces.segments) or bool(pieces.phrase)
    name, number = numbering.split_off(" ".join(name_and_phrase[:phrase_start]), is_titled=is_titled, in_any_form=True)
    pieces.name_words = name.split()
    pieces.numbering = numbering.normalise(number) or pieces.numbering
    return pieces


def opens_name(words: list[str], lexicon: Lexicon) -> bool:
    return bool(words) and not lexicon.opens_with_particle(" ".join(words)) and not numbering.is_numbering(words[0])


def _ends_name(words: list[str], index: int, lexicon: Lexicon) -> bool:
    """Whether a title or the dates begin here. A last word such as König or Bischof may be the surname."""
    rest = " ".join(words[index:])
    if _years(rest) and not numbering.is_numbering(rest):
        return True
    if not term_at(words, index, lexicon, *_TRAILING) or lexicon.is_particle(words[index - 1]):
        return False
    segment = segment_of(rest, lexicon)
    return bool(segment.place) or (bool(segment.words) and numbering.is_numbering(words[index - 1]))


def _add_remarks(pieces: _Pieces, remarks: list[str], lexicon: Lexicon) -> None:
    """What stands after a comma or in parentheses."""
    for remark in remarks:
        segment = segment_of(remark, lexicon)
        pieces.numbering = pieces.numbering or numbering.normalise(segment.numbering)
        if segment.kind is Kind.NUMBERING:
            continue
        if years := _years(remark):
            pieces.dates = years
        elif segment.kind is Kind.DATES:
            pieces.dates = remark
        elif segment.words and segment.kind not in (Kind.RANK, Kind.FAMILY) and not segment.is_a("LamaTitle"):
            if segment.place:
                pieces.segments.append(Segment(Kind.PLACE, segment.place))
            pieces.segments += map(_standard, segment.words)
        else:
            pieces.segments.append(segment)


def _years(text: str) -> str:
    """A span of years in the GND's form; empty if the text is none."""
    span = _SPAN.fullmatch(with_hyphens(text))
    if not span:
        return ""
    sides = [span["start"].strip(), span["end"].strip()]
    start, end = map(_FOREIGN_YEAR.fullmatch, sides)
    if (sides[0] and not start) or (sides[1] and not end):
        return ""
    ends_bce = bool(end and end["bce"])
    years = []
    for year in (start, end):
        digits = year["digits"].replace(".", "X").lstrip("0") if year else ""
        is_bce = year is not None and (ends_bce or bool(year["bce"]))
        years.append(f"v{digits}" if digits and is_bce else digits)
    return "-".join(years) if any(years) else ""


def _standard(word: Word) -> Segment:
    return Segment(kind_of(word), word.terms[0].label, (word,))


def _readings(pieces: _Pieces, lexicon: Lexicon, may_be_surname_form: bool) -> list[Reading]:
    personal = Name(personal=" ".join(pieces.name_words))
    as_personal = [_reading(personal, opening, pieces) for opening in _phrase_readings(pieces, lexicon)]
    surname_form = _surname_form(pieces, lexicon) if may_be_surname_form and not pieces.numbering else None
    if not surname_form:
        return as_personal
    as_surname = _reading(surname_form, [], pieces)
    if _suggests_personal_name(pieces, lexicon):
        return [*as_personal, as_surname]
    return [as_surname, *as_personal]


def _phrase_readings(pieces: _Pieces, lexicon: Lexicon) -> list[list[Segment]]:
    """After a title, "von Trier" may be its place. It may always be an epithet."""
    if not pieces.phrase:
        return [[]]
    epithet = [Segment(Kind.EPITHET, " ".join(pieces.phrase))]
    place = place_after_particle(pieces.phrase, lexicon)
    lacks_place = not any(segment.kind is Kind.PLACE for segment in pieces.segments)
    takes_place = any(
        segment.is_title and not segment.is_a("PapalTitle", "CardinalTitle") for segment in pieces.segments
    )
    if place and takes_place and lacks_place:
        return [[Segment(Kind.PLACE, place)], epithet]
    return [epithet]


def _surname_form(pieces: _Pieces, lexicon: Lexicon) -> Name | None:
    words = pieces.name_words + pieces.phrase
    if len(words) < 2 or is_initial(words[-1]) or any(map(numbering.is_plain_numbering, words)):
        return None
    if pieces.phrase and pieces.phrase[0].capitalize() in lexicon.vocabulary.labels("Article"):
        return None  # Karl der Große
    surname_start = len(words) - 1
    if pieces.phrase:  # all that follows the particles
        surname_start = next(
            (index for index in range(len(pieces.name_words), len(words)) if not lexicon.is_particle(words[index])),
            surname_start,
        )
    forename, prefix = split_prefix(words[:surname_start], lexicon)
    return Name(surname=" ".join(words[surname_start:]), forename=forename, prefix=prefix)


def _suggests_personal_name(pieces: _Pieces, lexicon: Lexicon) -> bool:
    if not pieces.phrase:  # Johannes Paul, Paulus Diaconus; but Walter Kasper
        is_titled = any(segment.is_title for segment in pieces.segments)
        last = pieces.name_words[-1]
        return lexicon.is_epithet(last) or (is_titled and lexicon.is_forename(last))
    place = place_after_particle(pieces.phrase, lexicon)
    has_term = any(segment.is_title or segment.kind is Kind.MARKER for segment in pieces.segments)
    return has_term or lexicon.is_place(place) or len(pieces.name_words) == 1


def _each_meaning(reading: Reading, lexicon: Lexicon) -> list[Reading]:
    """St. can mean Heiliger and Heilige. The forename tells which is likelier."""
    segments = list(reading.segments)
    index = next((index for index, segment in enumerate(segments) if _has_two_meanings(segment)), None)
    if index is None:
        return [reading]
    is_feminine = seems_feminine(reading.name.personal or reading.name.forename, lexicon)
    word = segments[index].words[0]
    meanings = []
    for term in sorted(word.terms, key=lambda term: bool(term.masculine) != is_feminine):
        segments[index] = _standard(Word((term,), word.form))
        meanings.append(Reading.of(reading.name, segments))
    return meanings


def seems_feminine(forenames: str, lexicon: Lexicon) -> bool:
    first = forenames.partition(" ")[0]
    return first in lexicon.vocabulary.labels("FeminineForename") or first.endswith("a")


def _has_two_meanings(segment: Segment) -> bool:
    return segment.is_standard and len(segment.words[0].terms) > 1


def _reading(name: Name, opening: list[Segment], pieces: _Pieces) -> Reading:
    name = replace(name, numbering=pieces.numbering, dates=pieces.dates)
    return Reading.of(name, in_heading_order(opening + pieces.segments))
