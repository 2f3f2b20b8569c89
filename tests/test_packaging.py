import os
import subprocess
import sys
import zipfile

from tests.support import EXAMPLES, ROOT, cli


def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        assert {"gndld/queries/popes.rq", "gndld/pages/templates/style.css"} <= set(wheel.namelist())
        assert {"gndld/locale/de/LC_MESSAGES/gndld.po", "gndld/pages/scripts/copy.js"} <= set(wheel.namelist())
    installed = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = subprocess.check_output([sys.executable, "-c", "import gndld; print(gndld.__file__)"], **installed)
    assert str(tmp_path) in where.decode()
    for command in ("convert", "validate", "headings"):
        assert cli(command, EXAMPLES, **installed).stdout == cli(command, EXAMPLES).stdout != b""
