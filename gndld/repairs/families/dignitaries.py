"""Repairs for dignitaries."""

from dataclasses import replace

from gndld.model.edits import Edit
from gndld.model.record import PROFESSION_CODES, Name
from gndld.names import numbering
from gndld.names.forms import term_link, title_position, with_segments, with_terms
from gndld.names.lexicon import Form, Word, lexicon_of
from gndld.names.segments import Kind, Segment, segment_of
from gndld.repairs.context import AmbiguousError, RepairContext, RepairFunction, only_one


def _normalised(text: str) -> str:
    if not (numeral := numbering.normalise(text)):
        raise AmbiguousError(f'"{text}" is not clearly one number')
    return numeral


def write_numbering(context: RepairContext) -> list[Edit]:
    return context.rename(context.name, replace(context.name, numbering=_normalised(context.name.numbering)))


def move_numbering(context: RepairContext) -> list[Edit]:
    name = context.name
    personal, in_name, epithet = numbering.find_in(name.personal)
    if epithet and not lexicon_of(context.vocabulary).opens_with_particle(epithet):
        personal, in_name, epithet = name.personal, "", ""  # between two names it is right
    if epithet:
        context.mark_unsafe(f'"{epithet}" could go into the addition or into a variant')
    if len(in_name) == 1 and in_name.isalpha() and not context.terms_in(name, "ChurchTitle", "SecularTitle"):
        context.mark_unsafe(f'"{in_name}" may be part of the name')
    found = [name.numbering, in_name]
    texts = [epithet]
    for segment in context.segments(name):
        number, rest = _numbering_in(segment, context, is_first=len(texts) == 1)
        found.append(number)
        texts.append(rest)
    numeral = only_one(_normalised(number) for number in found if number)
    return context.rename(name, with_segments(replace(name, personal=personal, numbering=numeral), texts))


def _numbering_in(segment: Segment, context: RepairContext, is_first: bool) -> tuple[str, str]:
    """The person's numbering in a segment, and its other words. "Schwester des Herodes I." counts somebody else."""
    words = segment.text.split()
    if segment.numbering:
        words.remove(segment.numbering)
        return segment.numbering, " ".join(words)
    if not is_first or not numbering.is_plain_numbering(words[0]):
        return "", segment.text
    if lexicon_of(context.vocabulary).is_forename(words[1]):
        raise AmbiguousError(f'"{segment.text}" may be the rest of the name')
    return words[0], " ".join(words[1:])


def normalise_title(context: RepairContext) -> list[Edit]:
    texts = []
    for segment in context.segments(context.name):
        normalised = segment.term.normalised if segment.term and segment.is_standard else ""
        texts.append(normalised or segment.text)
    return context.demote(with_segments(context.name, dict.fromkeys(texts)))


def move_title_to_variant(context: RepairContext) -> list[Edit]:
    """Only the church's titles leave, with their see, and the religious address and order."""
    segments = context.segments(context.name)
    if eastern := [segment.text for segment in segments if segment.is_a("EasternTitle")]:
        raise AmbiguousError(
            f"a {eastern[0]} of an Eastern church keeps the title and goes under a personal name (EH-P-09)"
        )
    kept: list[Segment] = []
    follows_church_title = False
    for segment in segments:
        if segment.kind is Kind.CHURCH_TITLE:
            if kept and kept[-1].kind is Kind.PLACE:
                kept.pop()
            context.mark_unsafe_if_unknown(kept[-1:])
            follows_church_title = True
        elif segment.kind is Kind.PLACE and follows_church_title and segment is segments[-1]:
            context.mark_unsafe(f'"{segment.text}" may be the see')
        elif not _is_religious(segment) and not (follows_church_title and segment.is_a("ElectorTitle")):
            if follows_church_title:
                context.mark_unsafe_if_unknown([segment])
            kept.append(segment)
    return context.demote(with_segments(context.name, (segment.text for segment in kept)))


def _is_religious(segment: Segment) -> bool:
    return segment.kind is Kind.ORDER or segment.is_a("ReligiousAddress")


