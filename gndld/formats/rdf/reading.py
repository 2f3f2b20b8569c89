"""A chunk of RDF as descriptions, in today's namespace and in NFC."""

import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import pyoxigraph

from gndld.common import limits
from gndld.common.errors import FILE_IS_CUT_OFF, CutOffError, InputError, Place, RecordError
from gndld.formats.chunks import TOO_LONG
from gndld.formats.rdf.causes import cause_of, is_cut_off
from gndld.formats.rdf.documents import merged
from gndld.formats.rdf.generic_names import GENERIC_NAMES, specific_properties
from gndld.formats.rdf.grouping import RdfChunk
from gndld.formats.rdf.syntaxes import FORMATS
from gndld.model.description import Description, Nodes, Triple
from gndld.model.ntriples import literal, suffix_of, text_of

OLD_NAMESPACE, NEW_NAMESPACE = "http://d-nb.info/", "https://d-nb.info/"
_RENAMED = (
    ("standards/vocab/gnd/Gender#", "standards/vocab/gnd/gender#"),
    ("d-nb.info/vocab/gnd-sc#", "d-nb.info/standards/vocab/gnd/gnd-sc#"),
)
_ABOUT = "/about>"  # ends the IRI under which DNB describes the record itself
_NTRIPLES = FORMATS["ntriples"]


def _current(node: str) -> str:
    if node[0] == "<" and node.startswith(OLD_NAMESPACE, 1):
        node = f"<{NEW_NAMESPACE}{node[len(OLD_NAMESPACE) + 1 :]}"
        for old, new in _RENAMED:
            node = node.replace(old, new)
    elif node.startswith(f'"{OLD_NAMESPACE}gnd/') and " " not in node:  # dnbt:deprecatedUri is a string
        node = node.replace(OLD_NAMESPACE, NEW_NAMESPACE, 1)
    return node


def _composed(node: str) -> str:
    if "\\" in node:  # an accent must not join the letter of an escape
        text = text_of(node).replace("\x98", "").replace("\x9c", "")
        return literal(unicodedata.normalize("NFC", text)) + suffix_of(node)
    return unicodedata.normalize("NFC", node).replace("\x98", "").replace("\x9c", "")


