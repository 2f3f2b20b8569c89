"""The wall time and the memory of whole processes."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil


def program(name, *arguments):
    return [str(Path(sys.executable).with_name(name)), *map(str, arguments)]


def peer(name, *arguments):
    return [sys.executable, "-m", "benchmarks.peers", name, *map(str, arguments)]


def _started(command):
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def _check(process):
    finds_errors = "validate" in process.args or "pyshacl" in process.args[0]
    if process.wait() not in (0, int(finds_errors)):
        sys.exit(f"exit code {process.returncode} from: {' '.join(process.args)}")


def seconds(command):
    began = time.perf_counter()
    _check(_started(command))
    return time.perf_counter() - began


def timed(commands, rounds, before=lambda: None):
    """The times of each command. They take turns, so that a slow minute of the machine falls on neighbours alike."""
    times = {name: [] for name in commands}
    for _ in range(rounds):
        before()
        for name, command in commands.items():
            times[name].append(seconds(command))
    return times


def seconds_and_megabytes(command):
    """The memory is the highest sum of resident memory over the process and its workers."""
    began, process, peak = time.perf_counter(), _started(command), 0
    main = psutil.Process(process.pid)
    while process.returncode is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(member.memory_info().rss for member in (main, *main.children(recursive=True))))
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.25)
    _check(process)
    return time.perf_counter() - began, peak / 1e6
