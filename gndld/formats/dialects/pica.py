"""The two dialects of PICA: PICA+ as the database holds it, and PICA3 as cataloguers type it."""

from collections.abc import Iterator

from gndld.formats.dialects import kept_fields, pica_reading
from gndld.formats.dialects.base import Dialect, administrative_values, states_type
from gndld.formats.fields import CONTENT, TAG, Field, Subfields, content_of
from gndld.model import gnd_id
from gndld.model.record import DELETED, Date, KeptField, Link, Name, Note, Record
from gndld.model.record_types import BY_KIND, PERSON
from gndld.model.vocabulary import load_vocabulary

_PLUS_TAGS = {number: tag for tag, number in pica_reading.NUMBERS.items()} | kept_fields.PLUS_TAGS
_ADDRESS = "http://d-nb.info/gnd/"
_OCCURRENCES = {"901": "01", "903": "03"}
_FILES_BY_PREFIX = {f"({isil})": name for name, isil in kept_fields.FORMER_FILES.items()}


class PicaPlus(Dialect):
    constant = "PICA_PLUS"
    text_codes = "PadcnlIgbxt8"
    target_codes = "907VAEG6"
    relator_codes = "4"

    def read(self, fields: list[Field]) -> Record:
        return pica_reading.read(fields)

    def write(self, record: Record) -> list[Field]:
        fields = (*self.identity_fields(record), *self.code_fields(record), *self.element_fields(record))
        return sorted((field for field in fields if field[CONTENT]), key=lambda field: field[TAG])

    def unwritten(self, record: Record) -> list[str]:
        return administrative_values(record, writes_number=not (record.gnd_id and record.kind == PERSON))

    def field(self, number: str, *pairs: tuple[str, str]) -> Field:
        return _PLUS_TAGS[number], _OCCURRENCES.get(number, ""), content_of(pairs)

    def single(self, number: str, text: str) -> Field:
        return self.field(number, ("0", text))

    def numbered(self, number: str, file: str, text: str) -> Field:
        return self.field(number, ("S" if number == "024" else "a", file), ("0", text))

    def listed(self, number: str, codes: list[str]) -> Field:
        return self.field(number, *(("a", code) for code in codes))

    def identity_fields(self, record: Record) -> Iterator[Field]:
        if states_type(record):
            yield self.single("005", f"T{record.kind}{record.level}{'e' if record.is_reference else ''}")
            yield self.listed("008", [entity.code for entity in record.entity_codes])
        # Beside a person's GND id, another number would mark the links as another catalogue's.
        if record.number and not (record.gnd_id and record.kind == PERSON):
            yield self.single("797", record.number)
        if record.gnd_id:
            merged = [former.removeprefix("(DE-588)") for former in record.former_ids if former.startswith("(DE-588)")]
            yield self.field("006", ("a", _ADDRESS + record.gnd_id), *(("z", _ADDRESS + former) for former in merged))
            yield self.numbered("035", "gnd", record.gnd_id)
        for former in record.former_ids:
            isil, bracket, number = former.partition(")")
            if isil + bracket in _FILES_BY_PREFIX:
                tag, occurrence, content = self.numbered("039", _FILES_BY_PREFIX[isil + bracket], number)
                yield tag, occurrence, content + content_of([("v", record.remark_on(former))])
        if record.status:
            code = "d" if record.status == DELETED else "u"
            yield self.field("010", ("a", code if record.names else f"z{code}"))
        if record.replaced_by or record.replacing_number:
            tag = "5" + BY_KIND[record.kind or PERSON].tag_end
            link = Link(tag, code="", name=Name(), target=record.replaced_by, ppn=record.replacing_number)
            yield self.field("682", *self.target(link))

    def code_fields(self, record: Record) -> Iterator[Field]:
        yield from (self.numbered("024", source, number) for source, number in record.identifiers)
        yield self.listed("011", record.subsets)
        yield self.listed("012", record.usages)
        yield self.listed("043", record.countries)
        yield self.listed("065", record.categories)
        yield self.listed("375", [gender for gender in record.genders if gender != "u"])
        yield self.listed("377", record.languages)
        yield self.field("903", ("e", record.creator))
        yield self.field("903", ("r", record.maintainer))

    def surname_form(self, name: Name) -> Subfields:
        return [("d", name.forename), ("c", name.prefix), ("a", _with_sorting_mark(name.surname, name))]

    def name_parts(self, name: Name) -> Subfields:
        if name.parts:
            (code, text), *further_parts = name.parts
            return [(code, _with_sorting_mark(text, name)), *((code, _unmarked(text)) for code, text in further_parts)]
        rest = [("n", name.numbering), ("l", name.addition), ("g", name.qualifier)]
        return [("P", _with_sorting_mark(name.personal, name)), *self.surname_form(name), *rest]

    def target(self, link: Link) -> Subfields:
        target_id = gnd_id.parse(link.target)
        return [("9", _ppn(link)), ("A", "gnd" if target_id else ""), ("0", target_id)]

    def name_field(self, prefix: str, name: Name, record: Record) -> Field:
        script = [("T", "01" if name.script else ""), ("U", name.script), ("L", name.language)]
        number = prefix + name.tag_end
        return self.field(number, *script, *self.name_parts(name), ("4", name.code), ("v", name.remark), *name.extras)

    def link_field(self, link: Link, record: Record) -> Field:
        notes = [("4", link.code), ("v", link.name.remark), ("Z", link.validity), *link.name.extras]
        number = link.tag if link.tag in _PLUS_TAGS else "550"
        return self.field(number, *self.target(link), *self.name_parts(link.name), *notes)

    def date_field(self, date: Date) -> Field:
        return self.field(
            "548",
            ("a", date.start),
            ("b", date.end),
            ("c", date.point),
            ("d", date.approximate),
            ("4", date.code),
            ("v", date.remark),
        )

    def note_field(self, note: Note) -> Field:
        return self.field(note.tag, ("b" if note.tag == "678" else "a", note.text), ("u", note.address))

    def kept_field(self, kept: KeptField) -> Field:
        return self.field(kept.tag, *kept_fields.to_pica(kept))

    def entity_field(self, code: str) -> Field:
        return self.listed("008", [code])


