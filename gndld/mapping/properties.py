"""The table that the mapping follows in both directions. Relator codes are in vocab/relators.ttl."""

from typing import NamedTuple

from gndld.model.ntriples import AREA, CATEGORY, GENDER, GNDLD, GNDO, LANGUAGE
from gndld.model.record_types import BODY, CONFERENCE, PERSON, PLACE, RECORD_TYPES, SUBJECT, UNDIFFERENTIATED, WORK


class NameProperties(NamedTuple):
    preferred: str
    preferred_node: str
    variant: str
    variant_node: str


PERSON_NAMES = NameProperties(
    GNDO.preferredNameForThePerson,
    GNDO.preferredNameEntityForThePerson,
    GNDO.variantNameForThePerson,
    GNDO.variantNameEntityForThePerson,
)
FAMILY_NAMES = NameProperties(
    GNDO.preferredNameForTheFamily, GNDLD.preferredNameEntity, GNDO.variantNameForTheFamily, GNDLD.variantNameEntity
)


def _names_of(ontology_name: str) -> NameProperties:
    preferred, variant = (GNDO[f"{which}NameForThe{ontology_name}"] for which in ("preferred", "variant"))
    return NameProperties(preferred, GNDLD.preferredNameEntity, variant, GNDLD.variantNameEntity)


# The class of each kind of record, where no entity code gives a narrower one.
GENERAL_CLASSES = {
    PERSON: "DifferentiatedPerson",
    UNDIFFERENTIATED: "UndifferentiatedPerson",
    BODY: "CorporateBody",
    CONFERENCE: "ConferenceOrEvent",
    PLACE: "PlaceOrGeographicName",
    SUBJECT: "SubjectHeading",
    WORK: "Work",
}
# For the names that have parts, by the end of their tag.
NAMES = {row.tag_end: _names_of(GENERAL_CLASSES[row.kind]) for row in RECORD_TYPES if row.kind != PERSON}
BODY_NAMES = NAMES["10"]
ABBREVIATED_NAMES = {
    row.tag_end: GNDO[f"abbreviatedNameForThe{GENERAL_CLASSES[row.kind]}"]
    for row in RECORD_TYPES
    if row.kind in (BODY, CONFERENCE, PLACE, WORK)
}

# The $4 of a person's variant: the property and the class of its name node.
TYPED_VARIANTS = {
    "nafr": (GNDO.earlierNameOfThePerson, GNDO.EarlierNameOfThePerson),
    "nasp": (GNDO.laterNameOfThePerson, GNDO.LaterNameOfThePerson),
    "navo": (GNDO.fullerFormOfNameOfThePerson, GNDO.FullerFormOfNameOfThePerson),
    "nawi": (GNDO.realNameOfThePerson, GNDO.RealNameOfThePerson),
    "pseu": (GNDO.pseudonymNameOfThePerson, GNDO.PseudonymNameOfThePerson),
}
ABBREVIATION_CODE = "abku"
BODY_PARTS = {"a": GNDLD.mainBody, "b": GNDLD.unit, "g": GNDLD.qualifier}

# Tag: its property, and the language that DNB gives its text.
NOTES = {
    "672": (GNDO.publication, ""),
    "677": (GNDO.definition, "@de"),
    "678": (GNDO.biographicalOrHistoricalInformation, "@de"),
    "680": (GNDO.usingInstructions, "@de"),
}
GENDERS = {"m": GENDER.male, "f": GENDER.female, "u": GENDER.notKnown}

# A list of codes in the record: its property and the namespace of its values.
CODE_LISTS = (
    ("categories", GNDO.gndSubjectCategory, CATEGORY),
    ("countries", GNDO.geographicAreaCode, AREA),
    ("languages", GNDO.languageCode, LANGUAGE),
)

PLAIN_CODE_LISTS = (("subsets", GNDLD.subset), ("usages", GNDLD.usage), ("odd_genders", GNDLD.oddGender))

# The labels of these links also stand on the record, where shapes and queries reach them in one step.
LINK_LABELS = {"obin": GNDLD.instanceLabel, "berc": GNDLD.professionLabel, "beru": GNDLD.professionLabel}
