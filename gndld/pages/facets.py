"""The facets and their values in a page's language."""

from gndld.common.translations import translate
from gndld.pages.templating import spaced
from gndld.store.facet_reading import Count
from gndld.store.facet_values import SEE
from gndld.store.layout import LIVE
from gndld.store.reading import StoreReader

_LARGEST_SEES = 20


def largest_sees(reader: StoreReader) -> list[Count]:
    facets = reader.stored_facets()
    return facets.most_frequent(SEE, _LARGEST_SEES) if facets else []


def facet_titles(language: str) -> dict[str, str]:
    return {
        "type": translate(language, "Type of record"),
        "title": translate(language, "Title or office"),
        "place": translate(language, "See or place"),
        "century": translate(language, "Century"),
        "gender": translate(language, "Gender"),
        "profession": translate(language, "Profession"),
    }


def value_label(reader: StoreReader, facet: str, value: str, language: str) -> str:
    if facet == "type":
        return translate(language, spaced(value))
    if facet == "gender":
        return {"male": translate(language, "male"), "female": translate(language, "female")}.get(value, value)
    if facet == "century":
        return _century(value, language)
    # A link that has no name is counted under its GND id.
    linked = reader.at_path(f"gnd/{value}") if value[:1].isdigit() else None
    return linked.heading if linked and linked.state == LIVE else value


def _century(value: str, language: str) -> str:
    digits = value.removeprefix("-")
    if not digits.isdecimal():
        return value
    if language == "en":
        ending = "th" if digits[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(digits[-1], "th")
    else:
        ending = "."
    if value.startswith("-"):
        return translate(language, "{ordinal} century BCE", ordinal=digits + ending)
    return translate(language, "{ordinal} century", ordinal=digits + ending)
