"""The way back: a record from its triples, ours or DNB's."""

from functools import cache

from gndld.mapping import graph_names
from gndld.mapping import properties as table
from gndld.mapping.date_values import all_dates, with_their_subfields
from gndld.mapping.identifiers import identifier_at
from gndld.mapping.notation import name_from, subfields_in
from gndld.model import gnd_id
from gndld.model.description import Description, about_node
from gndld.model.ntriples import DCATDE, DCTERMS, DNBT, FOAF, GND, GNDLD, GNDO, LEVEL, ORGANISATION, OWL, RDF, text_of
from gndld.model.record import DELETED, REDIRECTED, EntityCode, KeptField, Link, Name, Note, Record, Unread, plain_name
from gndld.model.record_types import CONFERENCE, PLACE, SUBJECT, WORK
from gndld.model.retirement import is_retired
from gndld.model.vocabulary import Vocabulary

_TARGET, _CODE = GNDLD.target, GNDLD.code
_UNSTATED_CODES = ("piz", "kiz", "vie", "giz", "szz", "wit")
# Where the graph does not say which of several codes or fields a property came from.
_LIKELIEST = {
    GNDO.professionOrOccupation: ("550", "beru"),
    GNDO.professionOrOccupationAsLiteral: ("550", "beru"),
    GNDO.relatedPlaceOrGeographicName: ("551", "rela"),
    GNDO.hierarchicalSuperiorOfPlaceOrGeographicName: ("551", "adue"),
    GNDO.temporaryNameOfThePlaceOrGeographicName: ("551", "nazw"),
    GNDO.topic: ("550", "them"),
}


def read_record(description: Description, vocabulary: Vocabulary) -> Record:
    kept = kept_fields(description)
    record = Record(
        kind=graph_names.kind_of(description),
        gnd_id=description.text(GNDO.gndIdentifier) or gnd_id.parse(description.iri),
        number=description.text(GNDLD.recordNumber),
        catalogue=description.text(GNDLD.catalogue),
        names=graph_names.preferred_names(description, vocabulary),
        variants=graph_names.variant_names(description, vocabulary),
        original_names=graph_names.original_names(description, vocabulary),
        dates=with_their_subfields(all_dates(description), [field for field in kept if field.tag == "548"]),
        kept=[field for field in kept if field.tag not in ("548", "682")],
        stated_type=description.text(GNDLD.recordType),
        entity_codes=_entity_codes(description, vocabulary),
        former_ids=[text_of(value) for value in description.values(GNDO.oldAuthorityNumber)],
        notes=_notes(description),
    )
    record.links = read_links(description, vocabulary)
    record.unread = [
        Unread(description.text(GNDLD.tag, node), description.text(GNDLD.subfields, node), node)
        for node in description.values(GNDLD.unread)
    ]
    if is_retired(description):
        record.replaced_by = gnd_id.parse(description.text(DNBT.canonicalUri))
        numbers = [field.value("9") for field in kept if field.tag == "682"]
        record.replacing_number = min(numbers, default="")
        record.status = REDIRECTED if record.replaced_by or numbers else DELETED
    record.genders = [code for code, node in table.GENDERS.items() if node in description.values(GNDO.gender)]
    for attribute, predicate, namespace in table.CODE_LISTS:
        setattr(record, attribute, list(filter(None, map(namespace.name_of, description.values(predicate)))))
    for attribute, predicate in table.PLAIN_CODE_LISTS:
        setattr(record, attribute, list(map(text_of, description.values(predicate))))
    same = [value for value in description.values(OWL.sameAs) if value[0] == "<" and not GND.name_of(value)]
    record.identifiers = [identifier_at(text_of(value)) for value in same]
    _read_about(description, record)
    return record


def kept_fields(description: Description) -> list[KeptField]:
    return [
        KeptField(description.text(GNDLD.tag, node), subfields_in(description.text(GNDLD.subfields, node)), node)
        for node in description.values(GNDLD.field)
    ]


def _read_about(description: Description, record: Record) -> None:
    """What is said of the record rather than of the person or body."""
    about = about_node(description.subject)
    record.modified = description.text(DCTERMS.modified, about)
    record.level = LEVEL.name_of(f"<{description.text(GNDO.descriptionLevel, about)}>")
    record.creator = ORGANISATION.name_of(f"<{description.text(DCTERMS.creator, about)}>")
    record.maintainer = ORGANISATION.name_of(f"<{description.text(DCATDE.maintainer, about)}>")


def _entity_codes(description: Description, vocabulary: Vocabulary) -> list[EntityCode]:
    codes = [text_of(value) for value in description.values(GNDLD.entityCode)]
    if not codes and not description.values(GNDLD.recordType):
        codes = [code for code, node in vocabulary.classes.items() if node in description.values(RDF.type)]
        # A few fields with no id get a general class from us, which their record never stated.
        if len(codes) == 1 and codes[0] in _UNSTATED_CODES and not description.values(GNDO.gndIdentifier):
            return []
    return [EntityCode(code) for code in codes]


