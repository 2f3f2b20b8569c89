"""A process keeps the shapes and terms that it has loaded by the names of their files, which a program may rewrite."""

from collections.abc import Iterable
from pathlib import Path

from gndld.model.vocabulary import load_vocabulary
from gndld.validation.checker import checker_for
from gndld.validation.loading import load_local_shapes, load_rules

_contents: dict[str, bytes] = {}


def forget_if_changed(files: Iterable[str]) -> None:
    """Have shapes and terms loaded anew if one of these files is not what it was at the last call."""
    contents = {name: Path(name).read_bytes() for name in files if Path(name).is_file()}
    if any(_contents.get(name, content) != content for name, content in contents.items()):
        for loader in (load_vocabulary, load_rules, load_local_shapes, checker_for):
            loader.cache_clear()
    _contents.update(contents)
