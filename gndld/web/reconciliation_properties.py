"""The properties of /reconcile: what they add to a query, and their values for data extension."""

from gndld.mapping import graph_names
from gndld.mapping.identifiers import KEYED_SOURCES, identifier_key, identifier_keys
from gndld.matching.profiles import Profile, add_running_text, add_title, profile_of_record
from gndld.matching.words import speller_of
from gndld.matching.years import Span, span_in_cell, span_of
from gndld.model import gnd_id
from gndld.model.description import Description
from gndld.model.ntriples import GND, GNDLD, GNDO, text_of
from gndld.model.vocabulary import Vocabulary
from gndld.names import numbering
from gndld.names.segments import date_in
from gndld.store.reading import StoreReader, Summary

Value = dict[str, str]  # {"str": text}, or {"id": id, "name": name} for a record

_OF_ANY_RECORD = {
    "heading": "Heading",
    "preferredName": "Preferred name",
    "variantName": "Variant name",
    "gndIdentifier": "GND id",
    "viaf": "VIAF id",
    "wikidata": "Wikidata id",
    "isni": "ISNI",
    "geographicAreaCode": "Geographic area code",
    "biographicalOrHistoricalInformation": "Biographical or historical information",
}
_OF_PERSONS = {
    "dateOfBirth": "Date of birth",
    "dateOfDeath": "Date of death",
    "periodOfActivity": "Period of activity",
    "placeOfBirth": "Place of birth",
    "placeOfDeath": "Place of death",
    "placeOfActivity": "Place of activity",
    "professionOrOccupation": "Profession or occupation",
    "gender": "Gender",
    "title": "Title",
    "territory": "See or territory",
    "counting": "Numbering",
    "orcid": "ORCID",
}
PROPERTIES = _OF_PERSONS | _OF_ANY_RECORD
LINKED_TYPES = {
    "placeOfBirth": "PlaceOrGeographicName",
    "placeOfDeath": "PlaceOrGeographicName",
    "placeOfActivity": "PlaceOrGeographicName",
    "professionOrOccupation": "SubjectHeading",
}
_FACTS = {
    "placeOfBirth": "birthplace",
    "placeOfDeath": "deathplace",
    "placeOfActivity": "workplace",
    "professionOrOccupation": "profession",
}
_GENDERS = {
    **dict.fromkeys(("m", "male", "man", "männlich", "mann"), "m"),
    **dict.fromkeys(("f", "w", "female", "woman", "weiblich", "frau"), "f"),
}


def proposed_for(is_person: bool) -> list[str]:
    return list(PROPERTIES if is_person else _OF_ANY_RECORD)


def add_property(wanted: Profile, name: str, text: str, entity: str, vocabulary: Vocabulary) -> None:
    """`entity` is the id of a cell that is already reconciled. A property that is not compared adds nothing."""
    life = wanted.life
    if name in ("dateOfBirth", "born"):
        life.born = _either(life.born, span_in_cell(text))
    elif name in ("dateOfDeath", "died"):
        life.died = _either(life.died, span_in_cell(text))
    elif name == "dateOfBirthAndDeath":
        life.add([date_in(text)])
    elif name == "periodOfActivity":
        life.alive = _either(life.alive, span_of(text))
    elif name == "gender":
        wanted.gender = _GENDERS.get(text.rpartition("#")[2].casefold(), "")
    elif name in _FACTS:
        for value in filter(None, (text, gnd_id.parse(entity))):
            wanted.add_fact(_FACTS[name], value)
    elif name == "title":
        add_title(wanted, text, vocabulary)
    elif name == "territory":
        wanted.places[text] = speller_of(vocabulary).words(text)
    elif name == "counting":
        wanted.numberings.update(filter(None, [numbering.normalise(text)]))
    elif name in ("variantName", "preferredName", "heading"):
        add_running_text(wanted, text, vocabulary)
    elif name == "gndIdentifier":
        wanted.gnd_id = gnd_id.parse(entity or text) or wanted.gnd_id
    elif name in (*KEYED_SOURCES, "sameAs"):
        value = entity or text
        wanted.identifiers.update(filter(None, [identifier_key(f"{name}:{value}") or identifier_key(value)]))
        wanted.gnd_id = wanted.gnd_id or (gnd_id.parse(value) if name == "sameAs" else "")


def _either(known: Span | None, new: Span | None) -> Span | None:
    """Several values of one date are alternatives."""
    if not (known and new) or known == new:
        return known or new
    if known.first == known.last == new.first == new.last:
        return known if known.day else new
    return Span(min(known.first, new.first), max(known.last, new.last), f"{known.text} or {new.text}")


def values_of(
    name: str, summary: Summary, description: Description, reader: StoreReader, vocabulary: Vocabulary
) -> list[Value]:
    """Besides those in PROPERTIES, any property of the GND ontology."""
    texts = _texts(name, summary, description, vocabulary)
    if texts is not None:
        return [{"str": text} for text in dict.fromkeys(texts) if text]
    nodes = description.values(GNDO[name]) + description.values(GNDO[f"{name}AsLiteral"])
    return [_value(node, description, reader, vocabulary) for node in nodes if not node.startswith("_")]


def _texts(name: str, summary: Summary, description: Description, vocabulary: Vocabulary) -> list[str] | None:
    if name == "heading":
        return [summary.heading]
    if name == "preferredName":
        return [found.text() for found in graph_names.preferred_names(description, vocabulary)]
    if name == "variantName":
        return [found.text() for found in graph_names.variant_names(description, vocabulary)]
    if name == "counting":
        return [found.numbering for found in graph_names.preferred_names(description, vocabulary)]
    if name == "title":
        return sorted(profile_of_record(description, vocabulary).titles)
    if name == "territory":
        return list(profile_of_record(description, vocabulary).places)
    if name in KEYED_SOURCES:
        return [key.partition(":")[2] for key in identifier_keys(description) if key.startswith(name)]
    if name in ("gender", "geographicAreaCode"):
        return [text_of(node).rpartition("#")[2] for node in description.values(GNDO[name])]
    return None


def _value(node: str, description: Description, reader: StoreReader, vocabulary: Vocabulary) -> Value:
    if not node.startswith("<"):
        return {"str": text_of(node)}
    if linked := reader.with_id(text_of(node)):
        return {"id": linked.key, "name": linked.heading}
    if key := GND.name_of(node):
        links = (link for link in description.values(GNDLD.link) if node in description.values(GNDLD.target, link))
        label = next((description.text(GNDLD.label, link) for link in links), "")
        return {"id": key, "name": label or vocabulary.labels_by_id.get(key, key)}
    return {"str": text_of(node)}
