"""A heading, or the name literal of DNB's RDF, in its parts.

The hard part is the piece after the first comma. It is the forename in "Hahn-Hahn, Ida, Gräfin", and it opens the
addition in "Elisabeth, Pfalz, Kurfürstin". Signs for either are weighed, and where they are close both readings count.
"""

from dataclasses import replace

from gndld.model.record import Name
from gndld.model.vocabulary import Vocabulary
from gndld.names import numbering
from gndld.names.lexicon import Form, Lexicon, lexicon_of
from gndld.names.reading import Reading, is_initial, split_prefix
from gndld.names.segments import Kind, Segment, segment_of, typed_segments

# The weight of a sign. A positive one speaks for a personal name, a negative one for a surname form.
_PROOF, _STRONG, _WEAK = 10, 3, 1
_BEYOND_DOUBT = 3


def read_heading(text: str, vocabulary: Vocabulary) -> list[Reading]:
    """The readings that fit, best first, with closing years as the dates. More than one means doubt."""
    readings = []
    for reading in read_literal(text, vocabulary):
        is_family = any(segment.kind is Kind.FAMILY for segment in reading.segments)
        if reading.segments and reading.segments[-1].kind is Kind.DATES and not is_family:
            *segments, dates = reading.segments
            reading = Reading.of(replace(reading.name, dates=dates.text), segments)
        readings.append(reading)
    return readings


def read_literal(text: str, vocabulary: Vocabulary) -> list[Reading]:
    """The same for a name literal. It should have no dates, so any years stay a segment of the addition."""
    lexicon = lexicon_of(vocabulary)
    pieces = " ".join(text.split()).split(", ")
    if len(pieces) == 1:
        return [_as_personal_name(pieces, lexicon)]
    weight = _weight_for_personal_name(pieces, lexicon)
    if weight >= _BEYOND_DOUBT:
        return [_as_personal_name(pieces, lexicon)]
    if weight <= -_BEYOND_DOUBT:
        return [_as_surname_form(pieces, lexicon)]
    readings = [_as_surname_form(pieces, lexicon), _as_personal_name(pieces, lexicon)]
    return readings[::-1] if weight > 0 else readings


def _as_personal_name(pieces: list[str], lexicon: Lexicon) -> Reading:
    segments = typed_segments(pieces[1:], lexicon, of_surname_form=False)
    # Before an addition, "I." is a numbering. Without its full stop it is one only before a title.
    takes_numbering = any(segment.is_title or pieces[0].endswith(".") for segment in segments)
    bare, number = numbering.split_off(pieces[0], is_titled=takes_numbering)
    personal, prefix = split_prefix(bare.split(), lexicon)
    if not personal:
        personal, prefix = bare, ""
    return Reading.of(Name(personal=personal, prefix=prefix, numbering=number), segments)


def _as_surname_form(pieces: list[str], lexicon: Lexicon) -> Reading:
    bare, number = numbering.split_off(pieces[1], is_titled=False)
    forename, prefix = split_prefix(bare.split(), lexicon)
    name = Name(surname=pieces[0], forename=forename, prefix=prefix, numbering=number)
    return Reading.of(name, typed_segments(pieces[2:], lexicon, of_surname_form=True))


def _weight_for_personal_name(pieces: list[str], lexicon: Lexicon) -> int:
    first, second = pieces[0].split(), segment_of(pieces[1], lexicon)
    if not first or not pieces[1]:
        return _PROOF
    if any(map(numbering.is_plain_numbering, first[1:])):
        return _PROOF
    if any(segment_of(piece, lexicon).is_a("GenericDesignation", "Apostle") for piece in pieces[2:]):
        return _PROOF  # nobody in scripture has a surname
    weight = _weight_of_second_piece(second, lexicon)
    if len(pieces) > 2:
        weight += _weight_of_third_piece(segment_of(pieces[2], lexicon))
    elif second.kind is Kind.PLACE:
        weight = 0  # Paris is a forename too
    # Many a surname is a forename too, so this only tips the scales.
    if all(map(lexicon.is_forename, first)) and not _opens_with_forename(second.text, lexicon):
        weight += _WEAK * min(len(first), 2)
    elif lexicon.has_classical_ending(pieces[0]):
        weight += _WEAK
    return weight


def _weight_of_second_piece(second: Segment, lexicon: Lexicon) -> int:
    words = second.text.split()
    if all(map(lexicon.is_particle, words)):
        return -_PROOF  # Müller, von
    if _opens_with_forename(second.text, lexicon):
        # Engel and Magnus may be either.
        return 0 if second.words or second.kind in (Kind.PLACE, Kind.EPITHET) else -_PROOF
    if second.words and second.words[0].form is not Form.STANDARD:
        if second.words[0].form is Form.FOREIGN and second.is_title and not lexicon.has_classical_ending(second.text):
            return 0 if second.text.isalpha() else _BEYOND_DOUBT  # Abbot and Bishop are forenames too
        return _BEYOND_DOUBT if second.is_a("SaintMarker", "ChurchTitle") else _WEAK
    if second.kind is Kind.EPITHET:
        return _STRONG if lexicon.is_sure_epithet(second.text) else _WEAK
    if second.kind is not Kind.UNKNOWN:
        return _PROOF
    if lexicon.is_particle(words[-1]) or any(map(is_initial, words)):
        return -_PROOF
    return -_STRONG  # most names are "Surname, Forename"


def _weight_of_third_piece(third: Segment) -> int:
    if third.kind is Kind.RANK:
        return -_STRONG
    if third.is_a("ForeignRank", "RankOfSurnameForms"):
        return _STRONG
    if third.is_title and not third.place:
        return _STRONG + 2 * _WEAK  # its place should stand before it
    return 0


def _opens_with_forename(text: str, lexicon: Lexicon) -> bool:
    first = text.partition(" ")[0]
    return lexicon.is_forename(first) or (
        is_initial(first) and not lexicon.word(first) and not lexicon.is_epithet(text)
    )
