"""Reads MARCXML of the plainest form, in which DNB ships the GND, several times faster than an XML parser does.

A record in any other form is left to that parser. tests/formats/test_plain_marcxml.py holds that both give the same.
"""

import re

from gndld.formats.fields import END_OF_FIELD, MARK, Field, tidy_fields

_SPACE = r"[ \t\r\n]*+"
_TEXT = "[^<>\x00-\x08\x0b-\x1f\ufffe\uffff]*+"  # without what XML forbids or rewrites
_NAMESPACE = ' xmlns="http://www.loc.gov/MARC21/slim"'
_TYPE = ' type="[A-Za-z]*"'
_PLAIN_RECORD = re.compile(
    rf"<record(?:{_NAMESPACE}(?:{_TYPE})?|{_TYPE}(?:{_NAMESPACE})?)?>{_SPACE}"
    rf"<leader>{_TEXT}</leader>{_SPACE}"
    rf'(?:<controlfield tag="00[1-9]">{_TEXT}</controlfield>{_SPACE})*+'
    rf'(?:<datafield tag="[0-9A-Z]{{3}}" ind1="[0-9 ]" ind2="[0-9 ]">{_SPACE}'
    rf'(?:<subfield code="[0-9A-Za-z]">{_TEXT}</subfield>{_SPACE})++</datafield>{_SPACE})*+'
    "</record>"
)
_END_OF_SUBFIELD = re.compile(r"</subfield>[ \t\r\n]*")
# In the text from which `plain_fields` has taken the subfields' tags and every '">'.
_FIELD = re.compile(r'<(?:datafield tag="(...)" ind1="(.)" ind2="(.)[ \t\r\n]*|controlfield tag="(...)|leader>)([^<]*)')
_PREFIX = re.compile(r"<(\w+:)record")
_REFERENCE = re.compile(r"&(?:#([0-9]{1,6});|#x([0-9A-Fa-f]{1,5});|(amp|lt|gt|quot|apos);)?")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}


class _NotPlainError(Exception):
    pass


def plain_fields(text: str) -> list[Field] | None:
    """The fields of a record; None if it is not plain."""
    if prefix := _PREFIX.match(text):
        opening, closing = f"<{prefix[1]}", f"</{prefix[1]}"
        if text.count(opening) + text.count(closing) != text.count("<"):
            return None
        text = text.replace(opening, "<").replace(closing, "</")
    if not _PLAIN_RECORD.fullmatch(text):
        return None
    found = _FIELD.findall(_END_OF_SUBFIELD.sub("", text).replace('<subfield code="', MARK).replace('">', ""))
    contents = END_OF_FIELD.join([content for _, _, _, _, content in found])
    if "&" in contents:
        try:
            contents = _REFERENCE.sub(_character, contents)
        except _NotPlainError:
            return None
    return [
        (tag or control_tag or "LDR", first + second, content)
        for (tag, first, second, control_tag, _), content in zip(found, tidy_fields(contents), strict=True)
    ]


def _character(reference: re.Match[str]) -> str:
    decimal, hexadecimal, name = reference.groups()
    if name:
        return _ENTITIES[name]
    number = int(decimal) if decimal else int(hexadecimal or "0", 16)
    if not ord(" ") <= number < 0xD800:
        raise _NotPlainError
    return chr(number)
