"""All that one cell says of a person: "Konrad I. von Querfurt", "Cyrille (saint, 0376?-0444)".

The result holds the name both as a personal name and as a surname form. Which of them makes the heading depends on
titles and dates that the cell may not have.
"""

import re
from dataclasses import dataclass, field, replace

from gndld.model.record import Name
from gndld.model.vocabulary import TITLES
from gndld.names import numbering
from gndld.names.date_words import is_date_text, month_number
from gndld.names.forms import spaced_initials
from gndld.names.heading import read_literal
from gndld.names.lexicon import MARKERS, Form, Lexicon
from gndld.names.places import KNOWN_PLACES
from gndld.names.reading import is_initial, split_prefix
from gndld.names.running import GLUED_ABBREVIATION, opens_name
from gndld.names.segments import split_at_commas, term_at
from gndld.names.title_phrases import TitlePhrase, read_titles

_BRACKETS = re.compile(r" ?(?:\(([^()]*)\)|\[([^\[\]]*)\])")
_CLOSING_DATES = re.compile(r" (?:[0-9]{3,4} ?[-–] ?(?:[0-9]{3,4})?|[-–†*] ?[0-9]{3,4}|[0-9]{4})$")
_ORDER_LETTERS = re.compile(r"O\.? ?(?:[A-Z][a-z]{0,5}\. ?){1,4}|O[A-Z]{2,4}[a-z]{0,4}\.?")
_MOST_WORDS = 40


@dataclass
class WholeName:
    personal: str = ""
    numbering: str = ""
    byname: str = ""  # what follows the personal name: "von Querfurt", "Barbarossa", "Kasper"
    surname_form: Name | None = None  # the same words read the other way, if they can be
    is_inverted: bool = False  # the cell has it as "Surname, Forename"
    titles: list[TitlePhrase] = field(default_factory=list)  # with markers, designations and forms of address
    order: str = ""
    dates: str = ""
    remarks: list[str] = field(default_factory=list)  # what is none of these

    @property
    def in_direct_order(self) -> str:
        return f"{self.personal} {self.byname}".strip()

    def take_inverted(self, form: Name) -> None:
        """Both readings of a name that is given as a surname form. Only the personal name takes a numbering."""
        self.personal, self.numbering = form.forename, form.numbering
        self.byname = f"{form.prefix} {form.surname}".strip()
        self.surname_form = replace(form, numbering="")
        self.is_inverted = True


def read_whole_name(text: str, lexicon: Lexicon, may_end_in_dates: bool = True) -> WholeName:
    whole = WholeName()
    text = " ".join(text.split())
    if len(text.split()) > _MOST_WORDS:
        return WholeName(personal=text)
    bare = spaced_initials(_without_order(text, whole, lexicon))
    unbracketed = _pieces(_unglued(_BRACKETS.sub("", bare), lexicon))
    if not unbracketed:  # "[Anonymus] OSB"
        return WholeName(personal=text)
    bracketed = [piece for match in _BRACKETS.finditer(bare) for piece in _pieces(match[1] or match[2] or "")]
    first, *further = unbracketed
    words = first.split()
    cut = next((index for index in range(1, len(words)) if _ends_name(words, index, lexicon)), len(words))
    if cut < len(words) and (may_end_in_dates or not _is_phrase(words[:cut], lexicon)):
        whole.remarks.append(", ".join([" ".join(words[cut:]), *further]))
        first, further = " ".join(words[:cut]), []
    if may_end_in_dates and not _is_phrase(first.split(), lexicon, digits_count=False):
        first = _without_closing_dates(first, whole)
    if further and _is_inverted(first, further, lexicon):
        forenames = further.pop(0)
        _read_inverted(first, _without_closing_dates(forenames, whole), whole, lexicon)
    elif _is_phrase(first.split(), lexicon):
        whole.personal = first
    else:
        _read_direct(first.split(), whole, lexicon)
    _read_additions(further, whole, lexicon, may_hold_byname=True)
    _read_additions(bracketed, whole, lexicon, may_hold_byname=False)
    return whole


