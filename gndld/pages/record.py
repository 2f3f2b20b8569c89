"""What a record's page shows, and the record in each data format."""

from dataclasses import dataclass
from typing import NamedTuple

from gndld.formats.detection import SYNTAXES
from gndld.formats.rdf.writing import WRITERS
from gndld.mapping.from_graph import read_record
from gndld.mapping.headings import heading_of, heading_with_variants
from gndld.mapping.identifiers import address_of
from gndld.mapping.to_catalogue import catalogue_text
from gndld.model import dates, gnd_id
from gndld.model.description import Description
from gndld.model.ntriples import GND, GNDO, text_of
from gndld.model.record import BODY, Link, Note
from gndld.model.vocabulary import Vocabulary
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
MOST_INCOMING = 100
_DRAWN = 10


class Neighbour(NamedTuple):
    code: str
    meaning: dict[str, str]  # of the code, by language
    label: str
    path: str  # on this site, if the record is here
    iri: str
    remark: str = ""


class Drawn(NamedTuple):
    neighbour: Neighbour
    x: int
    y: int
    is_incoming: bool


@dataclass
class RecordView:
    summary: Summary
    rda_heading: str
    variants: list[str]
    dates: list[tuple[dict[str, str], str]]
    notes: list[Note]
    elsewhere: list[str]
    outgoing: list[Neighbour]
    incoming: list[Neighbour]
    has_more_incoming: bool
    dialects: dict[str, str]
    formats = DATA_FORMATS

    def drawn(self) -> list[Drawn]:
        """Neighbours in two columns, left and right of the middle of a 640 by 260 picture."""
        distinct = {item.iri or item.label: (item, False) for item in self.outgoing}
        for item in self.incoming:
            if item.iri not in distinct:
                distinct.pop(item.label, None)  # the same record, linked by its name alone
                distinct[item.iri] = (item, True)
        shown = sorted(distinct.values(), key=lambda pair: (not pair[0].path, not pair[0].iri))[:_DRAWN]
        return [
            Drawn(item, x, round(260 * (row + 0.5) / len(column)), is_incoming)
            for x, column in ((540, shown[::2]), (100, shown[1::2]))
            for row, (item, is_incoming) in enumerate(column)
        ]


def record_data(description: Description, suffix: str, vocabulary: Vocabulary) -> bytes:
    name = DATA_FORMATS[suffix].writer
    if name in WRITERS:
        return WRITERS[name].document([description])
    syntax = SYNTAXES[name]
    return (syntax.header + catalogue_text(description, syntax, vocabulary) + syntax.footer).encode()


_DATE_MEANINGS = {
    "datl": "Life dates",
    "datx": "Exact life dates",
    "datw": "Active",
    "datz": "Active",
    "datb": "Existence",
}


def _meaning(code: str, vocabulary: Vocabulary, tag: str = "", is_body: bool = False) -> dict[str, str]:
    relators = [
        relator for (field, known), relator in vocabulary.relators.items() if known == code and tag in ("", field)
    ]
    terms = [relator.body_property if is_body else relator.property or relator.body_property for relator in relators]
    terms = [term or relator.literal_property for term, relator in zip(terms, relators, strict=True)]
    english = _DATE_MEANINGS.get(code) or GNDO.name_of("".join(terms[:1])) or code
    return {"de": vocabulary.code_labels.get(code, code), "en": english}


def _outgoing(link: Link, reader: StoreReader, vocabulary: Vocabulary, is_body: bool) -> Neighbour:
    subject = link.target and (GND[link.target] if gnd_id.is_well_formed(link.target) else f"<{link.target}>")
    found = reader.find(subject) if subject else None
    found = found and (reader.find(reader.current(found)) or found)
    label = (found and found.heading) or link.name.text() or link.target or link.ppn
    remark = ", ".join(filter(None, (link.name.remark, link.validity)))
    path = found.path if found and found.state == LIVE else ""
    return Neighbour(
        link.code, _meaning(link.code, vocabulary, link.tag, is_body), label, path, subject and text_of(subject), remark
    )


def record_view(reader: StoreReader, summary: Summary, vocabulary: Vocabulary) -> RecordView:
    description = reader.description(summary)
    record = read_record(description, vocabulary)
    incoming = reader.linking_to(summary.subject, MOST_INCOMING + 1)
    addresses = [text_of(address) for pair in record.identifiers if (address := address_of(*pair))]
    texts = {
        title: (SYNTAXES[name], catalogue_text(description, SYNTAXES[name], vocabulary))
        for name, title in DIALECTS.items()
    }
    return RecordView(
        summary,
        heading_of(description, vocabulary, "rda"),
        heading_with_variants(description, vocabulary).variants,
        [(_meaning(date.code, vocabulary), dates.in_heading(date)) for date in record.dates],
        [note for note in record.notes if note.tag in ("677", "678", "680")],
        addresses + [note.address for note in record.notes if note.address],
        [_outgoing(link, reader, vocabulary, record.kind == BODY) for link in record.links],
        [
            Neighbour(code, _meaning(code, vocabulary), other.heading, other.path, other.iri)
            for code, other in incoming[:MOST_INCOMING]
        ],
        len(incoming) > MOST_INCOMING,
        {title: "\n".join(syntax.listing(text.strip())) for title, (syntax, text) in texts.items()},
    )
