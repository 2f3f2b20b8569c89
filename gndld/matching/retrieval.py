"""Gets the records that are worth weighing from the index. Every look-up is bounded, however common the name is."""

from collections.abc import Callable, Iterable

from rapidfuzz import process
from rapidfuzz.distance import OSA

from gndld.matching.lives import tolerance
from gndld.matching.profiles import NameForm, Profile
from gndld.matching.words import SHORTEST_WITH_SLIP, Speller, Word
from gndld.names.date_words import year_text
from gndld.store import folding
from gndld.store.reading import Indexed, StoreReader, Summary

_PER_LOOK_UP = 30  # records
_MOST_FORMS = 4
_MOST_GROUPS = 5  # words of one look-up
_MOST_SPELLINGS = 16  # of one word
_MOST_SLIPS = 6  # stems
_MOST_YEARS_APART = 2
_ALWAYS_TAKEN = 3  # records, however little they promise
_HOPELESS = 2.8  # behind the most promising record; about two years that differ
_MOST_REMEMBERED = 20_000

Group = list[str]  # any one of these words


class Spellings:
    """The words of a store that a word may stand for."""

    def __init__(self, reader: StoreReader, speller: Speller) -> None:
        self._reader = reader
        self._speller = speller
        self._known: dict[tuple[Word, bool], Group] = {}

    def of(self, word: Word, with_slips: bool = False) -> Group:
        if (word, with_slips) not in self._known:
            if len(self._known) > _MOST_REMEMBERED:
                self._known.clear()
            self._known[word, with_slips] = self._looked_up(word, with_slips)
        return self._known[word, with_slips]

    def _looked_up(self, word: Word, with_slips: bool) -> Group:
        if not word.text.isalpha():
            return [word.text]
        if not with_slips:
            return list(dict.fromkeys([word.text, word.joined, *self._closest(word, self._speller.stems(word))]))
        if len(word.stem) < SHORTEST_WITH_SLIP:
            return self.of(word)
        around = self._reader.stems_around(word.stem)
        near = process.extract(word.stem, around, scorer=OSA.distance, score_cutoff=1, limit=None)
        stems = sorted((stem for stem, _, _ in near), key=lambda stem: OSA.distance(word.text, stem))
        return list(dict.fromkeys([*self.of(word), *self._closest(word, stems[:_MOST_SLIPS])]))

    def _closest(self, word: Word, stems: list[str]) -> list[str]:
        """Each stem has its share, so that the many spellings of Jean leave room for Johannes."""
        share = max(3, _MOST_SPELLINGS // max(1, len(stems)))
        closest = []
        for stem in stems:
            words = self._reader.words_with_stem(stem)
            closest += sorted(words, key=lambda other: OSA.distance(word.text, other))[:share]
        return closest


class Pool:
    """The records that are found for one profile."""

    def __init__(
        self, reader: StoreReader, spellings: Spellings, wanted: Profile, takes_class: Callable[[str], bool]
    ) -> None:
        self._reader = reader
        self._spellings = spellings
        self._wanted = wanted
        self._takes_class = takes_class
        self._forms = wanted.forms[:_MOST_FORMS] + wanted.plain_forms[: 1 if wanted.forms else _MOST_FORMS]
        self._asked: dict[frozenset[tuple[str, ...]], bool] = {}
        self._found: dict[int, Indexed] = {}
        self._taken: set[int] = set()
        self._with_slips = False
        self._years = _years(wanted)
        extras = [word for words in (*wanted.places.values(), *wanted.epithets.values()) for word in words]
        self._extras = [spellings.of(word) for word in dict.fromkeys(extras[:_MOST_GROUPS])]
        self._numberings = sorted(word for number in wanted.numberings for word in folding.words(number))
        self.is_crowded = False  # the name has more bearers than are read
        self.is_complete = True  # no record that has the name and the other facts was left unread

    def gather(self) -> None:
        """The records that have all words of a name, in some spelling."""
        for index, form in enumerate(self._forms):
            groups = self._groups(form.core)
            if self._look_up(groups):
                is_cut_off = self._narrow(form, groups)
                if index == 0:
                    self.is_crowded = True
                    self.is_complete = not is_cut_off

    def widen(self) -> None:
        """Also those that have it with a slip of the pen, or have only its leading word."""
        self._with_slips = True
        for form in self._forms:
            groups = self._groups(form.core)
            if self._look_up(groups) and self._years:
                self._look_up([*groups, self._years])
            if len(groups) > 1 and (form.surname or form in self._wanted.forms):
                leading = self._groups(form.surname or form.core[:1])
                if self._look_up(leading):
                    for narrowing in filter(None, [self._years, *self._extras[:1]]):
                        self._look_up([*leading, narrowing])
                    if len(groups) > 2:
                        self._look_up(groups[:2])
            elif len(groups) > 2 and not self._found:
                self._look_up(sorted(groups, key=lambda group: -len(group[0]))[:2])

    def _groups(self, words: Iterable[Word]) -> list[Group]:
        whole = [word for word in words if len(word.text) > 1 or not word.text.isascii()]
        return [self._spellings.of(word, self._with_slips) for word in whole[:_MOST_GROUPS]]

    def _narrow(self, form: NameForm, groups: list[Group]) -> bool:
        """For a common name, asks for it together with the other facts. Tells whether each look-up was cut off."""
        narrowed: list[list[Group]] = []
        if words := folding.words(form.text):
            whole_name = [folding.name_key(words)]
            narrowed.append([whole_name])
        exact_years = _years(self._wanted, most_apart=0)
        if exact_years:
            narrowed.append([*groups, *([year] for year in exact_years)])
        if self._years:
            narrowed.append([*groups, self._years])
        if self._extras:
            any_extra = [word for group in self._extras for word in group]
            narrowed.append([*groups, any_extra])
            if self._numberings:
                narrowed.append([*groups, any_extra, self._numberings])
        elif self._numberings:
            narrowed.append([*groups, self._numberings])
        are_cut_off = [self._look_up(query) for query in narrowed]
        return all(are_cut_off)

    def _look_up(self, groups: list[Group]) -> bool:
        """Tells whether it was cut off."""
        key = frozenset(map(tuple, groups))
        if groups and key not in self._asked:
            found, self._asked[key] = self._reader.with_words(groups, _PER_LOOK_UP, self._takes_class)
            self._found.update((record.summary.row_id, record) for record in found)
        return self._asked.get(key, False)

    def take(self, count: int) -> list[Summary]:
        """The most promising of those that are not yet taken, by what the index alone shows."""
        left = [record for row_id, record in self._found.items() if row_id not in self._taken]
        if len(left) > count:
            cores = [[set(group) for group in groups] for form in self._forms if (groups := self._groups(form.core))]
            others = [set(group) for group in (*self._extras, self._numberings)]
            others += [set(folding.words(label)) for label in self._wanted.titles | self._wanted.marks]
            promises = {record.summary.row_id: self._promise(record, cores, others) for record in left}
            left.sort(key=lambda record: -promises[record.summary.row_id])
            least = max(promises.values()) - _HOPELESS
            count = min(count, max(_ALWAYS_TAKEN, sum(promise > least for promise in promises.values())))
        self._taken.update(record.summary.row_id for record in left[:count])
        return [record.summary for record in left[:count]]

    def _promise(self, record: Indexed, cores: list[list[set[str]]], others: list[set[str]]) -> float:
        """The name counts most, then the years, then each place, epithet, numbering and title that it has."""
        names = [set(name.split()) for name in record.names]
        everything = set().union(*names)
        promise = 0.0
        for groups in cores:
            if any(not group.isdisjoint(everything) for group in groups):
                for name in names:
                    held = sum(not group.isdisjoint(name) for group in groups)
                    promise = max(promise, 4 * held / len(groups) + held / (len(name) + 1))
        promise += sum(not group.isdisjoint(everything) for group in others)
        promise += 0.3 * all(word.text in everything for word in self._forms[0].core)
        life = self._wanted.life
        for span, year in ((life.born, record.summary.born), (life.died, record.summary.died)):
            if span and year is not None:
                gap = max(span.first - year, year - span.last, 0)
                if gap == 0:
                    promise += 1.5
                else:
                    promise += 1 if gap <= tolerance("born", span) else -1
        return promise


def _years(wanted: Profile, most_apart: int = _MOST_YEARS_APART) -> Group:
    """The years of birth and death and those next to them, as a heading has them."""
    years: list[int] = []
    for span in (wanted.life.born, wanted.life.died):
        if span and span.first == span.last:
            apart = min(most_apart, tolerance("died", span))
            years += range(span.first - apart, span.last + apart + 1)
    return [year_text(year) for year in years]
