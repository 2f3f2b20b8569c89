"""A static site, from the templates of the server."""

import gzip
import math
import shutil
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from gndld.model import gnd_id
from gndld.model.ntriples import DCTERMS, FOAF, GNDO, literal, text_of
from gndld.pages.facets import largest_sees
from gndld.pages.record import DATA_FORMATS, record_data, record_view
from gndld.pages.templating import STYLESHEET, Addresses, scripts, template
from gndld.pages.timeline import timeline_of
from gndld.pipeline.pool import ordered_map
from gndld.pipeline.settings import Settings
from gndld.publish.exchange import exchange
from gndld.publish.site_search import search_data
from gndld.store.layout import LIVE, RETIRED
from gndld.store.reading import StoreReader, Summary

_PAGE_SIZE = 200
_OWN_FOLDERS = ("gnd", "local", "browse")
_FILES = Addresses("", is_static=True)


@dataclass(frozen=True)
class Site:
    store: Path
    settings: Settings
    title: str
    language: str

    def render(self, name: str, depth: int, **values: object) -> str:
        """`depth` is how many folders deep the page lies."""
        addresses = Addresses("../" * depth, is_static=True)
        return template(name, self.language).render(at=addresses, site_title=self.title, **values)


def write_site(site: Site, folder: Path) -> None:
    exchange(folder, partial(_build, site))


def _write(folder: Path, name: str, content: str | bytes) -> None:
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def _build(site: Site, folder: Path) -> None:
    with closing(StoreReader(site.store)) as reader:
        triples = _write_records_and_dump(site, folder, reader)
        classes = reader.counts("classes")
        terms = reader.counts("terms")
        first_records = reader.listed("", offset=0, count=_PAGE_SIZE)
        start_page = site.render(
            "start.html", depth=0, classes=classes, terms=terms, records=first_records, sees=largest_sees(reader)
        )
        _write(folder, "index.html", start_page)
        _write_list(site, folder, reader, term="", total=sum(classes.values()))
        for term, total in terms.items():
            _write_list(site, folder, reader, term, total)
        _write_sees(site, folder, reader)
        _write_search(site, folder, reader)
        _write(folder, "void.ttl", _void(site, classes, triples, examples=first_records[:1]))
        _write_beacon(site, folder, reader)
    shutil.copyfile(STYLESHEET, folder / "style.css")


def _write_records_and_dump(site: Site, folder: Path, reader: StoreReader) -> int:
    """Returns the number of triples."""
    firsts = range(1, reader.size() + 1, _PAGE_SIZE)
    triples = 0
    with gzip.GzipFile(folder / "dump.nt.gz", "wb", compresslevel=6, mtime=0) as dump:
        for text in ordered_map(partial(_write_records, site, folder), firsts, site.settings.jobs):
            dump.write(text)
            triples += text.count(b"\n")
    return triples


def _write_list(site: Site, folder: Path, reader: StoreReader, term: str, total: int) -> None:
    """The pages that list the records with a term, or all records."""
    last_page = max(1, math.ceil(total / _PAGE_SIZE))
    for page in range(1, last_page + 1):
        records = reader.listed(term, offset=(page - 1) * _PAGE_SIZE, count=_PAGE_SIZE)
        html = site.render(
            "browse.html", depth=1, term=term, total=total, records=records, page=page, has_more=page < last_page
        )
        _write(folder, _FILES.browse(term, page), html)


def _write_sees(site: Site, folder: Path, reader: StoreReader) -> None:
    facets = reader.facets()
    sees = facets.sees() if facets else []
    _write(folder, _FILES.sees(), site.render("sees.html", depth=1, sees=sees, page=1, has_more=False))
    for name, _ in sees:
        _write(folder, _FILES.see(name), site.render("see.html", depth=1, timeline=timeline_of(reader, name)))


def _write_search(site: Site, folder: Path, reader: StoreReader) -> None:
    _write(folder, _FILES.search(), site.render("site_search.html", depth=1))
    shutil.copyfile(scripts()["site-search.js"], folder / "browse" / "search.js")
    with (folder / "browse" / "search-data.js").open("w", encoding="ascii", newline="\n") as data:
        data.writelines(search_data(reader, site.settings.vocabulary, site.language))


def _write_beacon(site: Site, folder: Path, reader: StoreReader) -> None:
    base = site.settings.base
    name = " ".join(site.title.split())
    with (folder / "beacon.txt").open("w", encoding="utf-8", newline="\n") as beacon:
        beacon.write(f"#FORMAT: BEACON\n#PREFIX: {gnd_id.ADDRESS}\n#TARGET: {base}gnd/{{ID}}.html\n")
        beacon.write(f"#NAME: {name}\n#FEED: {base}beacon.txt\n\n")
        for summary in reader.everything():
            if summary.state == LIVE and gnd_id.parse(summary.path):
                beacon.write(f"{summary.key}\n")


def _write_records(site: Site, folder: Path, first: int) -> bytes:
    """The files of some records, and their part of the dump."""
    dump = []
    with closing(StoreReader(site.store)) as reader:
        for summary in reader.everything(first, _PAGE_SIZE):
            description = reader.description(summary)
            dump.append(description.ntriples())
            if summary.state == RETIRED:
                target = _successor_address(reader, summary)
                _write(folder, f"{summary.path}.html", site.render("moved.html", depth=1, target=target))
            elif summary.state == LIVE:
                _write_record(site, folder, reader, summary)
    return "".join(dump).encode()


def _successor_address(reader: StoreReader, summary: Summary) -> str:
    """Its page on this site, else its IRI. Empty for a deleted record."""
    successor = reader.current(summary)
    if found := reader.find(successor):
        return f"../{found.path}.html"
    return text_of(successor) if successor else ""


def _write_record(site: Site, folder: Path, reader: StoreReader, summary: Summary) -> None:
    description = reader.description(summary)
    vocabulary = site.settings.vocabulary
    view = record_view(reader, summary, vocabulary)
    _write(folder, f"{summary.path}.html", site.render("record.html", depth=1, record=view))
    for suffix in DATA_FORMATS:
        _write(folder, f"{summary.path}.{suffix}", record_data(reader, description, suffix, vocabulary))
    is_under_base = summary.iri == site.settings.base + summary.key
    if is_under_base and summary.key.lower() not in _OWN_FOLDERS:  # so that its IRI resolves
        forward = site.render("moved.html", depth=1, target=f"../{summary.path}.html")
        _write(folder, f"{summary.key}/index.html", forward)


def _void(site: Site, classes: dict[str, int], triples: int, examples: list[Summary]) -> str:
    base = site.settings.base
    pairs = [
        ("a", "void:Dataset"),
        (DCTERMS.title, literal(site.title)),
        (FOAF.homepage, f"<{base}>"),
        ("void:dataDump", f"<{base}dump.nt.gz>"),
        ("void:vocabulary", f"<{GNDO.address}>"),
        ("void:triples", str(triples)),
        ("void:entities", str(sum(classes.values()))),
        *(("void:exampleResource", example.subject) for example in examples),
        *(
            ("void:classPartition", f"[ void:class {GNDO[name]} ; void:entities {count} ]")
            for name, count in classes.items()
        ),
    ]
    statements = " ;\n    ".join(f"{predicate} {value}" for predicate, value in pairs)
    return f"@prefix void: <http://rdfs.org/ns/void#> .\n\n<{base}void.ttl#dataset>\n    {statements} .\n"
