"""The gender of a person, from its column or from the titles, and the titles in the form for it."""

from dataclasses import replace

from gndld.facts.columns import NAME_COLUMNS
from gndld.facts.person import BLESSED, SAINT, Person, Title
from gndld.facts.row import Row
from gndld.names.lexicon import Lexicon
from gndld.names.running import seems_feminine


def settle_gender(person: Person, row: Row, lexicon: Lexicon) -> None:
    """`row` has the gender, if any row has."""
    terms = lexicon.vocabulary.terms
    feminine = [title for title in person.titles if _is_feminine(title)]
    if person.gender == "m" and feminine:
        row.fault("gender", f'"{row.cell("gender")}" is against the title "{feminine[0].term.label}"')
        person.gender = ""
    if not person.gender:
        person.gender = "f" if feminine else _from_other_facts(person, lexicon)
    elif person.gender == "f":
        for title in person.titles:
            if title.term.feminine:
                row.guess("gender", f'for a woman, "{title.term.label}" is read as "{title.term.feminine}"')
            elif title.term.is_a("PapalTitle", "CardinalTitle"):
                row.guess("gender", f'"{row.cell("gender")}" is against the title "{title.term.label}"')
    if person.gender == "f":
        person.titles = [replace(title, term=terms[title.term.for_gender("f")]) for title in person.titles]
    person.designations = [terms[term.for_gender(person.gender)] for term in person.designations]


def _is_feminine(title: Title) -> bool:
    return bool(title.term.masculine) or title.term.is_a("WomensOffice", "UnmarriedRank")


def _from_other_facts(person: Person, lexicon: Lexicon) -> str:
    forenames = person.name or person.forename
    if person.marker_gender:
        return person.marker_gender
    # An English list calls a woman Bishop too.
    if forenames.partition(" ")[0] not in lexicon.vocabulary.labels("FeminineForename") and person.titles:
        return "m"
    if any(term.masculine for term in person.designations):
        return "f"
    for status in (SAINT, BLESSED):
        row, column = person.status.get(status, (None, ""))
        if row and column in NAME_COLUMNS:
            gender = "f" if seems_feminine(forenames, lexicon) else "m"
            row.guess(column, f'the marker in the name does not show the gender; by the forename it is "{gender}"')
            return gender
    return ""
