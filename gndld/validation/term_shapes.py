"""Makes shapes/terms.ttl: the patterns and lists of the shapes, filled in from vocab/."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator

from gndld.common.resources import turtle_files
from gndld.mapping.from_graph import link_properties
from gndld.model import gnd_id
from gndld.model.code_lists import code_lists
from gndld.model.ntriples import GNDLD, GNDO, literal, prefixed, text_of
from gndld.model.turtle import triples_in
from gndld.model.vocabulary import Term, Vocabulary, load_vocabulary
from gndld.names import numbering, segments

GENERATED_FILE = "terms.ttl"
_PREFIXES = {
    "gndld": GNDLD.address,
    "gndo": GNDO.address,
    "has": "https://w3id.org/gndld/shapes/has#",
    "is": "https://w3id.org/gndld/shapes/is#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rule": "https://w3id.org/gndld/rules#",
    "sh": "http://www.w3.org/ns/shacl#",
    "term": "https://w3id.org/gndld/shapes/term#",
}
_PLACEHOLDER = re.compile(r"\{(?P<classes>[A-Z][\w|&!]*)(?P<options>(?::\w+)*)\}")
_TAKES_TEXT = re.compile("Literal|Label|Degree")  # in the name of a property
_INITIAL = "[A-ZÀ-ÖØ-ÞĀ-ſƠƯǍ-țḀ-ỿΑ-ΩЁ-Я][\u0300-\u036f]*"
_ADDITION = "( gndo:preferredNameEntityForThePerson gndo:nameAddition )"
_SEQUENCE = f"( gndo:professionOrOccupation [ sh:alternativePath ( {' '.join(f'rdf:_{n}' for n in range(1, 13))} ) ] )"
_INSTANCE_LABELS = "gndld:instanceLabel"
_TITLE_LABELS = "gndld:instanceLabel gndld:professionLabel gndo:professionOrOccupationAsLiteral"


def _escaped(word: str) -> str:
    return re.sub(r"[\\.^$*+?()\[\]{}|]", r"\\\g<0>", word)


def _any_of(words: Iterable[str]) -> str:
    """A pattern for these words, composed or decomposed."""
    forms = {unicodedata.normalize(form, word) for word in words for form in ("NFC", "NFD")}
    return f"({'|'.join(map(_escaped, sorted(forms)))})"


def _addresses(labels: Iterable[str], vocabulary: Vocabulary) -> list[str]:
    return [gnd_id.ADDRESS + vocabulary.ids[label] for label in labels if label in vocabulary.ids]


def _two_ranks(vocabulary: Vocabulary) -> str:
    terms = [term for term in vocabulary.terms.values() if term.ladder]
    pairs = []
    for ladder, rank in sorted({(term.ladder, term.rank) for term in terms}):
        same = [term.label for term in terms if (term.ladder, term.rank) == (ladder, rank)]
        if others := [term.label for term in terms if term.ladder == ladder and term.rank != rank]:
            pairs.append(f"{_any_of(same)}, (.*, )?{_any_of(others)}")
    return f"({'|'.join(pairs)})"


def _expansion(classes: str, options: list[str], vocabulary: Vocabulary) -> str:
    match classes:
        case "Initial":
            return _INITIAL
        case "Numbering":
            return numbering.WELL_FORMED
        case "Dates":
            return f"({segments.DATES})"
        case "KnownId":
            return _escaped(gnd_id.ADDRESS) + _any_of(vocabulary.ids.values())
        case "RelatorCode":
            return _any_of(vocabulary.code_labels)
        case "Codes":
            mapped = {code for tag, code in vocabulary.relators if options[1] == f"in{tag}"}
            return _any_of(code_lists()[options[1]].codes | mapped)
        case "TwoRanksOfOneLadder":
            return _two_ranks(vocabulary)
    terms = _terms_of(classes, options, vocabulary)
    if not terms:
        raise ValueError(f"no term in vocab/ is a {classes}")
    words = [term.label for term in terms]
    if "letters" in options:
        return f"({'|'.join(map(_order_pattern, words))})"
    if "foreign" in options:
        return _any_of(form for term in terms for form in (*term.foreign_forms, *term.abbreviations))
    if "link" in options:
        words += _addresses(words, vocabulary)
    if "forms" in options:
        words += [form for term in terms for form in term.other_forms]
    return _any_of(words)


def _terms_of(classes: str, options: list[str], vocabulary: Vocabulary) -> list[Term]:
    """The terms that a placeholder stands for. shapes/common.ttl explains its signs."""
    classes, _, excluded = classes.partition("!")
    classes, _, required = classes.partition("&")
    labels = vocabulary.labels(*classes.split("|")) - vocabulary.labels(excluded)
    if required:
        labels &= vocabulary.labels(required)
    terms = [vocabulary.terms[label] for label in sorted(labels)]
    if "masculine" in options:
        terms = [term for term in terms if term.feminine]
    if "feminine" in options:
        terms = [term for term in terms if term.masculine]
    if "unnormalised" in options:
        terms = [term for term in terms if term.normalised]
    return terms


def _order_pattern(letters: str) -> str:
    """OFMCap, O.F.M.Cap. and O. F. M. Cap. alike."""
    return r"\.? ?".join(map(_escaped, re.findall("[A-Z][^A-Z]*", letters) or [letters])) + r"\.?"


def _patterns(vocabulary: Vocabulary) -> Iterator[str]:
    def expanded(match: re.Match[str]) -> str:
        return _expansion(match["classes"], match["options"].split(":"), vocabulary)

    for path in turtle_files("shapes"):
        if path.name != GENERATED_FILE:
            for shape, predicate, value in triples_in(path.read_bytes()):
                if predicate == GNDLD.pattern:
                    pattern = _PLACEHOLDER.sub(expanded, text_of(value))
                    yield f"{prefixed(shape, _PREFIXES)} sh:pattern {literal(pattern)} ."


def _accepted_links(term: Term, vocabulary: Vocabulary) -> set[str]:
    """The labels that count as a link to this term: its other gender, and its form before normalising."""
    labels = {term.label, term.feminine, term.masculine, term.normalised}
    labels |= {other.label for other in vocabulary.terms.values() if other.normalised == term.label}
    if term.is_a("PapalTitle"):
        labels |= vocabulary.labels("PapalTitle")
    return labels - {""}


def _unlinked(shape: str, kind: str, labels: str, addresses: str, unknown: str, vocabulary: Vocabulary) -> str:
    """A shape for: some term of this class is in the heading and is not linked."""
    with_id: list[str] = []
    without_id: list[str] = []
    for label in sorted(vocabulary.labels(kind)):
        term = vocabulary.terms[label]
        accepted = _accepted_links(term, vocabulary)
        known = _addresses(accepted, vocabulary)
        case = (
            f"[ sh:property [ sh:path {_ADDITION} ; sh:minCount 1 ;\n"
            f"          sh:pattern {literal(f'(^|, ){_any_of([label])}(, |$)')} ],\n"
            f"        [ sh:path {_alternatives(f'{labels} {addresses}' if known else labels)} ;\n"
            f"          sh:not [ sh:pattern {literal(f'^{_any_of([*accepted, *known])}$')} ] ] ]"
        )
        if (term.normalised or label) in vocabulary.ids:
            with_id.append(case)
        else:
            without_id.append(case)
    without = f"[ sh:and ( [ sh:not {unknown} ] [ sh:or (\n    " + "\n    ".join(without_id) + " ) ] ) ]"
    return f"\n{shape} sh:or (\n    " + "\n    ".join([*with_id, without]) + " ) ."


def _alternatives(paths: str) -> str:
    return f"[ sh:alternativePath ( {paths} ) ]" if " " in paths else paths


def term_shapes(vocabulary: Vocabulary) -> str:
    links = [
        prefixed(predicate, _PREFIXES)
        for predicate in sorted(link_properties(vocabulary))
        if not _TAKES_TEXT.search(predicate)
    ]
    title_links = f"gndo:broaderTermInstantial gndo:professionOrOccupation {_SEQUENCE}"
    lines = [
        "# Generated from vocab/ and from the gndld:pattern of the other files, by `make generated`. Do not edit.\n",
        *(f"@prefix {prefix}: <{address}> ." for prefix, address in _PREFIXES.items()),
        "",
        *_patterns(vocabulary),
        _unlinked(
            "has:UnlinkedDesignation",
            "ScriptureDesignation",
            _INSTANCE_LABELS,
            "gndo:broaderTermInstantial",
            "has:UnknownInstanceLink",
            vocabulary,
        ),
        _unlinked(
            "has:UnlinkedChurchTitle", "ChurchTitle", _TITLE_LABELS, title_links, "has:UnknownTitleLink", vocabulary
        ),
        "\nrule:link-to-redirect sh:path "
        + _alternatives("\n    ".join(["( gndld:link gndld:target )", _SEQUENCE, *links]))
        + " .",
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(term_shapes(load_vocabulary()).encode())