def split_name_parts(surname: str, forename: str, lexicon: Lexicon) -> Name:
    """The surname form of two cells, either of which may hold the prefix. The second may end in a numbering."""
    surname, _, postponed = surname.partition(", ")
    if postponed and not all(map(lexicon.is_particle, postponed.split())):
        surname, postponed = f"{surname}, {postponed}", ""
    words = surname.split()
    start = next((index for index, word in enumerate(words) if not lexicon.is_particle(word)), 0)
    given, prefix = split_prefix(forename.split(), lexicon)
    prefix = " ".join(filter(None, (prefix, postponed, *words[:start])))
    given, number = numbering.split_off(given, is_titled=bool(prefix) or given.endswith(" I."))
    if number and not numbering.normalise(number):
        given, number = f"{given} {number}", ""
    return Name(surname=" ".join(words[start:]), forename=given, prefix=prefix, numbering=numbering.normalise(number))


def is_order_letters(text: str, lexicon: Lexicon) -> bool:
    return lexicon.is_order(text) or _ORDER_LETTERS.fullmatch(text) is not None


def _unglued(text: str, lexicon: Lexicon) -> str:
    """With a space after the abbreviation in "St.Proba"."""
    return GLUED_ABBREVIATION.sub(lambda match: f"{match[1]} " if lexicon.word(match[1]) else match[1], text)


def _pieces(text: str) -> list[str]:
    return [piece for part in text.split(";") for piece in split_at_commas(part)]


def _opens_remark(word: str, lexicon: Lexicon) -> bool:
    return word in lexicon.vocabulary.labels("RemarkOpening") or word == "/"


def _ends_name(words: list[str], index: int, lexicon: Lexicon) -> bool:
    word = words[index]
    if lexicon.listed(word, "TitleAttribute") and index + 1 < len(words):  # Apostolischer Vikar
        return not term_at(words, index + 1, lexicon, *TITLES) or word.islower()
    is_month = index > 1 and len(word) > 5 and month_number(word) and not lexicon.is_forename(word)
    return _opens_remark(word, lexicon) or bool(is_month)


def _without_closing_dates(text: str, whole: WholeName) -> str:
    match = _CLOSING_DATES.search(text)
    if not match:
        return text
    dates = match[0].strip()
    if dates.lstrip(" -–").isdigit():  # a year alone does not say of what
        whole.remarks.append(dates)
    else:
        whole.dates = dates
    return text[: match.start()]


def _is_phrase(words: list[str], lexicon: Lexicon, digits_count: bool = True) -> bool:
    """As "Meister des Aachener Altars", "The Writer of it" and "50 Cent" are."""
    if words[0] in lexicon.vocabulary.labels("Article", "NotnameHead", "PhraseOpening") or words[0][0].isdigit():
        return True
    has_date = any(re.search("[0-9]{3}", word) for word in words) or is_date_text(" ".join(words[-2:]))
    return digits_count and has_date and not _title_start(words, lexicon)


def _is_inverted(first: str, further: list[str], lexicon: Lexicon) -> bool:
    second = further[0]
    words = first.split()
    is_order = is_order_letters(second, lexicon) and (len(words) > 1 or lexicon.is_forename(first))
    if is_date_text(second) or is_order or numbering.is_plain_numbering(second):
        return False
    is_full_name = len(words) > 1 and lexicon.is_forename(words[0]) and not lexicon.is_forename(second.split()[0])
    if is_full_name or not second[0].isupper() or _title_start(words, lexicon):
        return False
    if not lexicon.is_forename(second.split()[0]) and term_at(second.split(), 0, lexicon, *TITLES, *MARKERS):
        return False
    return bool(read_literal(", ".join([first, *further]), lexicon.vocabulary)[0].name.surname)


def _read_inverted(surname: str, forenames: str, whole: WholeName, lexicon: Lexicon) -> None:
    words = forenames.split()
    for index in range(1, len(words)):
        if found := term_at(words, index, lexicon, *TITLES):  # Galen, Clemens August Graf von
            whole.titles.append(TitlePhrase(" ".join(words[index : found.end]), found.word))
            words = words[:index] + words[found.end :]
            break
    whole.take_inverted(split_name_parts(surname, " ".join(words), lexicon))


