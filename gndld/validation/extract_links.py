"""What the extract keeps of a record's links."""

from collections import defaultdict
from functools import cache

from gndld.mapping.from_graph import link_properties
from gndld.model.description import Description
from gndld.model.ntriples import GND, GNDLD, GNDO
from gndld.model.vocabulary import Vocabulary

_PPN, _TARGET, _TAG, _TARGET_KIND = GNDLD.ppn, GNDLD.target, GNDLD.tag, GNDLD.targetKind
_CODE, _LABEL, _SUBFIELDS = GNDLD.code, GNDLD.label, GNDLD.subfields

# The tag, the target and the record number. The tag is empty where it tells nothing new about the target's type.
TaggedLink = tuple[str, str, str]


def linkable_number(description: Description) -> str:
    """The number under which links name this record. That of another catalogue may be any record's in the GND."""
    if description.values(GNDLD.catalogue):
        return ""
    return description.text(GNDLD.recordNumber) or description.text(GNDO.gndIdentifier)


def links_of(description: Description, vocabulary: Vocabulary) -> tuple[list[TaggedLink], str]:
    """The links for a table, and a text with more about each that has a target, which `split_links` reads."""
    links, text = [], ""
    if link_nodes := description.links():
        for link in link_nodes.values():
            tag, target, number = link.get(_TAG, ""), link.get(_TARGET, ""), link.get(_PPN, "")[1:-1]
            if target:
                text += f"{target}\n{tag}\n{link.get(_CODE, '')}\n{link.get(_LABEL, '')}\n{link.get(_SUBFIELDS, '')}\r"
            if target or number:
                number = number or (GND.name_of(target) if tag == '"500"' else "")
                links.append(("" if _TARGET_KIND in link else tag[1:-1], target, number))
    elif not _link_predicates(vocabulary).isdisjoint(description.properties()):
        known, tags = link_properties(vocabulary), _sole_tags(vocabulary)
        for predicate, value in description.with_direct_professions().nodes[description.subject]:
            if value[0] == "<" and (predicate in known or predicate in tags):
                links.append((tags.get(predicate, ""), value, ""))
                if predicate in known:
                    text += f"{value}\n{predicate}\r"
    return links, text


def split_links(text: str) -> list[list[str]]:
    """Each target with its property, or with its tag, code, label and subfields. No RDF node holds a line break."""
    return [link.split("\n") for link in text.split("\r")[:-1]]


@cache
def _link_predicates(vocabulary: Vocabulary) -> frozenset[str]:
    return frozenset((*link_properties(vocabulary), *_sole_tags(vocabulary)))


@cache
def _sole_tags(vocabulary: Vocabulary) -> dict[str, str]:
    """The properties that only one field gives, each with its tag."""
    tags = defaultdict(set)
    for (tag, _), relator in vocabulary.relators.items():
        for predicate in relator.properties():
            tags[predicate].add(tag)
    return {predicate: min(found) for predicate, found in tags.items() if len(found) == 1}
