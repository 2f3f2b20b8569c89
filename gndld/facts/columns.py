"""The columns of a table of facts, and how a header names them."""

import difflib
import re
from collections.abc import Iterable

from gndld.common.errors import FactError

_ALIASES = {
    "id": "gnd gndid gndnummer kennung schlüssel key nr nummer",
    "name": "persönlichername personalname",
    "surname": "nachname familienname lastname familyname",
    "forename": "vorname vornamen firstname givenname",
    "prefix": "präfix namenspräfix",
    "epithet": "beiname",
    "titles": "titel title",
    "address": "anrede",
    "order": "orden ordenskürzel",
    "status": "stand",
    "designation": "kennzeichnung gattungsbegriff bezeichnung",
    "occupation": "beruf",
    "kind": "art namensart",
    "work": "werk",
    "gender": "geschlecht sex",
    "born": "geboren geb geburt geburtsjahr geburtsdatum",
    "died": "gestorben gest tod todesjahr todesdatum sterbejahr sterbedatum",
    "lived": "lebensdaten lebenszeit lebte gelebt",
    "active": "wirkungsdaten wirkungszeit tätig aktiv",
    "variants": "varianten namensvarianten abweichendenamen abweichendername variant",
    "office": "amt ämter offices",
}
COLUMNS = tuple(_ALIASES)
NAME_COLUMNS = frozenset(("name", "surname", "forename"))
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# Comparing for likeness is slow, so it looks at no more than this.
_COMPARED_CELLS = 100
_COMPARED_HEADER_LENGTH = 40
_COMPARED_VALUE_LENGTH = 60
_LONGEST_MISSPELLING = 19


def key(text: str) -> str:
    """A word without regard to case, spaces, punctuation and the spelling of umlauts."""
    return re.sub(r"[\W_]+", "", text.casefold().translate(_UMLAUTS))


_BY_KEY = {key(alias): column for column, aliases in _ALIASES.items() for alias in (column, *aliases.split())}


def column_named(header: str) -> str:
    return _BY_KEY.get(key(header), "")


def likely_meant(header: str) -> str:
    """The column that a misspelt header is close to."""
    close = difflib.get_close_matches(key(header)[:_COMPARED_HEADER_LENGTH], _BY_KEY, n=3, cutoff=0.8)
    own_names_first = [name for name in close if name in COLUMNS] + close
    return own_names_first[0] if close else ""


def header_score(cells: list[str]) -> int:
    """How much a row looks like the header; 0 if it does not."""
    known = misspelt = 0
    for cell in cells[:_COMPARED_CELLS]:
        if column_named(cell):
            known += 1
        elif len(cell) <= _LONGEST_MISSPELLING and likely_meant(cell):
            misspelt += 1
    if not known and misspelt == 1 and len(cells) > 1:  # one near miss among other cells is chance
        return 0
    return 2 * known + misspelt


def known_value(column: str, text: str, known: Iterable[str], what: str) -> str:
    """The known value that a cell means, or an error that names the nearest one."""
    by_key = {key(value): value for value in sorted(known)}
    if key(text) in by_key:
        return by_key[key(text)]
    nearest = difflib.get_close_matches(key(text)[:_COMPARED_VALUE_LENGTH], by_key, n=1, cutoff=0.0)[0]
    raise FactError(column, f'unknown {what} "{text[:60]}"; the nearest known one is "{by_key[nearest]}"')
