"""What the extract keeps of a record's links, so that their fields can be compared with the types of their targets."""

from collections import defaultdict
from functools import cache

from gndld.model.description import Description
from gndld.model.ntriples import GND, GNDLD, GNDO
from gndld.model.vocabulary import Vocabulary

_PPN, _TARGET, _TAG, _TARGET_KIND = GNDLD.ppn, GNDLD.target, GNDLD.tag, GNDLD.targetKind


def linkable_number(description: Description) -> str:
    """The number under which links name this record. That of another catalogue may be any record's in the GND."""
    if description.values(GNDLD.catalogue):
        return ""
    return description.text(GNDLD.recordNumber) or description.text(GNDO.gndIdentifier)


def tagged_links(description: Description, vocabulary: Vocabulary) -> list[tuple[str, str, str]]:
    """The tag, target and record number of each link that does not show the type of its target."""
    links = []
    if nodes := description.values(GNDLD.link):
        for node in nodes:
            link = dict(description.nodes.get(node, ()))
            target, number = link.get(_TARGET, ""), link.get(_PPN, "")[1:-1]
            if (target or number) and _TARGET_KIND not in link:
                tag = link.get(_TAG, "")[1:-1]
                links.append((tag, target, number or (GND.name_of(target) if tag == "500" else "")))
    else:
        tags = _sole_tags(vocabulary)
        pairs = description.with_direct_professions().nodes[description.subject]
        links = [(tags[predicate], value, "") for predicate, value in pairs if predicate in tags and value[0] == "<"]
    return links


@cache
def _sole_tags(vocabulary: Vocabulary) -> dict[str, str]:
    """The properties that only one field gives, each with its tag."""
    tags = defaultdict(set)
    for (tag, _), relator in vocabulary.relators.items():
        for predicate in relator.properties():
            tags[predicate].add(tag)
    return {predicate: min(found) for predicate, found in tags.items() if len(found) == 1}
