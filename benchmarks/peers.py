"""What gndld is compared with. Each runs as a process of its own: `python -m benchmarks.peers NAME FILE...`."""

import sys


def read_marc(path):
    import pymarc

    with open(path, "rb") as file:
        for _ in pymarc.MARCReader(file):
            pass


def read_marc_on_each_core(path):
    import subprocess

    from gndld.pipeline.pool import default_jobs

    readers = [subprocess.Popen([sys.executable, __file__, "read_marc", path]) for _ in range(default_jobs())]
    sys.exit(max(reader.wait() for reader in readers))


def read_marcxml(path):
    import pymarc

    pymarc.map_xml(lambda record: None, path)


def bulk_load(path, folder):
    import pyoxigraph

    store = pyoxigraph.Store(folder)
    store.bulk_load(path=path, format=pyoxigraph.RdfFormat.N_TRIPLES)
    store.flush()


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
