"""The dialects of the MARC family: DNB's MARC 21, Alma, Aleph IDS and Aleph."""

import re
from collections.abc import Iterator

from gndld.formats.dialects import kept_fields, marc_reading
from gndld.formats.dialects.base import Dialect, administrative_values, states_type
from gndld.formats.fields import CONTENT, MARK, TAG, Field, Subfields, content_of
from gndld.model import dates, gnd_id
from gndld.model.record import CREATOR_CODES, DELETED, Date, KeptField, Link, Name, Note, Record
from gndld.model.record_types import BY_TAG_END, PERSON, UNDIFFERENTIATED, WORK
from gndld.model.vocabulary import load_vocabulary

_BLANK = "  "
_FIXED_INDICATORS = {"11": "2 ", "30": " 0"}
_FORENAME, _SURNAME, _FAMILY_NAME = "0", "1", "3"  # first indicator of a person
_JURISDICTION, _DIRECT_ORDER = "1", "2"  # first indicator of a body
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue", "ß": "ss"})


def _field(tag: str, *pairs: tuple[str, str], indicators: str = _BLANK) -> Field:
    return tag, indicators, content_of(pairs)


class Marc(Dialect):
    """MARC 21 as DNB exports it. The other three say where they differ."""

    constant = "MARC"
    text_codes = "aPpbncdghkstx"
    target_codes = "019"
    relator_codes = "4iew"

    non_sorting_marks = ("\x98", "\x9c")
    local_prefix = True  # $9v: for $v
    gender_codes = (("m", "1"), ("f", "2"), ("u", "0"))

    def read(self, fields: list[Field]) -> Record:
        return marc_reading.read(fields)

    def write(self, record: Record) -> list[Field]:
        fields = [*self.identity_fields(record), *self.code_fields(record), *self.element_fields(record)]
        if record.status:
            change = "Loeschung" if record.status == DELETED else "Umlenkung"
            link = Link("682", code="", name=Name(), target=record.replaced_by, ppn=record.replacing_number)
            target = self.target(link) if link.target or link.ppn else []
            fields.append(_field("682", ("i", change), *target))
        fields = sorted((field for field in fields if field[CONTENT]), key=lambda field: field[TAG])
        return [*self.leader(record), *fields]

    def leader(self, record: Record) -> list[Field]:
        if not record.status:
            status = "n"  # new
        elif record.names:
            status = "c"  # corrected
        elif record.status == DELETED:
            status = "d"
        else:
            status = "x"  # replaced by another
        return [("LDR", "", f"00000{status}z  a2200000nc 4500")]

    def identity_fields(self, record: Record) -> Iterator[Field]:
        yield "001", "", record.number or record.gnd_id
        if record.catalogue:
            yield "003", "", record.catalogue
        if record.modified:
            digits = re.sub(r"\D", "", record.modified)[: len("YYYYMMDDhhmmss")]
            yield "005", "", f"{digits}.0"
        if self is MARC:
            person = {PERSON: "a", UNDIFFERENTIATED: "b"}.get(record.kind, "n")
            yield "008", "", f"||||||n||{'b' if record.is_reference else 'a'}znnnaabn           | a{person}a    |c"
        if record.gnd_id:
            address = gnd_id.ADDRESS + record.gnd_id
            yield _field("024", ("a", record.gnd_id), ("0", address), ("2", "gnd"), indicators="7 ")
            yield _field("035", ("a", f"(DE-588){record.gnd_id}"))
        yield from self.former_id_fields(record, "035", "z")
        if states_type(record):
            yield _field("042", ("a", f"gnd{record.level}" if record.level else ""))
            yield _field("075", ("b", record.kind), ("2", "gndgen"))
            yield from (self.entity_field(entity.code) for entity in record.entity_codes)
        if uses := _subsets_and_usages(record):
            yield _field("079", ("a", "g"), *uses)

    def former_id_fields(self, record: Record, tag: str, code: str) -> Iterator[Field]:
        for former in record.former_ids:
            yield _field(tag, (code, former), *self.local("v", record.remark_on(former)))

    def unwritten(self, record: Record) -> list[str]:
        return []

    def code_fields(self, record: Record) -> Iterator[Field]:
        for source, number in record.identifiers:
            yield _field("024", ("a", number), ("2", source), indicators="7 ")
        rules = [pair for kept in record.kept if kept.tag == "040" for pair in kept.subfields]
        yield _field("040", ("a", record.creator), *rules, *self.local("r", record.maintainer))
        yield _field("043", *(("c", code) for code in record.countries))
        yield from (_field("065", ("a", code), ("2", "sswd")) for code in record.categories)
        if record.genders:
            codes = dict(self.gender_codes)
            yield _field("375", *(("a", codes[gender]) for gender in record.genders), ("2", "iso5218"))
        if record.languages:
            yield _field("377", *(("a", code) for code in record.languages), ("2", "iso639-2b"), indicators=" 7")

    def local(self, code: str, value: str) -> Subfields:
        if not value:
            return []
        return [("9", f"{code}:{value}") if self.local_prefix else (code, value)]

    def marked(self, text: str, article: str) -> str:
        if not article or not text.startswith(article):
            return text
        article = article.rstrip()
        return self.non_sorting(article) + text.removeprefix(article)

    def non_sorting(self, text: str) -> str:
        opening, closing = self.non_sorting_marks
        return f"{opening}{text}{closing}"

    def entry_text(self, name: Name) -> str:
        surname_form = f"{name.surname}, {name.forename}" if name.forename else name.surname
        text = self.marked(name.personal or surname_form, name.non_sorting)
        return f"{text} {self.non_sorting(name.prefix)}" if name.prefix else text

    def person(self, name: Name) -> Subfields:
        return [
            ("a", self.entry_text(name)),
            ("b", name.numbering),
            ("c", name.addition),
            ("d", name.dates),
            ("g", name.qualifier),
        ]

    def entity(self, tag: str, name: Name) -> Subfields:
        if not name.parts:
            return []
        (code, text), *further_parts = name.parts
        if tag[1:] == "11":
            further_parts = [("e" if code == "b" else code, text) for code, text in further_parts]
        return [(code, self.marked(text, name.non_sorting)), *further_parts]

    def extras(self, name: Name) -> Subfields:
        return [
            pair for code, text in name.extras for pair in ([(code, text)] if code == "5" else self.local(code, text))
        ]

    def indicators(self, tag: str, name: Name, record: Record) -> str:
        is_link = tag[0] == "5"
        second = "4" if tag[0] == "7" else " "  # 4: the source is not given
        if tag[1:] == "00":
            if not name.personal:
                return _SURNAME + second
            return (_FAMILY_NAME if record.is_family and not is_link else _FORENAME) + second
        if tag[1:] == "10":
            codes = [entity.code for entity in record.entity_codes]
            is_organ = name.part("a") and name.part("b") and ("kio" in codes or not codes or is_link)
            return (_JURISDICTION if is_organ else _DIRECT_ORDER) + second
        return _FIXED_INDICATORS.get(tag[1:], _BLANK)

    def relator(self, code: str, property_iri: str = "") -> Subfields:
        label = load_vocabulary().code_labels.get(code, "").translate(_UMLAUTS)
        return [("4", code), ("4", property_iri[1:-1]), ("w", "r" if label else ""), ("i", label)]

    def target(self, link: Link) -> Subfields:
        target_id = gnd_id.parse(link.target)
        ppn = link.ppn or (target_id if link.tag == "500" and "-" not in target_id else "")
        pairs = []  # a file for loading takes no placeholder
        if ppn:
            pairs.append(("0", f"(DE-101){ppn}"))
        if target_id:
            pairs += [("0", f"(DE-588){target_id}"), ("0", gnd_id.ADDRESS + target_id)]
        return pairs

    def name_field(self, prefix: str, name: Name, record: Record) -> Field:
        tag = prefix + name.tag_end
        pairs = [*self.local("U", name.script), *self.local("L", name.language)]
        own = self.entity(tag, name) if name.parts else self.person(name)
        indicators = self.indicators(tag, name, record)
        if tag in ("130", "430") and (creator := _creator_of(record)):
            tag = prefix + ("10" if creator.tag == "551" else creator.tag[1:])
            indicators = (
                f"{_JURISDICTION} " if creator.tag == "551" else self.indicators(creator.tag, creator.name, record)
            )
            pairs += self.entity(tag, creator.name) if creator.name.parts else self.person(creator.name)
            own[0] = ("t", own[0][1])
        pairs += [*own, *self.relator(name.code), *self.local("v", name.remark), *self.extras(name)]
        return _field(tag, *pairs, indicators=indicators)

    def link_field(self, link: Link, record: Record) -> Field:
        relator = load_vocabulary().relators.get((link.tag, link.code))
        property_iri = relator.property_for(record.kind) if relator else ""
        pairs = self.person(link.name) if link.tag == "500" else self.entity(link.tag, link.name)
        pairs = self.link_order(self.target(link), pairs + self.relator(link.code, property_iri))
        pairs += [*self.local("v", link.name.remark), *self.local("Z", link.validity), *self.extras(link.name)]
        if link.tag == "530" and link.name.part("t") and ", " in link.name.part("a") and self is not ALEPH:
            return _field("500", *pairs, indicators=f"{_SURNAME} ")  # a work stands under its creator
        return _field(link.tag, *pairs, indicators=self.indicators(link.tag, link.name, record))

    def link_order(self, target: Subfields, rest: Subfields) -> Subfields:
        return target + rest

    def date_field(self, date: Date) -> Field:
        return _field("548", ("a", dates.fold(date)), *self.relator(date.code), *self.local("v", date.remark))

    def note_field(self, note: Note) -> Field:
        indicators = " 0" if note.tag == "672" else _BLANK
        text_code = "b" if note.tag == "678" else "a"
        return _field(note.tag, (text_code, note.text), ("u", note.address), indicators=indicators)

    def kept_field(self, kept: KeptField) -> Field:
        if kept.tag == "040":
            return _field("040")  # it shares its field with the agencies
        indicators, pairs = kept_fields.to_marc(kept, self.local)
        return _field(kept_fields.MARC_TAGS.get(kept.tag, kept.tag), *pairs, indicators=indicators)

    def entity_field(self, code: str) -> Field:
        return _field("075", ("b", code), ("2", "gndspec"))


