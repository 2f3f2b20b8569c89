"""A person's record from the facts: the heading, the variants, the links and the dates."""

from dataclasses import replace

from gndld.facts.person import BLESSED, SAINT, Person, Title
from gndld.facts.title_choice import Choice, choose_titles, highest, is_ruler
from gndld.model import dates
from gndld.model.record import Date, EntityCode, Link, Name, Record, plain_name
from gndld.model.record_types import PERSON
from gndld.model.vocabulary import Vocabulary
from gndld.names.forms import (
    direct_order,
    spaced_initials,
    term_link,
    usual_variants,
    with_segments,
    with_terms,
    without_article,
)
from gndld.names.heading import read_literal
from gndld.names.segments import split_at_commas

_AS_ACTIVITY = {"datl": "datw", "datx": "datz"}


def compose_person(person: Person, vocabulary: Vocabulary) -> tuple[Record, list[str]]:
    """The record, and the reason for each part of its heading."""
    composer = _Composer(person, vocabulary)
    return composer.record(), composer.reasons


class _Composer:
    """Builds the heading step by step. Each step adds its variants and reasons, so their order counts."""

    def __init__(self, person: Person, vocabulary: Vocabulary) -> None:
        self.person = person
        self.vocabulary = vocabulary
        self.reasons: list[str] = []
        self.variants: list[Name] = []
        self.heading_titles: list[Title] = []
        self.surname_form = Name(surname=person.surname, forename=person.forename, prefix=person.prefix)
        is_apostle = any(term.is_a("Apostle") for term in person.designations)
        self.designations = [
            term for term in person.designations if not (is_apostle and term.is_a("GenericDesignation"))
        ]

    def explain(self, part: str, reason: str) -> None:
        if part:
            self.reasons.append(f"{part}: {reason}")

    def explain_absence(self, part: str, reason: str) -> None:
        if part:
            self.explain(f"not {part}", reason)

    def record(self) -> Record:
        person = self.person
        name = self.personal_heading() if person.name else self.surname_heading()
        self.variants += usual_variants(name, self.vocabulary) + self.phrase_variants() + self.given_variants()
        name = self.with_designations(name)
        record = Record(PERSON, gnd_id=person.gnd_id, number=person.key, names=[name], genders=list(person.gender))
        record.entity_codes = [EntityCode(self.entity_code())]
        record.identifiers = list(dict.fromkeys(person.identifiers))
        distinct = {variant.text(): variant for variant in self.variants}
        record.variants = [variant for text, variant in distinct.items() if text != name.text()]
        record.dates = self.coded_dates()
        record.links = [term_link(label, code, self.vocabulary) for label, code in self.linked_terms().items()]
        record.links += [Link("551", "ortw", plain_name(place), linked=True) for place in dict.fromkeys(person.places)]
        return record

    def entity_code(self) -> str:
        for kind, code in (("Deity", "pxg"), ("SpiritDesignation", "pxs"), ("FictionDesignation", "pxl")):
            if any(term.is_a(kind) for term in self.designations):
                return code
        is_of_ruling_house = self.heading_titles and all(map(is_ruler, self.heading_titles))
        return "pik" if is_of_ruling_house and not self.designations else "piz"

    def titled(self, name: Name, title: Title, label: str = "", shows_place: bool = True) -> Name:
        label = label or title.term.label
        if title.term.is_a("LamaTitle"):
            return with_segments(name, [f"{label} {title.numbering}"])
        name = replace(name, numbering=title.numbering if name.personal else "")
        return with_segments(name, [title.place if shows_place else "", label])

    def personal_heading(self) -> Name:
        person = self.person
        choice = choose_titles(person)
        bare = Name(personal=person.name)
        self.explain(person.name, "the personal name, with its initials spaced (RDA 9.2.2, 8.5.6.1)")
        self.heading_titles = choice.titles
        name = self.with_chosen_titles(bare, choice) if choice.titles else replace(bare, numbering=person.numbering)
        self.add_title_variants(bare, choice.why_not_others, is_cardinal=choice.is_cardinal)
        # The place of a pope or an elector has no room in the heading.
        self.variants += [
            self.titled(bare, title) for title in choice.titles if title.place and title.place not in name.addition
        ]
        if choice.keeps_epithet or (person.is_epithet_from_name and self.needs_epithet(choice)):
            name = with_segments(name, [person.epithet, *name.segments])
            self.explain(person.epithet, "the epithet stays where no see or territory takes its place (EH-P-09)")
        elif person.epithet:
            self.variants.append(with_segments(bare, [person.epithet]))
            self.explain_absence(person.epithet, "beside a title, the epithet goes to a variant (EH-P-09)")
        if person.surname:
            self.variants.append(
                self.surname_form if person.forename or person.prefix else Name(personal=person.surname)
            )
        # An order alone mostly says that the person belonged to it, and not that its letters were part of the name.
        is_known_otherwise = person.is_epithet_from_name or SAINT in person.status
        return self.with_address(name, bare, fits=not choice.titles and bool(person.address or not is_known_otherwise))

    def needs_epithet(self, choice: Choice) -> bool:
        """A title with no place does not tell a person from the next, and a chapter had many canons at a time."""
        term = choice.titles[0].term
        is_one_of_many = term.ladder == "chapter" and not (term.is_a("SeeTitle") and self.person.life)
        return choice.shows_place and (is_one_of_many or not any(title.place for title in choice.titles))

    def with_chosen_titles(self, bare: Name, choice: Choice) -> Name:
        first, *further = choice.titles
        name = self.titled(bare, first, label=first.term.normalised, shows_place=choice.shows_place)
        name = with_segments(name, name.segments + [title.term.label for title in further])
        if not first.term.is_a("LamaTitle"):
            numberings = (title.numbering for title in choice.titles if title.numbering)
            is_of_another_title = any(title.numbering for title in self.person.titles) and (
                choice.is_cardinal or self.person.has_numbering_by_office
            )
            name.numbering = next(numberings, "" if is_of_another_title else self.person.numbering)
        self.explain(name.numbering, "the numbering under the title that makes the heading (EH-P-09)")
        self.explain(name.addition, choice.reason)
        return name

    def surname_heading(self) -> Name:
        person = self.person
        name = self.surname_form
        self.explain(name.text(), "the surname form (RDA 9.2.2.9)")
        self.add_title_variants(name, "a surname form takes no title (RDA 9.4.1.7, EH-P-09)", is_cardinal=False)
        if person.epithet:
            self.variants.append(Name(personal=person.forename or person.surname, addition=person.epithet))
        is_spouse = person.kind == "spouse" and person.address not in self.vocabulary.labels("ReligiousAddress")
        return self.with_address(name, name, fits=is_spouse and not person.order)

    def add_title_variants(self, bare: Name, why_not: str, is_cardinal: bool) -> None:
        for title in self.person.titles:
            if title in self.heading_titles and not title.term.normalised:
                continue
            variant = self.titled(bare, title)
            if is_cardinal and title.term.is_a("ChurchTitle"):
                variant = with_segments(variant, [*variant.segments, self.heading_titles[0].term.label])
            self.variants.append(variant)
            reason = "the title is normalised (EH-P-09)" if title in self.heading_titles else why_not
            part = ", ".join(filter(None, (title.place, title.term.label)))
            self.explain_absence(part, f"{reason}; it makes a variant")

    def with_address(self, name: Name, bare: Name, fits: bool) -> Name:
        """Put address and order on the heading if they fit there, else on a variant of the bare name."""
        person = self.person
        used = list(filter(None, (person.address, person.order)))
        if fits:
            name = with_segments(name, name.segments + used)
            self.explain(", ".join(used), "the address and order that the person used (RDA 9.4.1.8, 9.2.2.9.3-4)")
            if person.address and name.personal:
                self.variants.append(direct_order(person.address, name.personal))
        elif used:
            self.variants.append(with_segments(bare, used))
            self.explain_absence(
                ", ".join(used),
                "a surname form, a title or an epithet leaves no room for it (RDA 9.4.1.8); it makes a variant",
            )
        if person.kind == "impersonal":
            occupation = person.occupations[0]
            if not self.heading_titles:
                name = with_segments(name, [*name.segments, occupation])
            self.explain(occupation, "a name that suggests no person takes the occupation (RDA 9.19.1.2)")
        return name

    def phrase_variants(self) -> list[Name]:
        person = self.person
        if person.kind in ("phrase", "impersonal"):
            if not person.name:
                return [Name(personal=" ".join(filter(None, (person.forename, person.prefix, person.surname))))]
            # Each later word in turn comes first, and the words before it make the addition.
            words = person.name.split()
            return [
                Name(personal=" ".join(words[cut:]), addition=" ".join(words[:cut]))
                for cut in range(len(words) - 1, 0, -1)
            ]
        if not person.work:
            return []
        before, found, _ = without_article(person.name, self.vocabulary).partition(person.work)
        return [Name(personal=person.work, addition=before.strip())] if found and before else []

    def given_variants(self) -> list[Name]:
        variants = []
        blessed = self.vocabulary.labels("BlessedMarker")
        for text in map(spaced_initials, self.person.variants):
            name = read_literal(", ".join(split_at_commas(text)), self.vocabulary)[0].name
            variants.append(with_segments(name, [segment for segment in name.segments if segment not in blessed]))
        return variants

    def with_designations(self, name: Name) -> Name:
        """Put marker and designations on the heading and on every variant."""
        vocabulary = self.vocabulary
        labels = [term.label for term in self.designations]
        for term in self.designations:
            reason = "part of the name, so before the marker" if term.is_a("Apostle") else "the designation"
            self.explain(term.label, f"{reason} (RDA 9.6.1, EH-P-18)")
        if SAINT in self.person.status:
            marker = vocabulary.sole_label("SaintMarker", self.person.gender)
            if vocabulary.labels("MarkerExempt").isdisjoint(name.segments):
                self.explain(marker, "a saint takes the marker, by gender (RDA 9.6.1.4)")
                labels.append(marker)
            else:
                reason = "popes, emperors and kings have the marker on a variant only (RDA 9.6.1.4)"
                self.explain_absence(marker, reason)
                self.variants.append(with_terms(name, [*labels, marker], vocabulary))
        if BLESSED in self.person.status:
            marker = vocabulary.sole_label("BlessedMarker", self.person.gender)
            self.explain_absence(marker, "it is only linked (RDA 9.6.1.4)")
        self.variants = [with_terms(variant, labels, vocabulary) for variant in self.variants]
        return with_terms(name, labels, vocabulary)

    def coded_dates(self) -> list[Date]:
        life = self.person.life
        activity = self.person.activity
        shown = dates.in_heading(life[0]) if life else ""
        if any(term.is_a("ScriptureDesignation", "Apostle") for term in self.designations):
            self.explain_absence(shown, "a person in scripture has no life dates; they are coded datw (EH-P-18)")
            activity = life + [date for date in activity if date not in life]
            life = []
        else:
            self.explain(shown, "the life dates, coded datl (EH-P-09)")
        return life + [replace(date, code=_AS_ACTIVITY[date.code]) for date in activity]

    def linked_terms(self) -> dict[str, str]:
        """The label of each 550, with its code: berc for a characteristic profession, beru for a further one."""
        person = self.person
        vocabulary = self.vocabulary
        links: dict[str, str] = {}
        for title in (self.heading_titles or highest(person.titles)) + person.titles:
            if title.term.is_a("SecularTitle") and not (is_ruler(title) and person.name):
                code = "adel"
            else:
                code = "beru" if "berc" in links.values() else "berc"
            links.setdefault(title.term.normalised or title.term.label, code)
        if "adel" in links.values():
            links[vocabulary.sole_label("Nobility")] = "obin"
        for term in self.designations:
            if term.is_a("Apostle"):
                links.setdefault(term.label, "berc")
        for position, occupation in enumerate(person.occupations):
            links.setdefault(occupation, "berc" if position == 0 else "beru")
        for status, kind in ((SAINT, "SaintMarker"), (BLESSED, "BlessedMarker")):
            if status in person.status:
                links[vocabulary.sole_label(kind, person.gender)] = "obin"
        return links | {term.label: "obin" for term in self.designations if not term.is_a("Apostle")}
