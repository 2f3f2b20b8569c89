"""A record as triples: what DNB writes, and the extension beside it."""

import re
from functools import lru_cache
from hashlib import blake2b
from itertools import chain

from gndld.mapping import properties as table
from gndld.mapping.date_values import date_as_field, date_pairs
from gndld.mapping.identifiers import address_of
from gndld.mapping.kept_values import geometry_of, pairs_for
from gndld.mapping.languages import language_suffix
from gndld.mapping.notation import notation_of, written
from gndld.model import dates, gnd_id
from gndld.model.description import Description, Nodes, Pairs, about_node
from gndld.model.name_parts import Parts
from gndld.model.ntriples import (
    DCATDE,
    DCTERMS,
    DNBT,
    FOAF,
    GEO,
    GND,
    GNDLD,
    GNDO,
    LEVEL,
    ORGANISATION,
    OWL,
    RDF,
    TRUE,
    WDRS,
    XSD,
    Namespace,
    literal,
    path_segment,
    web_address,
)  # fmt: skip
from gndld.model.record import DELETED, REDIRECTED, Link, Name, Record, Source
from gndld.model.record_types import BODY, BY_KIND, BY_TAG_END, PERSON, PLACE, UNDIFFERENTIATED
from gndld.model.vocabulary import Vocabulary

_LEVELS = frozenset("1234567z")
_GENERAL_CODES = ("piz", "kiz", "giz", "szz")  # any person, body, place or subject
_MADE_UP = re.compile(r"(?<![0-9A-Za-z])[0-9a-f]{16}(?:-office-[0-9]+)?$")
_GND_PREFIX = "(DE-588)"
# Looked up once: these are written for every name and link.
_SURNAME = GNDO.surname
_FORENAME = GNDO.forename
_PERSONAL_NAME = GNDO.personalName
_LINK = GNDLD.link
_TAG = GNDLD.tag
_CODE = GNDLD.code
_LABEL = GNDLD.label
_TARGET = GNDLD.target
_PPN = GNDLD.ppn
_FIELD = GNDLD.field
_SUBFIELDS = GNDLD.subfields
_NAME_NOTES = (
    (GNDLD.qualifier, "qualifier"),
    (GNDLD.code, "code"),
    (GNDLD.script, "script"),
    (GNDLD.language, "language"),
    (GNDLD.remark, "remark"),
    (GNDLD.nonSorting, "non_sorting"),
)


def digest(text: str) -> str:
    return blake2b(text.encode("utf-8", "replace"), digest_size=8).hexdigest()


def record_iri(record: Record, base: str) -> str:
    """A record with no id or number is known by its content, which is the same in every dialect."""
    if record.gnd_id:
        is_safe = record.gnd_id.isascii() and record.gnd_id.isalnum()
        return gnd_id.ADDRESS + (record.gnd_id if is_safe else path_segment(record.gnd_id))
    if record.number:
        return base + path_segment(record.number)
    content = [name.text() for name in record.names + record.variants] + record.genders + record.countries
    content += [dates.fold(date) + date.code for date in record.dates]
    content += [link.name.text() + link.code for link in record.links] + [note.text for note in record.notes]
    return base + digest("\n".join(content))


def is_made_up(iri: str) -> bool:
    """Whether `record_iri` made this address of a record's content, or a table that of an office from such a one."""
    return bool(_MADE_UP.search(iri))


def _field_prefix(key: str) -> str:
    return f"_:r{key}f"


def node_label(key: str, source: Source) -> str:
    """The blank node of an element, by which a finding leads back to its field."""
    return source if isinstance(source, str) else f"{_field_prefix(key)}{source}"


def unread_label(key: str, source: Source) -> str:
    """The blank node of a field's unread subfields, beside that of its element."""
    return source if isinstance(source, str) else node_label(key, source) + "u"


def describe(
    record: Record, iri: str, key: str, vocabulary: Vocabulary, wanted_tags: frozenset[str] | None = None
) -> Description:
    """`key` sets this record's blank nodes apart. Given `wanted_tags`, only the kept fields with these get a node."""
    mapper = _Mapper(record, f"<{iri}>", key, vocabulary)
    mapper.add_all(wanted_tags)
    return Description(mapper.subject, mapper.nodes)


