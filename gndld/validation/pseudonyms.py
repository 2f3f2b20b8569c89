"""The pairs of a pseudonym and a real name of which the input has both records."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from gndld.model import gnd_id
from gndld.model.description import Description
from gndld.model.ntriples import GNDLD, text_of
from gndld.model.vocabulary import Vocabulary
from gndld.validation.extract import Extract, Row

CODES_BACK = {"pseu": "nawi", "nawi": "pseu"}
_PREDICATES = {"pseu": GNDLD.pairedPseudonym, "nawi": GNDLD.pairedRealName}


class PseudonymPair(NamedTuple):
    row: Row
    code: str  # of its link to the other
    other: Row

    @property
    def code_back(self) -> str:
        return CODES_BACK[self.code]

    def description(self, number: int, vocabulary: Vocabulary) -> Description:
        """The two links under names of their own, since a record may be in several pairs."""
        one, other = f"<urn:gndld:pair:{number}:one>", f"<urn:gndld:pair:{number}:other>"
        triples = [(one, _PREDICATES[self.code], other)]
        if self.code_back in codes_between(self.other, self.row, vocabulary):
            triples.append((other, _PREDICATES[self.code_back], one))
        return Description.of(one, triples)


def number_in(node: str) -> str:
    """The GND id or record number that ends an address. A person's id is the record number too."""
    return text_of(node).rpartition("/")[2]


def codes_between(row: Row, other: Row, vocabulary: Vocabulary) -> set[str]:
    """The codes of the links from one record to the other."""
    number = number_in(other.subject)
    return {code for target, code in row.coded_targets(vocabulary) if number_in(target) == number}


def pseudonym_pairs(extract: Extract, vocabulary: Vocabulary) -> Iterator[PseudonymPair]:
    for row in extract.persons_with_pseudonym_links():
        if not gnd_id.is_well_formed(number_in(row.subject)):  # no link can lead back to it
            continue
        base = text_of(row.subject).rpartition("/")[0]
        for target, code in dict.fromkeys(row.coded_targets(vocabulary)):
            if code in CODES_BACK and number_in(target) != number_in(row.subject):
                persons = chain(extract.persons(target), extract.persons(f"<{base}/{number_in(target)}>"))
                if (other := next(persons, None)) and not _are_siblings(row, other, vocabulary):
                    yield PseudonymPair(row, code, other)


def _are_siblings(row: Row, other: Row, vocabulary: Vocabulary) -> bool:
    """Two pseudonyms of one person link each other with pseu."""
    names = [{target for target, code in one.coded_targets(vocabulary) if code == "nawi"} for one in (row, other)]
    return not names[0].isdisjoint(names[1])
