"""When someone lived, and whether two such lives can be one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from gndld.matching.evidence import Against, Evidence
from gndld.matching.years import WIDEST_NEAR, Span, span_of
from gndld.model import dates
from gndld.model.record import LIFE_DATE_CODES, Date

_LONGEST_LIFE = 110
_FAR = 40  # years beyond the tolerance, from which a doubt is a contradiction
_CIRCA_YEARS = 5
_END_OF_ANTIQUITY = 600
# Before which year sources differ by how many years on a birth, and on a death.
_TOLERANCES = ((_END_OF_ANTIQUITY, 20, 20), (1500, 10, 2), (1700, 2, 1))
_CLOSE = 2  # years


@dataclass
class Life:
    born: Span | None = None
    died: Span | None = None
    alive: Span | None = None  # at some time in it

    def spans(self) -> list[Span]:
        return [span for span in (self.born, self.died, self.alive) if span]

    @property
    def is_ancient(self) -> bool:
        return any(span.first < _END_OF_ANTIQUITY for span in self.spans())

    def add(self, coded: Iterable[Date]) -> None:
        for date in coded:
            if date.code == "datu":
                continue
            is_uncertain = bool(date.approximate)
            parted = dates.unfold(date.code, date.approximate) if is_uncertain else date
            if date.code in LIFE_DATE_CODES and (parted.start or parted.end):
                self.born = _closer(self.born, span_of(parted.start, is_uncertain))
                self.died = _closer(self.died, span_of(parted.end, is_uncertain))
            else:
                self.alive = self.alive or span_of(dates.fold(date))


def _closer(known: Span | None, new: Span | None) -> Span | None:
    return new if new and (new.day or not known) else known


def tolerance(event: str, *spans: Span) -> int:
    """By how many years two sources may differ on "born" or "died" and still mean one person."""
    year = min(span.first for span in spans)
    births, deaths = next(((births, deaths) for end, births, deaths in _TOLERANCES if year < end), (0, 0))
    return (births if event == "born" else deaths) + _CIRCA_YEARS * any(span.is_uncertain for span in spans)


def compare_lives(wanted: Life, held: Life) -> list[Evidence]:
    found = [
        _compare_event(event, ours, theirs)
        for event, ours, theirs in (("born", wanted.born, held.born), ("died", wanted.died, held.died))
        if ours and theirs
    ]
    if any(evidence.against is Against.CONTRADICTION for evidence in found):
        return found
    if clash := next(_clashes(wanted, held), None) or next(_clashes(held, wanted), None):
        return [*found, clash]
    if not found and wanted.spans() and held.spans():
        ours, theirs = _whole(wanted), _whole(held)
        if ours.gap(theirs) <= WIDEST_NEAR:
            # Of many ancient people, no more than the century is known.
            found.append(Evidence("lived at the same time", 1.5 if held.is_ancient else 0.5))
    return found


def _whole(life: Life) -> Span:
    return Span(min(span.first for span in life.spans()), max(span.last for span in life.spans()), "")


def _compare_event(event: str, ours: Span, theirs: Span) -> Evidence:
    gap = ours.gap(theirs)
    allowed = tolerance(event, ours, theirs)
    differs = f"{event} {theirs.text}, not {ours.text}"
    if gap > allowed:
        # Where years are well known, a few of them are a contradiction already.
        is_far = gap > allowed + min(_FAR, 4 * allowed + 5)
        return Evidence(differs, against=Against.CONTRADICTION if is_far else Against.DOUBT)
    if ours.is_vague or theirs.is_vague:
        return Evidence(f"{event} {theirs.text}, which fits {ours.text}", 0.5)
    if not ours.first == ours.last == theirs.first == theirs.last:
        is_close = gap <= _CLOSE or theirs.first < _END_OF_ANTIQUITY
        return Evidence(f"{event} {theirs.text}, near {ours.text}", 1 if is_close else 0.5)
    if ours.day and theirs.day:
        if ours.day == theirs.day:
            return Evidence(f"{event} {theirs.text}", 3)
        if not allowed:
            return Evidence(differs, against=Against.DOUBT)
    return Evidence(f"{event} {theirs.text}", 2)


def _clashes(one: Life, other: Life) -> Iterator[Evidence]:
    """Dates of different events that no one life can hold."""
    for early_event, early, late_event, late in (
        ("born", one.born, "died", other.died),
        ("born", one.born, "alive", other.alive),
        ("alive", one.alive, "died", other.died),
        ("alive", one.alive, "alive", other.alive),
    ):
        if not (early and late):
            continue
        allowed = _LONGEST_LIFE if early_event == late_event else tolerance("born", early, late)
        excess = max(early.first - late.last - allowed, late.first - early.last - _LONGEST_LIFE)
        # Someone of the 13th century did not die late in the 14th.
        outlives_century = (early_event, late_event) == ("alive", "died") and early.is_vague and "Jh" in early.text
        if excess > 0 or (outlives_century and late.first - early.last > WIDEST_NEAR):
            reason = f"{early_event} {early.text} does not go with {late_event} {late.text}"
            yield Evidence(reason, against=Against.CONTRADICTION if excess > allowed else Against.DOUBT)