class RdfReader:
    def __init__(self, chunk: RdfChunk, keeps_originals: bool = False) -> None:
        self.chunk = chunk
        self.errors: list[InputError] = []
        self.originals: dict[Triple, Triple] | None = {} if keeps_originals else None  # where reading changed one
        self._broken = {_current(subject) for subject in chunk.broken}
        self.dropped = chunk.unreadable
        self._labels: dict[str, str] = {}
        self._last_found = (0, 0)  # an offset in the text, and the lines before it
        self._has_old_subjects = False
        text = self._canonical()
        self._nodes = self._read(text)
        if "#preferredName> " in text or "#variantName> " in text:
            self._specify_names()

    def descriptions(self) -> Iterator[Description]:
        nodes = self._nodes
        references = Counter(value for pairs in nodes.values() for _, value in pairs if value[0] == "_")
        shared = {node for node, count in references.items() if count > 1}
        roots = [
            node
            for node in nodes
            if node not in references and not (node.endswith(_ABOUT) and node.removesuffix(_ABOUT) + ">" in nodes)
        ]
        unreached = dict.fromkeys(references)
        while roots:
            for root in roots:
                own = self._closure(root)
                for node in own:
                    unreached.pop(node, None)
                if not self._broken or self._broken.isdisjoint(own):
                    yield Description(root, own, shares_nodes=bool(shared) and not shared.isdisjoint(own))
                else:
                    self.dropped += 1
            roots = [node for node in unreached if node in nodes][:1]  # blank nodes in a ring

    def place_of(self, description: Description) -> Place:
        """The line where the record begins. Of a large Turtle or XML file it is not known."""
        chunk = self.chunk
        text = chunk.data if chunk.syntax == "ntriples" else chunk.document
        address = description.iri.replace(NEW_NAMESPACE, OLD_NAMESPACE) if self._has_old_subjects else description.iri
        needle = (f'about="{address}"' if chunk.syntax == "rdfxml" else f"\n<{address}>").encode()
        if text.startswith(needle[1:]):
            return Place(chunk.file, chunk.line_numbers[0])
        # Records mostly come in the order of the text, so the search goes on from the last one.
        offset, lines = self._last_found
        if (at := text.find(needle, offset)) < 0:
            offset = lines = 0
            at = text.find(needle)
        if at < 0:
            return Place(chunk.file)
        lines += text.count(b"\n", offset, at + 1)
        self._last_found = (at + 1, lines)
        return Place(chunk.file, chunk.line_numbers[lines] if chunk.syntax == "ntriples" else lines + 1)

    def _closure(self, root: str) -> Nodes:
        """The root with its /about node, and every blank node that they lead to."""
        nodes = self._nodes
        about = root[:-1] + _ABOUT
        own: Nodes = {}
        waiting = [root, about] if about in nodes else [root]
        for node in waiting:
            if node not in own:
                pairs = own[node] = list(dict.fromkeys(nodes.get(node, ())))
                waiting += [value for _, value in pairs if value[0] == "_"]
        return own

    def _canonical(self) -> str:
        """The chunk as pyoxigraph writes N-Triples, which can be split at spaces. Broken lines are left out."""
        chunk = self.chunk
        if chunk.syntax != "ntriples":
            return chunk.data.decode()
        syntax = "nquads" if chunk.has_graph_names else "ntriples"
        try:
            return _rewritten(chunk.data, syntax)
        except SyntaxError:
            pass
        lines = []
        for number, line in zip(chunk.line_numbers, chunk.data.split(b"\n"), strict=False):
            try:
                lines.append(_rewritten(line, syntax))
            except SyntaxError as error:
                place = Place(chunk.file, number)
                if number == chunk.open_line and is_cut_off(error, line):
                    self.errors.append(CutOffError(FILE_IS_CUT_OFF, place))
                else:
                    self.errors.append(RecordError(cause_of(error, syntax), place))
                self._broken.add(_current(line.decode(errors="replace").split()[0]))
        return "".join(lines)

    def _read(self, text: str) -> Nodes:
        nodes: Nodes = {}
        labels, originals = self._labels, self.originals
        has_old_iris = OLD_NAMESPACE in text
        self._has_old_subjects = f"\n<{OLD_NAMESPACE}" in "\n" + text
        label_prefix = f"_:{self.chunk.key}n"
        # Hot path: the first character says what a node is, and the usual triple costs no call.
        for line in text.split(" .\n")[:-1]:
            subject, predicate, value = line.split(" ", 2)
            if subject[0] == "_":
                subject = labels.get(subject) or labels.setdefault(subject, f"{label_prefix}{len(labels)}")
            if value[0] == "_":
                value = labels.get(value) or labels.setdefault(value, f"{label_prefix}{len(labels)}")
            original = (subject, predicate, value)
            if value[0] == '"':
                if not value.isascii():
                    value = _composed(value)
                if len(value) > limits.FIELD_CHARACTERS:
                    self._refuse(subject, TOO_LONG)
            elif value[1] == "<":
                self._refuse(subject, "the triple terms of RDF 1.2 are not read")
            if has_old_iris:
                subject, predicate, value = _current(subject), _current(predicate), _current(value)
            if originals is not None and original != (subject, predicate, value):
                originals[subject, predicate, value] = original
            if subject in nodes:
                nodes[subject].append((predicate, value))
            else:
                nodes[subject] = [(predicate, value)]
        self._broken = {labels.get(subject, subject) for subject in self._broken}
        return nodes

    def _specify_names(self) -> None:
        for node, pairs in self._nodes.items():
            specific = specific_properties(pairs)
            for index, (predicate, value) in enumerate(pairs):
                if specific and predicate in GENERIC_NAMES:
                    pairs[index] = (specific[predicate], value)
                    if self.originals is not None:
                        old = (node, predicate, value)
                        self.originals[node, specific[predicate], value] = self.originals.pop(old, old)

    def _refuse(self, subject: str, cause: str) -> None:
        self._broken.add(_current(subject))
        self.errors.append(RecordError(cause, Place(self.chunk.file, detail=subject if subject[0] == "<" else "")))


def _rewritten(data: bytes, syntax: str) -> str:
    """N-Quads pass for N-Triples if the start of their file names no graph."""
    try:
        return _as_ntriples(data, syntax)
    except SyntaxError:
        if syntax == "ntriples":
            with suppress(SyntaxError):
                return _as_ntriples(data, "nquads")
        raise


def _as_ntriples(data: bytes, syntax: str) -> str:
    quads = pyoxigraph.parse(data, FORMATS[syntax])
    if syntax == "nquads":
        return merged(quads).decode()
    return (pyoxigraph.serialize(quads, format=_NTRIPLES) or b"").decode()