class Alma(Marc):
    constant = "ALMA"
    non_sorting_marks = ("<<", ">>")

    def leader(self, record: Record) -> list[Field]:
        return []

    def relator(self, code: str, property_iri: str = "") -> Subfields:
        return [("4", code)]

    def target(self, link: Link) -> Subfields:
        return [("0", _control_number(link, "(DE-101)…"))]


class AlephIds(Alma):
    constant = "ALEPH_IDS"
    local_prefix = False
    link_code = "1"

    def unwritten(self, record: Record) -> list[str]:
        return administrative_values(record, writes_number=not record.gnd_id)

    def identity_fields(self, record: Record) -> Iterator[Field]:
        yield "001", "", f"(DE-588){record.gnd_id}" if record.gnd_id else record.number
        if record.gnd_id:
            yield _field("024", ("a", gnd_id.ADDRESS + record.gnd_id), ("2", "uri"), indicators=" 7")
            yield _field("035", ("a", f"(DE-588){record.gnd_id}"))
        yield from self.former_id_fields(record, "035", "z")
        if states_type(record):
            codes = [("v", entity.code) for entity in record.entity_codes]
            yield _field(
                "079", ("a", "g"), ("b", record.kind), ("c", record.level), *_subsets_and_usages(record), *codes
            )
        elif uses := _subsets_and_usages(record):
            yield _field("079", ("a", "g"), *uses)

    def target(self, link: Link) -> Subfields:
        return [(self.link_code, _control_number(link, "(DE-588)..."))]

    def link_order(self, target: Subfields, rest: Subfields) -> Subfields:
        return rest + target

    def entity_field(self, code: str) -> Field:
        return _field("079", ("v", code))