class Pica3(PicaPlus):
    """Here $a is the text that PICA3 leaves unmarked, and $9 the number between exclamation marks."""

    constant = "PICA3"

    def field(self, number: str, *pairs: tuple[str, str]) -> Field:
        return number, "", content_of(pairs)

    def single(self, number: str, text: str) -> Field:
        return self.field(number, ("a", text))

    def numbered(self, number: str, file: str, text: str) -> Field:
        return self.single(number, f"{file}: {text}" if number == "024" else f"{file}/{text}")

    def listed(self, number: str, codes: list[str]) -> Field:
        return self.single(number, ";".join(codes))

    def kept_field(self, kept: KeptField) -> Field:
        pairs = kept_fields.to_pica(kept)
        if kept.tag == "024" and kept.value("S"):
            pairs = [("a", f"{kept.value('S')}: {kept.value('0')}"), *(pair for pair in pairs if pair[0] == "v")]
        elif kept.tag in ("083", "089"):
            pairs = [("a" if code == "c" else code, value) for code, value in pairs]
        elif kept.tag == "700" and kept.value("d") and "," not in kept.value("a"):
            name = f"{kept.value('a')}, {kept.value('d')}"
            pairs = [(code, name if code == "a" else value) for code, value in pairs if code != "d"]
        return self.field(kept.tag, *pairs)

    def surname_form(self, name: Name) -> Subfields:
        if not name.surname or "," in name.surname:
            return super().surname_form(name)
        text = f"{name.surname}, {name.forename}" if name.forename else name.surname
        return [("a", _with_sorting_mark(text, name)), ("c", name.prefix)]

    def target(self, link: Link) -> Subfields:
        target_id = gnd_id.parse(link.target)
        if target_id in load_vocabulary().labels_by_id:
            target_id = ""  # its label finds it again
        # A client wants the PPN. Where that is unknown, the GND id tells the cataloguer what to link.
        if ppn := _ppn(link):
            return [("9", ppn)]
        if target_id:
            return [("9", f"gnd/{target_id}")]
        return [("9", "..." if link.linked or link.target else "")]


def _ppn(link: Link) -> str:
    target_id = gnd_id.parse(link.target)
    if link.tag == "500" and target_id and "-" not in target_id:
        return target_id
    return link.ppn or load_vocabulary().ppns.get(target_id, "")


def _with_sorting_mark(text: str, name: Name) -> str:
    article = name.non_sorting
    return f"{article}@{text[len(article) :]}" if article and text.startswith(article) else _unmarked(text)


def _unmarked(text: str) -> str:
    return f"@{text}" if "@" in text and pica_reading.looks_marked(text) else text


PICA_PLUS = PicaPlus()
PICA3 = Pica3()