def _without_order(text: str, whole: WholeName, lexicon: Lexicon) -> str:
    """The letters of an order end the name. In "Müller, S.J." they are initials."""
    words = text.split()
    for index, word in enumerate(words[1:], 1):
        letters = word.rstrip(",")
        are_initials = re.fullmatch(r"(?:[A-Z]\.)+", letters)
        follows_comma = words[index - 1].endswith(",")
        if are_initials and index == 1 and not (follows_comma and lexicon.is_forename(words[0].rstrip(","))):
            continue
        is_unlisted = are_initials and len(letters) > 4 and follows_comma and lexicon.is_particle(words[index - 2])
        if is_order_letters(letters, lexicon) or is_unlisted:
            whole.order = letters
            name = " ".join(words[:index]).rstrip(",")
            rest = " ".join(words[index + 1 :])
            if _BRACKETS.sub("", name).count("(") or not rest:
                return f"{name} {rest}".strip()
            return f"{name} {rest}" if rest.startswith("(") else f"{name} ({rest.replace('(', ', ').replace(')', '')})"
    return text


def _read_direct(words: list[str], whole: WholeName, lexicon: Lexicon) -> None:
    while len(words) > 1 and (words[-1] in ("?", "†") or lexicon.listed(words[-1], "Conjunction")):
        whole.remarks.append(words.pop())
    while found := term_at(words, 0, lexicon, *TITLES, *MARKERS, "Address", "Apostle"):
        if not opens_name(words[found.end :], lexicon) or lexicon.is_forename(words[0]):  # Regina, Don
            break
        whole.titles.append(TitlePhrase(" ".join(words[: found.end]), found.word))
        words = words[found.end :]
    words = _without_closing_marker(words, whole, lexicon)
    if start := _title_start(words, lexicon):
        words = _without_title(words, start, whole, lexicon)
    end = _end_of_forenames(words, lexicon)
    forenames, rest = words[:end], words[end:]
    if rest and (number := _numbering(rest[0], is_last=len(rest) == 1, lexicon=lexicon)):
        if len(rest) > 1 and lexicon.is_forename(rest[1]):  # Gustav IV. Adolf
            end += 1 + _end_of_forenames(rest[1:], lexicon)
            whole.personal, whole.byname = " ".join(words[:end]), " ".join(words[end:])
            return
        whole.numbering, rest = number, rest[1:]
    elif len(rest) > 1 and (number := _numbering(rest[-1], is_last=True, lexicon=lexicon)):
        whole.numbering, rest = number, rest[:-1]  # Konrad von Hochstaden II.
    whole.personal, whole.byname = " ".join(forenames), " ".join(rest)
    whole.surname_form = _surname_form(forenames, rest, lexicon, is_numbered=bool(whole.numbering))


def _without_closing_marker(words: list[str], whole: WholeName, lexicon: Lexicon) -> list[str]:
    """Kilian for "Kilian hl."."""
    word = lexicon.word(words[-1])
    if len(words) > 1 and word and word.is_a(*MARKERS) and word.form is Form.ABBREVIATED:
        whole.titles.append(TitlePhrase(words[-1], word))
        return words[:-1]
    return words


def _title_start(words: list[str], lexicon: Lexicon) -> int:
    """Where a title begins after the name; 0 if none does. A last word such as König may be the surname."""
    for index in range(1, len(words)):
        found = term_at(words, index, lexicon, *TITLES)
        if not found or lexicon.is_particle(words[index - 1]):
            continue
        is_other_word = found.word.form is not Form.STANDARD and lexicon.is_forename(words[index])
        is_last = found.end == len(words) == index + 1
        follows_whole_name = numbering.is_plain_numbering(words[index - 1]) or (
            index > 1 and not lexicon.may_be_forename(words[index - 1]) and not is_initial(words[index - 1])
        )
        if not is_other_word and (not is_last or follows_whole_name):
            return index
    return 0


def _without_title(words: list[str], start: int, whole: WholeName, lexicon: Lexicon) -> list[str]:
    name, phrase = words[:start], words[start:]
    word, end = term_at(phrase, 0, lexicon, *TITLES) or (None, 0)
    has_family = any(map(lexicon.is_particle, name))
    opens_place = lexicon.opens_with_particle(" ".join(phrase[end:]))
    is_rank = word is not None and word.is_a("RankOfSurnameForms")
    is_numbered = any(map(numbering.is_plain_numbering, name))
    name_goes_on = phrase[end:] and not lexicon.listed(phrase[end], "Conjunction") and (is_rank or not opens_place)
    if name_goes_on and not (has_family or is_numbered):  # Graf von Elz, Kardinal Marx
        whole.titles.append(TitlePhrase(" ".join(phrase[:end]), word))
        return name + phrase[end:]
    _add_titles(read_titles(" ".join(phrase), lexicon), whole)
    is_house = word is not None and word.is_a("SecularTitle") and opens_place and not has_family
    return name + phrase[end:] if is_house and len(phrase) == end + 2 else name


