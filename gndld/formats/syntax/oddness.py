"""How unlike real names and notes a text is. Bytes that are read in the wrong encoding give odd text."""

import re
import unicodedata

RARE = 1
ODD = 3
IMPOSSIBLE = 5

_USUAL_LETTERS = frozenset(
    "àáâãäåæçèéêëíîïñóôõöøúüýß"  # western Europe
    "ăąćčďđėęěğıłńňőřśşšșţťțůűźżž"  # central and eastern Europe
    "āēīōūĭḍḥḳṃṅṇṛṣṭṿẓʹʺʻʼ"  # transliteration
    "ấầẩẫậắằẳẵặếềểễệốồổỗộớờởỡợứừửữự"  # Vietnamese
)
_USUAL_SIGNS = frozenset("\x98\x9c\xa0\u200c\u200d„“”‚‘’«»–—…")
_SIGNS_IN_WORDS = frozenset("·´")
_VOWEL = "[aeiouyàáâãäåèéêëìíîïòóôõöùúûüěı]"
_CONSONANT = "[b-df-hj-np-tv-xz]"
_UNDERLINED_PAIR = re.compile("([kgsz])\u0332h\u0332", re.IGNORECASE)  # in Urdu and Persian names
_TIED_PAIR = re.compile("[\ufe20\ufe22](.{1,2})[\ufe21\ufe23]")
_SUBFIELD_CODE = re.compile("\x1f.")
_RARE_SPELLINGS = re.compile(
    "|".join(
        (
            # An accent of MARC-8 that is taken for a letter stands before the letter that it belongs to.
            "[àáâåæèêëîïðò][aeiouy]",
            "\\binães|ã[aiu]|ã[eo](?!s?\\b|zinh)|ä[ao]|ée(?!s?\\b)|ç[^aouıei]|ñ[^aeiouáéíóú]",
            "(?:[aeo]|(?<![gq])u)[éèâ](?=\\w)|[aeiou]än",
            "(?<=[àáâãäåæçèéêë])[àáâäåæèêë]|[àò](?=\\w)|â[cnsz]",
            # A letter of Windows-1252 that is taken for an accent takes a vowel from its word.
            f"(?<={_CONSONANT})[ďťňńśźćṅṇṛṃ](?!{_VOWEL})|(?<={_CONSONANT})[ďťň]",
            "oô|[ceilvç]ô\\b|(?:ar|lh)ês\\b",  # the Portuguese -ão and -ães
            "(?<=[cfgjlmnrsxz])ř|(?<=[bcdfghjmtxz])š|(?<=[bcdfghjmptxz])č",
            f"(?<={_CONSONANT})ř(?:{_CONSONANT}|y|ie|(?:e[sz]?|ic)?\\b)|(?<={_CONSONANT})[šž]\\b|ě\\b",
        )
    )
)


def oddness(text: str) -> int:
    """0 if every character outside ASCII is a usual one in a usual place."""
    text = unicodedata.normalize("NFC", _SUBFIELD_CODE.sub(" ", text))
    text = " " + _UNDERLINED_PAIR.sub("\\1h", _TIED_PAIR.sub("\\1", text)) + " "
    score = RARE * len(_RARE_SPELLINGS.findall(text.lower()))
    for match in re.finditer("[^\x00-\x7f]", text):
        score += _of_character(*text[match.start() - 1 : match.end() + 1])
    return score


def _of_character(before: str, character: str, after: str) -> int:
    if character in _USUAL_SIGNS:
        return 0
    if unicodedata.combining(character):  # no letter has this accent
        return ODD if before.isalpha() else IMPOSSIBLE
    if character in _SIGNS_IN_WORDS:
        return RARE
    if not character.isalpha() or character in "ªºµˆ":
        if before.isalpha() and after.isalpha():
            return IMPOSSIBLE
        return ODD if before.isalpha() or after.isalpha() else RARE
    if character.isupper() and (before.islower() or (before.isupper() and after.islower())):
        return ODD
    if character.islower() and after.isupper():
        return ODD
    if character == "ß" and not before.isalpha():
        return ODD
    return 0 if character.lower() in _USUAL_LETTERS or character == "İ" else RARE
