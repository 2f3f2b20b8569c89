"""The kind and the names of a record, read from its graph."""

from functools import cache

from gndld.mapping import properties as table
from gndld.mapping.languages import script_and_language
from gndld.mapping.notation import parts_from, subfields_in
from gndld.mapping.to_graph import digest
from gndld.model.description import Description
from gndld.model.ntriples import GNDLD, GNDO, RDF, suffix_of, text_of
from gndld.model.record import Name
from gndld.model.record_types import BODY, BY_ENTITY_LETTER, BY_KIND, PERSON, RECORD_TYPES, UNDIFFERENTIATED
from gndld.model.vocabulary import Vocabulary, load_vocabulary
from gndld.names.bodies import body_parts
from gndld.names.heading import read_literal
from gndld.names.other_types import parts_of

_ALL_NAMES = (table.PERSON_NAMES, *table.NAMES.values(), table.FAMILY_NAMES)
_ABBREVIATED = frozenset(table.ABBREVIATED_NAMES.values())
_VARIANT_PROPERTIES = frozenset(names.variant for names in _ALL_NAMES) | _ABBREVIATED
_OF_PERSONS = (table.PERSON_NAMES.preferred, table.PERSON_NAMES.variant, GNDO.originalScriptNameOfThePerson)
_OTHER_TYPES = [row for row in RECORD_TYPES if row.kind not in (PERSON, BODY)]
_OTHER_KINDS = {table.NAMES[row.tag_end].preferred: row.kind for row in _OTHER_TYPES}
_TAG_ENDS = {
    predicate: row.tag_end
    for row in _OTHER_TYPES
    for predicate in (
        table.NAMES[row.tag_end].preferred,
        table.NAMES[row.tag_end].variant,
        table.ABBREVIATED_NAMES.get(row.tag_end),
    )
}
_TAG_ENDS_BY_NAME = {row.name: row.tag_end for row in _OTHER_TYPES}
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
_MAIN_BODY, _SUBFIELDS, _NAME_TYPE = GNDLD.mainBody, GNDLD.subfields, GNDLD.nameType


@cache
def _kinds() -> dict[str, str]:
    kinds = {node: BY_ENTITY_LETTER[code[0]].kind for code, node in load_vocabulary().classes.items()}
    return kinds | {GNDO.UndifferentiatedPerson: UNDIFFERENTIATED}


def kind_of(description: Description) -> str:
    """As `Record` has it, so a family is a PERSON. Empty for what is no authority record."""
    properties = description.properties()
    kinds = _kinds()
    if description.subject[0] != "<":
        return ""
    if GNDLD.recordType in properties and (stated := description.text(GNDLD.recordType)[1:2]) in BY_KIND:
        return stated
    # DNB gives some places and subjects the class of a body or a spirit, so the name comes first.
    for predicate, kind in _OTHER_KINDS.items():
        if predicate in properties:
            return kind
    types = properties.get(RDF.type, ())
    if found := [kinds[node] for node in types if node in kinds]:
        return min(found, key=lambda kind: (kind not in (BODY, UNDIFFERENTIATED, PERSON), kind))
    if any(GNDO.name_of(node) not in ("", "Person", "AuthorityResource") for node in types):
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
    name = Name()
    name.source = node  # a keyword would be slower
    main_body = notation = ""
    for predicate, value in pairs:
        if attribute := _ATTRIBUTES.get(predicate):
            setattr(name, attribute, text_of(value))
        elif predicate == _MAIN_BODY:
            main_body = text_of(value)
        elif predicate == _SUBFIELDS:
            notation = text_of(value)
        elif predicate == _NAME_TYPE:
            name.other_type = _TAG_ENDS_BY_NAME.get(text_of(value), "")
        elif predicate == GNDLD.extraSubfields:
            name.extras = subfields_in(text_of(value))
    if main_body or notation:
        name.qualifier = ""  # a body has it among its parts
        name.parts = parts_from(notation, main_body)
    return name


def preferred_names(description: Description, vocabulary: Vocabulary) -> list[Name]:
    properties = description.properties()
    nodes = properties.get(table.PERSON_NAMES.preferred_node, []) + properties.get(GNDLD.preferredNameEntity, [])
    found = [name for node in nodes if (name := name_at(description, node)).text()]
    if len(found) > 1 and GNDLD.repeatsPreferredName not in properties:  # a file may hold a record twice
        found = list({name.text(): name for name in found}.values())
    if not found:
        for names in _ALL_NAMES:
            for literal in properties.get(names.preferred, ()):
                found.append(_name_in(description, names.preferred, literal, vocabulary))
    return found