def _end_of_forenames(words: list[str], lexicon: Lexicon) -> int:
    """The first word is one in any case. Before a numbering, every word is."""
    for index in range(1, len(words)):
        if lexicon.is_particle(words[index]):
            break
        if _numbering(words[index], is_last=index == len(words) - 1, lexicon=lexicon):
            return index
    end = 1
    while end < len(words) and (lexicon.may_be_forename(words[end]) or is_initial(words[end])):
        end += 1
    # In "Franz Fidelius von Stein" a Latin word is a forename, and in "Paulus Diaconus" an epithet.
    if end + 1 < len(words) and lexicon.has_classical_ending(words[end]) and lexicon.is_particle(words[end + 1]):
        end += 1
    return end


def _numbering(word: str, is_last: bool, lexicon: Lexicon) -> str:
    """In its right form; empty if the word is none. Malcolm X keeps his letter until a title shows a numbering."""
    for ending in lexicon.vocabulary.labels("OrdinalEnding"):
        if word == f"I{ending}" and ending.endswith(("er", "re")):  # Basile Ier
            return "I."
    if re.fullmatch("l{2,3}", word):  # typed for III
        word = "I" * len(word)
    if not numbering.is_numbering(word) or (is_last and word in ("V", "X", "V.", "X.")):
        return ""
    if word[0].isdigit() and not is_last and not word.endswith("."):
        return ""
    return numbering.normalise(word)


def _surname_form(forenames: list[str], rest: list[str], lexicon: Lexicon, is_numbered: bool) -> Name | None:
    if not rest and not is_numbered:  # Walter Kasper
        forenames, rest = forenames[:-1], forenames[-1:]
    if not (forenames and rest) or is_initial(rest[-1]) or numbering.is_numbering(rest[-1]):
        return None
    links = lexicon.vocabulary.labels("Particle", "FamilyNameLink")
    is_article = rest[0].islower() and rest[0].capitalize() in lexicon.vocabulary.labels("Article", "PhraseOpening")
    if is_article or not rest[-1].strip("dl'’")[:1].isupper():
        return None  # Karl der Große
    if any(word.islower() and word not in links for word in rest):
        return None
    has_link = any(word in links or word[:2] in ("d'", "d’") for word in rest)
    if len(rest) > 1 and not has_link and not is_numbered:
        forenames, rest = forenames + rest[:-1], rest[-1:]  # a middle name
    return split_name_parts(" ".join(rest), " ".join(forenames), lexicon)


def _read_additions(pieces: list[str], whole: WholeName, lexicon: Lexicon, may_hold_byname: bool) -> None:
    """What stands after a comma or in brackets."""
    for_titles = []
    for index, piece in enumerate(pieces):
        if _opens_remark(piece.split()[0], lexicon) and not is_date_text(piece):
            whole.remarks.append(piece)
        elif numbering.is_numbering(piece) and numbering.normalise(piece) and not whole.numbering:
            whole.numbering = numbering.normalise(piece)
        elif is_date_text(piece):
            whole.dates = f"{whole.dates}, {piece}" if whole.dates else piece
        elif is_order_letters(piece, lexicon) and not whole.order:
            whole.order = piece
        elif index == 0 and not whole.byname and _is_byname(piece, pieces[1:], lexicon, may_hold_byname):
            whole.byname, whole.surname_form = piece, None
        else:
            for_titles.append(piece)
    _add_titles(read_titles(", ".join(for_titles), lexicon), whole)


def _is_byname(piece: str, following: list[str], lexicon: Lexicon, follows_comma: bool) -> bool:
    if lexicon.opens_with_particle(piece):
        return True
    if not follows_comma or any(phrase.is_known for phrase in read_titles(piece, lexicon)):
        return False
    takes_place = any(phrase.title for phrase in read_titles("".join(following[:1]), lexicon))
    return piece.isalpha() and not takes_place and not lexicon.listed(piece, *KNOWN_PLACES)


def _add_titles(phrases: list[TitlePhrase], whole: WholeName) -> None:
    whole.titles += [phrase for phrase in phrases if phrase.is_known]
    whole.remarks += [phrase.text for phrase in phrases if not phrase.is_known]
