"""The labels that lobid-gnd gives to links, kept in the extension as those of a catalogue record are."""

from gndld.mapping.from_graph import read_links, target_of
from gndld.mapping.graph_names import kind_of, name_in_literal
from gndld.mapping.notation import name_from
from gndld.mapping.to_graph import describe
from gndld.model.description import Description
from gndld.model.ntriples import GNDLD, literal
from gndld.model.record import PROFESSION_CODES, Link, Name, Record
from gndld.model.vocabulary import Vocabulary
from gndld.names.bodies import body_parts

_KEPT = (GNDLD.link, GNDLD.instanceLabel, GNDLD.professionLabel)


def add_link_nodes(description: Description, labels: dict[str, str], key: str, vocabulary: Vocabulary) -> Description:
    """Every link gets a node, with or without a label: where a record has such nodes, only they are read."""
    kind = kind_of(description)
    if not kind:
        return description
    labels = {target_of(node): label for node, label in labels.items()}
    links = read_links(description, vocabulary)
    for link in links:
        if label := labels.get(link.target):
            link.name = _name_of(label, link.tag, vocabulary)
    _choose_main_profession([link for link in links if link.code in PROFESSION_CODES], vocabulary)
    mapped = describe(Record(kind=kind, links=links), description.iri, key, vocabulary)
    pairs = [(predicate, value) for predicate, value in mapped.nodes[mapped.subject] if predicate in _KEPT]
    nodes = description.nodes | {node: mapped.nodes[node] for predicate, node in pairs if predicate == GNDLD.link}
    nodes[description.subject] = nodes[description.subject] + pairs
    return Description(description.subject, nodes)


def _name_of(label: str, tag: str, vocabulary: Vocabulary) -> Name:
    """In its parts, where they give the label back."""
    if tag in ("500", "510"):
        name = name_in_literal(literal(label), vocabulary) if tag == "500" else Name(parts=body_parts(label))
        if name.text() == label:
            return name
    return name_from("", label, is_person=tag == "500")


def _choose_main_profession(professions: list[Link], vocabulary: Vocabulary) -> None:
    """lobid does not say which is berc, and the guess that it is the first must cause no finding."""
    if len(professions) < 2:
        return
    papal = [link for link in professions if link.name.text() in vocabulary.labels("PapalTitle")]
    main = (papal or professions)[0]
    is_telling = not papal and main.name.text() in vocabulary.labels("SeeTitle", "CardinalTitle")
    for link in professions:
        link.code = "berc" if link is main and not is_telling else "beru"
