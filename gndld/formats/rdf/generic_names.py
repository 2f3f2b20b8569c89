"""gndo:preferredName and gndo:variantName, which lobid-gnd writes where DNB has a property for each type."""

from collections.abc import Iterable

from gndld.model.ntriples import GNDO, RDF

Pairs = list[tuple[str, str]]

# The classes of the GND ontology under their general ones. For a record of two types, the earlier names it.
_SUBCLASSES = {
    "PlaceOrGeographicName": """AdministrativeUnit BuildingOrMemorial Country ExtraterrestrialTerritory FictivePlace
        MemberState NameOfSmallGeographicUnitLyingWithinAnotherGeographicUnit NaturalGeographicUnit ReligiousTerritory
        TerritorialCorporateBodyOrAdministrativeUnit WayBorderOrLine""",
    "Work": """Collection CollectiveManuscript Expression Manuscript MusicalWork ProvenanceCharacteristic
        VersionOfAMusicalWork""",
    "ConferenceOrEvent": "SeriesOfConferenceOrEvent",
    "SubjectHeading": """CharactersOrMorphemes EthnographicName FictiveTerm Fictive_term GroupOfPersons
        HistoricSingleEventOrEra Language MeansOfTransportWithIndividualName MeansOfTransportWithIndividual_name
        NomenclatureInBiologyOrChemistry ProductNameOrBrandName SoftwareProduct SubjectHeadingSensoStricto""",
    "Family": "",
    "CorporateBody": """Company FictiveCorporateBody MusicalCorporateBody OrganOfCorporateBody ProjectOrProgram
        ReligiousAdministrativeUnit ReligiousCorporateBody""",
    "DifferentiatedPerson": """CollectivePseudonym Gods LiteraryOrLegendaryCharacter Pseudonym
        RoyalOrMemberOfARoyalHouse Spirits""",
    "Person": "DifferentiatedPerson UndifferentiatedPerson",
}
_BELOW = {general: frozenset(names.split()) for general, names in _SUBCLASSES.items()}
GENERIC_NAMES = (GNDO.preferredName, GNDO.variantName)


def specific_classes(names: list[str]) -> list[str]:
    """Without those that another of them implies."""
    implied = {general for general, below in _BELOW.items() if not below.isdisjoint(names)}
    if "DifferentiatedPerson" in implied:
        implied.add("Person")
    return [name for name in names if name not in implied and name != "AuthorityResource"] or names


def _type_of(classes: Iterable[str]) -> str:
    names = set(classes)
    general = next((name for name, below in _BELOW.items() if name in names or below & names), "")
    return "Person" if general == "DifferentiatedPerson" else general


def specific_properties(pairs: Pairs) -> dict[str, str]:
    """For each generic property, that of this record's type. Empty if the record does not tell its type."""
    if any(predicate == GNDO.preferredNameEntityForThePerson for predicate, _ in pairs):
        record_type = "Person"
    else:
        record_type = _type_of(GNDO.name_of(value) for predicate, value in pairs if predicate == RDF.type)
    if not record_type:
        return {}
    return {generic: GNDO[f"{GNDO.name_of(generic)}ForThe{record_type}"] for generic in GENERIC_NAMES}
