"""The columns of a table of facts, and how a header names them."""

import difflib
import re
from collections.abc import Iterable
from functools import cache

from gndld.common.errors import FactError
from gndld.model.vocabulary import Vocabulary

COLUMNS = (
    "id", "number", "gnd", "viaf", "isni", "orcid", "wikidata",
    "name", "label", "surname", "forename", "prefix", "numbering", "epithet",
    "titles", "office", "see", "place", "from", "to", "term",
    "address", "order", "status", "saint", "blessed", "designation", "occupation", "kind", "work", "gender",
    "born", "died", "lived", "active", "variants",
)  # fmt: skip
NAME_COLUMNS = frozenset(("name", "label", "surname", "forename"))
# Each row of a person may have its own values here.
OFFICE_COLUMNS = frozenset(("titles", "office", "see", "place", "from", "to", "term", "numbering"))
# What `match` adds. Not "id" and "heading", so that a later run does not read a possible match as the row's own id.
MATCH_COLUMNS = (
    "match_id", "match_heading", "match_verdict", "match_score", "match_reasons",
    "candidate_2_id", "candidate_2_heading", "candidate_2_score", "candidate_3_id", "candidate_3_heading",
    "candidate_3_score",
)  # fmt: skip
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# Comparing for likeness is slow, so it looks at no more than this.
_COMPARED_LENGTH = 60


def key(text: str) -> str:
    """A word without regard to case, spaces, punctuation and the spelling of umlauts. A sign such as † stays."""
    return re.sub(r"[\W_]+", "", text.casefold().translate(_UMLAUTS)) or text.strip()


@cache
def meanings(kind: str, vocabulary: Vocabulary) -> dict[str, str]:
    """The labels of one class of vocab/table-words.ttl, by the key of each of their forms."""
    terms = [vocabulary.terms[label] for label in sorted(vocabulary.labels(kind))]
    return {key(form): term.label for term in terms for form in (term.label, *term.other_forms)}


def column_named(header: str, vocabulary: Vocabulary) -> str:
    """Empty if the header names none."""
    if len(header) > _COMPARED_LENGTH:
        return ""
    columns = meanings("Column", vocabulary)
    bare = key(re.sub(r"\(.*\)|\[.*\]", "", header))  # Geburtsjahr (ca.)
    forms = [key(header), bare, bare.rstrip("0123456789")]
    forms += [bare.removeprefix(opening) for opening in meanings("HeaderOpening", vocabulary)]
    if found := next((columns[form] for form in forms if form in columns), ""):
        return found
    either = [columns.get(key(part), "") for part in header.split("/")]  # Bistum/Kloster
    if all(either) and (len(set(either)) == 1 or OFFICE_COLUMNS.issuperset(either)):
        return "place" if "place" in either else either[0]
    return ""


def likely_meant(header: str, vocabulary: Vocabulary) -> str:
    """The column that a misspelt header is close to."""
    columns = meanings("Column", vocabulary)
    close = difflib.get_close_matches(key(header)[:_COMPARED_LENGTH], columns, n=1, cutoff=0.82)
    return columns[close[0]] if close else ""


def says_nothing(cell: str, vocabulary: Vocabulary) -> bool:
    """As "?", "-" and "NA" do."""
    return not cell.strip(" ?-–—.…,/") or key(cell) in meanings("NoValue", vocabulary)


def listed_value(column: str, text: str, kind: str, vocabulary: Vocabulary) -> str:
    """The label in a class of vocab/table-words.ttl that a cell means."""
    labels = meanings(kind, vocabulary)
    return labels.get(key(text)) or labels[known_value(column, text, labels, what=column)]


def known_value(column: str, text: str, known: Iterable[str], what: str) -> str:
    """The known value that a cell means, or an error that names the nearest one."""
    by_key = {key(value): value for value in sorted(known)}
    if key(text) in by_key:
        return by_key[key(text)]
    nearest = difflib.get_close_matches(key(text)[:_COMPARED_LENGTH], by_key, n=1, cutoff=0.0)[0]
    raise FactError(column, f'unknown {what} "{text[:60]}"; the nearest known one is "{by_key[nearest]}"')
