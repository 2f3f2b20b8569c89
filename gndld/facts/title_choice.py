"""Which of a person's titles make the heading (RDA 9.4.1.6-8, EH-P-09)."""

from dataclasses import dataclass

from gndld.facts.person import IMPERIAL, PROTESTANT, Person, Title

_CHURCH = "RDA 9.4.1.7, EH-P-09"


@dataclass(frozen=True)
class Choice:
    titles: list[Title]  # the first gives numbering and place
    reason: str
    why_not_others: str
    keeps_epithet: bool = False
    shows_place: bool = True


def highest(titles: list[Title]) -> list[Title]:
    """The title of the highest rank, and among equals the last held; none of none."""
    return [max(reversed(titles), key=lambda title: title.term.rank)] if titles else []


def choose_titles(person: Person) -> Choice:
    def held(*kinds: str) -> list[Title]:
        return [title for title in person.titles if title.term.is_a(*kinds)]

    secular, cardinal = highest(held("SecularTitle")), highest(held("CardinalTitle"))
    sees = [title for title in held("ChurchTitle") if not title.term.is_a("CardinalTitle")]
    if held("PapalTitle"):
        reason = "a pope has only his numbering and this title (RDA 9.4.1.6)"
        return Choice(
            highest(held("PapalTitle")), reason, "a pope has no further title (RDA 9.4.1.6)", shows_place=False
        )
    if PROTESTANT in person.status:
        reason = "a protestant prince has the highest secular title (EH-P-09)"
        return Choice(secular, reason, reason)
    if sees and (IMPERIAL in person.status or held("ElectorTitle") or any(title.term.normalised for title in sees)):
        reason = f"an imperial prince keeps all highest titles, normalised ({_CHURCH})"
        titles = highest(sees) + highest(held("ElectorTitle")) + cardinal
        return Choice(
            titles, reason, f"an imperial prince keeps only the highest see title, Kurfürst and Kardinal ({_CHURCH})"
        )
    if cardinal:
        reason = f"a cardinal has only this title ({_CHURCH})"
        return Choice(
            cardinal, reason, f"a cardinal who is no imperial prince has no further title ({_CHURCH})", True, False
        )
    if clerical := highest(held("ChurchTitle", "ReligiousTitle")):
        term = clerical[0].term
        if term.is_a("FollowsSecularTitle"):
            reason = "a supreme patriarch has the secular title, then the religious one (RDA F.10.1.4.3)"
            return Choice(secular + clerical, reason, "only the highest titles count (RDA F.10.1.4.3)")
        source = _CHURCH if term.is_a("ChurchTitle") else "RDA 9.4.1.8"
        reason = f"the highest religious title, and among equals the last held ({source})"
        return Choice(
            clerical,
            reason,
            f"{term.label} ranks higher or was held later ({source})",
            shows_place=not term.is_a("LamaTitle"),
        )
    reason = "a ruler with no church title has the highest secular one (RDA 9.4.1)"
    return Choice(secular, reason, reason, keeps_epithet=not secular)
