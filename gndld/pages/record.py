"""What a record's page shows, and the record in each data format."""

from dataclasses import dataclass
from typing import NamedTuple

from gndld.formats.detection import SYNTAXES
from gndld.formats.rdf.writing import WRITERS
from gndld.mapping.from_graph import read_record, target_node
from gndld.mapping.headings import heading_of, heading_with_variants
from gndld.mapping.identifiers import address_of
from gndld.mapping.to_catalogue import NameOf, catalogue_text
from gndld.model import dates
from gndld.model.description import Description
from gndld.model.ntriples import GEO, GNDO, text_of
from gndld.model.record import Link, Name, Note, Record
from gndld.model.vocabulary import Vocabulary
from gndld.pages.picture import Picture, Relation, picture_of
from gndld.pages.templating import spaced
from gndld.store.facet_values import Office
from gndld.store.layout import LIVE
from gndld.store.reading import StoreReader, Summary


class DataFormat(NamedTuple):
    title: str
    media_type: str
    writer: str


DATA_FORMATS = {
    "ttl": DataFormat("Turtle", "text/turtle", "turtle"),
    "jsonld": DataFormat("JSON-LD", "application/ld+json", "jsonld"),
    "rdf": DataFormat("RDF/XML", "application/rdf+xml", "rdfxml"),
    "nt": DataFormat("N-Triples", "application/n-triples", "ntriples"),
    "marcxml": DataFormat("MARCXML", "application/marcxml+xml", "marcxml"),
}
DIALECTS = {
    "pica3": "PICA3",
    "pica-plain": "PICA+",
    "alma": "Alma",
    "aleph": "Aleph",
    "aleph-ids": "Aleph IDS",
    "marcxml": "MARC 21",
}
_MOST_INCOMING = 100
_SHOWN_NOTES = ("677", "678", "680")
_DRAWN = 10  # neighbours in the picture
_DATE_MEANINGS = {
    "datl": "Life dates",
    "datx": "Exact life dates",
    "datw": "Active",
    "datz": "Active",
    "datb": "Existence",
}


class Neighbour(NamedTuple):
    meaning: dict[str, str]  # of the relator code, by language
    label: str
    path: str  # on this site, if the record is here
    iri: str
    remark: str = ""

    def meaning_in(self, language: str) -> str:
        return self.meaning["de"] if language == "de" else spaced(self.meaning["en"])


class Source(NamedTuple):
    text: str
    address: str


@dataclass
class RecordView:
    summary: Summary
    rda_heading: str
    variants: list[str]
    dates: list[tuple[dict[str, str], str]]
    notes: list[Note]
    elsewhere: list[str]
    sources: list[Source]
    coordinates: str  # in Well-Known Text
    outgoing: list[Neighbour]
    incoming: list[Neighbour]
    has_more_incoming: bool
    dialects: dict[str, str]
    offices: list[Office]
    formats = DATA_FORMATS

    def picture(self, language: str) -> Picture:
        """Each neighbour once. Those that can be linked to come first."""
        outgoing = {neighbour.iri or neighbour.label: neighbour for neighbour in self.outgoing}
        incoming: dict[str, Neighbour] = {}
        for neighbour in self.incoming:
            if neighbour.iri not in outgoing and neighbour.iri not in incoming:
                outgoing.pop(neighbour.label, None)  # the same record, linked by its name alone
                incoming.pop(neighbour.label, None)
                incoming[neighbour.iri] = neighbour
        distinct = outgoing | incoming
        shown = sorted(distinct, key=lambda key: (not distinct[key].path, not distinct[key].iri))[:_DRAWN]
        relations = [
            Relation(distinct[key].label, distinct[key].meaning_in(language), distinct[key].path, key in incoming)
            for key in shown
        ]
        return picture_of(self.summary.heading, relations)


