"""A name in subfields as one string, for gndld:subfields: what its text alone cannot give back."""

import re
from collections.abc import Iterable

from gndld.model.name_parts import Parts, single_part
from gndld.model.record import Name

_PERSON = {
    "P": "personal", "a": "surname", "d": "forename", "c": "prefix", "n": "numbering", "l": "addition", "g": "qualifier"
}  # fmt: skip
# A code and its value, in which "$$" stands for a dollar sign.
_SUBFIELD = re.compile(r"\$([^$])((?:[^$]|\$\$)*)", re.DOTALL)


def person_subfields(name: Name) -> list[tuple[str, str]]:
    """The parts of a person's name under their PICA+ codes."""
    return [(code, value) for code, attribute in _PERSON.items() if (value := getattr(name, attribute))]


def notation_of(name: Name) -> str:
    """Empty where `name_from` gives the same name from its text."""
    if name.parts:
        subfields = list(name.parts)
        if len(subfields) == 1 and subfields[0][0] == "a":
            return ""
    elif name.personal or name.prefix or name.numbering or name.addition or name.qualifier or "," in name.surname:
        subfields = person_subfields(name)
    else:
        return ""
    return written(subfields)


def written(subfields: Iterable[tuple[str, str]]) -> str:
    text = ""
    for code, value in subfields:
        text += f"${code}{value.replace('$', '$$')}"
    return text


def subfields_in(notation: str) -> Parts:
    if "$$" not in notation:  # hot path
        return tuple([(part[0], part[1:]) for part in notation.split("$")[1:] if part])
    return any_subfields_in(notation)


def any_subfields_in(notation: str) -> Parts:
    """Also those with a dollar sign in a value."""
    return tuple((code, value.replace("$$", "$")) for code, value in _SUBFIELD.findall(notation))


def parts_from(notation: str, text: str) -> Parts:
    """Those of a name that is no person's."""
    return (subfields_in(notation) if notation else ()) or single_part(text)


def name_from(notation: str, text: str, is_person: bool) -> Name:
    if not is_person:
        return Name(parts=parts_from(notation, text))
    subfields = subfields_in(notation)
    name = Name()
    if not subfields:
        name.surname, _, name.forename = text.partition(", ")
    for code, value in subfields:
        setattr(name, _PERSON.get(code, "addition"), value)
    return name