class _Mapper:
    def __init__(self, record: Record, subject: str, key: str, vocabulary: Vocabulary) -> None:
        self.record = record
        self.subject = subject
        self.key = key
        self.field_prefix = _field_prefix(key)
        self.vocabulary = vocabulary
        self.pairs: Pairs = []
        self.nodes: Nodes = {subject: self.pairs}

    def add_all(self, wanted_tags: frozenset[str] | None) -> None:
        record = self.record
        # DNB gives no class to the stub that a redirect or deletion leaves.
        has_content = record.kind in BY_KIND and bool(record.names or not record.status)
        if has_content:
            codes = tuple([entity.code for entity in record.entity_codes])
            self.pairs += _class_pairs(record.kind, record.stated_type, codes, self.vocabulary)
        self.add_identifiers()
        if has_content:
            self.add_names()
            if record.dates:
                self.pairs += date_pairs(record.dates)
            for link in record.links:
                self.add_link(link)
            self.add_codes_and_notes()
            self.add_kept_fields(wanted_tags)
            for unread in record.unread:
                pairs = [(_TAG, literal(unread.tag)), (GNDLD.subfields, literal(unread.subfields))]
                self.add_node(GNDLD.unread, unread_label(self.key, unread.source), pairs)
        self.add_about()
        if len(set(self.pairs)) < len(self.pairs):  # seldom, and the test is quicker than the cure
            self.nodes[self.subject] = list(dict.fromkeys(self.pairs))

    def add_node(self, predicate: str, source: Source, pairs: Pairs) -> str:
        if isinstance(source, int):  # hot path: `node_label` without the call
            node = f"{self.field_prefix}{source}"
        else:
            # A new element is named by its content, so that its label stays when others come and go.
            node = source or "_:r" + digest(" ".join([self.key, predicate, *chain.from_iterable(pairs)]))
        self.nodes[node] = pairs
        self.pairs.append((predicate, node))
        return node

    def add_identifiers(self) -> None:
        record = self.record
        add = self.pairs.append
        if record.gnd_id:
            add((GNDO.gndIdentifier, literal(record.gnd_id)))
        if record.number and record.number != record.gnd_id:
            add((GNDLD.recordNumber, literal(record.number)))
        if record.catalogue:
            add((GNDLD.catalogue, literal(record.catalogue)))
        for former in record.former_ids:
            add((GNDO.oldAuthorityNumber, literal(former)))
            if former.startswith(_GND_PREFIX) and gnd_id.is_well_formed(merged := former.removeprefix(_GND_PREFIX)):
                add((OWL.sameAs, GND[merged]))
                add((DNBT.deprecatedUri, f'"{gnd_id.ADDRESS}{merged}"'))
        for source, number in record.identifiers:
            if address := address_of(source, number):
                add((OWL.sameAs, address))
        if record.status:
            add((OWL.deprecated, TRUE))
        if record.replaced_by and record.status != DELETED:
            add((OWL.sameAs, GND[record.replaced_by]))
            add((DNBT.canonicalUri, literal(gnd_id.ADDRESS + record.replaced_by)))
        elif record.status == REDIRECTED:  # without this it would pass for a deletion
            notation = written([("9", record.replacing_number)]) if record.replacing_number else ""
            self.add_node(_FIELD, None, [(_TAG, '"682"'), (_SUBFIELDS, literal(notation))])

    def add_names(self) -> None:
        record = self.record
        personal = table.FAMILY_NAMES if record.is_family else table.PERSON_NAMES
        usual_dates = record.names[0].dates if record.names else ""
        for name in record.names:
            names = table.NAMES[name.tag_end] if name.parts else personal
            self.pairs.append((names.preferred, literal(name.text())))
            self.add_node(names.preferred_node, name.source, _name_pairs(name, usual_dates=""))
        if len(record.names) > 1 and len({name.text() for name in record.names}) == 1:
            self.pairs.append((GNDLD.repeatsPreferredName, TRUE))  # equal literals are one triple
        for name in record.variants:
            if name.surname and name.is_bare_surname_form() and name.dates in (usual_dates, ""):
                # Hot path: most variants are such. The two literals are joined, less their inner quotes.
                forename = literal(name.forename)
                surname = literal(name.surname)
                self.pairs.append((personal.variant, f"{surname[:-1]}, {forename[1:]}"))
                self.add_node(personal.variant_node, name.source, [(_FORENAME, forename), (_SURNAME, surname)])
            else:
                self.add_variant(name, table.NAMES[name.tag_end] if name.parts else personal, usual_dates)
        for name in record.original_names:
            names = table.NAMES[name.tag_end] if name.parts else personal
            predicate = GNDO.originalScriptNameOfThePerson if names is table.PERSON_NAMES else names.variant
            self.pairs.append((predicate, literal(name.text()) + language_suffix(name.script, name.language)))
            self.add_node(GNDLD.originalNameEntity, name.source, _name_pairs(name, usual_dates))

    def add_variant(self, name: Name, names: table.NameProperties, usual_dates: str) -> None:
        # A state or town has the names of its government in 410, and the ontology allows it no body's names.
        is_of_government = self.record.kind == PLACE and names is table.BODY_NAMES
        if is_of_government:
            names = table.NAMES[BY_KIND[PLACE].tag_end]
        if len(name.parts) == 1:
            code, main_body = name.parts[0]
            if code == "a" and not name.has_notes() and not is_of_government:
                self.pairs.append((names.variant, literal(main_body)))  # the literal says it all
                return
        text = literal(name.text())
        pairs = _name_pairs(name, usual_dates)
        if name.script or name.language:
            text += language_suffix(name.script, name.language)
        abbreviated = name.code == table.ABBREVIATION_CODE and table.ABBREVIATED_NAMES.get(name.tag_end)
        self.pairs.append((abbreviated or names.variant, text))
        node = self.add_node(names.variant_node, name.source, pairs)
        if name.code in table.TYPED_VARIANTS and names is table.PERSON_NAMES:
            # DNB repeats the name on a second node.
            predicate, name_class = table.TYPED_VARIANTS[name.code]
            self.add_node(predicate, node + "t", [(RDF.type, name_class), *person_pairs(name)])

    def add_link(self, link: Link) -> None:
        # Hot path, and so one long method.
        name = link.name
        code = link.code
        target = link.target
        vocabulary = self.vocabulary
        label = name.text()
        if link.tag == "550":
            if not target and link.linked:
                target = vocabulary.ids_by_ppn.get(link.ppn) or vocabulary.ids.get(label, "")
            label = label or vocabulary.labels_by_id.get(target, "")
        pairs = [(_TAG, f'"{link.tag}"')]
        if code:
            pairs.append((_CODE, literal(code)))
        if label:
            label = literal(label)
            pairs.append((_LABEL, label))
            if code in table.LINK_LABELS:
                self.pairs.append((table.LINK_LABELS[code], label))
        if target:
            target = f"<{target}>" if ":" in target else f"<{gnd_id.ADDRESS}{target}>"
            pairs.append((_TARGET, target))
        elif link.linked and not link.ppn:
            pairs.append((GNDLD.placeholder, TRUE))
        if link.ppn and (link.ppn != link.target or link.tag != "500"):  # a person's id is always the PPN too
            pairs.append((_PPN, literal(link.ppn)))
        if notation := notation_of(name):
            pairs.append((GNDLD.subfields, literal(notation)))
        if name.dates:
            pairs.append((GNDLD.headingDates, literal(name.dates)))
        if name.remark:
            pairs.append((GNDLD.remark, literal(name.remark)))
        if link.validity:
            pairs.append((GNDLD.validity, literal(link.validity)))
        if name.non_sorting:
            pairs.append((GNDLD.nonSorting, literal(name.non_sorting)))
        if name.extras:
            pairs.append((GNDLD.extraSubfields, literal(written(name.extras))))
        if link.target_kind:
            pairs.append((GNDLD.targetKind, literal(link.target_kind)))
        node = self.add_node(_LINK, link.source, pairs)
        # Above is the extension's node for the link; below is what DNB writes.
        if relator := vocabulary.relators.get((link.tag, code)):
            predicate = relator.property_for(self.record.kind)
            if target and predicate:
                self.pairs.append((predicate, target))
            elif label and relator.literal_property:
                self.pairs.append((relator.literal_property, label))
            elif predicate and link.tag == "500" and (parts := person_pairs(name)):
                self.add_node(predicate, node + "p", parts)

    def add_codes_and_notes(self) -> None:
        record = self.record
        add = self.pairs.append
        for gender in record.genders:
            add((GNDO.gender, table.GENDERS[gender]))
        for attribute, predicate, namespace in table.CODE_LISTS:
            for code in getattr(record, attribute):
                add((predicate, _code_node(namespace, code)))
        for attribute, predicate in table.PLAIN_CODE_LISTS:
            for code in getattr(record, attribute):
                add((predicate, literal(code)))
        for note in record.notes:
            if note.tag != "670":
                predicate, language = table.NOTES[note.tag]
                add((predicate, literal(note.text) + language))
            elif note.text.startswith(("Homepage", "Wikipedia")) and (address := web_address(note.address)):
                add((GNDO.homepage if note.text.startswith("Homepage") else FOAF.page, address))

    def add_kept_fields(self, wanted_tags: frozenset[str] | None) -> None:
        kept = list(self.record.kept)
        for date in self.record.dates:
            if field := date_as_field(date):
                kept.append(field)
        for field in kept:
            if field.subfields:
                own_pairs, record_pairs = _kept_pairs(field.tag, field.subfields)
                if wanted_tags is None or field.tag in wanted_tags:
                    self.add_node(_FIELD, field.source, own_pairs.copy())
                self.pairs += record_pairs
        if self.record.kind == PLACE and (geometry := geometry_of(kept)):
            self.add_node(GEO.hasGeometry, None, geometry)

    def add_about(self) -> None:
        record = self.record
        pairs = []
        if record.modified:
            pairs.append((DCTERMS.modified, f'"{record.modified}"^^{XSD.dateTime}'))
        if record.level in _LEVELS:
            pairs.append((GNDO.descriptionLevel, _code_node(LEVEL, record.level)))
        if record.creator:
            pairs.append((DCTERMS.creator, _code_node(ORGANISATION, record.creator)))
        if record.maintainer:
            pairs.append((DCATDE.maintainer, _code_node(ORGANISATION, record.maintainer)))
        if pairs:
            about = about_node(self.subject)
            self.pairs.append((WDRS.describedby, about))
            self.nodes[about] = pairs


