"""The triples of one record: its own, those of its /about resource and those of its blank nodes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from gndld.model.ntriples import GNDLD, GNDO, RDF, text_of

Triple = tuple[str, str, str]
Pairs = list[tuple[str, str]]  # predicates and objects
Nodes = dict[str, Pairs]
Properties = dict[str, list[str]]

_EXTENSION = f"<{GNDLD.address}"
_SEQ_MEMBER = f"<{RDF.address}_"
_LINK, _PROFESSION = GNDLD.link, GNDO.professionOrOccupation


@dataclass(slots=True)
class Description:
    subject: str
    nodes: Nodes  # subject: its predicates and objects, in the order of the record
    shares_nodes: bool = False  # a blank node of it belongs to another description too
    _indexed: dict[str, Properties] = field(default_factory=dict, repr=False, compare=False)
    _links: dict[str, dict[str, str]] | None = field(default=None, repr=False, compare=False)

    @classmethod
    def of(cls, subject: str, triples: Iterable[Triple]) -> "Description":
        nodes: Nodes = {subject: []}
        for node, predicate, value in triples:
            nodes.setdefault(node, []).append((predicate, value))
        return cls(subject, nodes)

    @classmethod
    def from_ntriples(cls, subject: str, text: str) -> "Description":
        """Read back what `ntriples` wrote."""
        return cls.of(subject, split_ntriples(text))

    @property
    def iri(self) -> str:
        return text_of(self.subject)

    def properties(self, node: str = "") -> Properties:
        """The values of a node by predicate; by default those of the record itself."""
        found = self._indexed.get(node)
        if found is None:
            found = self._indexed[node] = {}
            for predicate, value in self.nodes.get(node or self.subject, ()):
                if predicate in found:
                    found[predicate].append(value)
                else:
                    found[predicate] = [value]
        return found

    def values(self, predicate: str, node: str = "") -> list[str]:
        # Hot path: mostly the node is indexed already, and needs no call.
        return (self._indexed.get(node) or self.properties(node)).get(predicate) or []

    def text(self, predicate: str, node: str = "") -> str:
        """One value's text. Of several it takes the least, so that the order of triples does not matter."""
        values = (self._indexed.get(node) or self.properties(node)).get(predicate)
        if not values:
            return ""
        return text_of(values[0] if len(values) == 1 else min(values))

    def links(self) -> dict[str, dict[str, str]]:
        """The extension's node for each link, with its values by predicate. DNB's RDF has none."""
        if self._links is None:
            self._links = {node: dict(self.nodes.get(node, ())) for node in self.values(_LINK)}
        return self._links

    def triples(self) -> Iterator[Triple]:
        return ((node, predicate, value) for node, pairs in self.nodes.items() for predicate, value in pairs)

    def ntriples(self) -> str:
        return "".join(
            [f"{node} {predicate} {value} .\n" for node, pairs in self.nodes.items() for predicate, value in pairs]
        )

    def with_triples(self, triples: list[Triple]) -> "Description":
        if not triples:
            return self
        nodes = dict(self.nodes)
        for node in dict.fromkeys([triple[0] for triple in triples]):
            nodes[node] = list(nodes.get(node, ()))
        for node, predicate, value in triples:
            nodes[node].append((predicate, value))
        return Description(self.subject, nodes)

    def without_extension(self) -> "Description":
        own_pairs = self.nodes[self.subject]
        dropped = {value for predicate, value in own_pairs if value[0] == "_" and predicate.startswith(_EXTENSION)}
        # Hot path: pair[0] is the predicate, and the pair is kept rather than built anew.
        nodes = {
            node: [pair for pair in pairs if not pair[0].startswith(_EXTENSION)]
            for node, pairs in self.nodes.items()
            if node not in dropped
        }
        return Description(self.subject, nodes, self.shares_nodes)

    def members(self, node: str) -> list[str]:
        """The members of an rdf:Seq in their order."""
        if not (pairs := self.nodes.get(node)):
            return []
        # By length first, so that rdf:_10 comes after rdf:_9.
        numbered = [(len(index), index, member) for index, member in pairs if index.startswith(_SEQ_MEMBER)]
        return [member for _, _, member in sorted(numbered)]

    def with_direct_professions(self) -> "Description":
        """Replace DNB's rdf:Seq of professions by direct links."""
        sequences = {}
        for node in self.values(_PROFESSION):
            if node in self.nodes and (members := self.members(node)):
                sequences[node] = members
        if not sequences:
            return self
        nodes = {node: pairs for node, pairs in self.nodes.items() if node not in sequences}
        direct = []
        for predicate, value in nodes[self.subject]:
            if predicate == _PROFESSION and value in sequences:
                direct += [(predicate, member) for member in sequences[value]]
            else:
                direct.append((predicate, value))
        nodes[self.subject] = list(dict.fromkeys(direct))
        return Description(self.subject, nodes, self.shares_nodes)


def about_node(subject: str) -> str:
    """The resource under which DNB describes the record itself."""
    return f"{subject[:-1]}/about>"


def indexed(triples: Iterable[Triple]) -> dict[str, Properties]:
    """By subject and predicate. What is not there gives an empty list."""
    nodes: dict[str, Properties] = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value in triples:
        nodes[subject][predicate].append(value)
    return nodes


def split_ntriples(text: str) -> list[Triple]:
    """Split canonical N-Triples, which has single spaces and no comments."""
    return [tuple(line.split(" ", 2)) for line in text.split(" .\n")[:-1]]  # type: ignore[misc]
