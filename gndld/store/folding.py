"""Names as search words: without case, diacritics and punctuation, and with ue, oe and ae as u, o and a."""

import re
import unicodedata
from hashlib import blake2b

_LETTERS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ħ": "h"})
_UNSPOKEN = re.compile("[\u0300-\u036f'’‘`ʼʻʾʿʹʺ]")
_WORD = re.compile(r"[^\W_]+")
_ASCII_SPACES = bytes(code if chr(code).isalnum() else ord(" ") for code in range(256))  # for all that parts words
_PAIR_SOUNDS = {"ph": "f", "qu": "k", "dt": "t", "tz": "z", "ou": "u", "ai": "ei", "ay": "ei"}
_PAIR = re.compile("|".join(_PAIR_SOUNDS))
_LETTER_SOUNDS = {"c": "k", "q": "k", "x": "ks", "y": "i", "j": "i", "w": "v", "h": ""}
_DOUBLED = re.compile(r"([a-z])(?=\1)")
_ENDING = re.compile(r"(?<=...)(?:[aei]?[uo]s|[aei]s|um|[ei]?[aeio])$", re.MULTILINE)


def _plain(text: str) -> str:
    text = text.casefold()
    # For speed: nearly all names are ASCII, and of that only the two apostrophes have to go.
    if not text.isascii() or "'" in text or "`" in text:
        text = _UNSPOKEN.sub("", unicodedata.normalize("NFKD", text))
    return text if text.isascii() else text.translate(_LETTERS)


def words(text: str) -> list[str]:
    text = _plain(text).replace("ue", "u").replace("oe", "o").replace("ae", "a")
    if text.isascii():  # hot path
        return text.encode().translate(_ASCII_SPACES).decode().split()
    return _WORD.findall(text)


def name_key(name_words: list[str]) -> str:
    """One word for a whole name in any order, so that the index finds exact names at once."""
    return "x" + blake2b(" ".join(sorted(name_words)).encode(), digest_size=6).hexdigest()


def index_texts(names: list[str]) -> tuple[str, list[str]]:
    """A line of `words` for each name, and the `name_key` of each different one."""
    lines, keys = {}, []
    for name in names:
        if name not in lines:  # the heading is often the preferred name
            name_words = words(name)
            lines[name] = " ".join(name_words)
            keys.append(name_key(name_words))
    return "\n".join(map(lines.__getitem__, names)), keys


def spellings(text: str) -> set[tuple[str, ...]]:
    """Müller as muller and as mueller. Stricter than `words`, under which Michael is Michal."""
    expanded = unicodedata.normalize("NFC", text).casefold().replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
    return {tuple(sorted(_WORD.findall(_plain(form)))) for form in (text, expanded)}


def sound(word: str) -> str:
    """The same for Josef and Joseph, Conrad and Konrad, Wilibald and Willibald. It takes one of `words`."""
    word = _PAIR.sub(lambda match: _PAIR_SOUNDS[match[0]], word)
    for letter, replacement in _LETTER_SOUNDS.items():
        word = word.replace(letter, replacement)
    return _DOUBLED.sub("", word)


def stem(word: str) -> str:
    """The sound without a Latin, Greek or Romance ending: one for Theodorus, Theodoros and Théodore.

    Stores keep these, so a change here needs a new name for the table in word_index.py.
    """
    return _ENDING.sub("", sound(word))


def stems(name_words: list[str]) -> list[str]:
    """The `stem` of each. It is quicker for many words, since it takes them as the lines of one text."""
    return stem("\n".join(name_words)).split("\n") if name_words else []