@lru_cache(maxsize=1024)
def _class_pairs(kind: str, stated_type: str, codes: tuple[str, ...], vocabulary: Vocabulary) -> Pairs:
    classes = vocabulary.classes
    # A person or body takes the class of the other's code too, as the rules for office holders expect.
    letters = "pk" if kind in (PERSON, BODY) else BY_KIND[kind].entity_letter
    specific = [
        classes[code] for code in codes if code in classes and code[0] in letters and code not in _GENERAL_CODES
    ]
    if kind == UNDIFFERENTIATED or not specific:
        specific = [GNDO[table.GENERAL_CLASSES[kind]]]
    pairs = [(RDF.type, node) for node in specific]
    if stated_type:
        pairs.append((GNDLD.recordType, literal(stated_type)))
    return pairs + [(GNDLD.entityCode, literal(code)) for code in codes]


@lru_cache(maxsize=2048)
def _code_node(namespace: Namespace, code: str) -> str:
    return namespace[path_segment(code)]


@lru_cache(maxsize=1024)  # sources and notes repeat from record to record
def _kept_pairs(tag: str, subfields: Parts) -> tuple[Pairs, Pairs]:
    """Those of the field's own node, and those that it gives its record."""
    return [(_TAG, f'"{tag}"'), (_SUBFIELDS, literal(written(subfields)))], pairs_for(tag, subfields)


