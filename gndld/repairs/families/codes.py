"""Repairs of codes, and of the numbering of a conference."""

import re
from dataclasses import replace
from urllib.parse import unquote

from gndld.model.code_lists import code_lists
from gndld.model.edits import Edit
from gndld.model.ntriples import AREA, LANGUAGE, text_of
from gndld.repairs.context import RepairContext, RepairFunction, only_one

_NUMBERS = re.compile(r"[0-9]+\.?((; |-)[0-9]+\.?)*")
_BARE_NUMBER = re.compile(r"[0-9]+(?![0-9.])")


def add_continent(context: RepairContext) -> list[Edit]:
    code = unquote(AREA.name_of(context.value))
    countries = code_lists()["country"].codes
    if not any(country.partition("-")[2] == code for country in countries) or not code:
        return []
    # BY may be Belarus or Bavaria.
    whole = only_one(country for country in countries if country.endswith(f"-{code}"))
    return [Edit.replacing_code("countries", code, whole)]


def use_bibliographic_code(context: RepairContext) -> list[Edit]:
    better = code_lists()["language"].by_other_form
    if code := LANGUAGE.name_of(context.value):
        return [Edit.replacing_code("languages", code, better[code])] if code in better else []
    code = context.language_of_node
    return [Edit.replacing_code("name_languages", code, better[code])] if code in better else []


def recode_gender(context: RepairContext) -> list[Edit]:
    codes = [text_of(context.value)] if context.value.startswith('"') else context.record.odd_genders
    return [Edit.replacing_code("genders", code, "f") for code in dict.fromkeys(codes) if code.lower() == "w"]


def make_ordinals(context: RepairContext) -> list[Edit]:
    name = context.name
    parts = []
    for code, text in name.parts:
        is_numbering = code == "n" and _NUMBERS.fullmatch(text)
        if is_numbering and re.search("[0-9]{4}", text):
            context.mark_unsafe(f'"{text}" may be a year')
        parts.append((code, _BARE_NUMBER.sub(r"\g<0>.", text) if is_numbering else text))
    return context.rename(name, replace(name, parts=tuple(parts)))


REPAIRS: dict[str, RepairFunction] = {
    "country-unknown": add_continent,
    "language-code": use_bibliographic_code,
    "gender-code": recode_gender,
    "conference-counting": make_ordinals,
}
