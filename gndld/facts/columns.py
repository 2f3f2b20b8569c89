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


def key(text: str) -> str:
    """A word without regard to case, spaces, punctuation and the spelling of umlauts."""
    return re.sub(r"[\W_]+", "", text.casefold().translate(_UMLAUTS))


_BY_KEY = {key(alias): column for column, aliases in _ALIASES.items() for alias in (column, *aliases.split())}


def column_named(header: str) -> str:
    return _BY_KEY.get(key(header), "")


def likely_meant(header: str) -> str:
    """The column that a misspelt header is close to."""
    close = difflib.get_close_matches(key(header)[:40], _BY_KEY, 3, 0.8)
    return min(close, key=lambda name: name not in COLUMNS, default="")


def header_score(cells: list[str]) -> int:
    """How much a row looks like the header; 0 if it does not."""
    known = [column for cell in cells[:100] if (column := column_named(cell))]
    misspelt = [cell for cell in cells[:100] if len(cell) < 20 and not column_named(cell) and likely_meant(cell)]
    return len(known) * 2 + len(misspelt) if known or len(misspelt) > 1 or (misspelt and len(cells) == 1) else 0


def known_value(column: str, text: str, known: Iterable[str], what: str) -> str:
    """The known value that a cell means, or an error that names the nearest one."""
    by_key = {key(value): value for value in sorted(known)}
    if key(text) in by_key:
        return by_key[key(text)]
    close = difflib.get_close_matches(key(text)[:60], by_key, 1, 0.0)
    raise FactError(column, f'unknown {what} "{text[:60]}"; the nearest known one is "{by_key[close[0]]}"')