def add_papal_title(context: RepairContext) -> list[Edit]:
    name = context.name
    linked = [context.label(link) for link in context.term_links("PapalTitle") if link.code in ("berc", "obin")]
    linked = linked or [context.label(link) for link in context.term_links("PapalTitle")]
    if not linked:
        raise AmbiguousError("the record does not say which see goes with the title")
    if not name.personal:
        raise AmbiguousError("a pope goes under his papal name, which the record does not mark")
    if " " in name.personal and not name.numbering:
        context.mark_unsafe(f'"{name.personal}" may not be the papal name')
    if context.term_links("EasternTitle"):
        context.mark_unsafe("he may be the head of an Eastern church")
    # An antipope is often linked as Papst too.
    title = min(linked, key=lambda label: context.vocabulary.terms[label].rank)
    markers = context.terms_in(name, "SaintMarker", "BlessedMarker")
    titled = with_segments(name, [title, *markers])
    if others := [text for text in name.segments if text not in markers]:
        context.mark_unsafe(f'"{", ".join(others)}" would leave the heading')
        return context.demote(titled)
    return context.rename(name, titled)


def write_see_before_title(context: RepairContext) -> list[Edit]:
    name = context.name
    segments = context.segments(name)  # joined again, they have a space after each comma
    texts: list[str] = []
    for segment in segments:
        is_running = bool(name.personal and segment.place) and segment.is_a("ChurchTitle")
        if not is_running:
            texts.append(segment.text)
            continue
        _check_see(context, segment, segments)
        if texts[-1:] != [segment.place]:
            texts.append(segment.place)
        texts += sorted((word.terms[0].label for word in segment.words), key=lambda label: _position(label, context))
    new = with_segments(name, texts)
    only_commas_change = texts == [segment.text for segment in segments]
    return context.rename(name, new) if only_commas_change else context.demote(new)


def _position(label: str, context: RepairContext) -> int:
    return title_position(segment_of(label, lexicon_of(context.vocabulary)))


def _check_see(context: RepairContext, title: Segment, segments: list[Segment]) -> None:
    lexicon = lexicon_of(context.vocabulary)
    if title.numbering or any(lexicon.word(word) for word in title.place.split()[1:]):
        raise AmbiguousError(f'"{title.text}" says more than one title and its see')
    further_words = title.place.split()[1:]
    has_epithet = bool(further_words) and further_words[0] in context.vocabulary.labels("Particle") - {"an", "am", "im"}
    if has_epithet or any(word[0].isdigit() or lexicon.is_order(word) for word in further_words):
        context.mark_unsafe(f'"{title.place}" may be more than the see')
    if title.is_a("PapalTitle", "CardinalTitle"):
        raise AmbiguousError(f'"{title.place}" could be an epithet, or go into a variant')
    if any(word.form is Form.FOREIGN for word in title.words) and not lexicon.is_place(title.place):
        context.mark_unsafe(f'"{title.place}" may not be the German name of the place')
    for other in segments:
        other_place = other.text if other.kind is Kind.PLACE else other.place
        if other_place not in ("", title.place) and not other.is_a("SecularTitle"):
            context.mark_unsafe(f'the addition names "{other_place}" too')


def order_titles(context: RepairContext) -> list[Edit]:
    segments = context.segments(context.name)
    positions = [index for index, segment in enumerate(segments) if segment.is_title or segment.kind is Kind.PLACE]
    context.mark_unsafe_if_unknown(segments[positions[0] : positions[-1]])
    places = [segments[index] for index in positions if not segments[index].is_title]
    titles = sorted((segments[index] for index in positions if segments[index].is_title), key=title_position)
    ordered = places + titles
    if len(places) > 1:
        context.mark_unsafe("the addition names two places")
        ordered = [segment for group in sorted(_with_their_places(segments), key=_group_position) for segment in group]
    for index, segment in zip(positions, ordered, strict=True):
        segments[index] = segment
    return context.rename(context.name, with_segments(context.name, (segment.text for segment in segments)))


