"""The manual's examples run, and print what it says."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import EXAMPLES, ROOT, cli

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.S | re.M)


def steps(page):
    """Each command of the page's `console` blocks, with the output that it shows."""
    texts = ("\n" + "".join(blocks(page, "console"))).split("\n$ ")[1:]
    return [(command, output.strip()) for command, _, output in (text.partition("\n") for text in texts)]


def run(command, folder):
    if command.startswith("gndld ") and not set(command) & set("|<>$*;&\\"):  # it needs no shell, and so starts faster
        result = cli(*shlex.split(command)[1:], cwd=folder)
        return subprocess.CompletedProcess(command, result.returncode, result.out.replace("\r\n", "\n"), result.err)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, text=True)


def test_the_readme_s_commands(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    assert len(steps("README.md")) > 5
    for command, output in steps("README.md"):
        result = run(command, tmp_path)
        assert (result.stdout.strip(), result.returncode) == (output, int("validate" in command)), command


@pytest.mark.parametrize("page", [page for page in PAGES[1:] if steps(page)], ids=lambda page: page.name)
def test_the_commands_of_a_page(page, tmp_path):
    """`cat` shows a file that the reader is to write. A command shows its result, with or without its messages."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for command, output in steps(page):
        if command.startswith("cat "):
            (tmp_path / command.removeprefix("cat ")).write_text(output + "\n", "utf-8")
            continue
        result = run(command, tmp_path)
        with_messages = (result.stdout + result.stderr).strip()
        assert output == with_messages or (output, result.returncode < 2) == (result.stdout.strip(), True), result


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text("utf-8")):
        headings = re.findall(r"^#+ (.*)", (page.parent / (file or page.name)).read_text("utf-8"), re.M)
        assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings], file
