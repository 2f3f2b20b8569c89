"""Messages about input in other languages.

A message is made in English, wherever the input is read. It is translated afterwards, by the template in
messages.po that it fits, such as `field {0} has text, but no subfield`. What fills a placeholder may be a message too.
"""

import re
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from gndld.common.errors import Place
from gndld.common.translations import SOURCE_LANGUAGE, translate, translations

_PLACEHOLDER = re.compile(r"\{(\d)}")
_JOINT = re.compile(r"[;:,] | (?=\()")  # between two messages that are given as one
_PROSE = re.compile(r"\b[a-z]+ [a-z]+ [a-z]+\b")
_QUOTED = re.compile(r'"[^"]*"')
_MOST_JOINTS = 8
_MOST_CHARACTERS = 1500
_TELLING_LENGTH = 16  # a shorter template, such as "{0} for {1}", may fit by chance


class _Template(NamedTuple):
    pattern: re.Pattern[str]
    translation: str
    quoted: frozenset[int]  # the placeholders that hold the user's own text
    length: int  # without the placeholders


def translate_message(language: str, text: str, place: Place | None = None) -> str:
    """A message that fits no template stays English, and says so."""
    place = place or Place()
    if language != SOURCE_LANGUAGE:
        known = _translated(language, text) if len(text) <= _MOST_CHARACTERS else None
        text = known or translate(language, "Message in English: {text}", text=text)
        place = place._replace(detail=translate_if_known(language, place.detail))
    return ": ".join(part for part in (str(place), text) if part)


def translate_if_known(language: str, text: str) -> str:
    """For a text that may as well be data."""
    if language == SOURCE_LANGUAGE or len(text) > _MOST_CHARACTERS:
        return text
    return _translated(language, text) or text


@cache
def _templates(language: str) -> list[_Template]:
    """The longest first, since it says most."""
    templates = []
    for english, translation in translations(language, "messages").items():
        literals = _PLACEHOLDER.split(english)[::2]
        if len(literals) > 1:
            pattern = re.compile("(.*?)".join(map(re.escape, literals)))
            quoted = frozenset(int(number) for number in re.findall(r'"\{(\d)}"', english))
            templates.append(_Template(pattern, translation, quoted, sum(map(len, literals))))
    return sorted(templates, key=lambda template: -template.length)


@lru_cache(maxsize=4096)
def _translated(language: str, text: str) -> str | None:
    if exact := translations(language, "messages").get(text):
        return exact
    for joint in islice(_JOINT.finditer(text), _MOST_JOINTS):
        head, tail = text[: joint.start()], text[joint.end() :]
        if head.count('"') % 2 == 0 and (first := _one(language, head)) and (rest := _translated(language, tail)):
            return first + joint[0] + rest
    return _one(language, text)


@lru_cache(maxsize=4096)
def _one(language: str, text: str) -> str | None:
    if exact := translations(language, "messages").get(text):
        return exact
    for template in _templates(language):
        if (match := template.pattern.fullmatch(text)) and (filled := _filled(language, template, match)):
            return filled
    return None


def _filled(language: str, template: _Template, match: re.Match[str]) -> str | None:
    values = []
    for number, value in enumerate(match.groups()):
        if number in template.quoted:
            values.append(value)
        elif known := _translated(language, value):
            values.append(known)
        elif not _PROSE.search(_QUOTED.sub("", value)):
            values.append(value)
        elif template.length >= _TELLING_LENGTH:  # the words of a library that gndld uses
            values.append(translate(language, "{text} (in English)", text=value))
        else:
            return None
    return _PLACEHOLDER.sub(lambda placeholder: values[int(placeholder[1])], template.translation)
