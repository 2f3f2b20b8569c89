"""Titles as people write them: "Ebf. v. Mainz", "Erzbischof und Kurfürst von Mainz", "Bischof II. (Mainz)"."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from gndld.model.vocabulary import TITLES, Term
from gndld.names import numbering
from gndld.names.date_words import is_date_text
from gndld.names.lexicon import DESIGNATIONS, MARKERS, Lexicon, Word
from gndld.names.places import KNOWN_PLACES, place_name, place_of_adjective, several_places
from gndld.names.segments import term_at

# A word, or parentheses with what they hold.
_TOKEN = re.compile(r"\((?:[^()]|\([^()]*\))*\)|[,;]|[^\s,;()]+")
_GLUED = re.compile(r"\b([^\W\d]{1,7}\.)(?=[^\W\d]{3}|v\.)")  # Bf.v.Freising
_FUNCTIONS = ("Function", "Occupation", "OfficeTitle")
_LONGEST_FUNCTION = 2  # words, as in Apostolischer Vikar
_LONGEST_DATE = 9


@dataclass
class TitlePhrase:
    """One title or office. With neither `word` nor `function`, it is a text that was not understood."""

    text: str
    word: Word | None = None  # a title, marker, designation or form of address
    function: str = ""  # an office that makes no heading
    numbering: str = ""  # as it is written
    place: str = ""
    years: str = ""
    is_only_sought: bool = False
    is_remark: bool = False  # words beside a title that are no place

    @property
    def is_known(self) -> bool:
        return bool(self.word or self.function)

    @property
    def title(self) -> Term | None:
        return self.word.terms[0] if self.word and self.word.is_a(*TITLES) else None


class _FoundTitle(NamedTuple):
    phrase: TitlePhrase
    start: int  # the index of its first token
    end: int  # and of the token after it


def read_titles(text: str, lexicon: Lexicon) -> list[TitlePhrase]:
    """In the order of the text."""
    phrases: list[TitlePhrase] = []
    for item in _parted(_TOKEN.findall(_GLUED.sub(r"\1 ", text)), ";"):
        phrases += _item([_piece(tokens, lexicon) for tokens in _parted(item, ",", "/")], lexicon)
    return phrases


def function_named(text: str, lexicon: Lexicon) -> str:
    """The label of an office that is no title, such as Domscholaster; empty if the text is none."""
    if label := lexicon.listed(text, *_FUNCTIONS):
        return label
    for opening in lexicon.vocabulary.labels("OfficeOpening"):
        rest = text[len(opening) :]
        if len(rest) > 2 and len(text) < 40 and text.casefold().startswith(opening.casefold()) and rest.islower():
            word = lexicon.word(rest)
            if (word and word.is_a(*TITLES)) or function_named(rest, lexicon):
                return text
    return ""


def _parted(tokens: list[str], *separators: str) -> list[list[str]]:
    parts: list[list[str]] = [[]]
    for token in tokens:
        if token in separators:
            parts.append([])
        else:
            parts[-1].append(token)
    return [part for part in parts if part]


def _item(pieces: list[list[TitlePhrase]], lexicon: Lexicon) -> list[TitlePhrase]:
    """Between commas, a piece with no title may belong to its neighbour: "Mainz, Erzbischof", "Domherr, Anwärter"."""
    phrases: list[TitlePhrase] = []
    for index, piece in enumerate(pieces):
        if len(piece) != 1 or piece[0].is_known:
            phrases += piece
            continue
        text = piece[0].text
        last = phrases[-1] if phrases and phrases[-1].is_known else None
        following = next((other[0] for other in pieces[index + 1 : index + 2] if other), None)
        is_known_place = lexicon.listed(several_places(text, lexicon)[0], *KNOWN_PLACES)
        may_be_place = is_known_place or (text[:1].isupper() and not lexicon.resembles_term(text))
        if last and not text:
            last.years = last.years or piece[0].years
        elif last and lexicon.listed(text, "CandidateWord"):
            last.is_only_sought = True
        elif may_be_place and not last and following and following.title and not following.place:
            following.place = place_name(text, lexicon)
        elif last and last.place and is_known_place:
            phrases += [replace(last, place=place, years=piece[0].years) for place in several_places(text, lexicon)]
        elif last and not last.place and (is_known_place or (may_be_place and len(pieces) == 2)):
            last.place, last.years = place_name(text, lexicon), last.years or piece[0].years
        elif text:
            phrases += piece
    return phrases


def _piece(tokens: list[str], lexicon: Lexicon) -> list[TitlePhrase]:
    """The titles of a text that has no comma, each with the words up to the next."""
    titles: list[_FoundTitle] = []
    position = 0
    while position < len(tokens):
        follows_particle = position > 0 and _binds(tokens[position - 1], lexicon)
        if not follows_particle and (found := _title_at(tokens, position, lexicon, is_first=not titles)):
            titles.append(found)
            position = found.end
        else:
            position += 1
    if not titles:
        words, years = _without_years(tokens)
        is_sought = len(words) == 1 and _ends_in_candidate_word(words[0], lexicon)
        return [TitlePhrase(" ".join(words), function=words[0] if is_sought else "", years=years)]
    phrases: list[TitlePhrase] = []
    sharing: list[TitlePhrase] = []  # titles that "und" joins to the next, whose place is theirs too
    opening = tokens[: titles[0].start]
    if not _take_opening(titles[0].phrase, opening, lexicon):
        phrases.append(TitlePhrase(" ".join(opening), is_remark=True))
    next_starts = [found.start for found in titles[1:]] + [len(tokens)]
    for found, next_start in zip(titles, next_starts, strict=True):
        phrase, rest = found.phrase, tokens[found.end : next_start]
        is_joined = bool(rest) and all(lexicon.listed(word, "Conjunction") for word in rest)
        unread = _take_closing(phrase, rest, lexicon)
        if is_joined:
            sharing.append(phrase)
            continue
        for other in sharing:
            other.place, other.years = other.place or phrase.place, other.years or phrase.years
        for title in (*sharing, phrase):
            phrases += [replace(title, place=place) for place in several_places(title.place, lexicon)]
        sharing = []
        if unread:
            phrases.append(TitlePhrase(unread, is_remark=True))
    return phrases + sharing


def _binds(word: str, lexicon: Lexicon) -> bool:
    """After "von" or "des", a title is part of a place or a remark."""
    return lexicon.is_particle(word) and not lexicon.listed(word, "Conjunction")


def _ends_in_candidate_word(word: str, lexicon: Lexicon) -> bool:
    """As Kanonikatsbewerber does."""
    return any(
        word.endswith(label.lower()) and word[0].isupper() for label in lexicon.vocabulary.labels("CandidateWord")
    )


def _title_at(tokens: list[str], start: int, lexicon: Lexicon, is_first: bool) -> _FoundTitle | None:
    if found := term_at(tokens, start, lexicon, *TITLES):
        return _FoundTitle(TitlePhrase(" ".join(tokens[start : found.end]), found.word), start, found.end)
    for end in range(min(start + _LONGEST_FUNCTION, len(tokens)), start, -1):
        text = " ".join(tokens[start:end])
        if function := function_named(text, lexicon):
            return _FoundTitle(TitlePhrase(text, function=function), start, end)
    found = term_at(tokens, start, lexicon, *MARKERS, *DESIGNATIONS, "Address", "ForeignRank") if is_first else None
    if not found or start > 0:
        return None
    text = " ".join(tokens[: found.end])
    if found.word.is_a("ForeignRank"):
        return _FoundTitle(TitlePhrase(text, function=text), start, found.end)
    stands_alone = found.end == len(tokens)  # "St. Gallen" is no saint
    return _FoundTitle(TitlePhrase(text, found.word), start, found.end) if stands_alone else None


def _without_years(tokens: list[str]) -> tuple[list[str], str]:
    """The other words, and the longest run of words that is a date."""
    if any(character.isdigit() for token in tokens for character in token):
        for length in range(min(len(tokens), _LONGEST_DATE), 0, -1):
            for start in range(len(tokens) - length + 1):
                text = " ".join(token.strip("()") for token in tokens[start : start + length]).rstrip(":")
                if not numbering.is_numbering(tokens[start]) and is_date_text(text):
                    return tokens[:start] + tokens[start + length :], text
    return tokens, ""


def _take_opening(phrase: TitlePhrase, tokens: list[str], lexicon: Lexicon) -> bool:
    """Read what stands before a title, and tell whether all of it was understood."""
    words, phrase.years = _without_years(tokens)
    phrase.is_only_sought = any(lexicon.listed(word, "CandidateWord") for word in words)
    # "12. Abt" is the twelfth in the list, and not the twelfth of his name.
    words = [
        word
        for word in words
        if not (lexicon.listed(word, "CandidateWord", "TitleAttribute") or numbering.is_numbering(word))
    ]
    phrase.place = place_of_adjective(" ".join(words), lexicon)
    return bool(phrase.place) or not words


def _opens_place(tokens: list[str], lexicon: Lexicon) -> bool:
    """The "v." of "Bf. v. Freising" is no numbering."""
    return lexicon.is_particle(tokens[0]) and len(tokens) > 1 and not tokens[1].startswith("(")


def _take_closing(phrase: TitlePhrase, tokens: list[str], lexicon: Lexicon) -> str:
    """Read what follows a title, and give back what was not understood."""
    tokens = list(tokens)
    if tokens and re.fullmatch(r"(?:[0-9]{1,2}|[IVXLC]+|[ivx]+)\.?", tokens[0]) and not _opens_place(tokens, lexicon):
        phrase.numbering = tokens.pop(0)
    words, years = _without_years(tokens)
    phrase.years = years or phrase.years
    while words and lexicon.listed(words[-1], "Conjunction", "TitleAttribute"):
        words.pop()
    if words and lexicon.listed(words[-1].strip("()"), "CandidateWord"):
        phrase.is_only_sought = True
        words.pop()
    if len(words) == 1 and words[0].startswith("("):
        inner, years = _without_years([word for word in _TOKEN.findall(words[0][1:-1]) if word != ";"])
        phrase.years = years or phrase.years
        phrase.place = " ".join(inner).replace(" ,", ",").strip(" ,")
        return ""
    if not words:
        return ""
    text = " ".join(words)
    if place := place_of_adjective(text.replace("’", "'"), lexicon):
        phrase.place = place
        return ""
    unread = []
    if words[-1].startswith("(") and (words[-1].islower() or lexicon.word(words[-1][1:-1]) or "?" in words[-1]):
        unread = [words.pop()]
    while len(words) > 1 and words[0].islower() and not lexicon.opens_with_particle(" ".join(words)):
        unread.append(words.pop(0))  # patriarche jacobite d'Antioche
    place = place_name(" ".join(words), lexicon)
    is_genitive = words[:1] == ["des"] and len(words) == 2 and not lexicon.listed(place, *KNOWN_PLACES)
    if not place[:1].isupper() or is_genitive:
        return text
    phrase.place = " ".join(words)
    return " ".join(unread)
