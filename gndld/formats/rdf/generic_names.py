"""gndo:preferredName and gndo:variantName, which lobid-gnd writes where DNB has a property for each type."""

from collections.abc import Iterable

from gndld.model.classes import classes_below
from gndld.model.description import Pairs
from gndld.model.ntriples import GNDO, RDF

# For a record of two types, the earlier names it.
_GENERAL_CLASSES = (
    "PlaceOrGeographicName",
    "Work",
    "ConferenceOrEvent",
    "SubjectHeading",
    "Family",
    "CorporateBody",
    "Person",
)
GENERIC_NAMES = (GNDO.preferredName, GNDO.variantName)


def specific_classes(names: list[str]) -> list[str]:
    """Without those that another of them implies."""
    return [name for name in names if classes_below(name).isdisjoint(names) and name != "AuthorityResource"] or names


def _type_of(classes: Iterable[str]) -> str:
    names = set(classes)
    return next((name for name in _GENERAL_CLASSES if name in names or classes_below(name) & names), "")


def specific_properties(pairs: Pairs) -> dict[str, str]:
    """For each generic property, that of this record's type. Empty if the record does not tell its type."""
    if any(predicate == GNDO.preferredNameEntityForThePerson for predicate, _ in pairs):
        record_type = "Person"
    else:
        record_type = _type_of(GNDO.name_of(value) for predicate, value in pairs if predicate == RDF.type)
    if not record_type:
        return {}
    return {generic: GNDO[f"{GNDO.name_of(generic)}ForThe{record_type}"] for generic in GENERIC_NAMES}
