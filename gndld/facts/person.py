"""The facts of one person."""

from dataclasses import dataclass, field

from gndld.facts.row import Row
from gndld.model.record import Date, Name
from gndld.model.vocabulary import Term
from gndld.names.lexicon import Form, Word

# The keys of `Person.status`.
SAINT = "saint"
BLESSED = "blessed"
IMPERIAL = "imperial prince"
PROTESTANT = "protestant prince"


@dataclass(frozen=True)
class Title:
    term: Term  # as given
    numbering: str
    place: str
    years: tuple[int, ...]  # in which it was held
    row: Row = field(compare=False)
    column: str = field(compare=False)


@dataclass
class Person:
    gnd_id: str = ""
    key: str = ""  # of a row that has no GND id
    name: str = ""  # a personal name, as opposed to a surname form
    surname: str = ""
    forename: str = ""
    prefix: str = ""
    numbering: str = ""  # of a name that has no title to carry it
    epithet: str = ""
    address: str = ""
    order: str = ""
    kind: str = ""  # of the name: phrase, impersonal, characterising or spouse
    work: str = ""
    gender: str = ""
    titles: list[Title] = field(default_factory=list)
    status: dict[str, tuple[Row, str]] = field(default_factory=dict)  # each with the row and column that give it
    designations: list[Term] = field(default_factory=list)
    occupations: list[str] = field(default_factory=list)
    life: list[Date] = field(default_factory=list)
    activity: list[Date] = field(default_factory=list)
    variants: list[str] = field(default_factory=list)
    offices: dict[str, Row] = field(default_factory=dict)  # each as "Body: Title years"
    places: list[str] = field(default_factory=list)  # of activity
    identifiers: list[tuple[str, str]] = field(default_factory=list)  # source and number
    years_in_office: list[int] = field(default_factory=list)
    era: int | None = None  # a year late in the person's life
    marker_gender: str = ""  # that "Heilige" or "Sanctus" shows
    is_epithet_from_name: bool = False  # and not from its own column
    has_numbering_by_office: bool = False  # the rows differ in it, so it holds only for their own titles

    def add_marker(self, word: Word, row: Row, column: str) -> None:
        self.status.setdefault(SAINT if word.is_a("SaintMarker") else BLESSED, (row, column))
        if len(word.terms) == 1 and word.form is not Form.OTHER:
            self.marker_gender = "f" if word.terms[0].masculine else "m"

    def take_surname_form(self, form: Name | None) -> None:
        if form:
            self.surname, self.forename, self.prefix = form.surname, form.forename, form.prefix
