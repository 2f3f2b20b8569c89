import os
import shutil
import subprocess

import pytest

from gndld.store import graph_files, layout
from gndld.store.graph import CorruptGraphError, StaleGraphError
from gndld.store.recovery import recover
from tests.store.support import HEADINGS, headings, load, person
from tests.support import COMMAND

BOTH = ["Huber, Anna", "Meier, Hans"]
DAMAGES = {
    "missing": lambda file: file.unlink(),
    "empty": lambda file: file.write_bytes(b""),
    "cut off": lambda file: os.truncate(file, file.stat().st_size - 5),
    "garbled": lambda file: file.write_bytes(bytes(byte ^ 0x55 for byte in file.read_bytes())),
}


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    load(folder, person("Meier, Hans"))
    load(folder, person("Huber, Anna", number="2"))
    return folder


@pytest.fixture
def store(sound, tmp_path):
    return shutil.copytree(sound, tmp_path / "a store?")


def largest(store, pattern):
    return max(store.glob(f"graph-*/{pattern}"), key=lambda file: file.stat().st_size)


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [("CURRENT", "missing"), ("MANIFEST-*", "cut off"), ("*.log", "empty"), ("*.sst", "missing"), ("*.sst", "garbled")],
)
def test_a_damaged_graph_is_made_anew(pattern, damage, store):
    assert headings(store) == BOTH
    DAMAGES[damage](largest(store, pattern))
    with pytest.raises(StaleGraphError):
        headings(store)
    notices = []
    recover(store, notices.append)
    assert (headings(store), "made anew" in str(*notices)) == (BOTH, True)


def test_a_load_does_not_build_on_a_damaged_graph(store):
    largest(store, "CURRENT").unlink()
    load(store, person("Zander, Eva", number="3"))
    assert headings(store) == [*BOTH, "Zander, Eva"]


def test_damage_in_a_large_graph_is_met_by_the_query(tmp_path, monkeypatch):
    monkeypatch.setattr(graph_files, "_CHECKED_TABLE_BYTES", 0)
    load(tmp_path, person("Meier, Hans"))
    for table in tmp_path.glob("graph-*/*.sst"):
        table.write_bytes(b"garbled" + table.read_bytes()[7:])
    with pytest.raises(CorruptGraphError):
        headings(tmp_path)
    assert headings(tmp_path, as_the_command=True) == ["Meier, Hans"]


@pytest.mark.parametrize("damage", DAMAGES)
def test_damaged_records_are_named_and_left_alone(damage, store):
    DAMAGES[damage](store / layout.RECORDS)
    for use in (recover, headings, lambda folder: load(folder, person("Zander, Eva"))):
        with pytest.raises(layout.DamagedRecordsError, match=r"records\.sqlite is damaged"):
            use(store)
    assert largest(store, "*.sst")


def test_garbled_locks_do_no_harm(store):
    for lock in store.glob("*.lock"):
        lock.write_bytes(b"garbled" * 100)
    load(store, person("Meier, Hans"))
    assert headings(store) == BOTH


@pytest.mark.skipif(os.name != "posix", reason="needs the permissions of POSIX")
@pytest.mark.parametrize("is_damaged", [False, True])
def test_a_read_only_store_is_queried(is_damaged, store):
    # Root heeds permissions only when it gives up the right to pass them.
    prefix = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []
    if prefix and not shutil.which("setpriv"):
        pytest.skip("root needs setpriv for this")
    if is_damaged:
        largest(store, "CURRENT").unlink()
    for path in (store, *store.rglob("*")):
        path.chmod(0o555)
    result = subprocess.run([*prefix, *COMMAND, "query", HEADINGS, "--store", store], capture_output=True, text=True)
    assert all(heading in result.stdout for heading in BOTH), result.stderr
    assert ("is read-only" in result.stderr) == is_damaged
