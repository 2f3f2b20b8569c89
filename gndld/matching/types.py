"""The types of a record, as reconciliation names them."""

from functools import lru_cache

from gndld.mapping.properties import GENERAL_CLASSES
from gndld.model.ntriples import GNDO
from gndld.model.record_types import BY_ENTITY_LETTER, PERSON
from gndld.model.vocabulary import Vocabulary

GENERAL_TYPES = {
    "AuthorityResource": "Any record",
    "Person": "Person",
    "CorporateBody": "Corporate body",
    "Family": "Family",
    "ConferenceOrEvent": "Conference or event",
    "PlaceOrGeographicName": "Place",
    "SubjectHeading": "Subject",
    "Work": "Work",
}


@lru_cache(maxsize=500)
def types_of(class_name: str, vocabulary: Vocabulary) -> tuple[str, ...]:
    """A class, and the general types that take it in."""
    codes = [code for code, node in vocabulary.classes.items() if node == GNDO[class_name]]
    if not codes:
        general = [] if class_name in GENERAL_TYPES else ["Person"]
    elif codes == ["pif"]:
        general = ["Family"]
    elif (kind := BY_ENTITY_LETTER[codes[0][0]].kind) != PERSON:
        general = [GENERAL_CLASSES[kind]]
    else:
        general = ["DifferentiatedPerson", "Person"]
    return tuple(dict.fromkeys([class_name, *general, "AuthorityResource"]))
