"""What is known of someone or something, in the one shape in which both sides of a match are compared."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from gndld.mapping import graph_names
from gndld.mapping.date_values import all_dates
from gndld.mapping.headings import heading_of, linked_terms
from gndld.mapping.identifiers import identifier_key, identifier_keys
from gndld.mapping.properties import GENDERS, GENERAL_CLASSES
from gndld.matching.lives import Life
from gndld.matching.words import Word, all_words, speller_of
from gndld.model import gnd_id
from gndld.model.description import Description
from gndld.model.ntriples import GND, GNDLD, GNDO, text_of
from gndld.model.record import Name
from gndld.model.record_types import PERSON, UNDIFFERENTIATED
from gndld.model.vocabulary import TITLES, Term, Vocabulary
from gndld.names import numbering
from gndld.names.lexicon import MARKERS, lexicon_of
from gndld.names.running import read_running_text
from gndld.names.segments import Kind, Segment, date_in, parse_addition

_MOST_CHARACTERS = 1000
_MOST_WORDS = 12  # of one name
# The relator codes of the links that are compared, by the name of the fact.
_LINKED = {"berc": "profession", "beru": "profession", "ortg": "birthplace", "orts": "deathplace", "ortw": "workplace"}
_PROPERTIES = {
    "profession": (GNDO.professionOrOccupation, GNDO.professionOrOccupationAsLiteral, GNDLD.professionLabel),
    "birthplace": (GNDO.placeOfBirth, GNDO.placeOfBirthAsLiteral),
    "deathplace": (GNDO.placeOfDeath, GNDO.placeOfDeathAsLiteral),
    "workplace": (GNDO.placeOfActivity,),
}


class NameForm(NamedTuple):
    """One name, without its particles, titles, numbering and dates."""

    text: str
    core: tuple[Word, ...]  # the personal name, or surname and forenames
    extra: tuple[Word, ...] = ()  # its epithet
    surname: tuple[Word, ...] = ()


@dataclass
class Profile:
    forms: list[NameForm] = field(default_factory=list)  # as a person's name, the preferred first
    plain_forms: list[NameForm] = field(default_factory=list)  # as the name of anything else, the heading first
    numberings: set[str] = field(default_factory=set)
    titles: set[str] = field(default_factory=set)
    places: dict[str, tuple[Word, ...]] = field(default_factory=dict)  # sees and territories
    epithets: dict[str, tuple[Word, ...]] = field(default_factory=dict)
    marks: set[str] = field(default_factory=set)  # such as Heiliger and Apostel
    life: Life = field(default_factory=Life)
    gender: str = ""
    facts: dict[str, set[str]] = field(default_factory=dict)  # labels and GND ids, by a key of _PROPERTIES
    gnd_id: str = ""
    key: str = ""  # a text that may be the key or IRI of a local record
    identifiers: set[str] = field(default_factory=set)
    types: tuple[str, ...] = ()  # it is any of these; none for any record
    needs_all_types: bool = False

    def add_fact(self, fact: str, value: str) -> None:
        self.facts.setdefault(fact, set()).add(gnd_id.parse(value) or value)


def profile_of_text(text: str, vocabulary: Vocabulary) -> Profile:
    """Of a name as someone has typed it, or an identifier."""
    text = " ".join(text[:_MOST_CHARACTERS].split())
    profile = Profile(gnd_id=gnd_id.parse(text), key=text)
    if key := identifier_key(text):
        profile.identifiers.add(key)
    elif not profile.gnd_id and "://" not in text:
        add_running_text(profile, text, vocabulary)
        if speller_of(vocabulary).words(text):
            _add_plain_form(profile, text)
    return profile


def add_running_text(profile: Profile, text: str, vocabulary: Vocabulary) -> None:
    for reading in read_running_text(text, vocabulary):
        _add_name(profile, reading.name, reading.segments, vocabulary)
        if reading.name.dates:
            profile.life.add([date_in(reading.name.dates)])
    add_personal_forms(profile)


def add_personal_forms(profile: Profile) -> None:
    """Who is looked for as "Schönborn, Damian Hugo von", a bishop, may be entered as "Damian Hugo"."""
    for form in list(profile.forms):
        forenames = form.core[len(form.surname) :]
        if profile.titles and form.surname and forenames:
            _add_form(profile.forms, NameForm(form.text, forenames, form.surname + form.extra))
            profile.epithets.setdefault(form.text.partition(",")[0], form.surname)


def profile_of_record(description: Description, vocabulary: Vocabulary) -> Profile:
    profile = Profile(gnd_id=GND.name_of(description.subject), identifiers=set(identifier_keys(description)))
    names = (
        graph_names.preferred_names(description, vocabulary)
        + graph_names.variant_names(description, vocabulary)
        + graph_names.original_names(description, vocabulary)
    )
    kind = graph_names.kind_of(description)
    is_family = graph_names.is_family(description)
    if is_family or kind not in (PERSON, UNDIFFERENTIATED):
        profile.types = ("Family" if is_family else GENERAL_CLASSES[kind],)
        for text in (heading_of(description, vocabulary), *(name.text() for name in names)):
            _add_plain_form(profile, text)
        return profile
    profile.types = ("Person",)
    for name in names:
        _add_name(profile, name, _segments(name.addition, bool(name.surname), vocabulary), vocabulary)
    profile.life.add(all_dates(description))
    if not profile.life.spans() and names and names[0].dates:
        profile.life.add([date_in(names[0].dates)])
    genders = [gender for gender in "mf" if GENDERS[gender] in description.values(GNDO.gender)]
    profile.gender = genders[0] if len(genders) == 1 else ""
    _add_facts(profile, description.with_direct_professions(), vocabulary)
    return profile


@lru_cache(maxsize=10_000)
def _segments(addition: str, of_surname_form: bool, vocabulary: Vocabulary) -> tuple[Segment, ...]:
    return tuple(parse_addition(addition, vocabulary, of_surname_form))


def _add_form(forms: list[NameForm], form: NameForm) -> None:
    if form.core and form not in forms:
        forms.append(form)


def _add_plain_form(profile: Profile, text: str) -> None:
    _add_form(profile.plain_forms, NameForm(text, all_words(text)[: 3 * _MOST_WORDS]))


def _add_name(profile: Profile, name: Name, segments: Iterable[Segment], vocabulary: Vocabulary) -> None:
    words = speller_of(vocabulary).words
    extra: tuple[Word, ...] = ()
    for segment in segments:
        if segment.kind in (Kind.EPITHET, Kind.UNKNOWN) and (epithet := words(segment.text)):
            profile.epithets[segment.text] = epithet
            extra += epithet
        elif segment.kind is Kind.DATES:
            profile.life.add([date_in(segment.text)])
        elif place := (segment.text if segment.kind is Kind.PLACE else segment.place):
            profile.places[place] = words(place)
        for word in segment.words:
            _add_term(profile, word.terms[0], vocabulary)
        if segment.numbering and (number := numbering.normalise(segment.numbering)):
            profile.numberings.add(number)
    if name.numbering:
        profile.numberings.add(numbering.normalise(name.numbering) or name.numbering)
    surname = words(name.surname)
    forenames = name.personal or name.forename
    # "A." and "D." are initials here, and no particles.
    core = surname + (all_words(forenames) if forenames.endswith(".") else words(forenames))
    _add_form(profile.forms, NameForm(name.text(), core[:_MOST_WORDS], extra[:_MOST_WORDS], surname))


def _add_term(profile: Profile, term: Term, vocabulary: Vocabulary) -> None:
    term = vocabulary.terms.get(term.masculine, term)
    if term.is_a(*TITLES):
        profile.titles.add(term.normalised or term.label)
    elif term.is_a("Occupation"):
        profile.add_fact("profession", term.label)
    elif term.is_a(*MARKERS, "ScriptureDesignation", "Apostle", "FictionDesignation"):
        profile.marks.add(term.label)


def add_title(profile: Profile, text: str, vocabulary: Vocabulary) -> None:
    """Such as "Bischof" or "Ebf. von Mainz"."""
    _add_name(profile, Name(), _segments(text, of_surname_form=True, vocabulary=vocabulary), vocabulary)


def _add_facts(profile: Profile, description: Description, vocabulary: Vocabulary) -> None:
    for fact, predicates in _PROPERTIES.items():
        for predicate in predicates:
            for value in description.values(predicate):
                if not value.startswith("_"):
                    profile.add_fact(fact, text_of(value))
    for node in description.values(GNDLD.link):
        linked = _LINKED.get(description.text(GNDLD.code, node))
        if linked and (label := description.text(GNDLD.label, node)):
            profile.add_fact(linked, label)
    for value in list(profile.facts.get("profession", ())):
        if value in vocabulary.labels_by_id:
            profile.add_fact("profession", vocabulary.labels_by_id[value])
    for label in linked_terms(description, vocabulary) | profile.facts.get("profession", set()):
        if word := lexicon_of(vocabulary).word(label):
            _add_term(profile, word.terms[0], vocabulary)
