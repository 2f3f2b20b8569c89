"""The titles of one row, with their places and years from the columns beside them."""

from dataclasses import replace

from gndld.common.errors import FactError
from gndld.facts import cell_dates
from gndld.facts.columns import known_value
from gndld.facts.offices import names_body
from gndld.facts.person import Person, Title
from gndld.facts.row import Row
from gndld.facts.title_choice import highest
from gndld.model.vocabulary import TITLES, Term
from gndld.names import numbering
from gndld.names.lexicon import MARKERS, Lexicon
from gndld.names.places import KNOWN_PLACES, several_places
from gndld.names.title_phrases import TitlePhrase, read_titles
from gndld.names.whole_names import WholeName


def read_held_titles(person: Person, row: Row, whole: WholeName, lexicon: Lexicon) -> None:
    """Add the row's titles to the person. `whole` is what its name cell says."""
    titles = []
    for column in ("titles", "office"):
        for item in filter(None, (item.strip(" ,") for item in row.cell(column).split(";"))):
            if column == "office" and names_body(item):
                person.offices.setdefault(item, row)
                continue
            for phrase in read_titles(item, lexicon):
                with row.noting_faults():
                    titles += _take(phrase, person, row, column, lexicon)
    for phrase in whole.titles:
        with row.noting_faults():
            for title in _take(phrase, person, row, row.name_column, lexicon):
                titles = _with_named_title(titles, title)
    titles = _with_places(titles, person, row, lexicon)
    if whole.numbering and not any(title.numbering for title in titles):
        bearers = highest([title for title in titles if not title.term.is_a("CardinalTitle", "ElectorTitle")] or titles)
        titles = [replace(title, numbering=whole.numbering) if title in bearers else title for title in titles]
    years = _years_in_columns(row)
    person.years_in_office += years
    person.titles += [replace(title, years=title.years or tuple(years)) for title in titles]


def in_order_held(titles: list[Title]) -> list[Title]:
    """By their years if all of a rank have them, and else as the table lists them. A repeated one counts once."""
    if all(title.years for title in titles):
        titles = sorted(titles, key=lambda title: (max(title.years), min(title.years)))
    distinct: dict[tuple[str, str], Title] = {}
    for title in titles:
        earlier = distinct.pop((title.term.label, title.place), title)
        distinct[title.term.label, title.place] = replace(title, numbering=title.numbering or earlier.numbering)
    return list(distinct.values())


def with_electorate(titles: list[Title]) -> list[Title]:
    """A duke of Bavaria who is also Kurfürst is so for Bavaria, and keeps his numbering."""
    lands = highest([title for title in titles if title.place and title.term.is_a("SecularTitle")])
    if not lands or any(title.term.is_a("ChurchTitle") for title in titles):
        return titles
    settled = []
    for title in titles:
        if title.term.is_a("ElectorTitle") and not title.place:
            title = replace(title, place=lands[0].place, numbering=title.numbering or lands[0].numbering)
            title.row.guess(title.column, f'"{title.place}" is taken as the place of the title "{title.term.label}"')
        settled.append(title)
    return settled


def _take(phrase: TitlePhrase, person: Person, row: Row, column: str, lexicon: Lexicon) -> list[Title]:
    """The title, if the phrase is one. Whatever else it is goes to its place in the person."""
    if phrase.is_remark:
        row.guess(column, f'"{phrase.text[:60]}" beside the title is not understood, and is left out')
        return []
    if not phrase.is_known:
        written, parenthesis, rest = phrase.text.partition(" (")
        label = known_value(column, written, lexicon.vocabulary.labels(*TITLES), what="title")
        phrase = read_titles(label + parenthesis + rest, lexicon)[0]
    years: list[int] = []
    with row.noting_faults():
        years = cell_dates.years_in_office(column, phrase.years)
    person.years_in_office += years
    if phrase.is_only_sought:
        row.guess(column, f'"{phrase.text}" was only sought or promised, and is left out')
    elif term := phrase.title:
        number = numbering.normalise(phrase.numbering)
        if phrase.numbering and not number:
            row.fault(column, f'"{phrase.numbering}" is no numbering')
        has_conjunction = any(lexicon.listed(word, "Conjunction") for word in phrase.place.split())
        if has_conjunction and term.is_a("SecularTitle") and not lexicon.listed(phrase.place, *KNOWN_PLACES):
            row.guess(column, f'"{phrase.place}" is taken as one place; if it is several, give each its own title')
        return [Title(term, numbering=number, place=phrase.place, years=tuple(years), row=row, column=column)]
    elif phrase.function:
        person.occupations.append(phrase.function)
        person.places += filter(None, [phrase.place])
    elif phrase.word and phrase.word.is_a(*MARKERS):
        person.add_marker(phrase.word, row, column)
    elif phrase.word and phrase.word.is_a("Address"):
        person.address = person.address or phrase.word.terms[0].label
    elif phrase.word:
        person.designations.append(phrase.word.terms[0])
    return []


def _with_named_title(titles: list[Title], named: Title) -> list[Title]:
    """A title in the name cell may repeat one of the title column, or give it its place."""
    for index, title in enumerate(titles):
        if title.term == named.term and not (title.place and named.place and title.place != named.place):
            return [*titles[:index], replace(title, place=title.place or named.place), *titles[index + 1 :]]
    return [named, *titles]


def _with_places(titles: list[Title], person: Person, row: Row, lexicon: Lexicon) -> list[Title]:
    # A bishop's title is from his see, and any other rather from the place.
    for column in ("see", "place"):
        items = [item for item in row.cell(column).split(";") if item.strip(" ,")]
        places = [place for item in items for place in several_places(item, lexicon) if place]
        person.places += places
        if not places:
            continue
        open_titles = [title for title in titles if not title.place and _takes_place(title.term)]
        if column == "see":
            if any(title.term.is_a("DiocesanTitle") for title in titles):
                open_titles = [title for title in open_titles if title.term.is_a("DiocesanTitle")]
            open_titles = [title for title in open_titles if _fits_see(title, places, row, lexicon)]
        open_titles = [title for title in open_titles if not title.term.is_a("SecularTitle")] or open_titles
        placed: list[Title] = []
        for title in titles:
            if title not in open_titles:
                placed.append(title)
            elif len(places) == len(titles) > 1:
                placed.append(replace(title, place=places[titles.index(title)]))
            else:
                placed += [replace(title, place=place) for place in places]
        titles = placed
    return titles


def _takes_place(term: Term) -> bool:
    return not term.is_a("PapalTitle", "CardinalTitle", "LamaTitle")


def _fits_see(title: Title, sees: list[str], row: Row, lexicon: Lexicon) -> bool:
    """The abbess Hildegard lived in the diocese of Mainz, and was no abbess of Mainz."""
    if title.term.is_a("DiocesanTitle"):
        return True
    if "place" in row.cells or title.term.is_a("ElectorTitle"):
        return False
    if any(lexicon.listed(see, "Diocese") for see in sees):
        row.guess("see", f'"{sees[0]}" is a diocese, and is not taken as the place of the title "{title.term.label}"')
        return False
    row.guess("see", f'"{sees[0]}" is taken as the place of the title "{title.term.label}"')
    return True


def _years_in_columns(row: Row) -> list[int]:
    years: list[int] = []
    for column in ("from", "to", "term"):
        with row.noting_faults():
            found = cell_dates.years_in_office(column, row.cell(column))
            if column == "to" and found and years and max(found) < min(years):
                raise FactError(column, f'"{row.cell("to")}" is before "{row.cell("from")}"')
            years += found
    return years
