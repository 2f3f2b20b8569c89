"""Runs the command line in a fork of a process that has imported it, since the tests start it hundreds of times."""

import importlib
import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from gndld import cli
from gndld.model.vocabulary import load_vocabulary
from gndld.validation.loading import load_rules

TIMEOUT = 120
_STREAMS = ("stdin", "stdout", "stderr")

for _name in cli.gndld.list_commands(None):
    cli.gndld.get_command(None, _name)
for _name in ("pipeline.rdf_input", "pipeline.table_entries", "mapping.to_catalogue"):  # imported on demand
    importlib.import_module(f"gndld.{_name}")
load_vocabulary(())
load_rules((), ())


def _main(arguments, folder, cwd, environment):
    for descriptor, name in enumerate(_STREAMS):
        os.dup2(os.open(Path(folder, name), os.O_WRONLY | os.O_CREAT if descriptor else os.O_RDONLY), descriptor)
        setattr(sys, name, open(descriptor, "w" if descriptor else "r", encoding="utf-8", closefd=False))  # noqa: SIM115
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    tempfile.tempdir = None
    sys.argv = ["gndld", *arguments]
    cli.main()


def run(arguments, stdin, cwd):
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__])
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "stdin").write_bytes(stdin)
        process = context.Process(target=_main, args=(arguments, folder, os.path.abspath(cwd), dict(os.environ)))
        # The server finds this module by PYTHONPATH alone, whatever the working folder is.
        path = os.environ.get("PYTHONPATH")
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, (str(Path(__file__).parent.parent), path)))
        try:
            process.start()
        finally:
            os.environ.pop("PYTHONPATH")
            os.environ.update({"PYTHONPATH": path} if path else {})
        process.join(TIMEOUT)
        if process.is_alive():
            process.kill()
            raise subprocess.TimeoutExpired(arguments, TIMEOUT)
        out, err = (Path(folder, name).read_bytes() for name in _STREAMS[1:])
    return subprocess.CompletedProcess(arguments, process.exitcode, out, err)
