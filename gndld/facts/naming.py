"""The name that one row gives, whether in one cell or in several."""

from dataclasses import dataclass, field

from gndld.facts.row import Row
from gndld.model.record import Name
from gndld.names import numbering
from gndld.names.forms import spaced_initials
from gndld.names.lexicon import Lexicon
from gndld.names.whole_names import WholeName, read_whole_name, split_name_parts


@dataclass
class RowName:
    row: Row
    whole: WholeName
    is_personal: bool = False  # the other columns say that the cell holds a personal name
    variants: list[str] = field(default_factory=list)

    @property
    def is_given(self) -> bool:
        return bool(self.whole.personal or self.whole.surname_form)

    def as_variant(self) -> str:
        whole = self.whole
        if whole.surname_form and not whole.numbering:
            return whole.surname_form.text()
        return Name(personal=whole.personal, numbering=whole.numbering, addition=whole.byname).text()


def read_row_name(row: Row, lexicon: Lexicon, is_personal: bool, is_phrase: bool, has_dates: bool) -> RowName:
    name, label = (row.cell(column).strip(" ,") for column in ("name", "label"))
    surname, forename = (spaced_initials(row.cell(column).strip(" ,")) for column in ("surname", "forename"))
    variants = []
    if label and not (surname and forename) and label.startswith(name):
        name = label  # "Clement I" beside "Clement"
    elif label and not (name or surname):
        name = label
    elif label and sorted(label.replace(",", " ").split()) != sorted(f"{name} {forename} {surname}".split()):
        variants.append(RowName(row, read_whole_name(label, lexicon)).as_variant())
    if forename and not surname:  # a German table has Name and Vorname
        if name and name != label:
            name, surname = "", spaced_initials(name)
        else:
            name, forename = name or forename, ""
    prefix = row.cell("prefix").strip(" ,")
    if surname and not (name or forename or prefix):
        name, surname = surname, ""
        is_phrase = is_phrase or "," not in name
    if not name:
        whole = _from_parts(surname, forename, prefix, lexicon) if surname else WholeName()
    elif is_phrase:
        whole = WholeName(personal=spaced_initials(name))
    else:
        whole = read_whole_name(name, lexicon, may_end_in_dates=not has_dates)
    is_personal = bool(name) and (is_personal or is_phrase or bool(surname)) and not whole.is_inverted
    if is_personal:
        _keep_together(whole, lexicon, has_epithet="epithet" in row.cells)
        if prefix and not forename:
            forename = whole.personal
        whole.surname_form = _surname_form(surname, forename, prefix, lexicon)
    _take_numbering(whole, row)
    for remark in whole.remarks:
        row.guess(row.name_column, f'"{remark[:60]}" is no part of the name, and is left out')
    return RowName(row, whole, is_personal, variants)


def _surname_form(surname: str, forename: str, prefix: str, lexicon: Lexicon) -> Name | None:
    if not surname:
        return None
    if prefix or not forename:
        return Name(surname=surname, forename=forename, prefix=prefix)
    return split_name_parts(surname, forename, lexicon)


def _from_parts(surname: str, forename: str, prefix: str, lexicon: Lexicon) -> WholeName:
    form = split_name_parts(surname, f"{forename} {prefix}" if lexicon.is_particle(prefix) else forename, lexicon)
    if prefix and not lexicon.is_particle(prefix):
        form.prefix = f"{prefix} {form.prefix}".strip()
    whole = WholeName()
    whole.take_inverted(form)
    return whole


def _keep_together(whole: WholeName, lexicon: Lexicon, has_epithet: bool) -> None:
    """Beside a column for the epithet or the surname, all the words of the cell are the personal name."""
    if has_epithet or not (whole.numbering or lexicon.opens_with_particle(whole.byname)):
        whole.personal, whole.byname = whole.in_direct_order, ""


def _take_numbering(whole: WholeName, row: Row) -> None:
    if written := row.cell("numbering"):
        if number := numbering.normalise(written):
            whole.numbering = number
        else:
            row.fault("numbering", f'"{written[:40]}" is no numbering')
