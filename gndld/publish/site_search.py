"""What the static site's search reads. It is a script, since a page from file:// may not fetch JSON."""

from collections.abc import Iterator

from jinja2.utils import htmlsafe_json_dumps

from gndld.matching.words import speller_of
from gndld.model.vocabulary import Vocabulary
from gndld.pages.facets import facet_titles, value_label
from gndld.store import folding
from gndld.store.facet_values import FACETS, Value
from gndld.store.layout import LIVE
from gndld.store.reading import StoreReader


def search_data(reader: StoreReader, vocabulary: Vocabulary, language: str) -> Iterator[str]:
    """The script in pieces. A record is its path, its heading, its search words and the numbers of its values."""
    facets = reader.facets()
    numbers: dict[Value, int] = {}
    yield "const searchData = {records: [\n"
    for summary in reader.everything():
        if summary.state == LIVE:
            words = dict.fromkeys(reader.search_words(summary) + folding.words(summary.key))
            values = facets.values_of(summary.row_id) if facets else []
            held = [numbers.setdefault(value, len(numbers)) for value in values if value[0] in FACETS]
            yield _literal([summary.path, summary.heading, " ".join(words), held]) + ",\n"
    labelled = [(facet, value, value_label(reader, facet, value, language)) for facet, value in numbers]
    yield f"],\nvalues: {_literal(labelled)},\nfacets: {_literal(facet_titles(language))},\n"
    yield f"particles: {_literal(sorted(speller_of(vocabulary).particles))}}};\n"


def _literal(value: object) -> str:
    """In ASCII, with <, > and & escaped too."""
    return str(htmlsafe_json_dumps(value, separators=(",", ":")))
