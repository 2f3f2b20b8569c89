"""Workers, signals, pipes and terminals."""

import os
import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

from tests.support import COMMAND, cli, many_records, wait_for

on_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and terminals")


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    path = tmp_path_factory.mktemp("many") / "records.txt"
    path.write_text(many_records(500, words=500), "utf-8")
    return path


@pytest.fixture
def at_work(records, tmp_path):
    """A run that has started its workers and waits for more input, and those workers."""
    (tmp_path / "out").write_text("old")
    with subprocess.Popen(
        [*COMMAND, "validate", "-", "-j", "2", "-o", tmp_path / "out"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        process.stdin.write(records.read_bytes() + b"\n" + records.read_bytes())
        process.stdin.flush()

        def workers():
            children = psutil.Process(process.pid).children()
            found = [child for child in children if "spawn_main" in " ".join(child.cmdline())]
            return len(found) == 2 and found

        yield process, wait_for(workers, "two workers")
        process.kill()


@pytest.mark.parametrize("command", ["convert", "validate", "headings", "fix"])
def test_workers_do_not_change_the_output(command, records):
    alone, shared = (cli(command, records, "-j", jobs) for jobs in (1, 2))
    assert (alone.stdout, alone.stderr) == (shared.stdout, shared.stderr)
    assert "500 records" in alone.err
    assert "\x1b" not in alone.err


@on_posix
@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_an_interrupted_run_leaves_nothing(number, code, at_work, tmp_path):
    process, workers = at_work
    os.killpg(process.pid, number) if number == signal.SIGINT else process.send_signal(number)
    assert process.wait(60) == code
    assert b"Traceback" not in process.stderr.read()
    assert not any(worker.is_running() for worker in workers)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out": "old"}


@on_posix
def test_a_dead_worker_is_an_error(at_work, records, tmp_path):
    process, workers = at_work
    workers[0].kill()
    errors = process.communicate(b"\n" + records.read_bytes(), 60)[1]
    assert process.returncode == 2
    assert b"a worker process died" in errors
    assert (tmp_path / "out").read_text() == "old"


@on_posix
def test_head_ends_a_run_quietly(records):
    command = [*COMMAND, "convert", records, "-j", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10_000)
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 141)


@on_posix
def test_a_terminal_gets_progress_with_rate_and_time_left(records, tmp_path):
    screen, terminal = os.openpty()
    command = [*COMMAND, "validate", records, records, records, "-o", tmp_path / "out"]
    with subprocess.Popen(command, stderr=terminal, env=os.environ | {"TERM": "xterm", "COLUMNS": "120"}):
        os.close(terminal)
        shown = b""
        with suppress(OSError):
            while piece := os.read(screen, 1 << 16):
                shown += piece
    os.close(screen)
    assert all(text in shown for text in (b"%", b"/s", b"left"))


@pytest.mark.parametrize("command", ["convert", "validate", "headings"])
def test_a_failed_run_leaves_the_output_as_it_was(command, tmp_path):
    (tmp_path / "out").write_text("old")
    result = cli(command, "-", tmp_path / "missing", "-o", tmp_path / "out", stdin="100 $PAnna")
    assert result.returncode == 2
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out": "old"}


@pytest.mark.parametrize("command", ["convert", "validate", "headings"])
def test_an_input_is_not_overwritten(command, tmp_path):
    (tmp_path / "records").write_text("100 $PAnna")
    assert cli(command, tmp_path / "records", "-o", tmp_path / "records").returncode == 2
    assert (tmp_path / "records").read_text() == "100 $PAnna"
