"""A program that was written against a release keeps working. New things may be added."""

import inspect
from pathlib import Path

import click
import pytest

import gndld
from gndld.cli import gndld as command_line
from tests.release import surface

RELEASES = sorted(Path(__file__).parent.glob("surface-*.txt"))


def promises(release, part):
    section = release.read_text("utf-8").partition(f"# {part.__name__}\n")[2].partition("\n# ")[0]
    return set(section.splitlines())


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
@pytest.mark.parametrize("part", surface.PARTS, ids=lambda part: part.__name__)
def test_all_that_a_release_offered_is_still_there(release, part):
    promised = promises(release, part)
    assert promised
    assert promised - set(part()) == set()


def test_no_released_command_has_gained_a_required_option():
    context = click.Context(command_line)
    released = [line.split()[1] for line in promises(RELEASES[0], surface.commands) if len(line.split()) == 2]
    required = [
        f"{name} {parameter.opts[0]}"
        for name in released
        for parameter in command_line.get_command(context, name).params
        if isinstance(parameter, click.Option) and parameter.required
    ]
    assert required == ["load --store"]


@pytest.mark.parametrize("name", ["read", "convert", "validate", "headings", "compose"])
def test_no_released_function_has_gained_a_required_argument(name):
    for parameter in inspect.signature(getattr(gndld, name)).parameters.values():
        is_variadic = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        assert is_variadic or parameter.default is not parameter.empty


def test_an_input_error_has_its_cause_and_place():
    with pytest.raises(gndld.InputError) as caught:
        gndld.headings("missing.mrc")
    assert (caught.value.cause, caught.value.place.file, caught.value.place.line) == (
        "No such file or directory",
        "missing.mrc",
        None,
    )
