"""Where shapes/ and vocab/ are: inside the installed package, or beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent


def turtle_files(folder: str) -> list[Path]:
    return sorted((_ROOT / folder).glob("*.ttl"))


def vocabulary_file(name: str) -> Path:
    return _ROOT / "vocab" / name