class Aleph(AlephIds):
    constant = "ALEPH"
    link_code = "9"

    def unwritten(self, record: Record) -> list[str]:
        return super().unwritten(record) + (["agencies"] if record.creator or record.maintainer else [])

    def identity_fields(self, record: Record) -> Iterator[Field]:
        yield _field("001", ("a", f"(DE-588){record.gnd_id}" if record.gnd_id else record.number))
        if record.gnd_id:
            yield _field("024", ("a", gnd_id.ADDRESS + record.gnd_id))
            yield _field("035", ("a", f"(DE-588){record.gnd_id}"))
        yield from self.former_id_fields(record, "039", "a")
        if states_type(record):
            yield _field("093", *(("a", entity.code) for entity in record.entity_codes))
            yield _field("095", ("a", record.level))
            yield _field("097", ("a", record.kind))

    def code_fields(self, record: Record) -> Iterator[Field]:
        yield from (_field("024", ("a", number), ("2", source)) for source, number in record.identifiers)
        lists = {
            "043": record.countries,
            "065": record.categories,
            "375": record.genders,
            "377": record.languages,
            "096": record.usages,
            "098": record.subsets,
        }
        for tag, codes in lists.items():
            yield _field(tag, *(("a", code) for code in codes if (tag, code) != ("375", "u")))

    def person(self, name: Name) -> Subfields:
        codes = {"a": "P" if name.personal else "p", "b": "n", "g": "h"}
        return [(codes.get(code, code), text) for code, text in super().person(name)]

    def entity(self, tag: str, name: Name) -> Subfields:
        codes = {"a": BY_TAG_END[tag[1:]].aleph_code if tag[1:] in BY_TAG_END else "a", "e": "b"}
        if tag[1:] != "30":  # where $h is the type of content
            codes["g"] = "h"
        return [(codes.get(code, code), text) for code, text in super().entity(tag, name)]

    def indicators(self, tag: str, name: Name, record: Record) -> str:
        return _BLANK

    def note_field(self, note: Note) -> Field:
        return note.tag, _BLANK, super().note_field(note)[CONTENT]

    def kept_field(self, kept: KeptField) -> Field:
        if kept.tag == "040":
            return _field("040", *kept.subfields)
        tag, _, content = super().kept_field(kept)
        is_personal_name = tag == "700" and kept.value("P")  # Aleph has no indicator to say so
        return tag, _BLANK, content.replace(f"{MARK}a", f"{MARK}P", 1) if is_personal_name else content

    def entity_field(self, code: str) -> Field:
        return _field("093", ("a", code))


def _subsets_and_usages(record: Record) -> Subfields:
    return [("q", code) for code in record.subsets] + [("u", code) for code in record.usages]


def _creator_of(record: Record) -> Link | None:
    creators = (
        link for link in record.links if link.code in CREATOR_CODES and link.tag[1:] in ("00", "10", "11", "51")
    )
    return next((link for link in creators if link.name.text()), None) if record.kind == WORK else None


def _control_number(link: Link, placeholder: str) -> str:
    if target_id := gnd_id.parse(link.target):
        return f"(DE-588){target_id}"
    if link.ppn:
        return f"(DE-101){link.ppn}"
    return placeholder if link.linked else ""


MARC = Marc()
ALMA = Alma()
ALEPH_IDS = AlephIds()
ALEPH = Aleph()
