"""Which of a person's titles make the heading (RDA 9.4.1.6-8, EH-P-09)."""

from dataclasses import dataclass

from gndld.facts.person import IMPERIAL, PROTESTANT, Person, Title

_CHURCH = "RDA 9.4.1.7, EH-P-09"
_LOWEST_RULER = 42  # the rank of a Burggraf


@dataclass(frozen=True)
class Choice:
    titles: list[Title]  # the first gives numbering and place
    reason: str
    why_not_others: str
    keeps_epithet: bool = False
    shows_place: bool = True
    is_cardinal: bool = False  # and no imperial prince


def highest(titles: list[Title]) -> list[Title]:
    """The title of the highest rank, and among equals the last held. A list, as there may be none."""
    return [max(reversed(titles), key=lambda title: title.term.rank)] if titles else []


def is_ruler(title: Title) -> bool:
    """Whether it is that of a ruler or a member of a ruling house, as opposed to a rank of nobility."""
    return title.term.is_a("SecularTitle") and title.term.rank >= _LOWEST_RULER


def choose_titles(person: Person) -> Choice:
    def held(*kinds: str) -> list[Title]:
        return [title for title in person.titles if title.term.is_a(*kinds)]

    secular = highest(held("SecularTitle"))
    cardinal = highest(held("CardinalTitle"))
    sees = [title for title in held("ChurchTitle") if not title.term.is_a("CardinalTitle")]
    if papal := highest(held("PapalTitle")):
        return Choice(
            papal,
            reason="a pope has only his numbering and this title (RDA 9.4.1.6)",
            why_not_others="a pope has no further title (RDA 9.4.1.6)",
            shows_place=False,
        )
    if PROTESTANT in person.status:
        reason = "a protestant prince has the highest secular title (EH-P-09)"
        return Choice(secular, reason=reason, why_not_others=reason)
    if sees and (IMPERIAL in person.status or held("ElectorTitle") or any(title.term.normalised for title in sees)):
        return Choice(
            highest(sees) + highest(held("ElectorTitle")) + cardinal,
            reason=f"an imperial prince keeps all highest titles, normalised ({_CHURCH})",
            why_not_others=f"an imperial prince keeps only the highest see title, Kurfürst and Kardinal ({_CHURCH})",
        )
    if cardinal:
        return Choice(
            cardinal,
            reason=f"a cardinal has only this title ({_CHURCH})",
            why_not_others=f"a cardinal who is no imperial prince has no further title ({_CHURCH})",
            keeps_epithet=True,
            shows_place=False,
            is_cardinal=True,
        )
    if clerical := highest(held("ChurchTitle", "ReligiousTitle")):
        return _clerical_choice(clerical[0], secular)
    reason = "a ruler with no church title has the highest secular one (RDA 9.4.1)"
    return Choice(secular, reason=reason, why_not_others=reason, keeps_epithet=not secular)


def _clerical_choice(title: Title, secular: list[Title]) -> Choice:
    if title.term.is_a("FollowsSecularTitle"):
        return Choice(
            [*secular, title],
            reason="a supreme patriarch has the secular title, then the religious one (RDA F.10.1.4.3)",
            why_not_others="only the highest titles count (RDA F.10.1.4.3)",
        )
    source = _CHURCH if title.term.is_a("ChurchTitle") else "RDA 9.4.1.8"
    return Choice(
        [title],
        reason=f"the highest religious title, and among equals the last held ({source})",
        why_not_others=f"{title.term.label} ranks higher or was held later ({source})",
        shows_place=not title.term.is_a("LamaTitle"),
    )
