"""Whether a person goes under a personal name or a surname form (RDA 9.2.2, 9.4.1.6-8, EH-P-09)."""

from dataclasses import replace

from gndld.facts.person import IMPERIAL, SAINT, Person, Title
from gndld.facts.row import Row
from gndld.facts.title_choice import choose_titles, highest, is_ruler
from gndld.names import numbering
from gndld.names.lexicon import Lexicon
from gndld.names.places import KNOWN_PLACES, place_name
from gndld.names.reading import is_initial
from gndld.names.whole_names import WholeName

_FIRST_FAMILY_NAMES = 1000  # before this year, "von Tours" is no name of a family
_SURNAMES_ARE_USUAL = 1300
_END_OF_MIDDLE_AGES = 1500
_END_OF_IMPERIAL_CHURCH = 1803
_SOVEREIGN_RANK = 75  # a Großfürst and those above him need no territory to be known as rulers
_ALWAYS_PERSONAL = ("PapalTitle", "LamaTitle", "EasternTitle")


def choose_name(person: Person, whole: WholeName, row: Row, lexicon: Lexicon) -> None:
    """Give the person the name that a cell, or the cells for surname and forename, hold."""
    if whole.is_inverted:
        _choose_for_inverted(person, whole, row, lexicon)
        return
    if any(term.is_a("FictionDesignation") for term in person.designations) and not whole.numbering:
        whole = replace(whole, personal=whole.in_direct_order, byname="", surname_form=None)
    if not (whole.byname or whole.surname_form):
        _take_personal_name(person, whole, lexicon)
        return
    written = whole.in_direct_order
    rule = _rule_for_personal_name(person, whole, lexicon)
    is_personal, reason = (True, rule) if rule else _guess(person, whole, lexicon)
    if is_personal or not whole.surname_form:
        _take_personal_name(person, whole, lexicon)
        is_beyond_doubt = whole.numbering or not whole.surname_form or (not person.epithet and (rule or person.era))
        if not is_beyond_doubt:
            row.guess(row.name_column, f'"{written}" is read as the personal name "{person.name}", since {reason}')
        _take_place_from_byname(person, row, lexicon)
    else:
        person.take_surname_form(whole.surname_form)
        form = whole.surname_form.text()
        row.guess(row.name_column, f'"{written}" is read as the surname form "{form}", since {reason}')


def _choose_for_inverted(person: Person, whole: WholeName, row: Row, lexicon: Lexicon) -> None:
    """The table has chosen the surname form, so only a numbering or the rule for imperial princes overturns it."""
    if whole.personal and (whole.numbering or any(_is_imperial(title, person, lexicon) for title in person.titles)):
        _take_personal_name(person, whole, lexicon)
        who = "a person with a numbering" if whole.numbering else "an imperial prince"
        row.guess(row.name_column, f'{who} goes under the personal name, here "{person.name}" (EH-P-09)')
        return
    person.take_surname_form(whole.surname_form)
    for title in person.titles:
        if title.term.is_a(*_ALWAYS_PERSONAL):
            advice = "goes under a personal name; fill in the column name"
            row.guess("surname" if "surname" in row.cells else row.name_column, f'a "{title.term.label}" {advice}')


def _rule_for_personal_name(person: Person, whole: WholeName, lexicon: Lexicon) -> str:
    if whole.numbering or any(title.numbering for title in person.titles):
        return "it has a numbering"
    if any(title.term.is_a(*_ALWAYS_PERSONAL) for title in person.titles):
        return "popes, lamas and Eastern patriarchs go under one"
    if IMPERIAL in person.status or any(_is_imperial(title, person, lexicon) for title in person.titles):
        return "imperial princes go under one (EH-P-09)"
    if any(is_ruler(title) and (title.place or title.term.rank >= _SOVEREIGN_RANK) for title in person.titles):
        return "rulers go under one"
    if person.designations:
        return "the person has a designation"
    return ""


def _is_imperial(title: Title, person: Person, lexicon: Lexicon) -> bool:
    year = min(title.years, default=person.era)
    if year is not None and year > _END_OF_IMPERIAL_CHURCH:
        return False
    if title.term.normalised or (IMPERIAL in person.status and title.term.is_a("SeeTitle")):
        return True
    if year is None or not (title.term.is_a("SeeTitle") and lexicon.listed(title.place, "ImperialPrincipality")):
        return False
    # The bishop of Mainz was one, and a provost in Mainz was none.
    is_see = bool(lexicon.listed(title.place, "Diocese"))
    return title.term.is_a("DiocesanTitle") or not is_see


