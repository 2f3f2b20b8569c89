"""Messages about input in other languages.

A message is made in English, wherever the input is read. It is translated afterwards, by the template in
messages.po that it fits, such as `field {0} has text, but no subfield`. What fills a placeholder may be a message too,
and so may the parts between its punctuation. Of all ways to read it, the one that explains most of it is taken.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from gndld.common.errors import Place
from gndld.common.translations import SOURCE_LANGUAGE, translate, translations

_PLACEHOLDER = re.compile(r"\{(\d)}")
_JOINT = re.compile(r"[;:,] | (?=\()")  # between two messages that are given as one
_ENGLISH = re.compile(r"\b(the|this|is|are|has|no|not|may|be|and|or|for|with|[a-z]+ [a-z]+ [a-z]+)\b")
_QUOTED = re.compile(r'"[^"]*"')
_MOST_JOINTS = 30
_MOST_CHARACTERS = 1000
_TELLING_LENGTH = 16  # a shorter template, such as "{0} for {1}", may fit by chance


class _Template(NamedTuple):
    pattern: re.Pattern[str]
    translation: str
    quoted: frozenset[int]  # the placeholders that hold the user's own text
    length: int  # without the placeholders


class _Reading(NamedTuple):
    text: str
    explained: int  # characters of the English


def translate_message(language: str, text: str, place: Place | None = None) -> str:
    """A message that fits no template stays English, and says so."""
    place = place or Place()
    if language != SOURCE_LANGUAGE:
        reading = _best_reading(language, text)
        text = reading.text if reading else translate(language, "Message in English: {message}", message=text)
        place = place._replace(detail=translate_if_known(language, place.detail))
    return ": ".join(part for part in (str(place), text) if part)


def translate_if_known(language: str, text: str) -> str:
    """For a text that may as well be data."""
    reading = _best_reading(language, text) if language != SOURCE_LANGUAGE else None
    return reading.text if reading else text


@cache
def _templates(language: str) -> list[_Template]:
    templates = []
    for english, translation in translations(language, "messages").items():
        first, *literals = _PLACEHOLDER.split(english)[::2]
        pattern = re.escape(first)
        for number, literal in enumerate(literals):
            # A translation may leave out only the placeholder for a plural's ending.
            pattern += ("(.*?)" if f"{{{number}}}" in translation else "(s?)") + re.escape(literal)
        if literals:
            quoted = frozenset(int(number) for number in re.findall(r'"\{(\d)}', english))
            templates.append(_Template(re.compile(pattern), translation, quoted, len(first) + sum(map(len, literals))))
    return sorted(templates, key=lambda template: -template.length)  # the longer one wins a tie


@lru_cache(maxsize=4096)
def _best_reading(language: str, text: str) -> _Reading | None:
    if exact := translations(language, "messages").get(text):
        return _Reading(exact, len(text))
    is_too_long = len(text) > _MOST_CHARACTERS or len(_JOINT.findall(_QUOTED.sub("", text))) > _MOST_JOINTS
    if is_too_long or not re.search("[a-z]{2}", _QUOTED.sub("", text)):
        return None
    return max(_readings(language, text), key=lambda reading: reading.explained, default=None)


def _readings(language: str, text: str) -> Iterator[_Reading]:
    for template in _templates(language):
        if (match := template.pattern.fullmatch(text)) and (filled := _filled(language, template, match)):
            yield filled
    for joint in _JOINT.finditer(text):
        if text.count('"', 0, joint.start()) % 2:  # within the user's own text
            continue
        head = _part(language, text[: joint.start()])
        tail = _part(language, text[joint.end() :]) if head else None
        if head and tail and (explained := head.explained + tail.explained):
            yield _Reading(head.text + joint[0] + tail.text, explained + len(joint[0]) - 1)


def _part(language: str, text: str) -> _Reading | None:
    """A message, or data such as a name; None for English that has no translation."""
    if reading := _best_reading(language, text):
        return reading
    return None if _ENGLISH.search(_QUOTED.sub("", text)) else _Reading(text, 0)


def _filled(language: str, template: _Template, match: re.Match[str]) -> _Reading | None:
    values = []
    for number, value in enumerate(match.groups()):
        if number in template.quoted:
            values.append(_Reading(value, 0))
        elif part := _part(language, value):
            values.append(part)
        elif template.length >= _TELLING_LENGTH:  # the words of a library that gndld uses
            values.append(_Reading(translate(language, "{message} (in English)", message=value), -1))
        else:
            return None
    text = _PLACEHOLDER.sub(lambda placeholder: values[int(placeholder[1])].text, template.translation)
    return _Reading(text, template.length + sum(value.explained for value in values))
