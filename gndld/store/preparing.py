"""A worker's part of loading: what the store and its index keep of a record."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from gndld.mapping import properties as table
from gndld.mapping.date_values import year_number
from gndld.mapping.from_graph import link_targets
from gndld.mapping.headings import heading_of, linked_terms
from gndld.mapping.to_graph import digest
from gndld.model import gnd_id
from gndld.model.description import Description
from gndld.model.ntriples import DNBT, GNDLD, GNDO, OWL, RDF, literal, text_of
from gndld.model.retirement import retirements_in
from gndld.model.vocabulary import TITLES, Vocabulary
from gndld.pipeline.entries import Entry, State, Tally
from gndld.pipeline.settings import Settings
from gndld.store import folding
from gndld.store.layout import FOREIGN, LIVE, RETIRED
from gndld.store.packing import packed

_KEY = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,80}")
_PREFERRED = (table.PERSON_NAMES.preferred, table.BODY_NAMES.preferred, table.FAMILY_NAMES.preferred)
_VARIANTS = (
    table.PERSON_NAMES.variant, table.BODY_NAMES.variant, table.FAMILY_NAMES.variant,
    GNDO.abbreviatedNameForTheCorporateBody, GNDO.originalScriptNameOfThePerson,
)  # fmt: skip
_BROWSED = (*TITLES, "SaintMarker", "BlessedMarker", "ScriptureDesignation", "Apostle", "FictionDesignation")


class Prepared(NamedTuple):
    subject: str
    path: str
    state: str
    class_name: str = ""
    heading: str = ""
    successor: str = ""
    number: str = ""
    born: int | None = None
    died: int | None = None
    ntriples: bytes = b""  # compressed
    words: str = ""  # a line for each name, the heading first
    keys: str = ""
    links: tuple[tuple[str, str], ...] = ()  # target and relator code
    terms: tuple[str, ...] = ()
    former: tuple[str, ...] = ()  # subjects that were merged into it

    @property
    def is_fragment(self) -> bool:
        """Statements with no class and no name, such as a file of links. They add to a record, and replace none."""
        return self.state == FOREIGN and not (self.class_name or self.heading)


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


def retired(subject: str, successor: str, base: str, number: str = "") -> Prepared:
    return Prepared(
        subject,
        path_of(subject, base),
        RETIRED,
        successor=successor,
        number=number,
        ntriples=packed(redirect(subject, successor)),
    )


def with_heading(description: Description, heading: str) -> Description:
    description = description.with_direct_professions()
    pairs = [pair for pair in description.nodes[description.subject] if pair[0] != GNDLD.heading]
    return Description(
        description.subject, {**description.nodes, description.subject: [*pairs, (GNDLD.heading, literal(heading))]}
    )


def prepare(settings: Settings, site_base: str, entries: Iterable[Entry], tally: Tally) -> list[Prepared]:
    prepared = []
    for entry in entries:
        description = entry.description
        if entry.state is State.RETIRED:
            successor = retirements_in(description)[0].successor
            prepared.append(retired(description.subject, successor, site_base, description.text(GNDLD.recordNumber)))
        elif entry.state is State.LIVE:
            prepared.append(
                _live(description if entry.raw else _relabelled(description), site_base, settings.vocabulary)
            )
        elif entry.state is State.FOREIGN:
            prepared.append(_foreign(description, site_base))
    return prepared


def _foreign(description: Description, base: str) -> Prepared:
    pairs = description.nodes[description.subject]
    name = next((text_of(o) for p, o in pairs if GNDO.name_of(p).startswith("preferredNameFor")), "")
    kind = description.text(RDF.type)
    description = _relabelled(description, by_content=not (name or kind))
    subject = description.subject
    return Prepared(subject, path_of(subject, base), FOREIGN, kind, name, ntriples=packed(description))


def _relabelled(description: Description, by_content: bool = False) -> Description:
    """Blank nodes named after their record, so that those of two loads never meet."""

    def renamed(prefix: str) -> Description:
        names = {node: f"_:{prefix}n{index}" for index, node in enumerate(description.nodes) if node[0] == "_"}
        nodes = {
            names.get(node, node): [(p, names.get(o, o)) for p, o in pairs] for node, pairs in description.nodes.items()
        }
        return Description(names.get(description.subject, description.subject), nodes)

    by_content = by_content or description.subject[0] != "<"
    return renamed("s" + digest(renamed("").ntriples() if by_content else description.subject))


def _live(description: Description, base: str, vocabulary: Vocabulary) -> Prepared:
    properties, heading = description.properties(), heading_of(description, vocabulary)
    path = path_of(description.subject, base)
    preferred = [text_of(value) for predicate in _PREFERRED for value in properties.get(predicate, ())][:1] or [""]
    variants = [text_of(value) for predicate in _VARIANTS for value in properties.get(predicate, ())]
    names = [folding.words(name) for name in (heading, *preferred, *variants)]
    segments = {
        segment
        for node in properties.get(table.PERSON_NAMES.preferred_node, ())
        for segment in description.text(GNDO.nameAddition, node).split(", ")
    }
    professions = {text_of(value) for value in properties.get(GNDLD.professionLabel, ())}
    terms = (segments | professions | linked_terms(description, vocabulary)) & vocabulary.labels(*_BROWSED)
    classes = sorted(
        filter(None, map(GNDO.name_of, properties.get(RDF.type, ()))),
        key=lambda name: (name in ("AuthorityResource", "Person"), name),
    )
    return Prepared(
        description.subject,
        path,
        LIVE,
        classes[0]
        if classes
        else "CorporateBody"
        if table.BODY_NAMES.preferred in properties
        else "DifferentiatedPerson",
        heading,
        "",
        description.text(GNDLD.recordNumber),
        year_number(min(properties.get(GNDO.dateOfBirth, ()), default="")),
        year_number(min(properties.get(GNDO.dateOfDeath, ()), default="")),
        packed(with_heading(description, heading)),
        "\n".join(map(" ".join, names)),
        " ".join([*map(folding.name_key, names), *folding.words(path.partition("/")[2])]),
        tuple(dict.fromkeys(link_targets(description, vocabulary))),
        tuple(terms),
        tuple(retirement.subject for retirement in retirements_in(description)),
    )
