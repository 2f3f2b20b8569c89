"""A search that is narrowed by facets, with the counts of their values among its hits."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gndld.matching import searching
from gndld.model.vocabulary import Vocabulary
from gndld.store import folding
from gndld.store.facet_reading import MOST_COUNTED, Count, FacetReader, Selection
from gndld.store.facet_values import FACETS, Value
from gndld.store.reading import MOST_HITS, Hit, StoreReader, Summary

PAGE_SIZE = 50
MOST_VALUES = 40  # of one facet
_MOST_FORMS = 2
_SHORTEST_BEGINNING = 3


@dataclass(frozen=True)
class Found:
    records: list[Summary]  # of one page
    total: int
    counted: int  # the records that the pages list and the counts are of
    is_total_exact: bool = True
    counts: dict[str, list[Count]] = field(default_factory=dict)  # empty if the store has no facet index

    @property
    def is_cut(self) -> bool:
        return self.counted < self.total or not self.is_total_exact


def search(reader: StoreReader, text: str, chosen: Sequence[Value], page: int, vocabulary: Vocabulary) -> Found:
    """A record must have all chosen values. Without a facet index they are ignored."""
    facets = reader.facets()
    offset = (page - 1) * PAGE_SIZE
    if not text and not (chosen and facets):
        total = sum(reader.counts("classes").values())
        counts = {facet: facets.most_frequent(facet, MOST_VALUES) for facet in FACETS} if facets else {}
        return Found(reader.listed("", offset, PAGE_SIZE), total, counted=total, counts=counts)
    hits = searching.search(reader, text, vocabulary) if text else []
    if not facets:
        records = [hit.summary for hit in hits[offset : offset + PAGE_SIZE]]
        return Found(records, len(hits), counted=len(hits), is_total_exact=len(hits) < MOST_HITS)
    if text:
        rows, is_cut = _narrowed(facets, hits, text, chosen, vocabulary)
    else:
        rows, is_cut = facets.with_values(chosen)
        rows = facets.by_heading(rows)
    has_stored_total = is_cut and not text and len(chosen) == 1
    among = facets.counts_among(rows)
    return Found(
        records=reader.in_rows(rows[offset : offset + PAGE_SIZE]),
        total=max(facets.total(chosen[0]), len(rows)) if has_stored_total else len(rows),
        counted=len(rows),
        is_total_exact=has_stored_total or not is_cut,
        counts={facet: among.get(facet, [])[:MOST_VALUES] for facet in FACETS},
    )


def _narrowed(
    facets: FacetReader, hits: list[Hit], text: str, chosen: Sequence[Value], vocabulary: Vocabulary
) -> Selection:
    """The ranked hits first. Where those are cut off, the other records with the same words follow by heading."""
    ranked = [hit.summary.row_id for hit in hits]
    kept = set(facets.among(ranked, chosen).rows)
    rows = [row for row in ranked if row in kept]
    if len(hits) < MOST_HITS:
        return Selection(rows, is_cut=False)
    further: set[int] = set()
    is_cut = searching.is_of_another_spelling(hits[-1])  # such hits are known only up to MOST_HITS
    for form in searching.forms_of(text, vocabulary)[:_MOST_FORMS]:
        if words := folding.words(form)[-searching.MOST_WORDS :]:
            selection = facets.with_words(words, chosen, as_beginning=False)
            if not selection.is_cut and len(words[-1]) >= _SHORTEST_BEGINNING:
                selection = facets.with_words(words, chosen, as_beginning=True)
            further.update(selection.rows)
            is_cut |= selection.is_cut
    is_cut |= not further.issuperset(rows)
    rows += facets.by_heading(sorted(further - kept))
    return Selection(rows[:MOST_COUNTED], is_cut or len(rows) > MOST_COUNTED)
