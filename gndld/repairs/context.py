"""What a repair is given, and the edits that several repairs make."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from gndld.model.edits import Edit
from gndld.model.record import Date, Link, Name, Record
from gndld.model.vocabulary import Vocabulary
from gndld.names.forms import segments_of, term_link, with_segments
from gndld.names.lexicon import lexicon_of
from gndld.names.segments import Kind, Segment

# What someone studies or writes about. Such a link is right as it is.
_SUBJECT_CODES = ("them", "stud", "akti")


class AmbiguousError(Exception):
    """There is no one repair, not even an unsafe one, so none is made. The text says why."""


@dataclass
class RepairContext:
    record: Record
    vocabulary: Vocabulary
    element: Name | Link | Date | None = None  # the offending one, if the breach names one
    new_link: Link | None = None  # what another record says that the link should be
    doubt: str = ""  # why the repair is unsafe, if it is
    known_names: dict[str, list[Name]] | None = None  # `names_by_text`, where many repairs of one record share it
    value: str = ""  # the offending node
    language_of_node: str = ""  # its $L, if it is a name or the heading of another file
    lacks_name_parts: bool = False  # the graph has a node for a name, and its parts stand elsewhere

    def mark_unsafe(self, reason: str) -> None:
        """The repair rests on a guess. It is suggested, and only `fix --unsafe` makes it."""
        self.doubt = self.doubt or reason

    @property
    def name(self) -> Name:
        if len(self.record.names) != 1:
            raise AmbiguousError("the record does not have exactly one preferred name")
        return self.record.names[0]

    @property
    def offending_name(self) -> Name:
        return self.element if isinstance(self.element, Name) else self.name

    def segments(self, name: Name) -> list[Segment]:
        return segments_of(name, self.vocabulary)

    def terms_in(self, name: Name, *classes: str) -> list[str]:
        """The segments that are a term of these classes, in its standard form."""
        return [text for text in name.segments if text in self.vocabulary.labels(*classes)]

    def without_terms(self, name: Name, *classes: str) -> Name:
        return with_segments(name, (text for text in name.segments if text not in self.vocabulary.labels(*classes)))

    def mark_unsafe_if_unknown(self, segments: Iterable[Segment]) -> None:
        for segment in segments:
            if segment.kind is Kind.UNKNOWN:
                self.mark_unsafe(f'"{segment.text}" is not understood')

    def mark_unsafe_if_end_is_unknown(self, name: Name) -> None:
        """For a repair that adds a term at the end, where a misspelt one may stand already."""
        closing = (Kind.MARKER, Kind.DESIGNATION, Kind.DATES)
        for segment in [segment for segment in self.segments(name) if segment.kind not in closing][-1:]:
            self.mark_unsafe_if_unknown([segment])
            if any(map(lexicon_of(self.vocabulary).word, segment.place.split()[1:])):
                self.mark_unsafe(f'"{segment.text}" says more than a title and its place')

    def label(self, link: Link) -> str:
        return link_label(link, self.vocabulary)

    def term_links(self, *classes: str) -> list[Link]:
        labels = self.vocabulary.labels(*classes)
        return [link for link in self.record.links if link.tag == "550" and self.label(link) in labels]

    def links_like(self, wanted: Link) -> list[Link]:
        """Those with its tag, code and target."""
        key = (wanted.tag, wanted.code, wanted.target)
        return [link for link in self.record.links if (link.tag, link.code, link.target) == key]

    def links_to(self, label: str) -> list[Link]:
        """The links to this term, whatever their code."""
        return [link for link in self.record.links if link.tag == "550" and self.label(link) == label]

    def instance_labels(self, *classes: str) -> list[str]:
        """The terms of these classes that are linked with obin."""
        return [self.label(link) for link in self.term_links(*classes) if link.code == "obin"]

    def rename(self, old: Name, new: Name) -> list[Edit]:
        if any(old is name for name in self.record.names):
            return [Edit("names", old, new)]
        # A variant that becomes a name that the record has already says nothing any more.
        namesakes = (self.known_names or names_by_text(self.record)).get(new.text(), [])
        if any(name is not old and name == new for name in namesakes):
            return [Edit.removing("variants", old)]
        return [Edit("variants", old, new)]

    def add_variants(self, names: Iterable[Name]) -> list[Edit]:
        known = {variant.text() for variant in self.record.variants}
        new = {name.text(): name for name in names if name.text() not in known}
        return [Edit.adding("variants", replace(name, dates=self.name.dates, source=None)) for name in new.values()]

    def demote(self, new: Name) -> list[Edit]:
        """Replace the preferred name, and keep it as a variant."""
        if new == self.name:
            return []
        return self.rename(self.name, new) + self.add_variants([self.name])

    def remove_link(self, link: Link, twins: Sequence[Link] = ()) -> Edit:
        """`twins` are the links that say the same, and stay. A remark or time that none of them has would be lost."""
        kept = {text for twin in twins for text in (twin.name.remark, twin.validity)}
        for text in (link.name.remark, link.validity):
            if text and text not in kept:
                self.mark_unsafe(f'"{text}" would be lost with the link')
        return Edit.removing("links", link)

    def link_instance(self, label: str) -> list[Edit]:
        """Link a term with obin, by recoding a link to it if there is one."""
        links = self.links_to(label)
        if any(link.code == "obin" for link in links):
            return []
        if miscoded := [link for link in links if link.code not in _SUBJECT_CODES]:
            return [Edit("links", miscoded[0], replace(miscoded[0], code="obin"))]
        return [Edit.adding("links", term_link(label, "obin", self.vocabulary))]


RepairFunction = Callable[[RepairContext], list[Edit]]


def names_by_text(record: Record) -> dict[str, list[Name]]:
    found: dict[str, list[Name]] = {}
    for name in record.names + record.variants:
        found.setdefault(name.text(), []).append(name)
    return found


def link_label(link: Link, vocabulary: Vocabulary) -> str:
    """The name that a link shows, or else that of the term which its id stands for."""
    target = link.target or vocabulary.ids_by_ppn.get(link.ppn, "")
    return link.name.text() or vocabulary.labels_by_id.get(target, "")


def only_one(choices: Iterable[str]) -> str:
    distinct = sorted(set(choices))
    if not distinct:
        raise AmbiguousError("the record does not say which term is meant")
    if len(distinct) > 1:
        raise AmbiguousError(f"it could be {' or '.join(distinct)}")
    return distinct[0]
