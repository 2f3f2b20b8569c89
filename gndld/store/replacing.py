"""Compares a record with the stored one that has its key, for what a user would want to be told."""

from gndld.model.ntriples import text_of
from gndld.store.layout import LIVE, RETIRED
from gndld.store.preparing import Prepared, description_of, modified_in

_YEARS_OF_DOUBT = 10  # by which a correction may move a birth or a death
_TO_THE_SECOND = len("2026-01-31T12:00:00")


def _names(record: Prepared) -> list[frozenset[str]]:
    """The words of the preferred name and of each variant."""
    return [frozenset(line.split()) for line in record.words.split("\n")[1:] if line]


def is_someone_else(old: Prepared, new: Prepared) -> bool:
    """Whether their years are far apart, or neither's preferred name is among the other's names."""
    for old_year, new_year in ((old.born, new.born), (old.died, new.died)):
        if old_year is not None and new_year is not None and abs(old_year - new_year) > _YEARS_OF_DOUBT:
            return True
    old_names, new_names = _names(old), _names(new)
    if not (old_names and new_names):
        return False
    is_kept = any(old_names[0] <= name for name in new_names)
    was_known = any(new_names[0] <= name for name in old_names)
    return not (is_kept or was_known)


def doubt_about(old: Prepared, new: Prepared) -> str:
    """Why replacing `old` may be a mistake; empty if nothing says so."""
    iri = text_of(new.subject)
    if old.state == RETIRED and new.state == LIVE:
        return f"{iri} was deleted or merged, and is now in use again"
    if old.state != LIVE:
        return ""
    if new.state == LIVE and is_someone_else(old, new):
        return f'{iri} now names someone else: "{new.heading}" replaces "{old.heading}"'
    modified = modified_in(description_of(new)) if new.state == LIVE else new.modified
    if modified:
        stored = modified_in(description_of(old))
        length = min(len(stored), len(modified), _TO_THE_SECOND)  # one of them may be a bare date
        if modified[:length] < stored[:length]:
            return f"{iri}: an older version ({modified}) replaces a newer one ({stored})"
    return ""
