"""Repairs of breaches that only other records show: what to suggest, and what to plan for the next pass."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from gndld.formats.detection import SYNTAXES
from gndld.mapping.from_graph import read_record
from gndld.model import gnd_id
from gndld.model.description import Description
from gndld.model.ntriples import text_of
from gndld.model.record import Link, Name, Record
from gndld.model.record_types import BODY, BY_KIND
from gndld.model.vocabulary import Vocabulary
from gndld.names.bodies import body_parts
from gndld.names.heading import read_heading
from gndld.repairs.context import AmbiguousError, RepairContext
from gndld.repairs.registry import repair_for
from gndld.repairs.suggesting import Suggestion, triple_suggestion
from gndld.validation.across_records import CrossBreach
from gndld.validation.derived import names_other_person
from gndld.validation.extract import FROM_TABLE, Row
from gndld.validation.pseudonyms import CODES_BACK, codes_between, number_in

_BACKLINK_RULES = ("office-backlink", "pseudonym-backlink")  # one record breaks them, and the other is repaired


class PendingRepair(NamedTuple):
    rule_id: str
    value: str  # the offending node
    new_link: Link | None = None
    doubt: str = ""  # why the other records make it unsafe


def pending_repairs(crosses: Iterable[CrossBreach], vocabulary: Vocabulary) -> list[tuple[Row, PendingRepair]]:
    """Each repair with the record that it is to be made in."""
    repairable = [cross for cross in crosses if cross.breach.rule.is_repairable]
    renamed = {cross.row for cross in repairable if not cross.breach.value and not _is_backlink(cross)}
    pending = []
    for cross in repairable:
        new_link = _wanted_link(cross, vocabulary)
        if cross.breach.value and not new_link:  # a link to a deleted record has nowhere to go
            continue
        repair = PendingRepair(cross.breach.rule.id, cross.breach.value, new_link, _doubt(cross, vocabulary))
        if not _is_backlink(cross):
            pending.append((cross.row, repair))
        # The link quotes the office's name, so it waits until that is right.
        elif cross.row not in renamed and len({row.subject for row in cross.others}) == 1:
            pending += [(row, repair) for row in cross.others]
    return pending


def cross_suggestion(cross: CrossBreach, vocabulary: Vocabulary) -> Suggestion | None:
    """The record itself is gone by now, so the field is made anew from the extract."""
    row = cross.others[0] if _is_backlink(cross) else cross.row
    if not cross.breach.rule.is_repairable or row.syntax == FROM_TABLE:
        return None
    if cross.breach.value:
        link = row.link_to(cross.breach.value, vocabulary)
        record = Record(kind=row.kind, gnd_id=gnd_id.parse(text_of(row.subject)), links=[link])
    else:
        link = None
        record = read_record(row.description(), vocabulary)
    context = RepairContext(
        record, vocabulary, element=link, new_link=_wanted_link(cross, vocabulary), doubt=_doubt(cross, vocabulary)
    )
    try:
        repair = repair_for(cross.breach.rule.id, context)
    except AmbiguousError:
        return None
    if not repair.edits:
        return None
    if row.syntax in SYNTAXES:
        syntax = SYNTAXES[row.syntax]
        fields = [syntax.dialect.field_for(edit.role, edit.new, record) for edit in repair.edits if edit.new]
        text = "\n".join(map(syntax.show, fields))
    else:
        text = triple_suggestion(repair.edits, record, Description.of(row.subject, []), vocabulary)
    return Suggestion(text, repair.is_safe) if text else None


def _doubt(cross: CrossBreach, vocabulary: Vocabulary) -> str:
    """A repair between an office and its holder relies on the link between them."""
    if cross.breach.value:
        return ""
    if cross.missing_code:
        is_contrary = CODES_BACK[cross.missing_code] in codes_between(cross.others[0], cross.row, vocabulary)
        return "the two records link each other with the same code" if is_contrary else ""
    office = cross.row.description()
    if any(names_other_person(office, holder.heading, vocabulary) for holder in cross.others):
        return "the linked person is not the one that the qualifier names"
    return ""


def _is_backlink(cross: CrossBreach) -> bool:
    return cross.breach.rule.id in _BACKLINK_RULES


def _wanted_link(cross: CrossBreach, vocabulary: Vocabulary) -> Link | None:
    """The link that the repair puts in: back to an office or a person, or on to a successor."""
    if cross.missing_code:
        name = read_heading(cross.row.heading, vocabulary)[0].name
        return Link("500", cross.missing_code, name, target=number_in(cross.row.subject), linked=True)
    if _is_backlink(cross):
        office = read_record(cross.row.description(), vocabulary)
        return Link(
            tag="510",
            code="vbal",
            name=replace(office.names[0], source=None, remark=""),
            target=office.gnd_id or text_of(cross.row.subject),
            ppn=office.number if office.gnd_id else "",
            linked=True,
        )
    successor = gnd_id.parse(text_of(cross.successor))
    if not successor:
        return None
    if not cross.others:
        return Link(tag="", code="", name=Name(), target=successor)
    row = cross.others[0]
    if row.is_person:
        return Link(tag="500", code="", name=read_heading(row.heading, vocabulary)[0].name, target=successor)
    name = Name(parts=body_parts(row.heading)) if row.kind == BODY else Name()
    tag = f"5{BY_KIND[row.kind].tag_end}" if row.kind in BY_KIND else ""
    return Link(tag, code="", name=name, target=successor)
