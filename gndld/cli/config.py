"""gndld.toml, which holds defaults for flags."""

import difflib
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from gndld.common import encoding
from gndld.common.errors import GndldError

FILE_NAME = "gndld.toml"
CONFIG_FILE = "gndld config"  # the key in click's `meta`
_PATHS = ("shapes", "vocab", "baseline", "store", "against")  # relative to the file that names them
# These mean something else in each command, so they stand only under a command's name.
_NEVER_SHARED = ("output", "format", "to", "diff", "check", "replace")
_NOT_SHARED_WITH = {"fetch": ("store",)}  # with a store, fetch would load what it should print

Commands = dict[str, Callable[[], click.Command]]


def defaults_for(name: str, file: str | None, commands: Commands) -> tuple[str, dict[str, Any]]:
    """The file in use, and its values for the parameters of one command."""
    file = file or (FILE_NAME if os.path.isfile(FILE_NAME) else "")
    if not file:
        return "", {}
    config = _read(file)
    flags = _flags(commands[name]())
    shared = {key: value for key, value in config.items() if not isinstance(value, dict)}
    sections = {key: value for key, value in config.items() if isinstance(value, dict)}
    for section in sections:
        if section not in commands:
            raise GndldError(f"{file}: there is no command [{section}]{_hint(section, commands)}")
    for key in shared:
        if key in _NEVER_SHARED:
            raise GndldError(f'{file}: put "{key}" under the name of a command, such as [validate]')
        if key not in flags and not any(key in _flags(command()) for command in commands.values()):
            raise GndldError(f'{file}: no command has the flag "{key}"{_hint(key, flags)}')
    own = sections.get(name, {})
    for key in own:
        if key not in flags:
            raise GndldError(f'{file}: {name} has no flag "{key}"{_hint(key, flags)}')
    values = {key: value for key, value in shared.items() if key in flags and key not in _NOT_SHARED_WITH.get(name, ())}
    return file, {str(flags[key].name): _value(file, key, value, flags[key]) for key, value in (values | own).items()}


def files_in_use() -> list[str]:
    """The file that the running command has read, if any."""
    file = click.get_current_context().meta.get(CONFIG_FILE)
    return [file] if file else []


def is_source_of(parameter: str) -> bool:
    """Whether the running command has this value from the file, and not from a flag."""
    return click.get_current_context().get_parameter_source(parameter) is ParameterSource.DEFAULT_MAP


def _read(file: str) -> dict[str, Any]:
    import tomllib

    try:
        config = tomllib.loads(encoding.whole_text(Path(file).read_bytes()))
    except tomllib.TOMLDecodeError as error:
        raise GndldError(f"{file}: this is no TOML: {error}") from None
    return _with_hyphens(config)


def _with_hyphens(table: dict[str, Any]) -> dict[str, Any]:
    return {
        key.replace("_", "-"): _with_hyphens(value) if isinstance(value, dict) else value
        for key, value in table.items()
    }


def _flags(command: click.Command) -> dict[str, click.Parameter]:
    return {flag[2:]: parameter for parameter in command.params for flag in parameter.opts if flag.startswith("--")}


def _hint(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(known), n=1)
    return f'; did you mean "{close[0]}"?' if close else ""


def _value(file: str, key: str, value: Any, flag: click.Parameter) -> Any:
    items = value if isinstance(value, list) else [value]
    if any(isinstance(item, dict | list) for item in items) or (len(items) != 1 and not flag.multiple):
        raise GndldError(f'{file}: "{key}" takes {"a list of plain values" if flag.multiple else "one plain value"}')
    texts = [os.path.join(os.path.dirname(file), str(item)) if key in _PATHS else str(item) for item in items]
    try:
        converted = [flag.type.convert(text, flag, None) for text in texts]
    except click.BadParameter as error:
        raise GndldError(f'{file}: "{key}": {error.message}') from None
    return converted if flag.multiple else converted[0]
