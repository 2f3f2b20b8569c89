"""The dates of a person's life and activity."""

import datetime
from collections.abc import Callable

from gndld.common.errors import FactError
from gndld.facts import cell_dates
from gndld.facts.naming import RowName
from gndld.facts.person import Person
from gndld.facts.row import Row
from gndld.model import dates
from gndld.model.record import Date
from gndld.names.date_words import year_text

_LONGEST_LIFE = 110
_USUAL_AGE = 50  # how long after a birth the era of a person lies, if nothing later is known


def read_life(person: Person, row_with: Callable[[str], Row], names: list[RowName]) -> None:
    """From born and died; failing that from lived, or from the name cell."""
    birth, death = _birth_and_death(row_with)
    if cell_dates.is_in_wrong_order(birth, death):
        born, died = row_with("born").cell("born"), row_with("died").cell("died")
        row_with("died").fault("died", f'"{died}" is before "{born}"; a year before Christ needs "v. Chr."')
        death = cell_dates.UNKNOWN
    person.life = cell_dates.life_dates(birth, death)
    spans = [(row_with(column), column, row_with(column).cell(column)) for column in ("active", "lived")]
    spans += [(name.row, name.row.name_column, name.whole.dates) for name in names]
    for row, column, text in spans:
        with row.noting_faults():
            found = cell_dates.period(column, text)
            if column == "active" or cell_dates.is_of_activity(text):
                person.activity = person.activity or found
            elif not person.life:
                person.life = found
    person.era = _era(person)
    if person.years_in_office and not person.activity:
        first, last = year_text(min(person.years_in_office)), year_text(max(person.years_in_office))
        person.activity = [Date("datl", point=first) if first == last else Date("datl", first, last)]
    if _is_exact_birth_of_the_living(person):
        row = row_with("born")
        row.guess("born", "the GND records the exact date of birth of a living person only with consent")


def _birth_and_death(row_with: Callable[[str], Row]) -> tuple[cell_dates.CellDate, cell_dates.CellDate]:
    """A sign such as † counts for more than the column that the date stands in."""
    found: dict[str, cell_dates.CellDate] = {}
    for column in ("born", "died"):
        row = row_with(column)
        cell = row.cell(column)
        with row.noting_faults():
            event = cell_dates.marked_column(cell) or column
            if event != column and row_with(event).cell(event):
                raise FactError(column, f'"{cell[:40]}" has the sign for the column {event}, which is filled too')
            if cell:
                found[event] = cell_dates.one_date(column, cell)
            if event != column:
                row.guess(column, f'by its sign, "{cell[:40]}" is read as the column {event}')
    return found.get("born", cell_dates.UNKNOWN), found.get("died", cell_dates.UNKNOWN)


def _era(person: Person) -> int | None:
    """The last year in which the person is known to have lived."""
    years = list(person.years_in_office)
    for date in person.life[:1] + person.activity[:1]:
        text = dates.fold(date)
        found = dates.years_in(text) or ([0] if "v" in text and any(map(str.isdigit, text)) else [])
        if found:
            years.append(max(found) + (_USUAL_AGE if text.endswith("-") and not years else 0))
    return max(years, default=None)


def _is_exact_birth_of_the_living(person: Person) -> bool:
    exact = [date.start for date in person.life if date.code == "datx" and date.start[:1].isdigit()]
    if not exact or not dates.fold(person.life[0]).endswith("-"):
        return False
    return any(datetime.date.today().year - year < _LONGEST_LIFE for year in dates.years_in(exact[0]))