def _notes(description: Description) -> list[Note]:
    notes = [Note("670", "Homepage", text_of(value)) for value in description.values(GNDO.homepage)]
    for value in description.values(FOAF.page):
        if "wikipedia.org" in value:
            notes.append(Note("670", "Wikipedia", text_of(value)))
    for tag, (predicate, _) in table.NOTES.items():
        notes += [Note(tag, text_of(value)) for value in description.values(predicate)]
    return notes


@cache
def link_properties(vocabulary: Vocabulary) -> dict[str, tuple[str, str]]:
    """Each property that a link can have, with its tag and relator code."""
    fields: dict[str, tuple[str, str]] = {}
    for field, relator in sorted(vocabulary.relators.items()):
        for predicate in relator.properties():
            fields.setdefault(predicate, field)
    del fields[GNDO.mediumOfPerformance]  # it comes from 382 far more often than from a link
    return fields | _LIKELIEST | {GNDLD.instanceLabel: ("550", "obin")}


def target_of(node: str) -> str:
    """The GND id that an IRI stands for, else its address."""
    return gnd_id.parse(GND.name_of(node)) or text_of(node)


def target_node(link: Link) -> str:
    if not link.target:
        return ""
    return GND[link.target] if gnd_id.is_well_formed(link.target) else f"<{link.target}>"


def link_at(description: Description, node: str) -> Link:
    def text(predicate: str) -> str:
        return description.text(predicate, node)

    tag = text(GNDLD.tag)
    name = name_from(text(GNDLD.subfields), text(GNDLD.label), is_person=tag == "500")
    name.dates = text(GNDLD.headingDates)
    name.remark = text(GNDLD.remark)
    name.non_sorting = text(GNDLD.nonSorting)
    name.extras = subfields_in(text(GNDLD.extraSubfields))
    if tag in ("511", "530", "551") and name.parts:
        name.other_type = tag[1:]
    target = text(GNDLD.target)
    ppn = text(GNDLD.ppn)
    return Link(
        tag=tag if len(tag) == 3 and tag.isdigit() else "550",
        code=text(GNDLD.code),
        name=name,
        target=target_of(f"<{target}>") if target else "",
        ppn=ppn,
        linked=bool(target or ppn or text(GNDLD.placeholder)),
        validity=text(GNDLD.validity),
        source=node,
        target_kind=text(GNDLD.targetKind),
    )


def read_links(description: Description, vocabulary: Vocabulary) -> list[Link]:
    if nodes := description.values(GNDLD.link):
        return [link_at(description, node) for node in nodes]
    fields = link_properties(vocabulary)
    if fields.keys().isdisjoint(description.properties()):
        return []
    links: list[Link] = []
    for predicate, value in description.with_direct_professions().nodes[description.subject]:
        if predicate not in fields:
            continue
        tag, code = fields[predicate]
        if code == "beru" and not any(link.code == "berc" for link in links):
            code = "berc"  # the first profession counts as the characteristic one
        if code == "vbal":
            tag = _related_tag(description, value)
        if value[0] == "<":
            target = target_of(value)
            label = vocabulary.labels_by_id.get(target, "") if tag == "550" else ""
            links.append(Link(tag, code, plain_name(label), target, linked=True))
        elif (name := _unlinked_name(description, value, tag)).text():
            links.append(Link(tag, code, name, linked=predicate == GNDLD.instanceLabel))
    return links


def _related_tag(description: Description, value: str) -> str:
    """gndo:relatedTerm hides the field. EH-K-13 links bodies and persons, and no person's id has a hyphen."""
    if graph_names.kind_of(description) in (CONFERENCE, PLACE, SUBJECT, WORK):
        return "550"
    is_body = table.BODY_NAMES.preferred in description.properties()
    return "500" if value[0] == "_" or (is_body and "-" not in GND.name_of(value)) else "510"


def _unlinked_name(description: Description, value: str, tag: str) -> Name:
    if value[0] == "_":
        return graph_names.name_at(description, value)
    return name_from("", text_of(value), is_person=tag == "500")


def link_targets(description: Description, vocabulary: Vocabulary) -> list[tuple[str, str]]:
    """Each linked record with its relator code; far cheaper than `read_links`."""
    if links := description.links():
        return [(link[_TARGET], text_of(link.get(_CODE, ""))) for link in links.values() if _TARGET in link]
    fields = link_properties(vocabulary)
    if fields.keys().isdisjoint(description.properties()):
        return []
    targets = []
    for predicate, value in description.with_direct_professions().nodes[description.subject]:
        if predicate in fields and value[0] == "<":
            _, code = fields[predicate]
            targets.append((value, code))
    return targets
