"""What a line that is no field may be: a page number, somebody's words, or a part of a damaged field."""

import re

_WRAPPED_WIDTHS = range(60, 130)
_PAGE = r"(?:(?:Seite|Page|S\.|p\.) ?)?\d{1,3}(?: ?(?:von|of|/) ?\d{1,4})?"
_PLAIN_PAGE = re.compile(_PAGE, re.IGNORECASE)
_FRAMED_PAGE = re.compile(rf"[-–—]+ ?{_PAGE} ?[-–—]+|\[{_PAGE}\]", re.IGNORECASE)
_BARE_TAG = re.compile(r"0\d\d|[1457](?:00|1[01]|30|5[01])|548|667|67\d|680")
_TAG = rf"{_BARE_TAG.pattern}|0\d\d[A-Z@]"
_LIKE_A_FIELD = re.compile(
    r"[$ƒ‡ǂ]\w|\|\w |^_[0-9a-z]|!\d+X?!"  # a subfield or a link
    r"|^=?(?=\w{0,2}\d)(?:\w{3}|\d\d|0\d{3}|\d{3}[A-Z@])(?: (?!.*:$)|$)|^\d{3}[^\W\d]|^=\w{3} "  # nearly a tag
    r"|^\d{5}[a-z]{2}|^\d{7,} \w{3}|^T[bfgnpsu][1-7z]e?$"  # a leader, a system number or a record type
    rf"|^(?:[^\w\s]{{1,2}} ?|\d{{1,2}}[.)] |(?:Feld|Field) )(?:{_TAG})[^\w\s]{{0,2}} +[^\s–—-]"  # in a list
    rf"|^(?:{_TAG})(?: ?[:=;] ?|[.,)] )\S|: [1457]00 [\w-]+, \w"  # with punctuation, or after a label
)
_REGARDS = "(?:gr(?:ü|ue|u)(?:ß|ss)(?:en?)?|regards|wishes)"
_FAREWELL = re.compile(
    r"--$|(?:danke|thanks|thank you|(?:vielen|besten|herzlichen) dank)\b"
    rf"|{_REGARDS}(?:[,.!]?$| aus | und )|(?:mit )?(?:\w+e[nmr]?|best|kind|warm|with \w+) {_REGARDS}\b"
    r"|(?:cheers|sincerely|yours|best|herzlichst?|hochachtungsvoll|cordialement)(?: \w+ly)?[,.!]?$"
    r"|(?-i:[LVB]G|M[fF]G)\b|(?:gesendet )?von meinem \w+|sent from my ",
    re.IGNORECASE,
)
_GREETING_OR_CAPTION = re.compile(
    r"(?:Hallo|Hello|Hi|Dear|Liebe[rs]?|Sehr geehrte[rs]?|Guten \w+|Moin)\b.*[,!]$"
    r"|(?:Beispiel|Datensatz|Normdatensatz|Satz|Abbildung|Abb\.|Tabelle|Fall|Example|Record|Figure|Fig\.) ?\d"
    r"|(?:Beispiel|Datensatz|Example|Record|Von|From|Betreff|Subject|PS|P\.S\.):"
    r"|(?:[A-ZÄÖÜ\d][\w.]* )(?:\w+ )?(?:Beispiel|Datensatz|Normdatensatz|[Ee]xample|[Rr]ecord)\.?$"
    r"|-+ ?\w[\w ]+-+$|[^a-zäöü].*:$"
)
_SENTENCE = re.compile(r"[A-ZÄÖÜ]\w*,?(?: \S+)+[.?!]$")
_WORD_OF_A_LETTER = re.compile(
    r"\b(?:ich|wir|Sie|Ihnen|du|mir|uns|bitte|hier|das ist|ist das|anbei|we|you|please|here|this is)\b|^I |[?!]$",
    re.IGNORECASE,
)
_WORD_OF_AN_ASIDE = re.compile(
    r"\b(?:ich|wir|bitte|hier|anbei|noch|nächsten?|folgenden?|we|you|please|here|another|next)\b|[?!]$"
)
_UNFINISHED = re.compile(r"(?:[,;:(/]|[$ƒ‡ǂ]\w| \|\w|\b(?:S\.|Bd\.|Nr\.|von|vom|der|des|und|zu|de|of|the|and))$")


def may_wrap(line: str) -> bool:
    """Only a note that fills its line runs on into the next."""
    return len(line) in _WRAPPED_WIDTHS and line.lstrip()[:1] == "6"


def is_page_number(line: str, above: str) -> bool:
    """`above` is the line directly above, whose rest a number may be. It is empty if there is none."""
    if _FRAMED_PAGE.fullmatch(line):
        return True
    if not _PLAIN_PAGE.fullmatch(line):
        return False
    if not above:
        return not line.startswith("0")
    ends_in_hyphen = above.endswith("-") and len(line) == 3 and line.isdigit()
    return not (_BARE_TAG.fullmatch(line) or may_wrap(above) or _UNFINISHED.search(above) or ends_in_hyphen)


def is_like_a_field(line: str) -> bool:
    return bool(_LIKE_A_FIELD.search(line))


def is_farewell(line: str) -> bool:
    return bool(_FAREWELL.match(line)) and not line[0].islower()


def is_aside(line: str, above: str) -> bool:
    """Whether a line after an empty one is a writer's own words, although it may open in lower case."""
    if is_like_a_field(line) or _UNFINISHED.search(above) or may_wrap(above):
        return False
    return line.endswith(":") or (len(line.split()) > 2 and bool(_WORD_OF_AN_ASIDE.search(line)))


def is_talk(line: str, above: str = "") -> bool:
    """Whether the line is plainly a writer's own words, and so not the rest of the field `above`."""
    if is_like_a_field(line) or _UNFINISHED.search(above):
        return False
    if is_farewell(line):
        return True
    if _GREETING_OR_CAPTION.match(line):
        return not may_wrap(above) or len(line.split()) <= 3
    is_below_a_note = above.lstrip("=").startswith(("6", "050"))
    return not is_below_a_note and bool(_SENTENCE.match(line) and _WORD_OF_A_LETTER.search(line))


def stands_alone(paragraph: list[str], last_field: str, is_double_spaced: bool) -> bool:
    """Whether lines that an empty line parts from a record are surely no part of it."""
    if any(map(is_like_a_field, paragraph)):
        return False
    if is_talk(paragraph[0], last_field if is_double_spaced else "") or paragraph[-1].endswith("?"):
        return True
    if is_aside(paragraph[0], last_field):
        return True
    return not (is_double_spaced or _UNFINISHED.search(last_field) or paragraph[0][0].islower())
