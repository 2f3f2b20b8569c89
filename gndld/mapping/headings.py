"""Display headings, derived from the graph alone."""

from dataclasses import dataclass, replace

from gndld.mapping import graph_names
from gndld.mapping.date_values import life_dates
from gndld.model import dates
from gndld.model.description import Description
from gndld.model.ntriples import GND, GNDLD, GNDO, text_of
from gndld.model.record import CREATOR_CODES, Date, Name
from gndld.model.vocabulary import TITLES, Vocabulary

STYLES = ("gnd", "rda")
_LAST_YEAR_OF_SCRIPTURE = 700


@dataclass(frozen=True)
class Heading:
    """The display heading of one record."""

    id: str
    heading: str
    variants: list[str]


def heading_of(description: Description, vocabulary: Vocabulary, style: str = "gnd") -> str:
    names = graph_names.preferred_names(description, vocabulary)
    if not names:
        return ""
    name = min(names, key=Name.text) if len(names) > 1 else names[0]
    return _display(name, _life_in_heading(description, names, vocabulary), description, vocabulary, style)


def heading_with_variants(description: Description, vocabulary: Vocabulary, style: str = "gnd") -> Heading:
    life = _life_in_heading(description, graph_names.preferred_names(description, vocabulary), vocabulary)
    names = graph_names.variant_names(description, vocabulary) + graph_names.original_names(description, vocabulary)
    variants = dict.fromkeys(_display(name, life, description, vocabulary, style) for name in names)
    return Heading(description.iri, heading_of(description, vocabulary, style), list(variants))


def linked_terms(description: Description, vocabulary: Vocabulary) -> set[str]:
    """The labels of the terms that the record is an instance of (obin)."""
    labels = set(map(text_of, description.values(GNDLD.instanceLabel)))
    for value in description.values(GNDO.broaderTermInstantial):
        labels.add(vocabulary.labels_by_id.get(GND.name_of(value), ""))
    labels.discard("")
    return labels


def is_in_scripture(names: list[Name], linked: set[str], coded: list[Date], vocabulary: Vocabulary) -> bool:
    """As is:InScripture in the shapes has it. It decides whether a heading shows dates."""
    designations = vocabulary.labels("ScriptureDesignation")
    signs = linked & designations
    for name in names:
        for segment in name.segments:
            if segment in designations or (name.personal and segment in vocabulary.labels("Apostle")):
                signs.add(segment)
    if signs and lived_after_scripture(coded, names):
        signs -= vocabulary.labels("AlsoOfLaterTimes")
    return bool(signs)


def lived_after_scripture(coded: list[Date], names: list[Name]) -> bool:
    texts = [dates.fold(date) for date in coded if date.code != "datu"] + [name.dates for name in names]
    return any(year > _LAST_YEAR_OF_SCRIPTURE for text in texts for year in dates.years_in(text))


def _life_in_heading(description: Description, names: list[Name], vocabulary: Vocabulary) -> str:
    life = life_dates(description)
    for date in life:
        if date.code == "datl":
            in_scripture = is_in_scripture(names, linked_terms(description, vocabulary), life, vocabulary)
            return "" if in_scripture else dates.in_heading(date)
    return ""


def _display(name: Name, life: str, description: Description, vocabulary: Vocabulary, style: str) -> str:
    text = _rda_name(name, description, vocabulary) if style == "rda" and name.addition else name.text()
    if life and not name.parts:
        text = f"{text}, {life}"
    elif name.other_type == "30" and (creator := creator_of(description)):
        text = f"{creator.removesuffix('.')}. {text}"
    return " ".join(text.split())


def creator_of(work: Description) -> str:
    """The name under which a work is entered, if its link shows one. PICA3 shows no dates, so none count."""
    creators = []
    for node in work.values(GNDLD.link):
        if work.text(GNDLD.code, node) in CREATOR_CODES and (label := work.text(GNDLD.label, node)):
            creators.append(label)
    return min(creators, default="")


def _rda_name(name: Name, description: Description, vocabulary: Vocabulary) -> str:
    """RDA puts designations and occupations in brackets, where the GND has commas."""
    segments = name.segments
    first_word, space, _ = name.personal.partition(" ")
    is_thai_cleric = bool(space) and first_word in vocabulary.labels("ThaiClericRank")
    professions = {
        text_of(value)
        for predicate in (GNDLD.professionLabel, GNDO.professionOrOccupationAsLiteral)
        for value in description.values(predicate)
    }
    never = vocabulary.labels(*TITLES, "Apostle", "Address", "SaintMarker", "BlessedMarker", "Order")
    always = vocabulary.labels("ScriptureDesignation", "FictionDesignation", "Occupation")
    other_forms = {
        form for label in vocabulary.labels("ScriptureDesignation") for form in vocabulary.terms[label].other_forms
    }
    enclosed = [
        segment
        for segment in segments
        if segment not in never
        and (is_thai_cleric or segment in always or segment in other_forms or segment in professions)
    ]
    text = replace(name, addition=", ".join(segment for segment in segments if segment not in enclosed)).text()
    return text + "".join(f" ({segment})" for segment in enclosed)
