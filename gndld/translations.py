"""The German of reports and pages. Rule messages are in the shapes."""

GERMAN: dict[str, str] = {}


def translate(language: str, text: str, **values: object) -> str:
    return (GERMAN.get(text, text) if language == "de" else text).format(**values)