def record_data(reader: StoreReader, description: Description, suffix: str, vocabulary: Vocabulary) -> bytes:
    name = DATA_FORMATS[suffix].writer
    if name in WRITERS:
        return WRITERS[name].document([description])
    syntax = SYNTAXES[name]
    text = catalogue_text(description, syntax, vocabulary, _names_in(reader, vocabulary))
    return (syntax.header + text + syntax.footer).encode()


def _meaning(code: str, vocabulary: Vocabulary, tag: str = "", kind: str = "") -> dict[str, str]:
    english = _DATE_MEANINGS.get(code) or GNDO.name_of(_property_of(code, vocabulary, tag, kind)) or code
    return {"de": vocabulary.code_labels.get(code, code), "en": english}


def _property_of(code: str, vocabulary: Vocabulary, tag: str, kind: str) -> str:
    """The property of a relator code in the field `tag`, or with no tag in the first field that has it."""
    for (relator_tag, relator_code), relator in vocabulary.relators.items():
        if relator_code == code and tag in ("", relator_tag):
            return relator.property_for(kind) or next(iter(relator.properties()), "")
    return ""


def _outgoing(link: Link, reader: StoreReader, vocabulary: Vocabulary, kind: str) -> Neighbour:
    found = reader.target_of(link)
    subject = target_node(link) or (found.subject if found else "")
    heading = found.heading if found else ""
    return Neighbour(
        meaning=_meaning(link.code, vocabulary, link.tag, kind),
        label=heading or link.name.text() or link.target or link.ppn,
        path=found.path if found and found.state == LIVE else "",
        iri=text_of(subject) if subject else "",
        remark=", ".join(filter(None, (link.name.remark, link.validity))),
    )


def _names_in(reader: StoreReader, vocabulary: Vocabulary) -> NameOf:
    """Looks up the name of a link's target, once for all dialects."""
    names: dict[tuple[str, str], Name | None] = {}

    def name_of(link: Link) -> Name | None:
        key = (link.target, link.ppn)
        if key not in names:
            names[key] = reader.name_of_target(link, vocabulary)
        return names[key]

    return name_of


def _listing(description: Description, dialect: str, vocabulary: Vocabulary, name_of: NameOf) -> str:
    syntax = SYNTAXES[dialect]
    return "\n".join(syntax.listing(catalogue_text(description, syntax, vocabulary, name_of).strip()))


def _sources(record: Record) -> list[Source]:
    sources = (field for field in record.kept if field.tag == "670")
    return [Source(", ".join(filter(None, map(field.value, "ab"))), field.value("u")) for field in sources]


def record_view(reader: StoreReader, summary: Summary, vocabulary: Vocabulary) -> RecordView:
    description = reader.description(summary)
    record = read_record(description, vocabulary)
    incoming = reader.linking_to(summary.subject, _MOST_INCOMING + 1)
    addresses = [text_of(address) for pair in record.identifiers if (address := address_of(*pair))]
    name_of = _names_in(reader, vocabulary)
    geometries = description.values(GEO.hasGeometry)
    facets = reader.stored_facets()
    return RecordView(
        summary=summary,
        rda_heading=heading_of(description, vocabulary, "rda"),
        variants=heading_with_variants(description, vocabulary).variants,
        dates=[(_meaning(date.code, vocabulary), dates.in_heading(date)) for date in record.dates],
        notes=[note for note in record.notes if note.tag in _SHOWN_NOTES],
        elsewhere=addresses + [note.address for note in record.notes if note.address],
        sources=_sources(record),
        coordinates=description.text(GEO.asWKT, geometries[0]) if geometries else "",
        outgoing=[_outgoing(link, reader, vocabulary, record.kind) for link in record.links],
        incoming=[
            Neighbour(_meaning(code, vocabulary), label=other.heading, path=other.path, iri=other.iri)
            for code, other in incoming[:_MOST_INCOMING]
        ],
        offices=facets.offices_of(summary.row_id) if facets else [],
        has_more_incoming=len(incoming) > _MOST_INCOMING,
        dialects={title: _listing(description, name, vocabulary, name_of) for name, title in DIALECTS.items()},
    )
