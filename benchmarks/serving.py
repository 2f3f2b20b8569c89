"""How fast the server answers, and whether it bears many clients."""

import random
import re
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from urllib.parse import urlencode

import requests

from benchmarks.measuring import program
from gndld.store.facet_values import FACETS, SEE
from gndld.store.reading import StoreReader

SAMPLE, CLIENTS = 300, 20


@contextmanager
def _server(store):
    with subprocess.Popen(program("gndld", "serve", "--store", store, "--port", 0), stderr=subprocess.PIPE) as process:
        try:
            yield re.search(r"http://\S+", process.stderr.readline().decode())[0]
        finally:
            process.terminate()


def _visit(address, paths):
    """The milliseconds of each request, and the number that failed."""
    times, failures = [], 0
    with requests.Session() as session:
        for path in paths:
            began = time.perf_counter()
            try:
                failures += not session.get(address + path, headers={"Accept": "text/html"}, timeout=60).ok
            except requests.RequestException:
                failures += 1
            times.append(1000 * (time.perf_counter() - began))
    return times, failures


def report(store, has_graph=True):
    with closing(StoreReader(store)) as reader:
        live = [summary for summary in reader.everything() if summary.heading]
        facets = reader.facets()
        frequent = [(facet, value) for facet in FACETS for value, _ in facets.most_frequent(facet, 3)]
        sees = ["see?" + urlencode({"name": name}) for name, _ in facets.most_frequent(SEE, 20)]
    sample = random.Random(1).choices(live, k=SAMPLE)
    # A whole heading, its last word, and three letters, which thousands of records share.
    texts = [(s.heading, s.heading.split()[-1], s.heading[:3])[index % 3] for index, s in enumerate(sample)]
    pages, searches = [s.path for s in sample], ["search?" + urlencode({"q": text}) for text in texts]
    # The most frequent values are the slowest: none to three of them, with and without a text.
    choose = random.Random(1).sample
    faceted = [
        "search?" + urlencode([("q", text if index % 8 < 4 else ""), *choose(frequent, min(index % 4, len(frequent)))])
        for index, text in enumerate(texts)
    ]
    kinds = {"record page": pages, "search": searches, "faceted search": faceted, "timeline": sees * 5}
    queries = ["sparql?" + urlencode({"query": f"DESCRIBE {s.subject}"}) for s in sample]
    with _server(store) as address:
        for name, paths in kinds.items():
            if not paths:
                continue
            times, failures = _visit(address, paths)
            print(f"{name}: {statistics.quantiles(times, n=20)[-1]:.0f} ms at the 95th percentile, {failures} errors")
        if not has_graph:
            return
        mixed = [path for paths in zip(pages, searches, queries, strict=True) for path in paths]
        with ThreadPoolExecutor(CLIENTS) as clients:
            visits = clients.map(lambda client: _visit(address, mixed[client::CLIENTS]), range(CLIENTS))
            print(
                f"{CLIENTS} clients at once: {sum(failures for _, failures in visits)} errors in {len(mixed)} requests"
            )
