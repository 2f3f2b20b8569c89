"""The kind and the names of a record, read from its graph."""

import re
from functools import cache

from gndld.mapping import properties as table
from gndld.mapping.languages import script_and_language
from gndld.mapping.notation import name_from
from gndld.model.description import Description
from gndld.model.ntriples import GNDLD, GNDO, RDF, suffix_of, text_of
from gndld.model.record import BODY, PERSON, UNDIFFERENTIATED, Name
from gndld.model.vocabulary import load_vocabulary

_ALL_NAMES = (table.PERSON_NAMES, table.BODY_NAMES, table.FAMILY_NAMES)
# DNB gives some places and subjects the class of a body or a spirit.
_OTHER_NAMES = frozenset(
    GNDO[f"preferredNameForThe{kind}"]
    for kind in ("Work", "PlaceOrGeographicName", "SubjectHeading", "ConferenceOrEvent")
)
_PARTS = {
    GNDO.personalName: "personal",
    GNDO.surname: "surname",
    GNDO.forename: "forename",
    GNDO.prefix: "prefix",
    GNDO.counting: "numbering",
    GNDO.nameAddition: "addition",
    GNDO.epithetGenericNameTitleOrTerritory: "addition",
    GNDLD.qualifier: "qualifier",
}
_EXTRAS = {
    GNDLD.headingDates: "dates",
    GNDLD.code: "code",
    GNDLD.script: "script",
    GNDLD.language: "language",
    GNDLD.remark: "remark",
    GNDLD.nonSorting: "non_sorting",
}
_ATTRIBUTES = _PARTS | _EXTRAS
# A full stop parts two units unless it closes an initial, a number or a short word such as "St.".
_UNIT_BREAK = re.compile(r"(?:(?<=[^\W\d]{4})|(?<=\))|(?<=[A-Z]{3})|(?<=Ulm)|(?<=Rom))\. (?![^(]*\))")
_QUALIFIED = re.compile(r"(.+) \(([^()]+)\)", re.DOTALL)


@cache
def _kinds() -> dict[str, str]:
    kinds = {term: BODY if code[0] == "k" else PERSON for code, term in load_vocabulary().classes.items()}
    return kinds | {GNDO.UndifferentiatedPerson: UNDIFFERENTIATED}


def kind_of(description: Description) -> str:
    """PERSON (which takes in families), UNDIFFERENTIATED or BODY; empty for anything else."""
    properties, kinds = description.properties(), _kinds()
    if description.subject[0] != "<" or not _OTHER_NAMES.isdisjoint(properties):
        return ""
    types = properties.get(RDF.type, ())
    if found := [kinds[term] for term in types if term in kinds]:
        return min(found)
    if any(GNDO.name_of(term) not in ("", "Person", "AuthorityResource") for term in types):
        return ""
    if table.BODY_NAMES.preferred in properties:
        return BODY
    named = (table.PERSON_NAMES.preferred, table.PERSON_NAMES.preferred_node, table.FAMILY_NAMES.preferred)
    return PERSON if any(predicate in properties for predicate in named) else ""


def is_family(description: Description) -> bool:
    properties = description.properties()
    return GNDO.Family in properties.get(RDF.type, ()) or table.FAMILY_NAMES.preferred in properties


def name_at(description: Description, node: str) -> Name:
    pairs = description.nodes.get(node, ())
    name = Name(source=node)
    main_body = notation = ""
    for predicate, value in pairs:
        if attribute := _ATTRIBUTES.get(predicate):
            setattr(name, attribute, text_of(value))
        elif predicate == GNDLD.mainBody:
            main_body = text_of(value)
        elif predicate == GNDLD.subfields:
            notation = text_of(value)
    if main_body or notation:
        name.qualifier, name.parts = "", name_from(notation, main_body, is_person=False).parts
    return name


def preferred_names(description: Description) -> list[Name]:
    properties = description.properties()
    nodes = properties.get(table.PERSON_NAMES.preferred_node, []) + properties.get(GNDLD.preferredNameEntity, [])
    found = [name for node in nodes if (name := name_at(description, node)).text()]
    if len(found) > 1 and GNDLD.repeatsPreferredName not in properties:  # a file may hold a record twice
        found = list({name.text(): name for name in found}.values())
    if not found:
        found = [
            _name_in(term, names, split=True) for names in _ALL_NAMES for term in properties.get(names.preferred, ())
        ]
    return found


def variant_names(description: Description) -> list[Name]:
    """The variants in the order of their literals, each with the parts of its node where it has one."""
    properties = description.properties()
    nodes = properties.get(table.PERSON_NAMES.variant_node, []) + properties.get(GNDLD.variantNameEntity, [])
    by_text: dict[str, list[Name]] = {}
    for name in (name_at(description, node) for node in nodes):
        by_text.setdefault(name.text(), []).append(name)
    originals = {name.text() for name in original_names(description)}
    kinds = {names.variant: names for names in _ALL_NAMES}
    kinds[GNDO.abbreviatedNameForTheCorporateBody] = table.BODY_NAMES
    found: list[Name] = []
    seen = set()
    for predicate, term in description.nodes[description.subject]:
        if predicate not in kinds or (text := text_of(term)) in seen:
            continue
        seen.add(text)
        if text in by_text:
            names = by_text.pop(text)
        elif text in originals or (nodes and predicate == table.PERSON_NAMES.variant):
            continue  # the node that it belongs to reads a little differently
        else:
            names = [_name_in(term, kinds[predicate], split=GNDLD.preferredNameEntity not in properties)]
        for name in names:
            if not (name.script or name.language):
                name.script, name.language = script_and_language(suffix_of(term))
            if predicate == GNDO.abbreviatedNameForTheCorporateBody:
                name.code = table.ABBREVIATION_CODE
        found += names
    found += [name for text, names in by_text.items() if text for name in names]
    _add_typed_variants(description, found)
    return found


def _add_typed_variants(description: Description, variants: list[Name]) -> None:
    for code, (predicate, _) in table.TYPED_VARIANTS.items():
        for node in description.values(predicate):
            typed = name_at(description, node)
            same = [name for name in variants if name.text() == typed.text()]
            if not same and typed.text():
                variants.append(typed)
            if not any(name.code == code for name in same):
                next((name for name in same if not name.code), typed).code = code


def original_names(description: Description) -> list[Name]:
    if nodes := description.values(GNDLD.originalNameEntity):
        return [name_at(description, node) for node in nodes]
    terms = description.values(GNDO.originalScriptNameOfThePerson)
    return [_name_in(term, table.PERSON_NAMES, split=True) for term in terms]


def _name_in(term: str, names: table.NameProperties, split: bool) -> Name:
    """The parts of a name of which the graph has only the literal."""
    text = " ".join(text_of(term).split())
    first, _, rest = text.partition(", ")
    if names is table.BODY_NAMES:
        name = Name(parts=body_parts(text) if split else (("a", text),))
    elif names is table.FAMILY_NAMES or not rest:
        name = Name(personal=first, addition=rest)
    else:
        forename, _, addition = rest.partition(", ")
        name = Name(surname=first, forename=forename, addition=addition)
    name.script, name.language = script_and_language(suffix_of(term))
    return name


def body_parts(text: str) -> tuple[tuple[str, str], ...]:
    parts: list[tuple[str, str]] = []
    for unit in _UNIT_BREAK.split(text):
        qualified = _QUALIFIED.fullmatch(unit)
        parts.append(("b" if parts else "a", qualified[1] if qualified else unit))
        if qualified:
            parts.append(("g", qualified[2]))
    return tuple(parts)
