"""The terms of vocab/, with those that a user adds."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from functools import cache
from pathlib import Path

from gndld.common import encoding
from gndld.common.errors import GndldError
from gndld.common.resources import turtle_files
from gndld.model.classes import CLASSES_FILE
from gndld.model.description import Properties, indexed
from gndld.model.ntriples import GND, GNDLD, RDF, RDFS, text_of
from gndld.model.record_types import RECORD_TYPES
from gndld.model.turtle import triples_in

NAMESPACE_FILE = "namespace.ttl"
CODE_LISTS_FILE = "code-lists.ttl"
TITLES = ("ChurchTitle", "ReligiousTitle", "SecularTitle")


@dataclass(frozen=True, slots=True)
class Term:
    label: str
    kinds: frozenset[str]  # its classes in namespace.ttl
    rank: int = 0
    ladder: str = ""
    feminine: str = ""
    masculine: str = ""
    normalised: str = ""
    other_forms: tuple[str, ...] = ()
    foreign_forms: tuple[str, ...] = ()
    abbreviations: tuple[str, ...] = ()

    def is_a(self, *kinds: str) -> bool:
        return not self.kinds.isdisjoint(kinds)

    def for_gender(self, gender: str) -> str:
        return {"f": self.feminine, "m": self.masculine}.get(gender) or self.label


_TERM_FIELDS = [field.name for field in fields(Term)]


@dataclass(frozen=True, slots=True)
class Relator:
    """The properties that a relator code has in one field."""

    property: str
    by_kind: dict[str, str]  # in its place, on a record of that kind
    literal_property: str

    def property_for(self, kind: str) -> str:
        return self.by_kind.get(kind) or self.property

    def properties(self) -> list[str]:
        return [node for node in (self.property, *self.by_kind.values(), self.literal_property) if node]


@dataclass(eq=False)
class Vocabulary:
    terms: dict[str, Term] = field(default_factory=dict)
    ids: dict[str, str] = field(default_factory=dict)  # label: GND id
    ppns: dict[str, str] = field(default_factory=dict)  # GND id: PPN
    labels_by_id: dict[str, str] = field(default_factory=dict)
    ids_by_ppn: dict[str, str] = field(default_factory=dict)
    code_labels: dict[str, str] = field(default_factory=dict)
    relators: dict[tuple[str, str], Relator] = field(default_factory=dict)  # by tag and code
    classes: dict[str, str] = field(default_factory=dict)  # entity code: class
    _labels: dict[tuple[str, ...], frozenset[str]] = field(default_factory=dict)

    def labels(self, *kinds: str) -> frozenset[str]:
        """The labels of all terms of any of these classes."""
        if kinds not in self._labels:
            self._labels[kinds] = frozenset(label for label, term in self.terms.items() if term.is_a(*kinds))
        return self._labels[kinds]

    def sole_label(self, kind: str, gender: str = "m") -> str:
        """The label of a class that holds one term, such as the saint marker."""
        return self.terms[min(self.labels(kind))].for_gender(gender)


@cache
def load_vocabulary(user_files: tuple[str, ...] = ()) -> Vocabulary:
    vocabulary = Vocabulary()
    built_in = [
        path for path in turtle_files("vocab") if path.name not in (NAMESPACE_FILE, CODE_LISTS_FILE, CLASSES_FILE)
    ]
    for path in [*built_in, *map(Path, user_files)]:
        nodes = _read(path)
        defined = [_add(vocabulary, node, nodes, path) for node in list(nodes)]
        if str(path) in user_files and not any(defined):
            raise GndldError(f"{path}: defines no term; give each a class such as gndld:ChurchTitle")
    for term in list(vocabulary.terms.values()):
        if term.normalised:
            if term.normalised not in vocabulary.terms:
                raise GndldError(f'"{term.label}" is normalised to "{term.normalised}", which is no known title')
            vocabulary.terms[term.label] = replace(term, rank=vocabulary.terms[term.normalised].rank)
    vocabulary.labels_by_id = {gnd_id: label for label, gnd_id in vocabulary.ids.items()}
    vocabulary.ids_by_ppn = {ppn: gnd_id for gnd_id, ppn in vocabulary.ppns.items()}
    return vocabulary


def _read(path: Path) -> dict[str, Properties]:
    try:
        text = unicodedata.normalize("NFC", encoding.whole_text(path.read_bytes()))
        return indexed(triples_in(text, base="urn:gndld:vocab"))
    except (OSError, SyntaxError, ValueError) as error:
        raise GndldError(f"{path}: cannot be read as Turtle: {error}") from None


def _text(properties: Properties, predicate: str) -> str:
    values = properties[predicate]
    return text_of(values[0]) if values else ""


def _add(vocabulary: Vocabulary, node: str, nodes: dict[str, Properties], path: Path) -> bool:
    """Add what one node defines, and tell whether that was a term or an id."""
    properties = nodes[node]
    if code := _text(properties, GNDLD.entityCode):
        vocabulary.classes[code] = node
    if code := _text(properties, GNDLD.code):
        vocabulary.code_labels[code] = _text(properties, RDFS.label)
        for mapping in properties[GNDLD.mapping]:
            _add_relators(vocabulary, code, nodes[mapping])
    if gnd_id := GND.name_of(node):
        vocabulary.ids[_text(properties, RDFS.label)] = gnd_id
        if ppn := _text(properties, GNDLD.ppn):
            vocabulary.ppns[gnd_id] = ppn
    kinds = frozenset(filter(None, map(GNDLD.name_of, properties[RDF.type])))
    if kinds:
        for term in _terms(kinds, properties, path):
            _add_term(vocabulary, term)
    return bool(kinds or gnd_id)


def _add_relators(vocabulary: Vocabulary, code: str, mapping: Properties) -> None:
    by_kind = {row.kind: "".join(mapping[GNDLD[f"{row.name}Property"]]) for row in RECORD_TYPES}
    relator = Relator(
        property="".join(mapping[GNDLD.property]),
        by_kind={kind: node for kind, node in by_kind.items() if node},
        literal_property="".join(mapping[GNDLD.literalProperty]),
    )
    for tag in mapping[GNDLD.tag]:
        vocabulary.relators[text_of(tag), code] = relator


def _add_term(vocabulary: Vocabulary, term: Term) -> None:
    # A word may be two things: Maler is an occupation and begins a Notname. What is said later wins.
    if known := vocabulary.terms.get(term.label):
        stated = {name: getattr(term, name) for name in _TERM_FIELDS if getattr(term, name)}
        term = replace(replace(known, **stated), kinds=term.kinds | known.kinds)
    vocabulary.terms[term.label] = term


def _terms(kinds: frozenset[str], properties: Properties, path: Path) -> Iterator[Term]:
    """A term for each label, and its feminine form."""

    def texts(predicate: str) -> tuple[str, ...]:
        return tuple(map(text_of, properties[predicate]))

    labels = texts(RDFS.label)
    rank = _text(properties, GNDLD.rank) or "0"
    if labels and not rank.isdecimal():
        raise GndldError(f'{path}: the rank of "{labels[0]}" is no whole number')
    feminine = _text(properties, GNDLD.feminine)
    suffix = _text(properties, GNDLD.feminineSuffix)
    ladder = _text(properties, GNDLD.ladder)
    normalised = _text(properties, GNDLD.normalised)
    other_forms, foreign_forms, abbreviations = map(texts, (GNDLD.otherForm, GNDLD.foreignForm, GNDLD.abbreviation))
    for label in labels:
        term = Term(
            label,
            kinds,
            rank=int(rank),
            ladder=ladder,
            feminine=feminine or (label + suffix if suffix else ""),
            normalised=normalised,
            other_forms=other_forms,
            foreign_forms=foreign_forms,
            abbreviations=abbreviations,
        )
        yield term
        if term.feminine:
            yield replace(
                term,
                label=term.feminine,
                feminine="",
                masculine=label,
                foreign_forms=texts(GNDLD.feminineForeignForm),
                abbreviations=texts(GNDLD.feminineAbbreviation),
            )
