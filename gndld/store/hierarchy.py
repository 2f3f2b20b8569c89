"""A store's graph with the class hierarchy, for the queries that ask for it. The store itself never holds it."""

import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import pyoxigraph

from gndld.model.classes import hierarchy
from gndld.store import graph, graph_files, layout


@contextmanager
def reading_with_hierarchy(folder: Path) -> Iterator[pyoxigraph.Store]:
    """Oxigraph queries one database at a time, so the hierarchy goes into a view that shares the graph's tables."""
    with graph.reading(folder), tempfile.TemporaryDirectory(prefix="gndld-", ignore_cleanup_errors=True) as temporary:
        with closing(layout.connect(folder)) as database:
            name = layout.setting(database, layout.GRAPH_NAME)
        view = Path(temporary) / "graph"
        graph_files.copy((folder / name).absolute(), view, is_temporary=True)
        store = pyoxigraph.Store(str(view))
        store.load("".join(f"{' '.join(triple)} .\n" for triple in hierarchy()), pyoxigraph.RdfFormat.N_TRIPLES)
        del store  # closes it, before it begins to rewrite tables
        yield pyoxigraph.Store.read_only(str(view))
