"""Plain values for the shapes to compare, where SHACL Core cannot compute them."""

from collections.abc import Iterable
from functools import lru_cache

from gndld.mapping.date_values import written
from gndld.mapping.graph_names import preferred_names
from gndld.model import dates, gnd_id
from gndld.model.description import Description, Pairs
from gndld.model.ntriples import GNDLD, GNDO, XSD, literal, text_of
from gndld.model.vocabulary import Vocabulary
from gndld.names.bodies import OfficeQualifier, read_qualifier, split_qualifier, telling_words
from gndld.validation.date_nodes import date_triples
from gndld.validation.field_values import FIELD_TAGS, field_triples

DERIVED_FROM_TAGS = FIELD_TAGS | {"548"}  # of all kept fields that are looked at here
_LIFE_PROPERTIES = frozenset((GNDLD.datl, GNDLD.datx, GNDO.dateOfBirth))


def with_derived_values(description: Description, vocabulary: Vocabulary) -> Description:
    triples = date_triples(description) + field_triples(description, vocabulary)
    for predicate, value in _record_pairs(description, vocabulary):
        triples.append((description.subject, predicate, value))
    return description.with_triples(triples)


def _record_pairs(description: Description, vocabulary: Vocabulary) -> Pairs:
    properties = description.properties()
    if GNDO.preferredNameForTheFamily in properties:
        return []
    pairs = _check_digits(description)
    if not _LIFE_PROPERTIES.isdisjoint(properties):
        pairs += _life_span(description)
    if GNDO.preferredNameEntityForThePerson in properties:
        pairs += _heading_dates(description)
    if qualifier := _office_qualifier(description, vocabulary):
        pairs += _years_of_office(qualifier)
        pairs += _holder_words(qualifier, _holder_labels(description), vocabulary)
    return pairs


def with_holder_words(office: Description, holder_names: Iterable[str], vocabulary: Vocabulary) -> Description:
    """The names come from the holders' own records. They count where the links of the office show none."""
    qualifier = _office_qualifier(office, vocabulary)
    if not qualifier or _holder_labels(office):
        return office
    return office.with_triples([(office.subject, *pair) for pair in _holder_words(qualifier, holder_names, vocabulary)])


def names_other_person(office: Description, holder_name: str, vocabulary: Vocabulary) -> bool:
    qualifier = _office_qualifier(office, vocabulary)
    return qualifier is not None and not telling_words(qualifier.name, vocabulary) <= telling_words(
        holder_name, vocabulary
    )


def _integer(number: int) -> str:
    return f'"{number}"^^{XSD.integer}'


def _check_digits(description: Description) -> Pairs:
    own_id = description.text(GNDO.gndIdentifier) or gnd_id.parse(description.iri)
    if not own_id:
        return []
    computed = gnd_id.check_digit(own_id) if gnd_id.is_well_formed(own_id) else "none"
    if computed == own_id[-1]:
        return []
    return [(GNDLD.checkDigit, literal(own_id[-1])), (GNDLD.computedCheckDigit, literal(computed))]


def _life_span(description: Description) -> Pairs:
    """The first day that a birth can mean and the last that the death can, as numbers.

    Of several fields it takes the one that is furthest from being in order. DNB's RDF does not say which dates
    belong together, so there it takes the earliest birth and the latest death.
    """
    spans: list[tuple[int, int]] = []
    if fields := description.values(GNDLD.datl) + description.values(GNDLD.datx):
        for value in fields:
            spans += _span_of_field(value)
        if not spans:
            return []
        birth, death = max(spans, key=lambda span: span[0] - span[1])
    else:
        for born in description.values(GNDO.dateOfBirth):
            for died in description.values(GNDO.dateOfDeath):
                spans += _span(written(born), written(died))
        if not spans:
            return []
        birth, death = min(spans, key=lambda span: span[0] - span[1])
    return [(GNDLD.earliestBirth, _integer(birth)), (GNDLD.latestDeath, _integer(death))]


@lru_cache(maxsize=4096)  # years repeat
def _span_of_field(value: str) -> list[tuple[int, int]]:
    date = dates.unfold("", text_of(value))
    if date.approximate:
        date = dates.unfold("", date.approximate)
    return _span(date.start, date.end)


def _span(born: str, died: str) -> list[tuple[int, int]]:
    """One span, or none if either side is missing or free text."""
    if not born or not died:
        return []
    if "v. " in died and "v" not in born:  # in "384-322 v. Chr." the era holds for both
        born += " v. Chr."
    birth, death = dates.parse_day(born), dates.parse_day(died)
    return [(birth.span()[0], death.span()[1])] if birth and death else []


def _heading_dates(description: Description) -> Pairs:
    nodes = description.values(GNDO.preferredNameEntityForThePerson)
    stated = [value for node in nodes for value in description.values(GNDLD.headingDates, node)]
    if not stated:
        return []
    pairs = [(GNDLD.datesInHeading, _comparable(value)) for value in stated]
    return pairs + [(GNDLD.datesInField, _comparable(value)) for value in description.values(GNDLD.datl)]


def _comparable(value: str) -> str:
    if value[1:-1].replace("-", "").isdigit():  # most are plain years, and this runs for every MARC record
        return value
    return literal(dates.in_heading(dates.unfold("", text_of(value))).replace(" ", ""))


def _office_qualifier(description: Description, vocabulary: Vocabulary) -> OfficeQualifier | None:
    if not description.text(GNDO.preferredNameForTheCorporateBody).endswith(")"):
        return None
    return read_qualifier(split_qualifier(preferred_names(description, vocabulary)[0])[1])


def _years_of_office(qualifier: OfficeQualifier) -> Pairs:
    if qualifier.end is None:
        return []
    return [(GNDLD.officeBegins, _integer(qualifier.start)), (GNDLD.officeEnds, _integer(qualifier.end))]


def _holder_labels(office: Description) -> list[str]:
    labels = []
    for node in office.values(GNDLD.link):
        if (office.text(GNDLD.tag, node), office.text(GNDLD.code, node)) == ("500", "vbal"):
            labels.append(office.text(GNDLD.label, node))
    return labels if all(labels) else []  # an unlabelled one may be the holder


def _holder_words(qualifier: OfficeQualifier, holder_names: Iterable[str], vocabulary: Vocabulary) -> Pairs:
    of_holders = {word for name in holder_names for word in telling_words(name, vocabulary)}
    pairs = [(GNDLD.wordInQualifier, literal(word)) for word in telling_words(qualifier.name, vocabulary)]
    return pairs + [(GNDLD.wordOfHolder, literal(word)) for word in of_holders]
