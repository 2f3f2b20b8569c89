"""Plain values for the shapes to compare, where SHACL Core cannot compute them."""

from gndld.mapping.date_values import written
from gndld.model import dates, gnd_id
from gndld.model.description import Description
from gndld.model.ntriples import GNDLD, GNDO, XSD, literal, text_of

_INTEGER = f"^^{XSD.integer}"


def with_derived_values(description: Description) -> Description:
    properties = description.properties()
    if GNDO.preferredNameForTheFamily in properties:
        return description
    pairs = [*_check_digits(description), *_life_span(description), *_heading_dates(description)]
    return Description(
        description.subject, {**description.nodes, description.subject: description.nodes[description.subject] + pairs}
    )


def _check_digits(description: Description) -> list[tuple[str, str]]:
    own_id = description.text(GNDO.gndIdentifier) or gnd_id.parse(description.iri)
    if not own_id:
        return []
    computed = gnd_id.check_digit(own_id) if gnd_id.is_well_formed(own_id) else "none"
    return [(GNDLD.checkDigit, literal(own_id[-1])), (GNDLD.computedCheckDigit, f'"{computed}"')]


def _life_span(description: Description) -> list[tuple[str, str]]:
    """The first day that a birth can mean and the last that a death can, as numbers."""
    properties = description.properties()
    if coded := properties.get(GNDLD.datl, []) + properties.get(GNDLD.datx, []):
        ranges = [dates.unfold("", text_of(value)) for value in coded]
        ranges = [dates.unfold("", date.approximate) if date.approximate else date for date in ranges]
        births, deaths = [date.start for date in ranges], [date.end for date in ranges]
    elif GNDO.dateOfDeath in properties:
        births, deaths = (
            [written(value) for value in properties.get(p, ())] for p in (GNDO.dateOfBirth, GNDO.dateOfDeath)
        )
    else:
        return []
    if any("v. " in death for death in deaths):  # in "384-322 v. Chr." the era holds for both
        births = [birth if "v" in birth else f"{birth} v. Chr." for birth in births]
    last = [day.span()[1] for death in deaths if death and (day := dates.parse_day(death))]
    first = [day.span()[0] for birth in births if last and (day := dates.parse_day(birth))]
    if not first:
        return []
    return [(GNDLD.earliestBirth, f'"{max(first)}"{_INTEGER}'), (GNDLD.latestDeath, f'"{min(last)}"{_INTEGER}')]


def _heading_dates(description: Description) -> list[tuple[str, str]]:
    nodes = description.values(GNDO.preferredNameEntityForThePerson)
    stated = [value for node in nodes for value in description.values(GNDLD.headingDates, node)]
    if not stated:
        return []
    coded = [(GNDLD.datesInField, _comparable(value)) for value in description.values(GNDLD.datl)]
    return [(GNDLD.datesInHeading, _comparable(value)) for value in stated] + coded


def _comparable(term: str) -> str:
    if term[1:-1].replace("-", "").isdigit():
        return term
    return literal(dates.in_heading(dates.unfold("", text_of(term))).replace(" ", ""))
