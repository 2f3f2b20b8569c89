"""The one record model. Every dialect is read into it and written from it."""

from dataclasses import dataclass, field

from gndld.model.name_parts import Parts, joined, single_part

# Where an element came from: the index of its field, or its node in the graph. None if it is new.
Source = int | str | None

REDIRECTED, DELETED = "redirected", "deleted"
FAMILY_CODE = "pif"
LIFE_DATE_CODES = ("datl", "datx")
CREATOR_CODES = ("aut1", "kom1", "kue1")  # of the person or body under which a work is entered
PROFESSION_CODES = ("berc", "beru")


@dataclass(slots=True)
class Name:
    """A person's name in its parts or, in `parts`, the name of anything else."""

    personal: str = ""
    surname: str = ""
    forename: str = ""
    prefix: str = ""
    numbering: str = ""
    addition: str = ""
    qualifier: str = ""  # $g, which the rules do not allow on a person
    dates: str = ""  # $d of MARC, Aleph and Alma
    code: str = ""
    script: str = ""
    language: str = ""
    remark: str = ""
    non_sorting: str = ""  # the leading article, with its space
    parts: Parts = ()  # a: main body, b: unit, g: qualifier, and others as in PICA
    other_type: str = ""  # the end of its tag, if it names neither a person nor a body
    extras: Parts = ()  # subfields that say nothing of the name itself: $5, $X, $Y, $Z and a second $v
    source: Source = field(default=None, compare=False)
    is_split_in_doubt: bool = field(default=False, compare=False)  # the parts are one of two readings of a literal

    @property
    def segments(self) -> list[str]:
        return self.addition.split(", ") if self.addition else []

    @property
    def tag_end(self) -> str:
        return self.other_type or ("10" if self.parts else "00")

    def has_notes(self) -> bool:
        return bool(self.code or self.script or self.language or self.remark or self.non_sorting or self.extras)

    def is_bare_surname_form(self) -> bool:
        others = self.personal or self.prefix or self.numbering or self.addition or self.qualifier
        return bool(self.surname and self.forename) and not others and not self.has_notes()

    def part(self, code: str) -> str:
        """The last part with this code."""
        return next((value for key, value in reversed(self.parts) if key == code), "")

    def text(self) -> str:
        """The name as DNB's RDF writes it, with no dates."""
        if parts := self.parts:
            # Hot path: most names are one part, ("a", text), and need no call.
            return parts[0][1] if len(parts) == 1 and parts[0][0] == "a" else joined(parts, self.other_type)
        text = self.surname
        if self.forename:
            text = f"{text}, {self.forename}" if text else self.forename
        if self.personal:
            text = f"{self.personal}, {text}" if text else self.personal
        if self.prefix:
            text += f" {self.prefix}" if self.forename or self.personal else f", {self.prefix}"
        if self.numbering:
            text += f" {self.numbering}"
        if self.addition:
            text += f", {self.addition}"
        if self.qualifier:
            text += f" ({self.qualifier})"
        return text if self.personal or self.surname else text.lstrip(", ")


def plain_name(text: str) -> Name:
    """The name of a subject, place or body that has one part."""
    return Name(parts=single_part(text))


@dataclass(slots=True)
class Link:
    """A 5XX field other than a coded date."""

    tag: str
    code: str
    name: Name
    target: str = ""  # a GND id, or the IRI of a local record
    ppn: str = ""  # the target's record number, which is no GND id
    linked: bool = False  # true also where a placeholder stands for the target
    validity: str = ""
    source: Source = field(default=None, compare=False)
    target_kind: str = field(default="", compare=False)  # where the catalogue shows it beside the link


@dataclass(slots=True)
class Date:
    """Field 548."""

    code: str
    start: str = ""
    end: str = ""
    point: str = ""
    approximate: str = ""
    source: Source = field(default=None, compare=False)
    remark: str = field(default="", compare=False)


@dataclass(slots=True)
class Note:
    """A text field, under today's tag: 670, 672, 677, 678 or 680."""

    tag: str
    text: str
    address: str = ""
    source: Source = field(default=None, compare=False)


@dataclass(slots=True)
class EntityCode:
    code: str
    source: Source = field(default=None, compare=False)


@dataclass(slots=True)
class KeptField:
    """A field that is kept as it is, under its PICA3 tag and with its PICA+ subfields."""

    tag: str
    subfields: Parts
    source: Source = field(default=None, compare=False)

    def value(self, code: str) -> str:
        """The first subfield with this code."""
        for other, value in self.subfields:
            if other == code:
                return value
        return ""


@dataclass(slots=True)
class Unread:
    """The subfields of a name, link or date that the reader could not place."""

    tag: str
    subfields: str  # as "$q(Pia Maria)"
    source: Source = field(default=None, compare=False)

    def codes(self) -> list[str]:
        return [subfield[0] for subfield in self.subfields.replace("$$", "").split("$") if subfield]


@dataclass(slots=True)
class Record:
    kind: str = ""
    gnd_id: str = ""
    other_gnd_id: str = ""  # that it states as its own too
    number: str = ""  # the record's number in its catalogue, or the key of a table row
    stated_type: str = ""  # PICA3 005 as it is written, such as "Tp1"; empty if the record states none
    catalogue: str = ""  # that gave the number (MARC 003); empty for the GND's own, and where none is named
    level: str = ""
    modified: str = ""  # as xsd:dateTime
    creator: str = ""
    maintainer: str = ""
    status: str = ""
    replaced_by: str = ""
    replacing_number: str = ""  # the record number of the record that replaces it
    entity_codes: list[EntityCode] = field(default_factory=list)
    names: list[Name] = field(default_factory=list)  # preferred; a sound record has one
    variants: list[Name] = field(default_factory=list)
    original_names: list[Name] = field(default_factory=list)  # 7XX in another script
    links: list[Link] = field(default_factory=list)
    dates: list[Date] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    genders: list[str] = field(default_factory=list)  # m, f, or u for not known
    odd_genders: list[str] = field(default_factory=list)  # codes that the format does not have, as they are written
    subsets: list[str] = field(default_factory=list)  # PICA3 011
    usages: list[str] = field(default_factory=list)  # PICA3 012
    countries: list[str] = field(default_factory=list)
    languages: list[str] = field(default_factory=list)
    categories: list[str] = field(default_factory=list)
    former_ids: list[str] = field(default_factory=list)  # "(DE-588a)118641190"
    identifiers: list[tuple[str, str]] = field(default_factory=list)  # source and number
    kept: list[KeptField] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # the tags of the fields that are not read at all

    def remark_on(self, former_id: str) -> str:
        """The $v of a former id, which says whether it was the valid one of its file."""
        return next((kept.value("v") for kept in self.kept if kept.tag == "039" and kept.value("z") == former_id), "")

    @property
    def is_reference(self) -> bool:
        """Whether it only refers to other headings (Hinweissatz)."""
        return self.stated_type[3:] == "e"

    @property
    def is_family(self) -> bool:
        return any(entity.code == FAMILY_CODE for entity in self.entity_codes)


Element = Name | Link | Date | Note | EntityCode
