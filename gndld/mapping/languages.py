"""Script and language codes of a name ($U, $L) as the language tag that DNB's RDF gives it."""

import re
from functools import lru_cache

# ISO 639-2/B: its two-letter code, and the scripts that go without saying.
_LANGUAGES = {
    "amh": "am Ethi", "ara": "ar Arab", "arm": "hy Armn", "aze": "az", "bel": "be Cyrl", "ben": "bn Beng",
    "bul": "bg Cyrl", "bur": "my Mymr", "chi": "zh", "chu": "cu", "cze": "cs Latn", "dan": "da Latn",
    "dut": "nl Latn", "eng": "en Latn", "fin": "fi Latn", "fre": "fr Latn", "geo": "ka Geor", "ger": "de Latn",
    "gre": "el Grek", "grc": "grc Grek", "heb": "he Hebr", "hin": "hi Deva", "hun": "hu Latn", "ita": "it Latn",
    "jpn": "ja Jpan", "kaz": "kk Cyrl", "kir": "ky", "kor": "ko Kore", "kur": "ku", "lat": "la Latn",
    "mac": "mk Cyrl", "mon": "mn", "nor": "no Latn", "per": "fa Arab", "pol": "pl Latn", "por": "pt Latn",
    "pus": "ps Arab", "rum": "ro Latn", "rus": "ru Cyrl", "san": "sa", "spa": "es Latn", "srp": "sr",
    "swe": "sv Latn", "tam": "ta Taml", "tat": "tt", "tgk": "tg", "tha": "th Thai", "tib": "bo", "tur": "tr Latn",
    "uig": "ug", "ukr": "uk Cyrl", "urd": "ur Arab", "uzb": "uz", "yid": "yi Hebr",
}  # fmt: skip
# The language that a script stands for where none is given.
_IMPLIED = {"Hans": "chi", "Hant": "chi", "Jpan": "jpn", "Kore": "kor", "Hang": "kor", "Armn": "arm", "Geor": "geo"}
_CODES = {entry.split()[0]: code for code, entry in _LANGUAGES.items()} | {"gr": "gre"}


@lru_cache(maxsize=1024)
def language_suffix(script: str, language: str) -> str:
    """The end of a literal, such as "@ru" or "@und-cyrl"."""
    script = script.title() if re.fullmatch("[A-Za-z]{4}", script) else ""
    language = language if re.fullmatch("[a-z]{3}", language) else _IMPLIED.get(script, "und")
    tag, _, usual_script = _LANGUAGES.get(language, language).partition(" ")
    if script and script != usual_script:
        return f"@{tag}-{script.lower()}"
    return "" if tag == "und" else f"@{tag}"


def script_and_language(suffix: str) -> tuple[str, str]:
    if not suffix.startswith("@"):
        return "", ""
    tag, *subtags = suffix[1:].lower().split("-")
    language = _CODES.get(tag, tag if len(tag) == 3 and tag != "und" else "")
    script = next((subtag.title() for subtag in subtags if len(subtag) == 4), "")
    _, _, usual_script = _LANGUAGES.get(language, "").partition(" ")
    script = script or usual_script
    if script == "Latn":
        script = ""
    return script, language
