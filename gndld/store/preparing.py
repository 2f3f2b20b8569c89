"""A worker's part of loading: what the store and its index keep of a record."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from gndld.mapping import properties as table
from gndld.mapping.date_values import life_years
from gndld.mapping.from_graph import link_targets
from gndld.mapping.graph_names import kind_of
from gndld.mapping.headings import heading_of, linked_terms
from gndld.mapping.identifiers import identifier_keys
from gndld.mapping.to_graph import digest
from gndld.model import gnd_id
from gndld.model.description import Description, Properties, about_node
from gndld.model.ntriples import DCTERMS, DNBT, GNDLD, GNDO, OWL, RDF, literal, text_of
from gndld.model.retirement import retirements_in
from gndld.model.vocabulary import TITLES, Vocabulary
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.settings import Settings
from gndld.store import folding
from gndld.store.facet_values import Facets, facets_of
from gndld.store.layout import FOREIGN, LIVE, RETIRED
from gndld.store.packing import packed, packed_together, unpacked

_KEY = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,80}")
_NAMES = (table.PERSON_NAMES, table.FAMILY_NAMES, *table.NAMES.values())
_PREFERRED = [names.preferred for names in _NAMES]
_VARIANTS = [
    *(names.variant for names in _NAMES),
    *table.ABBREVIATED_NAMES.values(),
    GNDO.originalScriptNameOfThePerson,
]
_BROWSED = (*TITLES, "SaintMarker", "BlessedMarker", "ScriptureDesignation", "Apostle", "FictionDesignation")

_GENERAL_CLASSES = ("AuthorityResource", "Person")


class Prepared(NamedTuple):
    """The fields up to `died` are the columns of the table `record`, in their order."""

    subject: str
    path: str
    state: str
    class_name: str = ""
    heading: str = ""
    successor: str = ""
    number: str = ""  # after its catalogue where it has one, as MARC writes it: "(DE-576)123"
    born: int | None = None
    died: int | None = None
    words: str = ""  # a line for each name, the heading first
    keys: str = ""  # a `name_key` for each name, and the words of the record's own key
    links: tuple[tuple[str, str], ...] = ()  # target and relator code
    terms: tuple[str, ...] = ()
    former: tuple[str, ...] = ()  # subjects that were merged into it
    identifiers: tuple[str, ...] = ()  # in other files, as "viaf:24602065"
    facets: Facets = ((), ())
    modified: str = ""  # of a retired record, whose triples do not keep it
    place: tuple[Any, ...] = ()  # the values of a Place
    is_selected: bool = True  # else it is loaded only in the place of a record of another class
    ntriples: bytes = b""  # packed

    @property
    def catalogue(self) -> str:
        return self.number[1:].partition(")")[0] if self.number.startswith("(") else ""

    @property
    def bare_number(self) -> str:
        return self.number.removeprefix(f"({self.catalogue})")

    @property
    def is_fragment(self) -> bool:
        """Statements with no class and no name, such as a file of links. They add to a record, and replace none."""
        return self.state == FOREIGN and not (self.class_name or self.heading)


class PreparedBatch(NamedTuple):
    """What a worker sends to the writer. Plain tuples pass between processes much faster than named ones."""

    rows: list[tuple[Any, ...]]  # each a Prepared without its last field
    ntriples: list[bytes]

    def records(self) -> Iterator[Prepared]:
        return (Prepared._make((*row, ntriples)) for row, ntriples in zip(self.rows, self.ntriples, strict=True))


def path_of(subject: str, base: str) -> str:
    """Where the record is on a site. It is safe as a file name, whatever the record's key is."""
    iri = text_of(subject)
    for folder, prefix in (("gnd", gnd_id.ADDRESS), ("local", base)):
        if iri.startswith(prefix) and _KEY.fullmatch(iri, len(prefix)):
            return f"{folder}/{iri[len(prefix) :]}"
    return f"local/_{digest(iri)}"


def redirect(subject: str, successor: str) -> Description:
    """All that the graph keeps of a merged id. Of a deleted one it keeps nothing."""
    pairs = [(OWL.sameAs, successor), (DNBT.canonicalUri, literal(text_of(successor)))] if successor else []
    return Description(subject, {subject: pairs})


def retired(subject: str, successor: str, base: str) -> Prepared:
    ntriples = packed(redirect(subject, successor))
    return Prepared(subject, path_of(subject, base), RETIRED, successor=successor, ntriples=ntriples)


def with_heading(description: Description, heading: str) -> Description:
    description = description.with_direct_professions()
    subject = description.subject
    pairs = description.nodes[subject]
    if description.values(GNDLD.heading):
        pairs = [(predicate, value) for predicate, value in pairs if predicate != GNDLD.heading]
    pairs = [*pairs, (GNDLD.heading, literal(heading))]
    return Description(subject, {**description.nodes, subject: pairs})


def prepare(settings: Settings, site_base: str, entries: Iterable[Entry], tally: Tally) -> PreparedBatch:
    rows, texts = [], []
    for entry in entries:
        if entry.state is State.RETIRED:
            prepared, text = _retirement(entry, site_base)
        elif entry.state is State.FOREIGN:
            prepared, text = _foreign(entry, site_base)
        elif entry.state is State.LIVE or kind_of(entry.description):
            prepared, text = _live(entry, site_base, settings.vocabulary)
        else:
            continue
        rows.append(prepared[:-1])
        texts.append(text)
    return PreparedBatch(rows, packed_together(texts))


