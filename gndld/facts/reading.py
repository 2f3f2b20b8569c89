"""Reads the facts of a person from the cells of the person's rows."""

import re
from collections.abc import Iterator
from dataclasses import replace

from gndld.common.errors import FactError
from gndld.facts import cell_dates
from gndld.facts.cell_ids import OTHER_FILES, other_id, row_id
from gndld.facts.cells import shared_cells
from gndld.facts.checking import check_person
from gndld.facts.columns import NAME_COLUMNS, key, known_value, listed_value, meanings
from gndld.facts.gender import settle_gender
from gndld.facts.held_titles import in_order_held, read_held_titles, with_electorate
from gndld.facts.life import read_life
from gndld.facts.name_choice import choose_name, hint_at_imperial_prince, take_closing_numbering
from gndld.facts.naming import RowName, read_row_name
from gndld.facts.person import BLESSED, SAINT, Person
from gndld.facts.row import Row
from gndld.model.vocabulary import Vocabulary
from gndld.names.lexicon import MARKERS, lexicon_of
from gndld.names.running import without_saint_words
from gndld.names.whole_names import is_order_letters

_NOT_RECORDED = "venerable"
_UNKNOWN_GENDER = "u"


def read_person(rows: list[Row], vocabulary: Vocabulary) -> Person | None:
    """None if no name can be read. The rows keep their faults and guesses."""
    return _PersonReader(rows, vocabulary).read()


class _PersonReader:
    def __init__(self, rows: list[Row], vocabulary: Vocabulary) -> None:
        self.rows = rows
        self.vocabulary = vocabulary
        self.lexicon = lexicon_of(vocabulary)
        self.sources = shared_cells(rows)
        self.person = Person()

    def row_with(self, column: str) -> Row:
        return self.sources.get(column, self.rows)[0]

    def cell(self, column: str) -> str:
        return self.row_with(column).cell(column).strip(" ,")

    def items(self, column: str, separators: str = ";") -> Iterator[tuple[Row, str]]:
        for row in self.sources.get(column, ()):
            for item in re.split(f"[{separators}]", row.cell(column)):
                if item.strip(" ,"):
                    yield row, item.strip()

    def read(self) -> Person | None:
        person = self.person
        self.read_ids()
        self.read_words()
        self.read_status()
        has_dates = any(column in self.sources for column in ("born", "died", "lived"))
        is_personal = bool(person.kind or person.epithet)
        names = [
            read_row_name(row, self.lexicon, is_personal=is_personal, is_phrase=bool(person.kind), has_dates=has_dates)
            for row in self.rows
        ]
        for name in names:
            read_held_titles(person, name.row, name.whole, self.lexicon)
        person.titles = with_electorate(in_order_held(person.titles))
        person.occupations = list(dict.fromkeys(person.occupations))
        person.designations = list(dict.fromkeys(person.designations))
        named = [name for name in names if name.is_given]
        read_life(person, self.row_with, named)
        if not named:
            first = self.rows[0]
            if not any(fault.column in ("", *NAME_COLUMNS) for fault in first.faults):
                first.fault("name", "the row has no name and no surname")
            return None
        chosen = self.read_name(named)
        hint_at_imperial_prince(person, self.lexicon)
        settle_gender(person, self.row_with("gender"), self.lexicon)
        try:
            check_person(person, self.row_with, self.vocabulary)
        except FactError as error:
            chosen.fault(error.column if error.column in chosen.cells else chosen.name_column, error.cause)
            return None
        return person

    def read_ids(self) -> None:
        person = self.person
        for row in self.rows:
            found = row_id(row)
            person.key = person.key or found.key
            if person.gnd_id and found.gnd_id not in ("", person.gnd_id):
                row.fault("gnd", f'"{found.gnd_id}" differs from "{person.gnd_id}" in an earlier row of this person')
            person.gnd_id = person.gnd_id or found.gnd_id
        if person.gnd_id:
            person.key = ""  # a catalogue would take it for the record's number
        for column in OTHER_FILES:
            for row, item in self.items(column, ";,|"):
                with row.noting_faults():
                    person.identifiers.append((column, other_id(column, item)))

    def read_words(self) -> None:
        person = self.person
        person.epithet, person.address, person.work = self.cell("epithet"), self.cell("address"), self.cell("work")
        person.occupations = [item for _, item in self.items("occupation")]
        person.variants = [item for _, item in self.items("variants", ";|")]
        order = self.cell("order")
        if is_order_letters(order, self.lexicon) or sum(letter.isupper() for letter in order.partition(" ")[0]) > 1:
            person.order = order
        elif order:  # Benediktiner
            person.occupations.append(order)
            self.row_with("order").guess("order", f'"{order}" is not the letters of an order, and is only linked')
        for row, item in self.items("kind"):
            with row.noting_faults():
                person.kind = listed_value("kind", item, "KindValue", self.vocabulary)
        for row, item in self.items("gender"):
            with row.noting_faults():
                gender = listed_value("gender", item, "GenderValue", self.vocabulary)
                person.gender = "" if gender == _UNKNOWN_GENDER else gender
        known = self.vocabulary.labels("ScriptureDesignation", "Apostle", "FictionDesignation")
        for row, item in self.items("designation", ";,"):
            with row.noting_faults():
                label = self.lexicon.listed(item, "ScriptureDesignation", "Apostle")
                label = label or known_value("designation", item, known, what="designation")
                person.designations.append(self.vocabulary.terms[label])

    def read_status(self) -> None:
        answers = meanings("AnswerValue", self.vocabulary)
        for column in ("status", SAINT, BLESSED):
            for row, item in self.items(column, ";,"):
                answer = answers.get(key(item))
                # A date says yes as well: "heiliggesprochen: 1235".
                if column != "status" and (answer == "yes" or (not answer and cell_dates.is_day(item))):
                    self.person.status.setdefault(column, (row, column))
                elif answer != "no":
                    with row.noting_faults():
                        self.add_status(row, column, item)

    def add_status(self, row: Row, column: str, text: str) -> None:
        word = self.lexicon.word(text)
        if word and word.is_a(*MARKERS):
            self.person.add_marker(word, row, column)
            return
        status = listed_value(column, text, "StatusValue", self.vocabulary)
        if status == _NOT_RECORDED:
            row.guess(column, f'"{text}" is left out, since the GND records only saints and the blessed')
        else:
            self.person.status.setdefault(status, (row, column))

    def read_name(self, named: list[RowName]) -> Row:
        """From the row of a pope, who takes a new name, and else from the first. Other names become variants."""
        person = self.person
        papal_rows = [title.row for title in person.titles if title.term.is_a("PapalTitle")]
        chosen = next((name for name in named if name.row in papal_rows), named[0])
        whole = chosen.whole
        of_other_rows = [name for name in named if name.row.number != chosen.row.number]
        person.has_numbering_by_office = any(name.whole.numbering != whole.numbering for name in of_other_rows)
        person.order = person.order or whole.order
        if SAINT in person.status and not whole.is_inverted:
            written = whole.in_direct_order
            if (bare := without_saint_words(written, self.vocabulary)) != written:
                whole = replace(whole, personal=bare, byname="", surname_form=None)
        if chosen.is_personal:
            person.name, person.numbering = whole.personal, whole.numbering
            person.epithet = person.epithet or whole.byname
            person.take_surname_form(whole.surname_form)
            take_closing_numbering(person)
        else:
            choose_name(person, whole, chosen.row, self.lexicon)
        for name in named:
            person.variants += name.variants
            if name.whole.in_direct_order != chosen.whole.in_direct_order:
                person.variants.append(name.as_variant())
        return chosen.row
