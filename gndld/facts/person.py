"""The facts of one person."""

from dataclasses import dataclass, field

from gndld.model.record import Date
from gndld.model.vocabulary import Term

# The values of `Person.status`.
SAINT = "saint"
BLESSED = "blessed"
IMPERIAL = "imperial prince"
PROTESTANT = "protestant prince"


@dataclass(frozen=True)
class Title:
    term: Term  # as given
    numbering: str
    place: str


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
    status: set[str] = field(default_factory=set)
    designations: list[Term] = field(default_factory=list)
    occupations: list[str] = field(default_factory=list)
    life: list[Date] = field(default_factory=list)
    activity: list[Date] = field(default_factory=list)
    variants: list[str] = field(default_factory=list)
    offices: list[str] = field(default_factory=list)
