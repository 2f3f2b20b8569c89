"""Where shapes/ and vocab/ are: inside the installed package, or beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


def turtle_files(folder: str) -> list[Path]:
    checkout = _PACKAGE.parent
    root = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else checkout
    return sorted((root / folder).glob("*.ttl"))