def moved(prepared: Prepared, subject: str, base: str) -> Prepared:
    """The same record under another subject."""
    path = path_of(subject, base)
    if prepared.state == RETIRED:
        return prepared._replace(subject=subject, path=path, ntriples=packed(redirect(subject, prepared.successor)))
    renamed = {prepared.subject: subject, about_node(prepared.subject): about_node(subject)}
    description = _relabelled(_renamed(description_of(prepared), renamed))
    return prepared._replace(subject=subject, path=path, ntriples=packed(description))


def description_of(prepared: Prepared) -> Description:
    return Description.from_ntriples(prepared.subject, unpacked(prepared.ntriples).decode())


def modified_in(description: Description) -> str:
    return description.text(DCTERMS.modified, about_node(description.subject))


def _number(description: Description) -> str:
    number = description.text(GNDLD.recordNumber)
    catalogue = description.text(GNDLD.catalogue)
    return f"({catalogue}){number}" if catalogue else number


# The next three give a record that still lacks its triples, and the N-Triples that are to be packed for it.


def _retirement(entry: Entry, base: str) -> tuple[Prepared, str]:
    description = entry.description
    successor = retirements_in(description)[0].successor
    names = [" ".join(folding.words(name)) for name in _names("", description.properties())]
    prepared = Prepared(
        subject=description.subject,
        path=path_of(description.subject, base),
        state=RETIRED,
        successor=successor,
        number=_number(description),
        words="\n".join(names),
        modified=modified_in(description),
        place=tuple(entry.place),
    )
    return prepared, redirect(description.subject, successor).ntriples()


def _foreign(entry: Entry, base: str) -> tuple[Prepared, str]:
    description = entry.description
    pairs = description.nodes[description.subject]
    names = (text_of(value) for predicate, value in pairs if GNDO.name_of(predicate).startswith("preferredNameFor"))
    name = next(names, "")
    class_name = description.text(RDF.type)
    description = _relabelled(description, by_content=not (name or class_name))
    prepared = Prepared(
        subject=description.subject,
        path=path_of(description.subject, base),
        state=FOREIGN,
        class_name=class_name,
        heading=name,
        identifiers=identifier_keys(description),
    )
    return prepared, description.ntriples()


def _live(entry: Entry, base: str, vocabulary: Vocabulary) -> tuple[Prepared, str]:
    # Only the blank nodes of a catalogue record have unique names already.
    description = entry.description if entry.raw else _relabelled(entry.description)
    properties = description.properties()
    heading = heading_of(description, vocabulary)
    path = path_of(description.subject, base)
    key = path.partition("/")[2]
    texts = _names(heading, properties)
    words, keys = folding.index_texts(texts)
    class_name = _class_name(tuple(description.values(RDF.type))) or table.GENERAL_CLASSES[kind_of(description)]
    born, died = life_years(description)
    prepared = Prepared(
        subject=description.subject,
        path=path,
        state=LIVE,
        class_name=class_name,
        heading=heading,
        number=_number(description),
        born=born,
        died=died,
        words=words,
        keys=" ".join([*keys, *folding.words(key)]),
        links=tuple(dict.fromkeys(link_targets(description, vocabulary))),
        terms=tuple(_browsed_terms(description, properties, vocabulary)),
        former=tuple([retirement.subject for retirement in retirements_in(description)]),
        identifiers=identifier_keys(description),
        facets=facets_of(description, class_name, vocabulary),
        place=tuple(entry.place),
        is_selected=entry.state is State.LIVE,
    )
    if entry.raw:  # it has neither a heading nor an rdf:Seq, which spares a copy
        return prepared, f"{description.ntriples()}{description.subject} {GNDLD.heading} {literal(heading)} .\n"
    return prepared, with_heading(description, heading).ntriples()


def _relabelled(description: Description, by_content: bool = False) -> Description:
    """Blank nodes named after their record, so that those of two loads never meet."""
    if by_content or not description.subject.startswith("<"):
        identity = _with_numbered_blanks(description, prefix="").ntriples()
    else:
        identity = description.subject
    return _with_numbered_blanks(description, prefix="s" + digest(identity))


def _with_numbered_blanks(description: Description, prefix: str) -> Description:
    labels = {node: f"_:{prefix}n{index}" for index, node in enumerate(description.nodes) if node.startswith("_")}
    return _renamed(description, labels)


def _renamed(description: Description, labels: Mapping[str, str]) -> Description:
    nodes = {
        labels.get(node, node): [(predicate, labels.get(value, value)) for predicate, value in pairs]
        for node, pairs in description.nodes.items()
    }
    return Description(labels.get(description.subject, description.subject), nodes)


def _names(heading: str, properties: Properties) -> list[str]:
    """The heading, the preferred name, then the variants. A search tells them apart by their place."""
    preferred = next(filter(None, map(properties.get, _PREFERRED)), [""])[0]
    variants = chain.from_iterable(filter(None, map(properties.get, _VARIANTS)))
    return [heading, text_of(preferred), *map(text_of, variants)]


@lru_cache(maxsize=1024)
def _class_name(types: tuple[str, ...]) -> str:
    """A specific class before a general one."""
    names = [name for node in types if (name := GNDO.name_of(node))]
    return min(names, key=lambda name: (name in _GENERAL_CLASSES, name), default="")


def _browsed_terms(description: Description, properties: Properties, vocabulary: Vocabulary) -> set[str]:
    terms = linked_terms(description, vocabulary)
    terms.update(map(text_of, properties.get(GNDLD.professionLabel, ())))
    for node in properties.get(table.PERSON_NAMES.preferred_node, ()):
        terms.update(description.text(GNDO.nameAddition, node).split(", "))
    return terms & vocabulary.labels(*_BROWSED) if terms else terms
