"""What a repair is given, and the edits that several repairs make."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from gndld.model.edits import Edit
from gndld.model.record import Link, Name, Record
from gndld.model.vocabulary import Vocabulary
from gndld.names.forms import term_link


class AmbiguousError(Exception):
    """More than one repair is possible, so none is made. The text says which."""


@dataclass
class RepairContext:
    record: Record
    vocabulary: Vocabulary
    element: Name | Link | None = None  # the offending one, if the breach names one
    new_link: Link | None = None  # what another record says that the link should be

    @property
    def name(self) -> Name:
        if len(self.record.names) != 1:
            raise AmbiguousError("the record does not have exactly one preferred name")
        return self.record.names[0]

    @property
    def offending_name(self) -> Name:
        return self.element if isinstance(self.element, Name) else self.name

    def segments(self, name: Name, *kinds: str) -> list[str]:
        return [segment for segment in name.segments if segment in self.vocabulary.labels(*kinds)]

    def label(self, link: Link) -> str:
        return link_label(link, self.vocabulary)

    def term_links(self, *kinds: str) -> list[Link]:
        labels = self.vocabulary.labels(*kinds)
        return [link for link in self.record.links if link.tag == "550" and self.label(link) in labels]

    def rename(self, old: Name, new: Name) -> list[Edit]:
        if any(old is name for name in self.record.names):
            return [Edit("names", old, new)]
        # A variant that becomes a name that the record has already says nothing any more.
        is_known = any(name is not old and name == new for name in self.record.names + self.record.variants)
        return [Edit("variants", old, None if is_known else new)]

    def add_variants(self, names: Iterable[Name]) -> list[Edit]:
        known = {variant.text() for variant in self.record.variants}
        new = (replace(name, dates=self.name.dates, source=None) for name in names if name.text() not in known)
        return [Edit.adding("variants", name) for name in new]

    def demote(self, new: Name) -> list[Edit]:
        """Replace the preferred name, and keep it as a variant."""
        return self.rename(self.name, new) + self.add_variants([self.name])

    def link_instance(self, label: str) -> list[Edit]:
        """Link a term with obin, by recoding a link to it if there is one."""
        links = [link for link in self.record.links if link.tag == "550" and self.label(link) == label]
        if any(link.code == "obin" for link in links):
            return []
        if links:
            return [Edit("links", links[0], replace(links[0], code="obin"))]
        return [Edit.adding("links", term_link(label, "obin", self.vocabulary))]


Repair = Callable[[RepairContext], list[Edit]]


def link_label(link: Link, vocabulary: Vocabulary) -> str:
    """The name that a link shows, or else that of the term which its id stands for."""
    target = link.target or vocabulary.ids_by_ppn.get(link.ppn, "")
    return link.name.text() or vocabulary.labels_by_id.get(target, "")


def only_one(choices: Iterable[str]) -> str:
    distinct = sorted(set(choices))
    if len(distinct) != 1:
        raise AmbiguousError(
            f"it could be {' or '.join(distinct)}" if distinct else "the record does not say which term is meant"
        )
    return distinct[0]