def variant_names(description: Description, vocabulary: Vocabulary) -> list[Name]:
    """The variants in the order of their literals, each with the parts of its node where it has one."""
    properties = description.properties()
    nodes = properties.get(table.PERSON_NAMES.variant_node, []) + properties.get(GNDLD.variantNameEntity, [])
    nodes = [node for node in nodes if description.nodes.get(node)]
    by_text: dict[str, list[Name]] = {}
    for name in (name_at(description, node) for node in nodes):
        by_text.setdefault(name.text(), []).append(name)
    originals = {name.text() for name in original_names(description, vocabulary)}
    found: list[Name] = []
    seen = set()
    for predicate, literal in description.nodes[description.subject]:
        if predicate not in _VARIANT_PROPERTIES or (text := text_of(literal)) in seen:
            continue
        seen.add(text)
        if text in by_text:
            names = by_text.pop(text)
        elif text in originals or (nodes and predicate == table.PERSON_NAMES.variant):
            continue  # the node that it belongs to reads a little differently
        else:
            names = [_name_in(description, predicate, literal, vocabulary)]
        for name in names:
            if not (name.script or name.language):
                name.script, name.language = script_and_language(suffix_of(literal))
        if predicate in _ABBREVIATED and not any(name.code == table.ABBREVIATION_CODE for name in names):
            names[0].code = table.ABBREVIATION_CODE
        found += names
    found += [name for text, names in by_text.items() if text for name in names]
    _add_typed_variants(description, found)
    return found


def _add_typed_variants(description: Description, variants: list[Name]) -> None:
    """Give its $4 to each variant that the graph repeats as a real name, a pseudonym or the like."""
    for code, (predicate, _) in table.TYPED_VARIANTS.items():
        for node in description.values(predicate):
            typed = name_at(description, node)
            same = [name for name in variants if name.text() == typed.text()]
            if not same and typed.text():
                variants.append(typed)
            if not any(name.code == code for name in same):
                uncoded = next((name for name in same if not name.code), typed)
                uncoded.code = code


def original_names(description: Description, vocabulary: Vocabulary) -> list[Name]:
    if nodes := description.values(GNDLD.originalNameEntity):
        return [name_at(description, node) for node in nodes]
    predicate = GNDO.originalScriptNameOfThePerson
    return [_name_in(description, predicate, literal, vocabulary) for literal in description.values(predicate)]


def name_in_literal(literal: str, vocabulary: Vocabulary, reading: int = 0) -> Name:
    """A person's name of which the graph has only the literal. The last reading is -1."""
    readings = read_literal(text_of(literal), vocabulary)
    name = readings[reading].name
    name.is_split_in_doubt = len(readings) > 1
    name.script, name.language = script_and_language(suffix_of(literal))
    return name


def literal_node(description: Description, predicate: str, literal: str) -> str:
    """The label that the node with the parts of this literal would have. Labels sort like their literals."""
    position = description.values(predicate).index(literal)
    return f"_:l{digest(description.subject + predicate)}f{position}"


def _name_in(description: Description, predicate: str, literal: str, vocabulary: Vocabulary) -> Name:
    """The parts of a name of which the graph has only the literal."""
    if predicate in _OF_PERSONS:
        name = name_in_literal(literal, vocabulary)
        name.source = literal_node(description, predicate, literal)
        return name
    text = " ".join(text_of(literal).split())
    if predicate in (table.FAMILY_NAMES.preferred, table.FAMILY_NAMES.variant):
        personal, _, addition = text.partition(", ")
        name = Name(personal=personal, addition=addition)
    elif predicate in _VARIANT_PROPERTIES and description.values(GNDLD.preferredNameEntity):
        name = Name(parts=(("a", text),))  # in our own graphs, such a variant lacks a node only if it has one part
    elif predicate in _TAG_ENDS:
        name = Name(parts=parts_of(text, _TAG_ENDS[predicate]))
    else:
        name = Name(parts=body_parts(text))
    name.other_type = _TAG_ENDS.get(predicate, "")
    name.script, name.language = script_and_language(suffix_of(literal))
    return name
