"""Text that most records share. Zstandard refers to it, and so need not store it in each record.

Stored records cannot be unpacked with any other text, so this one never changes, even if the mapping does.
That is why it takes nothing from the rest of gndld, and why a test holds its checksum.
"""

_GNDO = "https://d-nb.info/standards/elementset/gnd#"
_GNDLD = "https://w3id.org/gndld/ns#"
_GND = "https://d-nb.info/gnd/"
_VOCAB = "https://d-nb.info/standards/vocab/gnd/"
_XSD = "http://www.w3.org/2001/XMLSchema#"
_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
_SAME_AS = "http://www.w3.org/2002/07/owl#sameAs"
_LIBRARY = "https://ld.zdb-services.de/resource/organisations/DE-"

_GNDO_LINKS = """
    relatedDdcWithDegreeOfDeterminacy2 broaderTermGeneral broaderTermGeneric firstAuthor firstComposer relatedTerm
    formOfWorkAndExpression mediumOfPerformance placeOfConferenceOrEvent relatedCorporateBody fieldOfStudy topic
    familialRelationship precedingCorporateBody succeedingCorporateBody hierarchicalSuperiorOfTheCorporateBody
    spatialAreaOfActivity placeOfBusiness broaderTermInstantial affiliation placeOfActivity placeOfDeath placeOfBirth
    professionOrOccupation
"""
_GNDO_TEXTS = """
    preferredNameForTheWork variantNameForTheWork preferredNameForTheSubjectHeading variantNameForTheSubjectHeading
    preferredNameForThePlaceOrGeographicName variantNameForThePlaceOrGeographicName preferredNameForTheConferenceOrEvent
    variantNameForTheConferenceOrEvent dateOfConferenceOrEvent definition periodOfActivity dateOfEstablishment
    dateOfTermination academicDegree abbreviatedNameForTheCorporateBody preferredNameForTheCorporateBody
    variantNameForTheCorporateBody publication biographicalOrHistoricalInformation dateOfDeath dateOfBirth
    preferredNameForThePerson variantNameForThePerson gndIdentifier
"""
_GNDLD_TEXTS = "recordNumber catalogue datb datw datx datl instanceLabel professionLabel recordType entityCode heading"
_GNDO_NODES = "preferredNameEntityForThePerson variantNameEntityForThePerson"
_GNDLD_NODES = "preferredNameEntity variantNameEntity link field"
_GNDO_PARTS = "counting prefix nameAddition personalName forename surname"
_GNDLD_PARTS = "validity remark unit qualifier mainBody headingDates ppn code label"
_CLASSES = (
    "Work SubjectHeadingSensoStricto TerritorialCorporateBodyOrAdministrativeUnit ConferenceOrEvent CorporateBody"
)

_OF_RECORDS = [
    *(f"<{_TYPE}> <{_GNDO}{name}>" for name in (*_CLASSES.split(), "DifferentiatedPerson")),
    *(f"<{_GNDO}{name}> <{_GND}4" for name in _GNDO_LINKS.split()),
    *(f'<{_GNDO}{name}> ""' for name in _GNDO_TEXTS.split()),
    *(f'<{_GNDLD}{name}> ""' for name in _GNDLD_TEXTS.split()),
    *(f"<{_GNDO}{name}> _:r" for name in _GNDO_NODES.split()),
    *(f"<{_GNDLD}{name}> _:r" for name in _GNDLD_NODES.split()),
    f"<{_SAME_AS}> <http://viaf.org/viaf/>",
    f"<{_SAME_AS}> <http://www.wikidata.org/entity/Q>",
    f"<{_SAME_AS}> <https://isni.org/isni/0000000>",
    f"<{_SAME_AS}> <https://orcid.org/0000-000>",
    f"<{_SAME_AS}> <http://id.loc.gov/rwo/agents/n>",
    f'<https://d-nb.info/standards/elementset/dnb#deprecatedUri> "{_GND}"',
    "<http://xmlns.com/foaf/0.1/page> <https://de.wikipedia.org/wiki/>",
    f"<{_GNDO}homepage> <https://www.>",
    f'<{_GNDO}dateOfBirth> "19"^^<{_XSD}gYear>',
    f'<{_GNDO}dateOfDeath> "19"^^<{_XSD}date>',
    f"<{_GNDO}languageCode> <http://id.loc.gov/vocabulary/iso639-2/ger>",
    f"<{_GNDO}gender> <{_VOCAB}gender#female>",
    f"<{_GNDO}gender> <{_VOCAB}gender#male>",
    f"<{_GNDO}gndSubjectCategory> <{_VOCAB}gnd-sc#1>",
    f"<{_GNDO}geographicAreaCode> <{_VOCAB}geographic-area-code#XA-DE>",
    f'<{_GNDO}oldAuthorityNumber> "(DE-588a)1"',
    f'<{_GNDLD}subset> "f"',
    f'<{_GNDLD}usage> "v"',
    f"<http://www.w3.org/2007/05/powder-s#describedby> <{_GND}1/about>",
]
_OF_BLANK_NODES = [
    *(f'<{_GNDO}{name}> ""' for name in _GNDO_PARTS.split()),
    *(f'<{_GNDLD}{name}> ""' for name in _GNDLD_PARTS.split()),
    f"<{_GNDLD}target> <{_GND}4>",
    f'<{_GNDLD}tag> "670"',
    f'<{_GNDLD}subfields> "$aWikipedia$bStand: 20$uhttps://de.wikipedia.org/wiki/"',
    f'<{_GNDLD}subfields> "$z(DE-588a)1$vzg"',
    f'<{_GNDLD}subfields> "$Spnd$ia$a"',
    f'<{_GNDLD}subfields> "$bger$erda"',
]
_OF_ABOUT = [
    f'<http://purl.org/dc/terms/modified> "20:00.000"^^<{_XSD}dateTime>',
    f"<{_GNDO}descriptionLevel> <{_VOCAB}description-level#1>",
    f"<http://purl.org/dc/terms/creator> <{_LIBRARY}101>",
    f"<http://dcat-ap.de/def/dcatde/maintainer> <{_LIBRARY}101>",
]

DICTIONARY = "".join(
    f"{subject} {statement} .\n"
    for subject, statements in ((f"<{_GND}1>", _OF_RECORDS), ("_:r", _OF_BLANK_NODES), (f"<{_GND}1/about>", _OF_ABOUT))
    for statement in statements
).encode()
