"""The manual's examples run, and print what it says."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import gndld
from tests.support import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.S | re.M)


def test_the_readme_s_commands(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    steps = "".join(blocks("README.md", "console")).removeprefix("$ ").split("\n$ ")
    assert len(steps) > 5
    for command, _, output in (step.partition("\n") for step in steps):
        result = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert (result.stdout.strip(), result.returncode) == (output.strip(), int("validate" in command)), command


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_the_turtle_examples(tmp_path):
    for page in ("shapes", "facts"):
        (tmp_path / page).write_text(blocks(f"docs/{page}.md", "turtle")[0], "utf-8")
    graph = gndld.compose(name="Anna", titles="Stiftsdechant (Essen)", gender="f", vocab=[tmp_path / "facts"])
    assert gndld.headings(graph)[0].heading == "Anna, Essen, Stiftsdechantin"
    assert [finding.rule for finding in gndld.validate(graph, shapes=[tmp_path / "shapes"])] == ["needs-country"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