def _with_their_places(segments: list[Segment]) -> list[list[Segment]]:
    """Each title with the places that stand before it."""
    groups: list[list[Segment]] = [[]]
    for segment in segments:
        if segment.is_title or segment.kind is Kind.PLACE:
            groups[-1].append(segment)
        if segment.is_title:
            groups.append([])
    return [group for group in groups if group]


def _group_position(group: list[Segment]) -> int:
    return title_position(group[-1])


def translate_terms(context: RepairContext) -> list[Edit]:
    name = context.name
    segments = context.segments(name)
    texts: list[str] = []
    links: list[Edit] = []
    for index, segment in enumerate(segments):
        if not _is_to_translate(segment, name):
            texts.append(segment.text)
            continue
        label = _meant_label(context, segment.words[0])
        has_place = index > 0 and segments[index - 1].kind is Kind.PLACE
        if _may_be_a_name(context, segment, label) and not has_place:
            context.mark_unsafe(f'"{segment.text}" may be an epithet or a name')
        if segment.kind is Kind.MARKER:
            links += context.link_instance(label)
        if not segment.is_a("BlessedMarker"):
            texts.append(label)
    new = with_terms(with_segments(name, dict.fromkeys(texts)), [], context.vocabulary)
    return context.demote(new) + links


def _is_to_translate(segment: Segment, name: Name) -> bool:
    is_one_word = len(segment.words) == 1 and not segment.place and not segment.numbering
    if not is_one_word or segment.words[0].form not in (Form.FOREIGN, Form.ABBREVIATED):
        return False
    return segment.kind in (Kind.CHURCH_TITLE, Kind.MARKER) or (segment.is_title and bool(name.personal))


def _meant_label(context: RepairContext, word: Word) -> str:
    """Links and gender must agree with the word, and choose where it can mean two terms."""
    labels = {term.label for term in word.terms}
    family = labels | {form for term in word.terms for form in (term.feminine, term.masculine) if form}
    stated = {context.label(link) for link in context.record.links if link.tag == "550"} | set(context.name.segments)
    meant = (stated & family) or labels
    genders = set(context.record.genders) - {"u"}
    if len(genders) == 1:
        gender = genders.pop()
        meant = {label for label in meant if context.vocabulary.terms[label].for_gender(gender) == label}
    label = only_one(meant)
    return only_one({label} if label in labels else {label, *labels})


def _may_be_a_name(context: RepairContext, segment: Segment, label: str) -> bool:
    is_linked = any(context.label(link) == label for link in context.record.links)
    if is_linked or (context.name.numbering and segment.is_a("PapalTitle")):
        return False
    return segment.text in context.vocabulary.labels("Epithet", "Forename")


def add_elector(context: RepairContext) -> list[Edit]:
    texts = context.name.segments
    archbishop = only_one(context.terms_in(context.name, "ArchbishopTitle"))
    texts.insert(texts.index(archbishop) + 1, context.vocabulary.sole_label("ElectorTitle"))
    return context.rename(context.name, with_segments(context.name, texts))


def link_titles(context: RepairContext) -> list[Edit]:
    links = context.record.links
    linked = {context.label(link) for link in links if link.code in (*PROFESSION_CODES, "obin")}
    titles = [context.vocabulary.terms[label] for label in context.terms_in(context.name, "ChurchTitle")]
    has_main_profession = any(link.code == "berc" for link in links)
    edits = []
    for label in dict.fromkeys(title.normalised or title.label for title in titles):
        if label not in linked:
            code = "beru" if has_main_profession else "berc"
            edits.append(Edit.adding("links", term_link(label, code, context.vocabulary)))
            has_main_profession = True
    return edits


REPAIRS: dict[str, RepairFunction] = {
    "counting-form": write_numbering,
    "counting-subfield": move_numbering,
    "title-not-normalised": normalise_title,
    "modern-name-title": move_title_to_variant,
    "title-missing": add_papal_title,
    "title-form": write_see_before_title,
    "title-order": order_titles,
    "term-language": translate_terms,
    "elector-missing": add_elector,
    "title-link-missing": link_titles,
}