def person_pairs(name: Name) -> Pairs:
    pairs = []
    if name.personal:
        pairs.append((_PERSONAL_NAME, literal(name.personal)))
    if name.forename:
        pairs.append((_FORENAME, literal(name.forename)))
    if name.prefix:
        pairs.append((GNDO.prefix, literal(name.prefix)))
    if name.surname:
        pairs.append((_SURNAME, literal(name.surname)))
    if name.numbering:
        pairs.append((GNDO.counting, literal(name.numbering)))
    if name.addition:
        pairs.append((GNDO.nameAddition, literal(name.addition)))
    return pairs


def _name_pairs(name: Name, usual_dates: str) -> Pairs:
    if name.parts:
        pairs = []
        for code, text in name.parts:
            if code in table.BODY_PARTS and (pair := (table.BODY_PARTS[code], literal(text))) not in pairs:
                pairs.append(pair)
        if notation := notation_of(name):
            pairs.append((_SUBFIELDS, literal(notation)))
        if name.other_type:
            pairs.append((GNDLD.nameType, f'"{BY_TAG_END[name.other_type].name}"'))
    else:
        pairs = person_pairs(name)
    if name.dates != usual_dates and name.dates:
        pairs.append((GNDLD.headingDates, literal(name.dates)))
    if name.qualifier or name.has_notes():
        for predicate, attribute in _NAME_NOTES:
            if text := getattr(name, attribute):
                pairs.append((predicate, literal(text)))
        if name.extras:
            pairs.append((GNDLD.extraSubfields, literal(written(name.extras))))
    return pairs
