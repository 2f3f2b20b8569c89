"""The texts of reports and pages in other languages, from the gettext files in locale/."""

from functools import cache
from pathlib import Path

SOURCE_LANGUAGE = "en"
_LOCALE = Path(__file__).parent.parent / "locale"


@cache
def translations(language: str, domain: str = "gndld") -> dict[str, str]:
    """Each translation by its English text. The .po file is read as it is, so nothing has to be compiled."""
    if language == SOURCE_LANGUAGE:
        return {}
    from babel.messages.pofile import read_po  # here, so that a command in English never pays for it

    with (_LOCALE / language / "LC_MESSAGES" / f"{domain}.po").open("rb") as file:
        entries = read_po(file, abort_invalid=True)
    return {str(entry.id): str(entry.string) for entry in entries if entry.id and entry.string and not entry.fuzzy}


def translate(language: str, text: str, **values: object) -> str:
    text = translations(language).get(text, text)
    return text.format(**values) if values else text