def _guess(person: Person, whole: WholeName, lexicon: Lexicon) -> tuple[bool, str]:
    """Whether it is a personal name, and why."""
    era = person.era
    has_particle = lexicon.opens_with_particle(whole.byname)
    has_one_forename = " " not in whole.personal
    opens_with_forename = lexicon.may_be_forename(whole.personal.partition(" ")[0])
    if not whole.surname_form:
        return True, "it has no surname"
    if SAINT in person.status and has_particle and has_one_forename:
        return True, "saints are mostly known by a place"
    if era is not None and era > _END_OF_MIDDLE_AGES:
        return False, "the person lived in modern times"
    if era is not None:
        has_surname = whole.byname and not has_particle and not lexicon.is_epithet(whole.byname)
        if era > _SURNAMES_ARE_USUAL and has_surname:
            return False, "surnames are usual in the late Middle Ages"
        return True, "the person lived before modern times"
    if has_particle and (has_one_forename or choose_titles(person).titles):
        return True, "no date is given and it names a place"
    if lexicon.is_epithet(whole.byname) and not has_particle:
        return True, "no date is given and it ends in an epithet"
    if opens_with_forename or is_initial(whole.personal.partition(" ")[0]):
        return False, "no date is given and it opens with a forename"
    return True, "no date is given and it may be a phrase"


def _take_personal_name(person: Person, whole: WholeName, lexicon: Lexicon) -> None:
    person.name, person.numbering = whole.personal, whole.numbering
    first = whole.personal.partition(" ")[0]
    # Of a name such as Phutthayotfa Chulalok, nothing shows that the second word is a byname.
    is_byname = (
        whole.numbering
        or whole.is_inverted
        or lexicon.may_be_forename(first)
        or lexicon.is_epithet(whole.byname)
        or any(map(lexicon.is_particle, whole.byname.split()))
        or any(_is_imperial(title, person, lexicon) for title in person.titles)
    )
    has_stray_word = any(word.islower() for word in whole.byname.split()[-1:]) and not whole.numbering
    if (
        not is_byname
        or numbering.is_numbering(whole.byname)
        or (has_stray_word and not lexicon.opens_with_particle(whole.byname))
    ):
        person.name = whole.in_direct_order
    elif whole.byname:
        person.epithet, person.is_epithet_from_name = whole.byname, True
        if person.era is None or person.era > _FIRST_FAMILY_NAMES:
            person.take_surname_form(whole.surname_form)  # it makes a variant
    take_closing_numbering(person)


def hint_at_imperial_prince(person: Person, lexicon: Lexicon) -> None:
    """Nikolaus von Kues was bishop of Brixen and has only Kardinal, so a see alone does not decide."""
    if person.name and choose_titles(person).is_cardinal:
        for title in highest([title for title in person.titles if title.term.is_a("SeeTitle")]):
            if lexicon.listed(title.place, "ImperialPrincipality"):
                advice = f'the status "{IMPERIAL}" would keep "{title.place}" in the heading'
                title.row.guess(title.column, f"a cardinal has only this title; {advice}")


def take_closing_numbering(person: Person) -> None:
    """The V of "Karl V" is a numbering only beside a title."""
    name, written = numbering.split_off(person.name, is_titled=bool(person.titles))
    if number := numbering.normalise(written):
        person.name, person.numbering = name, number
    if person.numbering and len(person.titles) == 1 and not person.titles[0].numbering:
        person.titles = [replace(person.titles[0], numbering=person.numbering)]


def _take_place_from_byname(person: Person, row: Row, lexicon: Lexicon) -> None:
    """The abbot Bernhard von Clairvaux has his place in his name, and the archbishop Ernst von Bayern has not."""
    titles = choose_titles(person).titles
    if not titles or titles[0].place or not lexicon.opens_with_particle(person.epithet):
        return
    term = titles[0].term
    place = place_name(person.epithet, lexicon)
    if term.is_a("SecularTitle"):
        is_known = lexicon.is_place(place) or lexicon.listed(place, *KNOWN_PLACES)
        fits = bool(is_known) and (term.is_a("ElectorTitle") or not lexicon.listed(place, "Monastery"))
    elif term.is_a("SeeTitle"):
        fits = bool(lexicon.listed(place, "Diocese" if term.is_a("DiocesanTitle") else "Monastery"))
        fits = fits or titles[0].column in ("name", "label")  # Bischof Gregor von Nyssa
    else:
        fits = False
    if fits:
        person.titles = [replace(title, place=place) if title is titles[0] else title for title in person.titles]
        row.guess(row.name_column, f'"{place}" in the name is taken as the place of the title "{term.label}"')
