"""Gives a name that is only a literal the node with its parts, which the rules for persons look at."""

from gndld.mapping.graph_names import literal_node, name_in_literal
from gndld.mapping.properties import PERSON_NAMES
from gndld.mapping.to_graph import person_pairs
from gndld.model.description import Description
from gndld.model.vocabulary import Vocabulary


def readings_of(description: Description, vocabulary: Vocabulary) -> list[Description]:
    """The description with name nodes. Where a split is in doubt there are two, and only what both break counts."""
    literals = _bare_literals(description)
    if not literals:
        return [description]
    best = _with_name_nodes(description, literals, vocabulary, reading=0)
    other = _with_name_nodes(description, literals, vocabulary, reading=-1)
    return [best] if best == other else [best, other]


def _bare_literals(description: Description) -> list[tuple[str, str, str]]:
    """Each with its predicate, and the predicate that its node would have."""
    properties = description.properties()
    literals = []
    for predicate, node_predicate in (
        (PERSON_NAMES.preferred, PERSON_NAMES.preferred_node),
        (PERSON_NAMES.variant, PERSON_NAMES.variant_node),
    ):
        # A node that is an IRI, or that an excerpt has cut off, has no parts here.
        if predicate in properties and not any(map(description.nodes.get, properties.get(node_predicate, ()))):
            literals += [(value, predicate, node_predicate) for value in properties[predicate] if value[0] == '"']
    return literals


def _with_name_nodes(
    description: Description, literals: list[tuple[str, str, str]], vocabulary: Vocabulary, reading: int
) -> Description:
    replaced = {node_predicate for _, _, node_predicate in literals}
    own_pairs = [pair for pair in description.nodes[description.subject] if pair[0] not in replaced]
    nodes = {**description.nodes, description.subject: own_pairs}
    for literal, predicate, node_predicate in literals:
        node = literal_node(description, predicate, literal)
        nodes[node] = person_pairs(name_in_literal(literal, vocabulary, reading))
        own_pairs.append((node_predicate, node))
    return Description(description.subject, nodes)
